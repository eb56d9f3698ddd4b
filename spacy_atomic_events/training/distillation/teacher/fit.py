"""Fine-tune the teacher on gold records. A checkpoint follows every epoch."""

import random
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch.nn.functional import cross_entropy
from torch.nn.utils.rnn import pad_sequence
from tqdm import tqdm

from ....encoder.targets import UNKNOWN, Targets, is_held_out, targets_of
from ....labels import INSIDE, N
from .network import HEADS, Teacher, batches_by_length

LOSS_WEIGHTS = {"role": 1.5, "tag": 0.5, "word_start": 1.0, "clause_start": 2.0, "negated": 1.0}
BATCH_CHARS = 420
TRANSFORMER_RATE = 6e-5
HEAD_RATE = 8e-4


def fit_teacher(records: list[dict[str, Any]], checkpoint: Path, *, name: str, layers: int, epochs: int) -> None:
    torch.manual_seed(0)
    examples = [(record["text"], targets_of(record)) for record in records]
    train = [example for i, example in enumerate(examples) if not is_held_out(i)]
    held_out = [example for i, example in enumerate(examples) if is_held_out(i)]
    teacher = Teacher(name, layers)
    learnt = {key: value for key, value in teacher.named_parameters() if value.requires_grad}
    groups = [[v for key, v in learnt.items() if key.startswith("transformer.") == inner] for inner in (True, False)]
    optimizer = torch.optim.AdamW([{"params": group} for group in groups], betas=(0.9, 0.98), fused=True)
    done = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        teacher.load_state_dict(saved["weights"], strict=False)
        optimizer.load_state_dict(saved["optimizer"])
        done = saved["epochs"]
    for epoch in range(done, epochs):
        rng = random.Random(epoch)
        batches = list(batches_by_length([len(text) * rng.uniform(0.9, 1.1) for text, _ in train], BATCH_CHARS))
        rng.shuffle(batches)
        teacher.train()
        for step, batch in enumerate(tqdm(batches, f"teacher, epoch {epoch + 1} of {epochs}", mininterval=10)):
            progress = (epoch + (step + 0.5) / len(batches)) / epochs
            for group, rate in zip(optimizer.param_groups, (TRANSFORMER_RATE, HEAD_RATE), strict=True):
                group["lr"] = rate * min(progress / 0.05, (1 - progress) / 0.95)
            _loss(teacher, [train[i] for i in batch]).backward()
            optimizer.step()
            optimizer.zero_grad()
        checkpoint.parent.mkdir(parents=True, exist_ok=True)
        partial = checkpoint.with_suffix(".partial")
        state = {"name": name, "layers": layers, "epochs": epoch + 1, "weights": learnt}
        torch.save({**state, "optimizer": optimizer.state_dict()}, partial)
        partial.replace(checkpoint)
        print(f"role F by character, held-out sentences: {_role_f(teacher, held_out):.1f}", flush=True)


def _loss(teacher: Teacher, batch: list[tuple[str, Targets]]) -> torch.Tensor:
    states, logits = teacher.read([text for text, _ in batch])
    edges = teacher.link(states, [targets.phrases for _, targets in batch])
    wanted = torch.full(edges.shape[:3], UNKNOWN)
    for row, (_, targets) in enumerate(batch):
        wanted[row, : len(targets.edges), : len(targets.edges)] = torch.from_numpy(targets.edges)
    loss = cross_entropy(edges.flatten(0, 2), wanted.flatten(), reduction="sum")
    for head in HEADS:
        wanted = pad_sequence([torch.from_numpy(getattr(targets, head)) for _, targets in batch], True, UNKNOWN)
        loss = loss + LOSS_WEIGHTS[head] * cross_entropy(logits[head].flatten(0, 1), wanted.flatten(), reduction="sum")
    return loss / BATCH_CHARS


def _role_f(teacher: Teacher, examples: list[tuple[str, Targets]]) -> float:
    teacher.eval()
    pairs = []
    with torch.inference_mode():
        for batch in batches_by_length([len(text) for text, _ in examples], 2000):
            found = teacher.read([examples[i][0] for i in batch])[1]["role"].argmax(-1).numpy()
            for row, i in zip(found, batch, strict=True):
                pairs.append(np.stack([examples[i][1].role, row[: len(examples[i][0])]]) % INSIDE)
    gold, got = np.concatenate(pairs, 1)
    return float(200 * ((gold == got) & (gold != N)).sum() / ((gold != N).sum() + (got != N).sum()))
