"""Train the teacher's adapter and heads on labelled records. A checkpoint follows every epoch."""

import random
import unicodedata
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy
from tqdm import tqdm
from transformers import AutoTokenizer

from ....encoder.heads import HEADS
from ....encoder.targets import UNKNOWN, Targets, is_held_out, targets_of
from ....encoder.transformer.network import Teacher, batches_by_length, has_bfloat16
from ....labels import INSIDE, Record
from ....roles.role_model import role_f
from ....stored.weights import write_weights
from ..fingerprints import fingerprint
from ..vocabulary import simplified_characters

BATCH_CHARACTERS = 720
ADAPTER_RATE = 9e-4
HEAD_RATE = 2e-3
_MARKS = dict(zip("“”「」『』‘’—…", "\"\"\"\"''''-.", strict=True))

Example = tuple[str, Targets]


def character_ids(name: str) -> np.ndarray:
    """The table that `Teacher` reads with. Traditional, full-width and capital letters share their plain form's row."""
    tokenizer = AutoTokenizer.from_pretrained(name)
    rows, simplified = tokenizer.get_vocab(), simplified_characters()

    def row(character: str) -> int:
        plain = _MARKS.get(character) or unicodedata.normalize("NFKC", character).lower()[0]
        plain = plain if plain in "著乾" else simplified.get(plain, plain)
        return rows.get("[unused1]" if plain.isspace() else plain, rows.get(character, tokenizer.unk_token_id))

    ids = np.array([row(chr(code)) for code in range(0x10000)], np.int32)
    ids[:3] = tokenizer.pad_token_id, tokenizer.cls_token_id, tokenizer.sep_token_id
    return ids


def fit_teacher(records: list[Record], work: Path, *, name: str, layers: int, epochs: int) -> None:
    """Writes teacher.npz, and beside it a checkpoint that is used only with the same records and options."""
    torch.manual_seed(0)
    examples = [(record["text"], targets_of(record, HEADS)) for record in records]
    train, held_out = ([own for i, own in enumerate(examples) if is_held_out(i) == out] for out in (False, True))
    # In bfloat16 on a CPU, the fused attention is the slower.
    teacher = Teacher(name, layers, HEADS, character_ids(name), "eager").to(
        "cuda" if torch.cuda.is_available() else "cpu"
    )
    halved = teacher.device.type == "cpu" and has_bfloat16()
    for part in teacher.transformer.modules():
        if halved and isinstance(part, torch.nn.Linear) and not part.weight.requires_grad:
            part.bfloat16()  # once, where autocast would do it at every step
    learnt = teacher.learnt()
    groups = [[v for key, v in learnt.items() if key.startswith("transformer.") == inner] for inner in (True, False)]
    optimizer = torch.optim.AdamW([{"params": group} for group in groups], betas=(0.9, 0.98), fused=True)
    checkpoint, made_from, done = work / "teacher.pt", fingerprint(records, name, layers, epochs), 0
    if checkpoint.exists() and (saved := torch.load(checkpoint)).get("made_from") == made_from:
        teacher.load_state_dict(saved["weights"], strict=False)
        optimizer.load_state_dict(saved["optimizer"])
        done = saved["epochs"]
    elif checkpoint.exists():
        print(f"{checkpoint} is of other sentences or options. Starting again.")
    for epoch in range(done, epochs):
        rng = random.Random(epoch)
        batches = list(batches_by_length([len(text) + 2 + 2 * rng.random() for text, _ in train], BATCH_CHARACTERS))
        rng.shuffle(batches)
        teacher.train()
        for step, batch in enumerate(tqdm(batches, f"teacher, epoch {epoch + 1} of {epochs}", mininterval=10)):
            progress = (epoch + (step + 0.5) / len(batches)) / epochs
            for group, rate in zip(optimizer.param_groups, (ADAPTER_RATE, HEAD_RATE), strict=True):
                group["lr"] = rate * min(progress / 0.04, (1 - progress) / 0.96)
            with torch.autocast("cpu", enabled=halved):
                loss = _loss(teacher, [train[i] for i in batch])
            loss.backward()
            optimizer.step()
            optimizer.zero_grad()
        write_weights("adapter", teacher.to_state(), work / "teacher.npz")
        state = {"made_from": made_from, "epochs": epoch + 1, "weights": learnt, "optimizer": optimizer.state_dict()}
        torch.save(state, partial := checkpoint.with_suffix(".partial"))
        partial.replace(checkpoint)
        if held_out:
            with torch.autocast("cpu", enabled=halved):
                print(f"role F by character, held-out sentences: {_role_f(teacher, held_out):.1f}", flush=True)


def _padded(arrays: Sequence[np.ndarray], like: torch.Tensor) -> torch.Tensor:
    table = np.full(like.shape[:-1], UNKNOWN, np.int64)
    for row, array in zip(table, arrays, strict=True):
        row[tuple(map(slice, array.shape))] = array
    return torch.from_numpy(table).to(like.device)


def _loss(teacher: Teacher, batch: list[Example]) -> torch.Tensor:
    states = teacher.read([text for text, _ in batch])
    logits = teacher.scores(states) | {"edge": teacher.link(states, [targets.phrases for _, targets in batch])}
    loss = torch.zeros((), device=teacher.device)
    for head in teacher.heads:
        found = logits[head.name]
        wanted = _padded([own.edges if head.level == "edges" else own.classes[head.name] for _, own in batch], found)
        known = wanted != UNKNOWN
        if len(head.labels) == 1:
            part = binary_cross_entropy_with_logits(found[known][:, 0], wanted[known].float(), reduction="sum")
        else:
            part = cross_entropy(found[known], wanted[known], reduction="sum")
        # Words, tags and names are the easy part, and would take the adapter's room.
        loss = loss + head.loss_weight * (0.6 if head.level == "lexical" else 1.0) * part
    return loss / BATCH_CHARACTERS


@torch.no_grad()
def _role_f(teacher: Teacher, examples: list[Example]) -> float:
    teacher.eval()
    pairs = []
    for batch in batches_by_length([len(text) for text, _ in examples], 2000):
        found = teacher.scores(teacher.read([examples[i][0] for i in batch]))["role"].argmax(-1).cpu().numpy()
        for row, i in zip(found, batch, strict=True):
            pairs.append(np.stack([examples[i][1].classes["role"], row[: len(examples[i][0])]]) % INSIDE)
    return role_f(*np.concatenate(pairs, 1))
