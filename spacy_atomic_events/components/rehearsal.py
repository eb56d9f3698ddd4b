"""Keep what the text encoder knows while it learns from a few labels.

The encoder as it was at the start stands in for a teacher. Its probabilities fill whatever the labels leave
unknown, and they are the labels of the general sentences in rehearsal.txt, some of which go with every batch.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from thinc.api import Model

from ..analysis import Source, Stages, analyse
from ..encoder.heads import PARTY
from ..encoder.lessons import Labels, Lesson, label_columns, lessons_of
from ..encoder.network import thaw
from ..encoder.protocol import Encoding, UnitPhrases
from ..encoder.runtime import TextEncoder
from ..errors import AtomicEventsError
from ..event_model import EventModel
from ..kernels.products import rough_product
from ..labels import Record
from ..text.reader import Passage
from ..text.texts import Texts

REHEARSAL = 1.0


@cache
def general_sentences() -> list[str]:
    return Path(__file__).with_suffix(".txt").read_text("utf-8").splitlines()


def thaw_for_tuning(model: Model, encoder: TextEncoder) -> None:
    """The embeddings stay as they are: a few sentences would move few rows, and the table is most of the weights."""
    thaw(model, encoder)
    model.get_ref("embed").attrs["on_gradient"] = _ignore
    for layer in model.walk():
        layer.attrs["product"] = rough_product


def _ignore(_rows: np.ndarray, _gradients: np.ndarray) -> None:
    pass


def labelled_edges(record: Record) -> set[int]:
    """The offsets at which a labelled phrase or clause begins or ends."""
    parts = [*record["spans"], *record.get("clauses", ()), *record.get("mentions", ())]
    for event in (*record.get("events", ()), *record.get("embedded_events", ())):
        parts += [event["predicate"], *event["arguments"], *event.get("circumstances", ())]
    return {part[side] for part in parts for side in ("start", "end")}


class Rehearsal:
    """`amount` is the units of general sentences for each labelled unit."""

    def __init__(self, start: EventModel, amount: float) -> None:
        if not 0 <= amount <= 100:
            raise AtomicEventsError(f"A rehearsal of {amount} makes no sense. Give a number from 0 to 100.")
        assert isinstance(start.encoder, TextEncoder)
        self._start, self._encoder, self._amount = replace(start), start.encoder, amount
        self._columns = label_columns(start.encoder.heads)
        self._general: dict[int, list[Lesson]] = {}
        self._next, self._owed = 0, 0.0

    def lessons(self, record: Record, passage: Passage) -> list[Lesson]:
        """The lessons of a labelled text."""
        if not len(passage.codes):
            return []
        guessed = record.get("guessed", ())
        known = {key: value for key, value in record.items() if key not in guessed}
        labels = Labels.from_record(known, self._encoder.heads)
        if "words" in guessed:  # the decoder can cut only between words
            labels.characters[sorted(labelled_edges(record) - {len(record["text"])}), self._columns["word_start"]] = 1
        encoding = self._encoder.encode(passage)
        lessons = list(self._filled(passage, labels, encoding))
        if "embedded_events" not in record and PARTY in (names := encoding.heads["edge"].labels):
            either = [names.index("P"), names.index(PARTY)]  # such labels do not tell the two apart
            for lesson, first in zip(lessons, passage.sentences, strict=False):
                own = _edges(lesson, first, encoding)[:, either] + 1e-6
                lesson.edges[:, either] = lesson.edges[:, either].sum(1, keepdims=True) * own / own.sum(1)[:, None]
        return lessons

    def reminders(self, lessons: Sequence[Lesson]) -> list[Lesson]:
        """The lessons of the next general sentences, to go with these."""
        self._owed += self._amount * sum(len(lesson.rows) for lesson in lessons)
        drawn: list[Lesson] = []
        while self._owed > 0:
            if self._next not in self._general:
                self._general[self._next] = self._own_lessons(general_sentences()[self._next])
            drawn += self._general[self._next]
            self._owed -= sum(len(lesson.rows) for lesson in self._general[self._next])
            self._next = (self._next + 1) % len(general_sentences())
        return drawn

    def _own_lessons(self, text: str) -> list[Lesson]:
        source = Source.read(Texts([text]), self._start.reader)
        [record] = analyse(source, Stages(self._start))
        labels, encoding = Labels.from_record(record, self._encoder.heads), self._encoder.encode(source.passage)
        labels.characters[:] = np.nan  # of the record, only the phrases are needed, to score edges between
        lessons = list(self._filled(source.passage, labels, encoding))
        for lesson, first in zip(lessons, source.passage.sentences, strict=False):
            lesson.edges[:] = _edges(lesson, first, encoding)
        return lessons

    def _filled(self, passage: Passage, labels: Labels, encoding: Encoding) -> Iterator[Lesson]:
        heads = encoding.heads
        own = {head.name: _probabilities(encoding.scores(head.name)) for head in heads.by_unit}
        # Negation and modality are read, and so were learnt, only where a predicate starts.
        predicate = sum(own[head.name][:, head.labels.index("Pred")] for head in heads if "Pred" in head.phrases)
        for name in own.keys() & {"negated", "modality"}:
            own[name][predicate < 0.1] = np.nan
        given = labels.characters[passage.starts]
        labels.characters[passage.starts] = np.where(np.isnan(given), np.hstack(list(own.values())), given)
        return lessons_of(passage, labels, self._encoder.lexicon, heads)


def _edges(lesson: Lesson, first_unit: int, encoding: Encoding) -> np.ndarray:
    if not len(lesson.pairs):
        return np.zeros(lesson.edges.shape)
    first, end, kinds = lesson.phrases
    logits = encoding.edges(UnitPhrases(first + first_unit, end + first_unit, kinds, 0 * kinds), lesson.pairs)
    return _probabilities(logits[:, : lesson.edges.shape[1]])


def _probabilities(logits: np.ndarray) -> np.ndarray:
    if logits.shape[1] == 1:
        return (np.tanh(logits / 2) + 1) / 2
    powers = np.exp(logits - logits.max(1, keepdims=True))
    return powers / powers.sum(1, keepdims=True)
