"""Texts to records, by the fastest way that the model allows."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from . import bundled
from .components.pipelines import load
from .errors import AtomicEventsError
from .event_model import EventModel
from .events.writer import extract_records
from .labels import Record
from .record.filtering import drop_unsure
from .roles.hybrid_hmm import HybridHMM
from .text.reader import require_unicode

if TYPE_CHECKING:
    from spacy.language import Language

LONGEST_TEXT = 1_000_000
BATCH_CHARACTERS = 8000


class Extractor:
    """A bundled model makes no `Doc` and does not import spaCy. The records are the same as a Doc's."""

    def __init__(
        self, model: str | Path = "default", *, slots: str | Path | None = None, min_confidence: float = 0.0
    ) -> None:
        if not 0 <= min_confidence <= 1:
            raise AtomicEventsError(f"A confidence of {min_confidence} is impossible. Give a number from 0 to 1.")
        self._min_confidence, self._has_slots = min_confidence, slots is not None
        self._nlp: Language | None = None
        if isinstance(model, str) and model in bundled.MODELS and slots is None:
            self._events = EventModel.from_state(bundled.event_state(model), HybridHMM())
        else:
            self._nlp = load(model)
            if slots is not None:
                from .components.role_extractor import add_slots

                add_slots(self._nlp, slots)

    def check(self, text: str) -> None:
        """Refuse at once what `records` cannot read."""
        if not isinstance(text, str):
            raise AtomicEventsError(
                f"A text is of type {type(text).__name__}. Give strings, and leave out missing values."
            )
        if len(text) > LONGEST_TEXT:
            raise AtomicEventsError(
                f"The text has {len(text):,} characters, and the limit is {LONGEST_TEXT:,}. Split it into parts."
            )
        require_unicode(text)

    def records(self, texts: Sequence[str]) -> list[Record]:
        if self._nlp is None:
            records = extract_records(texts, bundled.text_model()[1], self._events)
        else:
            with self._nlp.memory_zone():  # or the string store keeps every word that it has met
                records = [doc._.event_graph.to_dict() for doc in self._nlp.pipe(texts)]
        for record in records:
            if self._has_slots:
                record.setdefault("slots", [])
            if self._min_confidence:
                drop_unsure(record, self._min_confidence)
        return records

    def stream(self, texts: Iterable[str]) -> Iterator[Record]:
        batch: list[str] = []
        size = 0
        for text in texts:
            try:
                self.check(text)
            except AtomicEventsError:
                yield from self.records(batch)
                raise
            batch.append(text)
            size += len(text) + 1
            if size >= BATCH_CHARACTERS:
                yield from self.records(batch)
                batch, size = [], 0
        yield from self.records(batch)
