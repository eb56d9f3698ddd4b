"""Texts to finished records, by the fastest way that the model allows."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import repeat
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import bundled
from .analysis import Source, Stages, each_record
from .answers.selecting import keep_events
from .completion import complete
from .components.pipelines import load, load_slots, stages_of
from .errors import AtomicEventsError
from .event_model import EventModel
from .garbage import CollectorPaused
from .labels import Record
from .record.filtering import drop_unsure
from .roles.hybrid_hmm import HybridHMM
from .text.dictionary import Dictionary
from .text.reader import require_unicode
from .text.texts import Texts
from .times import read_date

if TYPE_CHECKING:
    from spacy.language import Language

LONGEST_TEXT = 1_000_000
BATCH_CHARACTERS = 16_000

Analyser = Callable[[Sequence[str]], Iterator[Record]]


class Extractor:
    """A bundled model does not import spaCy, and no pipeline of our components alone makes a `Doc`.

    The records are the same as a Doc's.
    """

    def __init__(
        self,
        model: str | Path = "default",
        *,
        slots: str | Path | None = None,
        min_confidence: float = 0.0,
        dictionary: str | Path | Iterable[str] | None = None,
        about: str | None = None,
        happened: bool = False,
    ) -> None:
        if not 0 <= min_confidence <= 1:
            raise AtomicEventsError(f"A confidence of {min_confidence} is impossible. Give a number from 0 to 1.")
        self._min_confidence, self._about, self._happened = min_confidence, about, happened
        names = None if dictionary is None else Dictionary.of(dictionary)
        self._slots_apart: Analyser | None = None
        # Slots are learnt from one model's words, tags and roles, so they always run behind that model.
        together = slots == bundled.SLOTS and model == "default"
        self._analyse = _analyser(model, names, with_slots=together)
        if slots == bundled.SLOTS and not together:
            self._slots_apart = _analyser("default", names, with_slots=True)
        elif slots is not None and not together:
            self._slots_apart = _through(load_slots(slots, names))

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

    def records(self, texts: Sequence[str], dates: Sequence[datetime.date | None] | None = None) -> list[Record]:
        """`dates` has the day on which each text was written."""
        with CollectorPaused():
            return list(self.each(texts, dates))

    def each(self, texts: Sequence[str], dates: Sequence[datetime.date | None] | None = None) -> Iterator[Record]:
        """The same, each finished only when it is asked for. That is faster, if the one before is dropped by then."""
        texts = list(map(str, texts))  # NumPy's strings are a subclass
        with CollectorPaused():
            records, others = self._analyse(texts), self._slots_apart(texts) if self._slots_apart else None
        return self._finished(records, others, dates or [None] * len(texts))

    def _finished(
        self, records: Iterator[Record], others: Iterator[Record] | None, dates: Sequence[datetime.date | None]
    ) -> Iterator[Record]:
        for date in dates:
            with CollectorPaused():
                record = next(records)
                if others:
                    record["slots"] = next(others)["slots"]
                complete(record, date)
                if self._min_confidence:
                    drop_unsure(record, self._min_confidence)
                if self._about is not None or self._happened:
                    keep_events(record, self._about, self._happened)
            yield record

    def stream(self, texts: Iterable[str], date: Any = None) -> Iterator[Record]:
        """Whatever fails, the texts before it still get their records. `date` is one day, or one for each text."""
        batch: list[str] = []
        dates: list[datetime.date | None] = []
        size, dated = 0, _with_dates(texts, date)
        while True:
            try:
                text, day = next(dated)
                self.check(text)
            except StopIteration:
                break
            except Exception:
                yield from self.each(batch, dates)
                raise
            batch.append(text)
            dates.append(day)
            size += len(text) + 1
            if size >= BATCH_CHARACTERS:
                yield from self.each(batch, dates)
                batch, dates, size = [], [], 0
        yield from self.each(batch, dates)


def require_texts(texts: object) -> None:
    """Refuse what can be iterated over, but would not give its texts."""
    if isinstance(texts, (str, bytes)):
        raise AtomicEventsError("extract reads many texts, and would take a string's characters for them. Give [text].")
    if isinstance(texts, Mapping):
        raise AtomicEventsError("extract would take a dict's keys for the texts. Give its .values().")
    if hasattr(type(texts), "columns"):
        raise AtomicEventsError(
            'extract would take a table\'s column names for the texts. Give one column: df["正文"].'
        )
    if not isinstance(texts, Iterable):
        raise AtomicEventsError(f"extract cannot read texts from a {type(texts).__name__}. Give a list of strings.")


def _with_dates(texts: Iterable[str], date: Any) -> Iterator[tuple[str, datetime.date | None]]:
    if isinstance(date, str) or not isinstance(date, Iterable):
        yield from zip(texts, repeat(_day(date)))
        return
    days, missing = iter(date), object()
    for text in texts:
        if (day := next(days, missing)) is missing:
            raise AtomicEventsError("There are fewer dates than texts. Give one day, or a day or None for each text.")
        yield text, _day(day)
    if next(days, missing) is not missing:
        raise AtomicEventsError("There are more dates than texts. Give one day, or a day or None for each text.")


def _day(value: Any) -> datetime.date | None:
    """None also for the missing values of NumPy and pandas."""
    return None if value is None or str(value) in ("nan", "NaT", "<NA>", "") else read_date(value)


def _analyser(model: str | Path, dictionary: Dictionary | None, *, with_slots: bool) -> Analyser:
    if not (isinstance(model, str) and model in bundled.MODELS):
        return _through(load(model, dictionary))
    return partial(_without_docs, _bundled_stages(model, with_slots), dictionary)


@cache
def _bundled_stages(model: str, with_slots: bool) -> Stages:
    """Read once, as `extract` may be called for every text."""
    events = EventModel.from_state(bundled.event_state(model), HybridHMM())
    return Stages(events, bundled.encoder_of(model), slots=bundled.slot_model() if with_slots else None)


def _through(nlp: "Language") -> Analyser:
    return partial(_without_docs, *direct) if (direct := stages_of(nlp)) else partial(_with_docs, nlp)


def _without_docs(stages: Stages, dictionary: Dictionary | None, texts: Sequence[str]) -> Iterator[Record]:
    return each_record(Source.read(Texts(texts), stages.events.reader, dictionary), stages)


def _with_docs(nlp: "Language", texts: Sequence[str]) -> Iterator[Record]:
    from .components.enrich import enrich
    from .components.storage import read_record

    records = []
    with nlp.memory_zone():  # or the string store keeps every word that it has met
        for doc in nlp.pipe(texts):
            records.append(read_record(doc))
            enrich(records[-1], doc)
    return iter(records)
