"""Who did what to whom, when and where: event graphs from Chinese text, for spaCy.

The names here, `spacy_atomic_events.spark`, the registered spaCy names and the command line are the
public interface. The other modules are private.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .components.event_graph import Argument, Event, EventGraph, Link
from .errors import AtomicEventsError
from .views.triples import Triple

if TYPE_CHECKING:
    from spacy.language import Language

__all__ = ["Argument", "AtomicEventsError", "Event", "EventGraph", "Link", "Triple", "extract", "load"]


def load(model: str | Path = "default") -> "Language":
    """A pipeline from raw Chinese text to events: "default", "paper", or the folder of a saved pipeline."""
    from .components import pipelines

    return pipelines.load(model)


def extract(
    texts: Iterable[str],
    *,
    model: str | Path = "default",
    slots: str | Path | None = None,
    min_confidence: float = 0.0,
) -> Iterator[dict[str, Any]]:
    """One record a text, as `doc._.event_graph.to_dict()` gives it, but faster and in constant memory.

    `slots` is "acquisition", or the folder of a pipeline with an `event_role_extractor`.
    """
    from .extractor import Extractor

    if isinstance(texts, str):
        raise AtomicEventsError("extract reads many texts, and would take a string's characters for them. Give [text].")
    return Extractor(model, slots=slots, min_confidence=min_confidence).stream(texts)
