"""The record's fields, declared once. docs/output.md says what each means.

Parquet and Spark keep this order, so add a field at the end of its type.
"""

from typing import Any, Literal, TypedDict

ArgumentRole = Literal["A", "P", "T", "L"]
Modality = Literal["asserted", "future", "possible", "intended", "required", "conditional", "question"]


class Range(TypedDict):
    start: int
    end: int


class Phrase(Range):
    text: str


class Span(Phrase):
    role: Literal["A", "Pred", "P", "T", "L"]


class Slot(Phrase):
    role: str


class Entity(Phrase):
    label: str


class Mention(Phrase):
    """A name as the encoder found it. Stages pass these on in "mentions", which a finished record does not have."""

    type: Literal["person", "body", "place"]


# Either "from" and "to", of which one may be null, or "duration".
Time = TypedDict("Time", {"from": str | None, "to": str | None, "duration": str}, total=False)


class _Argument(Phrase):
    role: ArgumentRole
    confidence: float
    head: Phrase


class Argument(_Argument, total=False):
    inferred: bool
    entities: list[Entity]
    slot: str
    kind: Literal["party"]
    time: Time
    names: list[str]
    refers_to: Phrase


class Circumstance(Phrase):
    type: Literal["amount", "means", "cause"]
    confidence: float


class _Event(TypedDict):
    predicate: Phrase
    negated: bool
    modality: Modality
    confidence: float
    arguments: list[Argument]


class Event(_Event, total=False):
    circumstances: list[Circumstance]
    key: str
    degree: Phrase
    happened: bool | None
    source: Argument
    inherited: list[Argument]


class Link(TypedDict):
    type: Literal["content", "cause", "condition", "purpose", "contrast"]
    source: int
    target: int


class Frame(TypedDict):
    event: int | None
    slots: list[Slot]


class _Document(TypedDict):
    version: int
    text: str
    spans: list[Span]
    clauses: list[Range]
    events: list[Event]
    links: list[Link]


class Document(_Document, total=False):
    slots: list[Slot]
    sentences: list[Range]
    embedded_events: list[Event]
    frames: list[Frame]
    meta: dict[str, Any]
    min_confidence: float
