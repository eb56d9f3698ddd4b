"""Label raw sentences with the teacher's probabilities. Shards that exist are kept, so a run resumes."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import torch
from tqdm import tqdm

from ....encoder.lessons import Labels
from ....labels import INSIDE, PRED, N
from ..shards import write_shard
from .eight_bit import convert
from .network import Teacher, batches_by_length

SHARD_SENTENCES = 2000
BATCH_PIECES = 400


@torch.no_grad()
def load_teacher(checkpoint: Path, sample: Sequence[str]) -> Teacher:
    saved = torch.load(checkpoint, mmap=True)
    teacher = Teacher(saved["name"], saved["layers"])
    teacher.load_state_dict(saved["weights"], strict=False)
    teacher.eval()
    convert(teacher.transformer, lambda: teacher.read(sample))
    return teacher


def label_sentences(checkpoint: Path, sentences: Sequence[str], folder: Path) -> None:
    """A shard to each core."""
    torch.set_num_threads(1)
    teacher = load_teacher(checkpoint, sorted(sentences[:400], key=len)[-250:][:64])

    def label_shard(first: int) -> None:
        path = folder / f"{first // SHARD_SENTENCES:04}.npz"
        if not path.exists():
            texts = sentences[first : first + SHARD_SENTENCES]
            write_shard(path, texts, label(teacher, texts))

    firsts = range(0, len(sentences), SHARD_SENTENCES)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(tqdm(pool.map(label_shard, firsts), "labelling, shards", len(firsts)))


@torch.inference_mode()
def label(teacher: Teacher, texts: Sequence[str]) -> list[Labels]:
    labels: dict[int, Labels] = {}
    pieces = [sum(mask) for mask in teacher.tokenizer(list(texts), padding=True)["attention_mask"]]
    for batch in batches_by_length(pieces, BATCH_PIECES):
        states, logits = teacher.read([texts[i] for i in batch])
        p = {head: scores.softmax(-1).numpy() for head, scores in logits.items()}
        sizes = [len(texts[i]) for i in batch]
        phrases = [_phrases(p["role"][row, :n], p["word_start"][row, :n, 1]) for row, n in enumerate(sizes)]
        edges = teacher.link(states, phrases).softmax(-1).numpy().astype(np.float16)
        # Negation is learnt on predicates alone.
        negated = np.where(p["role"][..., [PRED, INSIDE + PRED]].sum(-1) > 0.2, p["negated"][..., 1], np.nan)
        columns = p["word_start"][..., 1], p["tag"], p["role"], p["clause_start"][..., 1], negated
        characters = np.dstack(columns).astype(np.float16)
        for row, (i, n, own) in enumerate(zip(batch, sizes, phrases, strict=True)):
            labels[i] = Labels(characters[row, :n], own.astype(np.int32), edges[row, : len(own), : len(own)].copy())
    return [labels[i] for i in range(len(texts))]


def _phrases(role_classes: np.ndarray, word_start: np.ndarray) -> np.ndarray:
    """Give each word its likeliest role, and return a (start, end, role) row a phrase."""
    starts = np.union1d([0], (word_start > 0.5).nonzero()[0])
    by_role = role_classes[:, :INSIDE] + np.pad(role_classes[:, INSIDE:], ((0, 0), (0, 1)))
    roles = np.add.reduceat(by_role, starts).argmax(1)
    begins = (2 * role_classes[starts, roles] > by_role[starts, roles]) | (roles != np.append(-1, roles[:-1]))
    rows = np.stack([starts[begins], np.append(starts[begins][1:], len(word_start)), roles[begins]], 1)
    return rows[rows[:, 2] != N]
