"""What `doc._.event_graph` returns: a view of the `Doc`'s events as spans.

The package imports this module, so what does the work is imported only when it is needed.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..labels import Record
from .enrich import span_of

if TYPE_CHECKING:
    import networkx
    from spacy.tokens import Doc, Span, Token

    from ..views.triples import Triple


@dataclass(frozen=True)
class Argument:
    """`inferred` marks a subject carried over on a guess. `slot` is a typed role such as "buyer"."""

    role: str
    span: "Span"
    head: "Token"
    confidence: float
    inferred: bool
    entities: tuple["Span", ...]
    slot: str | None
    kind: str | None = None
    time: dict[str, str | None] | None = field(default=None, hash=False)
    names: tuple[str, ...] = ()
    refers_to: "Span | None" = None


@dataclass(frozen=True)
class Circumstance:
    type: str
    span: "Span"
    confidence: float


@dataclass(frozen=True)
class Event:
    predicate: "Span"
    negated: bool
    modality: str
    confidence: float
    arguments: tuple[Argument, ...]
    circumstances: tuple[Circumstance, ...] = ()
    key: str | None = None
    degree: "Span | None" = None
    happened: bool | None = None
    source: Argument | None = None
    inherited: tuple[Argument, ...] = ()

    @property
    def agents(self) -> list["Span"]:
        return self._spans("A")

    @property
    def patients(self) -> list["Span"]:
        return self._spans("P")

    @property
    def times(self) -> list["Span"]:
        return self._spans("T")

    @property
    def locations(self) -> list["Span"]:
        return self._spans("L")

    def _spans(self, role: str) -> list["Span"]:
        return [argument.span for argument in self.arguments if argument.role == role]


@dataclass(frozen=True)
class Link:
    """`source` and `target` are indices in `EventGraph.events`."""

    type: str
    source: int
    target: int


@dataclass(frozen=True)
class Frame:
    """One deal. `event` is an index in `EventGraph.events`, and each slot is labelled with its name."""

    event: int | None
    slots: tuple["Span", ...]


@cache
def _record_reader() -> Callable[["Doc"], Record]:
    from .finishing import finished_record

    return finished_record


class EventGraph:
    """Its attributes are those of the record that `to_dict` gives, with a Span for each phrase."""

    def __init__(self, doc: "Doc") -> None:
        self._doc = doc

    def __reduce__(self) -> tuple[type, tuple["Doc"]]:
        return type(self), (self._doc,)  # a Span cannot be pickled

    def to_dict(self) -> Record:
        return _record_reader()(self._doc)

    @cached_property
    def _record(self) -> Record:
        return self.to_dict()

    @cached_property
    def events(self) -> list[Event]:
        return list(map(self._event, self._record["events"]))

    @cached_property
    def embedded_events(self) -> list[Event]:
        return list(map(self._event, self._record.get("embedded_events", ())))

    @cached_property
    def links(self) -> list[Link]:
        return [Link(**link) for link in self._record["links"]]

    @cached_property
    def sentences(self) -> list["Span"]:
        return [span_of(self._doc, sentence) for sentence in self._record.get("sentences", ())]

    @cached_property
    def frames(self) -> list[Frame]:
        return [
            Frame(frame["event"], tuple(span_of(self._doc, slot, slot["role"]) for slot in frame["slots"]))
            for frame in self._record.get("frames", ())
        ]

    def _event(self, event: dict[str, Any]) -> Event:
        doc = self._doc
        return Event(
            span_of(doc, event["predicate"], "Pred"),
            event["negated"],
            event["modality"],
            event["confidence"],
            tuple(map(self._argument, event["arguments"])),
            tuple(map(self._circumstance, event.get("circumstances", ()))),
            event.get("key"),
            span_of(doc, event["degree"]) if "degree" in event else None,
            event.get("happened"),
            self._argument(event["source"]) if "source" in event else None,
            tuple(map(self._argument, event.get("inherited", ()))),
        )

    def _argument(self, part: dict[str, Any]) -> Argument:
        doc = self._doc
        span, head = span_of(doc, part, part["role"]), part["head"]
        return Argument(
            part["role"],
            span,
            (span if head["end"] == part["end"] else span_of(doc, head))[-1],
            part["confidence"],
            part.get("inferred", False),
            tuple(span_of(doc, entity, entity["label"]) for entity in part["entities"]) if "entities" in part else (),
            part.get("slot"),
            part.get("kind"),
            part.get("time"),
            tuple(part.get("names", ())),
            span_of(doc, part["refers_to"]) if "refers_to" in part else None,
        )

    def _circumstance(self, part: dict[str, Any]) -> Circumstance:
        return Circumstance(part["type"], span_of(self._doc, part, part["type"]), part["confidence"])

    def triples(self, *, embedded: bool = False) -> list["Triple"]:
        from ..views.triples import triples

        return triples(self.to_dict(), embedded=embedded)

    def to_networkx(self, *, prefix: str = "") -> "networkx.MultiDiGraph":
        """`prefix` goes before every id but a name's, so that the graphs of several Docs meet only at names."""
        from ..views.network import to_networkx

        return to_networkx(self.to_dict(), prefix)

    def to_svg(self, path: str | Path | None = None) -> str:
        """The picture as text, also written to `path` if one is given."""
        from ..views.svg import to_svg

        picture = to_svg(self.to_dict())
        if path is not None:
            Path(path).write_text(picture, encoding="utf-8")
        return picture

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        return f"EventGraph({', '.join(event['predicate']['text'] for event in self._record['events'])})"
