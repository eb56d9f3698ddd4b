"""Who did what to whom, when and where: event graphs from Chinese text, for spaCy.

The names here, `spacy_atomic_events.spark`, the registered spaCy names and the command line are the
public interface. The other modules are private.
"""

import datetime
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .components.event_graph import Argument, Circumstance, Event, EventGraph, Frame, Link
from .errors import AtomicEventsError
from .views.triples import Triple

if TYPE_CHECKING:
    from spacy.language import Language

__all__ = [
    "Argument",
    "AtomicEventsError",
    "Circumstance",
    "Event",
    "EventGraph",
    "Frame",
    "Link",
    "Triple",
    "extract",
    "load",
    "read_time",
    "summarize",
    "timeline",
]


def load(model: str | Path = "default", *, dictionary: str | Path | Iterable[str] | None = None) -> "Language":
    """A pipeline from raw Chinese text to events: "default", "accurate", "paper", or a saved pipeline's folder.

    `dictionary` is a list of names, or a file of them in jieba's format. None of them is cut, or holds a predicate.
    """
    from .components import pipelines
    from .text.dictionary import Dictionary

    return pipelines.load(model, None if dictionary is None else Dictionary.of(dictionary))


def extract(
    texts: Iterable[str],
    *,
    model: str | Path = "default",
    slots: str | Path | None = None,
    min_confidence: float = 0.0,
    date: datetime.date | str | Iterable[datetime.date | str | None] | None = None,
    dictionary: str | Path | Iterable[str] | None = None,
    about: str | None = None,
    happened: bool = False,
) -> Iterator[dict[str, Any]]:
    """One record a text, as `doc._.event_graph.to_dict()` gives it, but faster and in constant memory.

    `slots` is "acquisition", or the folder of a pipeline with an `event_role_extractor`. `date` is when the texts
    were written: one day, or one for each. `about` keeps only the events with that name or word in an argument,
    and `happened` only those that the text presents as so.
    """
    from .extractor import Extractor, require_texts

    require_texts(texts)
    extractor = Extractor(
        model, slots=slots, min_confidence=min_confidence, dictionary=dictionary, about=about, happened=happened
    )
    return extractor.stream(texts, date)


def read_time(phrase: str, date: datetime.date | None = None) -> dict[str, Any] | None:
    """A phrase such as 上周五 as a record's `time`, against the day on which it was written. None if it names none."""
    from . import times

    time = times.read_time(phrase, date)
    return None if time is None else dict(time)


def timeline(records: Iterable[dict[str, Any]], about: str | None = None) -> list[dict[str, Any]]:
    """The events that have a resolved time, in order, each with its sentence and document."""
    from .answers.timeline import timeline

    return timeline(records, about)


def summarize(records: Iterable[dict[str, Any]], by: str | None = None) -> list[dict[str, Any]]:
    """What the records say most, a row each. With `by`, what sets each month or value of that field apart."""
    from .counts.summary import summarize

    return summarize(records, by)
