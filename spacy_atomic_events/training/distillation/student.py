"""Train the text encoder on the teacher's labels and the gold. A checkpoint follows every epoch."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import srsly
from thinc.api import Model, fix_random_seed
from tqdm import tqdm

from ...encoder.heads import HEADS, Heads
from ...encoder.lessons import Labels, Lesson, label_columns, learn, lessons_of
from ...encoder.network import build_text_encoder, freeze, parameters, start_afresh, thaw
from ...encoder.runtime import Lexicon, TextEncoder
from ...encoder.targets import is_held_out
from ...errors import AtomicEventsError
from ...kernels.products import rough_product
from ...labels import Record
from ...stored.weights import read_weights, write_weights
from ...text.reader import Passage, Reader
from .fingerprints import fingerprint
from .optimizers import MatrixOptimizer, RowOptimizer
from .shards import read_shard

BATCH_UNITS = 2400
RATE = 4e-3
ROW_RATE = 0.016
GOLD_REPEATS = 2
WRITTEN_REPEATS = 3  # of the project's own unlabelled sentences, which are few and plain
# Heads that are learnt at few units, and that a small network would otherwise neglect.
EMPHASIS = {"modality": 3.0, "negated": 2.0, "circumstance": 1.4, "mentions": 1.5}
_CHECKPOINT = "distillation checkpoint"


@dataclass
class Student:
    """`start` is an encoder to go on from, in place of random weights."""

    reader: Reader
    lexicon: Lexicon
    start: TextEncoder | None = None
    checkpoint: str = "student.npz"
    pace: float = 1.0  # a multiple of the learning rates

    def train(
        self,
        gold: Sequence[Record],
        work: Path,
        *,
        epochs: int,
        dropout: float,
        after_epoch: Callable[[TextEncoder], None],
    ) -> None:
        """A checkpoint is used only with the same sentences, shards and options."""
        if self.start and [head.labels for head in self.start.heads] != [head.labels for head in HEADS]:
            raise AtomicEventsError("The encoder to start from has other heads than the teacher. Use --start random.")
        fix_random_seed(0)
        model, shards, checkpoint = self._model(work), sorted(work.glob("labels/*.npz")), work / self.checkpoint
        start = self.start.digest if self.start else self.lexicon.grams.tolist()
        made_from = fingerprint(gold, [path.name for path in shards], epochs, dropout, start)
        done, saved_rows = _resume(model, checkpoint, made_from)
        rows = model.get_ref("embed").attrs["on_gradient"] = RowOptimizer(model.get_ref("embed").get_param("E"))
        for layer in model.walk():
            layer.attrs["product"] = rough_product
        vars(rows).update(saved_rows)
        matrices, lessons = MatrixOptimizer(), list(self._lessons(gold, shards, work))
        for epoch in range(done, epochs):
            batches, losses = _batches(lessons, random.Random(epoch)), []
            for step, batch in enumerate(tqdm(batches, f"distilling, epoch {epoch + 1} of {epochs}", mininterval=10)):
                progress = (epoch + step / len(batches)) / epochs
                warm = min(1, (step + 1) / 60) if epoch == done else 1  # the moments start from nothing
                share = self.pace * warm * min(1, (1 - progress) / 0.8)
                matrices.rate, rows.rate = RATE * share, ROW_RATE * share
                losses.append(learn(model, batch, dropout))
                matrices.step(model)
            print(f"role loss: {np.mean(losses):.4f}")
            after_epoch(freeze(model, self.lexicon))
            weights = {key: layer.get_param(name) for key, layer, name in parameters(model)}
            state = {"weights": weights, "rows": {"squares": rows.squares, "uses": rows.uses}}
            write_weights(_CHECKPOINT, {"made_from": made_from, "epochs": epoch + 1, **state}, checkpoint)

    def _model(self, work: Path) -> Model:
        model = build_text_encoder()
        if self.start:
            thaw(model, self.start)
            return model
        heads = Heads(replace(head, loss_weight=head.loss_weight * EMPHASIS.get(head.name, 1)) for head in HEADS)
        start_afresh(model, self.lexicon, heads)
        if (work / "characters.npz").exists():
            state, table = (
                read_weights("character vectors", work / "characters.npz"),
                model.get_ref("embed").get_param("E"),
            )
            places = np.arange(len(state["codes"]) + 1, dtype=np.int32)
            rows = self.lexicon.rows(Passage(state["codes"], places[:-1], places[1:], places))[:, 0]
            vectors = state["vectors"][rows > 0, : table.shape[1]]
            table[rows[rows > 0], : vectors.shape[1]] = 0.3 * vectors / vectors.std()
        return model

    def _lessons(self, gold: Sequence[Record], shards: Iterable[Path], work: Path) -> Iterator[Lesson]:
        """Where people annotated a sentence's names, theirs replace the teacher's."""
        written = set(path.read_text("utf-8").splitlines()) if (path := work / "written.txt").exists() else set()
        names = {own["text"]: own for own in srsly.read_jsonl(path)} if (path := work / "names.jsonl").exists() else {}
        columns = label_columns(HEADS)["mentions"]
        for i, record in enumerate(gold):
            if not is_held_out(i):
                yield from GOLD_REPEATS * self._read(record["text"], Labels.from_record(record, HEADS), i)
        for i, (text, labels) in enumerate(pair for path in shards for pair in read_shard(path)):
            if text in names:
                labels.characters[:, columns] = Labels.from_record(names[text], HEADS).characters[:, columns]
            yield from (WRITTEN_REPEATS if text in written else 1) * self._read(text, labels, i)

    def _read(self, text: str, labels: Labels, number: int) -> list[Lesson]:
        passage = self.reader.read(text)
        if number % 10 == 0:  # text typed with half-width punctuation has commas for 、
            passage = replace(passage, codes=np.where(passage.codes == ord("、"), ord(","), passage.codes))
        return list(lessons_of(passage, labels, self.lexicon, HEADS))


def _resume(model: Model, checkpoint: Path, made_from: str) -> tuple[int, dict[str, np.ndarray]]:
    """The epochs that are done, and the state of the rows' optimizer."""
    if not checkpoint.exists():
        return 0, {}
    if (state := read_weights(_CHECKPOINT, checkpoint)).get("made_from") != made_from:
        print(f"{checkpoint} is of other sentences or options. Starting again.")
        return 0, {}
    for key, layer, name in parameters(model):
        layer.set_param(name, state["weights"][key])
    return state["epochs"], state["rows"]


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
