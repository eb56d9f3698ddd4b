"""What is drawn of each event, as boxes that have a size but no place yet."""

from dataclasses import dataclass, field
from typing import Any

from ...text.plain import plain_text
from .sentences import Sentence
from .typesetting import measure, one_line, wrap

ROLE_NAMES = {"A": "agent", "Pred": "predicate", "P": "patient", "T": "time", "L": "location"}

PHRASE_SIZE, PREDICATE_SIZE, LABEL_SIZE = 15, 17, 12
LINE_HEIGHT, NOTE_HEIGHT, LABEL_HEIGHT = 22, 16, 19
LEFT, RIGHT = -1, 1
PADDING = 12  # around a box's text
SPACING = 6  # between the boxes or labels of a stack
NOT_SO = ("negated", "did not happen")

_PHRASE_WIDTH, _PREDICATE_WIDTH, _MIN_PREDICATE_WIDTH = 210, 140, 92

Point = tuple[float, float]
Part = dict[str, Any]


@dataclass
class Box:
    """Lines of text in a rectangle, placed by its centre."""

    lines: list[str]
    width: float
    height: float
    x: float = 0
    y: float = 0
    note: list[str] = field(default_factory=list)  # smaller lines below


@dataclass
class Phrase:
    argument: Part  # its first use
    box: Box
    side: int


@dataclass
class Edge:
    """`route` runs from the phrase through the label, and a curve goes on from there to `port` on the predicate."""

    argument: Part
    phrase: Phrase
    label: Box
    first_use: bool
    dashed: bool
    route: list[Point] = field(default_factory=list)
    port: Point = (0, 0)

    @property
    def height(self) -> float:
        return (self.phrase.box if self.first_use else self.label).height + SPACING


@dataclass
class Row:
    index: int | None  # None for an embedded event
    event: Part
    box: Box
    edges: list[Edge]

    def stack(self, side: int) -> list[Edge]:
        return [edge for edge in self.edges if edge.phrase.side == side]


def make_rows(sentence: Sentence) -> tuple[list[Row], list[Phrase]]:
    """The events in text order, and then the embedded ones."""
    rows = []
    phrases: dict[tuple[int, int], Phrase] = {}
    events = sorted(sentence.events.items(), key=lambda item: item[1]["predicate"]["start"])
    for index, event in [*events, *((None, event) for event in sentence.embedded_events)]:
        parts = [(part, "inferred " if part.get("inferred") else "") for part in event["arguments"]]
        parts += [(part, "") for part in event.get("circumstances", ())]
        parts += [(part, "inherited ") for part in event.get("inherited", ())]
        edges = []
        # Lines from earlier rows come first, so that they end before they cross anything.
        for part, guess in sorted(parts, key=lambda item: (_place(item[0]) not in phrases, item[0]["start"])):
            if first_use := _place(part) not in phrases:
                box = _text_box(part["text"], PHRASE_SIZE, _PHRASE_WIDTH, _note(part))
                phrases[_place(part)] = Phrase(part, box, _side(part, event["predicate"]))
            edges.append(Edge(part, phrases[_place(part)], label_box(guess + _edge_name(part)), first_use, bool(guess)))
        box = _text_box(event["predicate"]["text"], PREDICATE_SIZE, _PREDICATE_WIDTH, _tags(event))
        box.height += 4
        rows.append(Row(index, event, box, edges))
    width = max(_MIN_PREDICATE_WIDTH, *(row.box.width for row in rows))
    for row in rows:
        row.box.width = width
    return rows, list(phrases.values())


def label_box(text: str) -> Box:
    return Box([text], measure(text, LABEL_SIZE) + PADDING, LABEL_HEIGHT)


def _place(part: Part) -> tuple[int, int]:
    return part["start"], part["end"]


def _side(part: Part, predicate: Part) -> int:
    """All but agents and patients stay on the side of the predicate where the text has them."""
    as_written = LEFT if part["start"] < predicate["start"] else RIGHT
    return {"A": LEFT, "P": RIGHT}.get(part.get("role", ""), as_written)


def _edge_name(part: Part) -> str:
    name = part.get("type") or part.get("kind") or ROLE_NAMES[part["role"]]
    return f"{name}: {one_line(part['slot'])}" if "slot" in part else name


def _tags(event: Part) -> list[str]:
    """`happened` is written only where negation and modality do not already say it."""
    tags = [NOT_SO[0]] if event["negated"] else []
    tags += [event["modality"]] if event["modality"] != "asserted" else []
    if event.get("happened") is False and not event["negated"]:
        tags.append(NOT_SO[1])
    elif event.get("happened", True) is None and not tags:
        tags.append("left open")
    return tags


def _note(part: Part) -> list[str]:
    """A time's date, or the names that a phrase stands for but does not spell out."""
    if time := part.get("time"):
        ends = dict.fromkeys((time.get(end) or "…").replace("T", " ") for end in ("from", "to"))
        return [time["duration"]] if time.get("duration") else _range_lines(*ends)
    names = part.get("names") or ([part["refers_to"]["text"]] if "refers_to" in part else [])
    if all(name in plain_text(part["text"]) for name in names):
        return []
    return wrap("= " + "、".join(names), LABEL_SIZE, _PHRASE_WIDTH)


def _range_lines(first: str, last: str | None = None) -> list[str]:
    line = f"{first} – {last}" if last else first
    return [f"{first} –", last] if last and measure(line, LABEL_SIZE) > _PHRASE_WIDTH else [line]


def _text_box(text: str, size: float, width: float, note: list[str]) -> Box:
    lines = wrap(plain_text(text), size, width)
    widest = max([measure(line, size) for line in lines] + [measure(line, LABEL_SIZE) for line in note])
    return Box(lines, widest + 2 * PADDING, LINE_HEIGHT * len(lines) + NOTE_HEIGHT * len(note) + 10, note=note)
