"""What `doc._.event_graph` returns: a view of the `Doc`'s events as spans."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..labels import Record
from .enrich import enrich, span_of
from .storage import read_record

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


@dataclass(frozen=True)
class Event:
    predicate: "Span"
    negated: bool
    modality: str
    confidence: float
    arguments: tuple[Argument, ...]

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


class EventGraph:
    def __init__(self, doc: "Doc") -> None:
        self._doc = doc

    def to_dict(self) -> Record:
        record = read_record(self._doc)
        enrich(record, self._doc)
        return record

    @cached_property
    def events(self) -> list[Event]:
        return [
            Event(
                span_of(self._doc, event["predicate"], "Pred"),
                event["negated"],
                event["modality"],
                event["confidence"],
                tuple(map(self._argument, event["arguments"])),
            )
            for event in self.to_dict()["events"]
        ]

    @cached_property
    def links(self) -> list[Link]:
        return [Link(**link) for link in read_record(self._doc)["links"]]

    def _argument(self, part: dict[str, Any]) -> Argument:
        return Argument(
            part["role"],
            span_of(self._doc, part, part["role"]),
            span_of(self._doc, part["head"])[-1],
            part["confidence"],
            part.get("inferred", False),
            tuple(span_of(self._doc, entity, entity["label"]) for entity in part.get("entities", ())),
            part.get("slot"),
        )

    def triples(self) -> list["Triple"]:
        from ..views.triples import triples

        return triples(self.to_dict())

    def to_networkx(self) -> "networkx.MultiDiGraph":
        from ..views.network import to_networkx

        return to_networkx(self.to_dict())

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
        return f"EventGraph({', '.join(event['predicate']['text'] for event in read_record(self._doc)['events'])})"
