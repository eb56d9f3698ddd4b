"""Train the text encoder on the teacher's labels and the gold. A checkpoint follows every epoch."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from thinc.api import Adam, Model, fix_random_seed
from tqdm import tqdm

from ...encoder.lessons import Labels, Lesson, learn, lessons_of
from ...encoder.network import build_text_encoder, freeze, start_afresh, thaw
from ...encoder.runtime import Encoder, Lexicon
from ...encoder.targets import is_held_out
from ...kernels.learning import scatter_rows
from ...labels import Record
from ...stored.weights import read_weights, write_weights
from ...text.reader import Reader
from .shards import read_shard

BATCH_UNITS = 1200
RATE = 2.5e-3
ROW_RATE = 0.012
GOLD_REPEATS = 2
_CHECKPOINT = "distillation checkpoint"


class RowOptimizer:
    """RMSprop on the embedding rows that a batch uses: Adam would go through the whole table at every step."""

    def __init__(self, table: np.ndarray) -> None:
        self.table, self.rate = table, ROW_RATE
        self.squares, self.uses = np.zeros((2, len(table)), np.float32)

    def __call__(self, rows: np.ndarray, gradients: np.ndarray) -> None:
        used, places = np.unique(rows, return_inverse=True)
        summed = np.zeros((len(used), self.table.shape[1]), np.float32)
        scatter_rows(summed, places.reshape(rows.shape).astype(np.int32), gradients)
        self.uses[used] += 1
        memory = np.maximum(1 / self.uses[used], 0.02)
        self.squares[used] += memory * (np.einsum("ij,ij->i", summed, summed) / summed.shape[1] - self.squares[used])
        # A frequent row is moved often, so by less.
        step = self.rate / np.sqrt(self.squares[used] + 1e-12) / (1 + self.uses[used] / 30) ** 0.25
        self.table[used] = 0.9998 * self.table[used] - step[:, None] * summed


def train_student(
    reader: Reader,
    lexicon: Lexicon,
    gold: Sequence[Record],
    work: Path,
    *,
    epochs: int,
    dropout: float,
    start: Encoder | None,
    after_epoch: Callable[[Encoder], None],
) -> None:
    """Shards that appear while it runs join at the next epoch."""
    shards, checkpoint = work / "labels", work / "student.npz"
    fix_random_seed(0)
    model = build_text_encoder()
    start_afresh(model, lexicon)
    if start:
        thaw(model, start)
    model.attrs["dropout_rate"] = dropout
    done = _resume(model, checkpoint) if checkpoint.exists() else 0
    rows = model.get_ref("embed").attrs["on_gradient"] = RowOptimizer(model.get_ref("embed").get_param("E"))
    if done:
        vars(rows).update(read_weights(_CHECKPOINT, checkpoint)["rows"])
    optimizer = Adam(RATE, beta2=0.98, L2=0.01, grad_clip=0, use_averages=False)
    labelled = ((record["text"], Labels.from_record(record)) for i, record in enumerate(gold) if not is_held_out(i))
    lessons = GOLD_REPEATS * list(_lessons(reader, lexicon, labelled))
    read: set[Path] = set()
    for epoch in range(done, epochs):
        for path in sorted(set(shards.glob("*.npz")) - read):
            lessons += _lessons(reader, lexicon, read_shard(path))
            read.add(path)
        batches, losses = _batches(lessons, random.Random(epoch)), []
        for step, batch in enumerate(tqdm(batches, f"distilling, epoch {epoch + 1} of {epochs}", mininterval=10)):
            progress = (epoch + step / len(batches)) / epochs
            warm = min(1, (step + 1) / 100) if epoch == done else 1  # Adam's moments start from nothing
            share = warm * min(1, (1 - progress) / 0.7)
            optimizer.learn_rate, rows.rate = RATE * share, ROW_RATE * share
            losses.append(learn(model, batch))
            model.finish_update(optimizer)
        weights = {layer.name: {name: layer.get_param(name) for name in layer.param_names} for layer in model.layers}
        state = {"epochs": epoch + 1, "weights": weights, "rows": {"squares": rows.squares, "uses": rows.uses}}
        print(f"role loss: {np.mean(losses):.4f}")
        after_epoch(freeze(model, lexicon))
        write_weights(_CHECKPOINT, state, checkpoint)


def _resume(model: Model, checkpoint: Path) -> int:
    state = read_weights(_CHECKPOINT, checkpoint)
    for name, weights in state["weights"].items():
        for key, value in weights.items():
            model.get_ref(name).set_param(key, value)
    return state["epochs"]


def _lessons(reader: Reader, lexicon: Lexicon, labelled: Iterator[tuple[str, Labels]]) -> Iterator[Lesson]:
    for i, (text, labels) in enumerate(labelled):
        passage = reader.read(text)
        if i % 10 == 0:  # text typed with half-width punctuation has commas for 、
            passage = replace(passage, codes=np.where(passage.codes == ord("、"), ord(","), passage.codes))
        yield from lessons_of(passage, labels, lexicon)


def _batches(lessons: list[Lesson], rng: random.Random) -> list[list[Lesson]]:
    """Sentences of like length go together, so that each step of the LSTM is one large product."""
    batches: list[list[Lesson]] = [[]]
    units = 0
    for lesson in sorted(lessons, key=lambda lesson: len(lesson.rows) * rng.uniform(0.6, 1.4)):
        if units >= BATCH_UNITS:
            batches.append([])
            units = 0
        batches[-1].append(lesson)
        units += len(lesson.rows)
    rng.shuffle(batches)
    return batches
