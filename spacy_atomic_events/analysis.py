"""The one road through the stages, for `extract`, the components and tuning alike.

text → units → sentences → encoder → words, POS → clauses → hybrid Viterbi → correction → phrases → graph → slots

`completion.py` then adds what needs only the record.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from .answers.registers import mend_registers
from .clauses.svm import ClauseSVM
from .encoder.protocol import Encoder, Encoding
from .encoder.segmenting import cut_at_phrases, find_words
from .event_model import EventModel
from .events.graph import Graph
from .events.writer import RecordWriter
from .garbage import CollectorPaused
from .labels import Record
from .roles.entities import Entities, entity_rows
from .slots.model import SlotModel
from .text.dictionary import Dictionary
from .text.reader import Passage, Reader
from .text.texts import Texts
from .text.words import Words
from .times.widening import widen_times


@dataclass
class Stages:
    """`words_from` finds words and tags. `splitter` is a clause splitter and its encoder, if not the event model's."""

    events: EventModel
    words_from: Encoder | None = None
    splitter: tuple[ClauseSVM, Encoder | None] | None = None
    slots: SlotModel | None = None


class Source:
    """What is known before the stages run: here, only the text. A batch of Docs overrides what it has."""

    given_entities: np.ndarray | None = None  # ordered (start, end, suggested role) rows
    words_from: Encoder | None = None  # what found the given words, if it was an encoder

    def __init__(self, texts: Texts, passage: Passage) -> None:
        self.texts, self.passage = texts, passage

    @classmethod
    def read(cls, texts: Texts, reader: Reader, dictionary: Dictionary | None = None) -> "Source":
        return cls(texts, reader.read(texts.joined, breaks=texts.offsets, dictionary=dictionary))

    def passages(self) -> Iterable[Passage]:
        return self.passage.parts()

    def encode(self, encoder: Encoder, passage: Passage) -> Encoding:
        return encoder.encode(passage)

    def given_words(self, passage: Passage) -> Words | None:
        return None

    def clause_bounds(self, words: Words, split: Callable[[], np.ndarray]) -> np.ndarray:
        return split()

    def entities(self, words: Words, reader: Reader) -> Entities | None:
        if words.passage.whole is None and self.given_entities is None:
            return None
        rows = entity_rows(words.passage, self.given_entities)
        return None if rows is None else Entities(words, rows[:, :2], rows[:, 2], verbless=reader.cleans)


def analyse(source: Source, stages: Stages, watch: Callable[[Graph], None] | None = None) -> list[Record]:
    """A record a text. `watch` sees each graph before it is written."""
    with CollectorPaused():
        return list(each_record(source, stages, watch))


def each_record(source: Source, stages: Stages, watch: Callable[[Graph], None] | None = None) -> Iterator[Record]:
    """The models run at once, on the whole batch. Without slots, a record is made only when it is asked for."""
    model, with_slots = stages.events, []
    writer = RecordWriter(source.texts)
    for passage in source.passages():
        encode = partial(_encode_once, source, passage, {})
        if not len(words := _words(source, stages, passage, encode)):
            continue
        entities = source.entities(words, model.reader)
        splitter, its_encoder = stages.splitter or (model.clauses, model.encoder)
        bounds = source.clause_bounds(words, lambda: splitter.split(words, encode(its_encoder)))  # noqa: B023
        encoding = encode(model.encoder)
        if entities:
            bounds = entities.keep_whole(bounds)
            if model.encoder and encoding and entities.verbless:
                masked = entities.mask_misread(passage, encoding.scores("role"))
                encoding = model.encoder.encode(masked) if masked else encoding
        graph = model.graph(words, bounds, encoding, entities)
        writer.add(graph, model.settings)
        if watch:
            watch(graph)
        if stages.slots and stages.slots.reads(passage):
            with_slots.append(words)
    records = map(_mended, writer.records()) if model.reader.cleans else writer.records()
    if not stages.slots:
        return records
    made = list(records)
    for record, slots in zip(made, stages.slots.find(source.texts, with_slots, made.__getitem__), strict=True):
        record["slots"] = slots
    return iter(made)


def _mended(record: Record) -> Record:
    """Not for a pipeline that was saved before readers cleaned, which keeps its phrases."""
    widen_times(record)
    mend_registers(record)
    return record


def _encode_once(
    source: Source, passage: Passage, known: dict[str, Encoding], encoder: Encoder | None
) -> Encoding | None:
    if encoder is not None and encoder.digest not in known:
        known[encoder.digest] = source.encode(encoder, passage)
    return None if encoder is None else known[encoder.digest]


def _words(
    source: Source, stages: Stages, passage: Passage, encode: Callable[[Encoder | None], Encoding | None]
) -> Words:
    words, words_from = source.given_words(passage), source.words_from
    if words is None:
        lexical = encode(stages.words_from or stages.events.encoder)
        assert lexical is not None, "raw text needs an encoder for its words"
        words, words_from = find_words(passage, lexical), stages.words_from
    if words_from is stages.events.encoder:
        return words
    if len(words) and stages.events.reader.cleans and (encoding := encode(stages.events.encoder)):
        uncut = entity_rows(passage, source.given_entities)
        return cut_at_phrases(words, encoding, None if uncut is None else uncut[:, :2])
    return words
