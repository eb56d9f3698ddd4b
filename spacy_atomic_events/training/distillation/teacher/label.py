"""Label raw sentences with the teacher's probabilities. A shard is named by what made it, so a run resumes."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import torch
from tqdm import tqdm

from ....encoder.heads import Heads
from ....encoder.lessons import Labels
from ....encoder.transformer.network import Teacher, batches_by_length
from ....encoder.transformer.runtime import BATCH_CHARACTERS, load_teacher
from ....kernels.phrases import best_phrases
from ....labels import PRED, N
from ....stored.weights import read_weights, write_weights
from ..fingerprints import fingerprint
from ..shards import write_shard

SHARD_SENTENCES = 2000
VECTOR_WIDTH = 256


def label_sentences(work: Path, sentences: Sequence[str]) -> None:
    """A shard to each core. Shards of another teacher, or of other sentences, are removed."""
    torch.set_num_threads(1)
    teacher, made_by = load_teacher(read_weights("adapter", work / "teacher.npz")), fingerprint(work / "teacher.npz")
    _write_character_vectors(teacher, work / "characters.npz")
    shards = {}
    for number, first in enumerate(range(0, len(sentences), SHARD_SENTENCES)):
        texts = sentences[first : first + SHARD_SENTENCES]
        shards[work / "labels" / f"{number:04}-{fingerprint(made_by, texts)}.npz"] = texts
    for stale in set(work.glob("labels/*.npz")) - shards.keys():
        stale.unlink()
    missing = [path for path in shards if not path.exists()]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with ThreadPoolExecutor(cores) as pool:
        done = pool.map(lambda path: write_shard(path, shards[path], label(teacher, shards[path])), missing)
        list(tqdm(done, "labelling, shards", len(missing)))


def _write_character_vectors(teacher: Teacher, path: Path) -> None:
    """The principal components of the transformer's embeddings of Han characters, for the student to start from."""
    codes = np.arange(0x4E00, 0xA000, dtype=np.int32)
    codes = codes[teacher.ids[codes] != teacher.ids[0xFFFF]]
    rows = teacher.transformer.get_input_embeddings().weight.cpu().numpy()[teacher.ids[codes]]
    left, sizes, _ = np.linalg.svd(rows - rows.mean(0), full_matrices=False)
    write_weights("character vectors", {"codes": codes, "vectors": (left * sizes)[:, :VECTOR_WIDTH]}, path)


@torch.inference_mode()
def label(teacher: Teacher, texts: Sequence[str]) -> list[Labels]:
    heads, labels = teacher.heads, {}
    for batch in batches_by_length([len(text) + 3 for text in texts], BATCH_CHARACTERS):
        states = teacher.read([texts[i] for i in batch])
        logits = {name: own.cpu() for name, own in teacher.scores(states).items()}
        p = {name: (own.softmax(-1) if own.shape[-1] > 1 else own.sigmoid()).numpy() for name, own in logits.items()}
        # Negation and modality are learnt where a predicate starts.
        elsewhere = p["role"][..., PRED] + p["inner"][..., heads["inner"].labels.index("Pred")] < 0.1
        p["negated"][elsewhere] = p["modality"][elsewhere] = np.nan
        characters = np.dstack(list(p.values())).astype(np.float16)
        phrases = [
            _phrases({name: own[row, : len(texts[i])].numpy() for name, own in logits.items()}, heads)
            for row, i in enumerate(batch)
        ]
        edges = teacher.link(states, phrases).softmax(-1).half().cpu().numpy()
        for row, (i, own) in enumerate(zip(batch, phrases, strict=True)):
            predicates = heads.is_predicate[own[:, 2]].nonzero()[0]
            labels[i] = Labels(characters[row, : len(texts[i])], own, edges[row, predicates, : len(own)])
    return [labels[i] for i in range(len(texts))]


def _phrases(logits: dict[str, np.ndarray], heads: Heads) -> np.ndarray:
    """A (start, end, kind) row for each phrase of each layer, kept apart as `Phrases.add_layers` keeps them."""
    first = np.arange(len(logits["role"]), dtype=np.int32)
    roles, rows = np.full(len(first), N), dict[tuple[int, int], int]()
    for head in (head for head in heads if head.linked):
        barred = -(roles == PRED if "Pred" in head.phrases else roles != N).astype(np.int32)
        table, _ = best_phrases(logits[head.name], first, first + 1, np.array([0, len(first)], np.int32), barred)
        for start, end, kind in table.T.tolist():
            rows.setdefault((start, -end), heads.first_kind(head.name) + kind)
            if head.name == "role":
                roles[start:end] = kind
    return np.array([(start, -end, kind) for (start, end), kind in sorted(rows.items())], np.int32).reshape(-1, 3)
