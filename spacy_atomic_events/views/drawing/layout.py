"""Where everything in one sentence's graph goes.

Each event is a row: agents on the left, the predicate on the axis x = 0, patients on the right. A
phrase is drawn once, in the first row that uses it, and a line runs down a lane to each later one.
Links run between the rows. Every label has a strip of its own, so none can overlap another.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from .rows import LABEL_HEIGHT, LEFT, PADDING, RIGHT, SPACING, Box, Phrase, Point, Row, label_box, make_rows
from .sentences import Sentence

_FAN = 26  # where a predicate's edges spread out
_LANE = 12  # between parallel lines

_Key = TypeVar("_Key", bound=Hashable)


@dataclass
class Arrow:
    """A link. It is straight between neighbouring rows, and otherwise goes round by a lane on the right."""

    link: dict[str, Any]
    label: Box
    source: int  # row numbers
    target: int
    straight: bool
    route: list[Point] = field(default_factory=list)

    @property
    def direction(self) -> int:
        return 1 if self.target > self.source else -1

    @property
    def trunk(self) -> tuple[int, int]:
        """Arrows that leave a row in one direction share their way."""
        return self.source, self.direction


class Layout(NamedTuple):
    rows: list[Row]
    phrases: list[Phrase]
    arrows: list[Arrow]
    left: float
    right: float
    height: float


@dataclass
class _Turn:
    """Where a line that meets a predicate from above or below turns towards its lane."""

    height: float
    x: float = 0
    y: float = 0


def lay_out(sentence: Sentence) -> Layout:
    """The sentence must have an event."""
    rows, phrases = make_rows(sentence)
    arrows = _make_arrows(sentence, rows)
    detours = [arrow for arrow in arrows if not arrow.straight]

    # The turns on each face of a predicate (row number; -1 above, 1 below), nearest first.
    faces: dict[tuple[int, int], list[_Turn]] = defaultdict(list)
    departures = {arrow.trunk: _Turn(_LANE) for arrow in detours}
    arrivals = [_Turn(LABEL_HEIGHT + SPACING) for _ in detours]
    for trunk, turn in departures.items():
        faces[trunk].append(turn)
    for arrow, turn in zip(detours, arrivals, strict=True):
        faces[arrow.target, -arrow.direction].append(turn)

    height = _place_rows(rows, arrows, faces)
    for arrow in arrows:
        if arrow.straight:
            source, target = rows[arrow.source].box, rows[arrow.target].box
            arrow.route = [(0, _face(source, arrow.direction)), (0, _face(target, -arrow.direction))]
    reach = _route_detours(rows, detours, departures, arrivals)
    half = rows[0].box.width / 2
    left = _route_edges(rows, LEFT, half + _FAN) or half
    right = _route_edges(rows, RIGHT, max(half + _FAN, reach)) or max(half, reach)
    return Layout(rows, phrases, arrows, -left, right, height)


def _make_arrows(sentence: Sentence, rows: list[Row]) -> list[Arrow]:
    number = {row.index: i for i, row in enumerate(rows)}
    arrows, taken = [], set()
    for link in sentence.links:
        source, target = number[link["source"]], number[link["target"]]
        straight = abs(source - target) == 1 and min(source, target) not in taken
        if straight:
            taken.add(min(source, target))
        arrows.append(Arrow(link, label_box(link["type"]), source, target, straight))
    return arrows


def _place_rows(rows: list[Row], arrows: list[Arrow], faces: dict[tuple[int, int], list[_Turn]]) -> float:
    """Give everything its y, from the top down, and return the height."""
    below = {min(arrow.source, arrow.target): arrow for arrow in arrows if arrow.straight}
    y = 0.0
    for number, row in enumerate(rows):
        for turn in reversed(faces[number, -1]):
            turn.y, y = y + turn.height / 2, y + turn.height
        y += SPACING
        stacks = [row.stack(LEFT), row.stack(RIGHT)]
        heights = [sum(edge.height for edge in stack) for stack in stacks]
        height = max(row.box.height + SPACING, *heights)
        row.box.y = y + height / 2
        for stack, stack_height in zip(stacks, heights, strict=True):
            top = row.box.y - stack_height / 2
            for edge in stack:
                edge.label.y, top = top + edge.height / 2, top + edge.height
                if edge.first_use:
                    edge.phrase.box.y = edge.label.y
        y += height + SPACING
        for turn in faces[number, 1]:
            turn.y, y = y + turn.height / 2, y + turn.height
        if number in below:
            arrow = below[number]
            arrow.label.y = y + (LABEL_HEIGHT + SPACING) / 2 - arrow.direction * 3  # room for the head
            y += LABEL_HEIGHT + SPACING
    room = rows[0].box.width / 2 - SPACING
    for turns in faces.values():
        for i, turn in enumerate(reversed(turns), 1):
            turn.x = i * min(_LANE + 4, room / len(turns))
    return y


def _route_detours(
    rows: list[Row], arrows: list[Arrow], departures: dict[tuple[int, int], _Turn], arrivals: list[_Turn]
) -> float:
    """Return how far right their lanes reach."""
    if not arrows:
        return 0
    labels_start = max(turn.x for turn in arrivals) + _LANE
    labels_end = labels_start + max(arrow.label.width for arrow in arrows)
    lanes_start = max(labels_end, rows[0].box.width / 2) + _LANE
    visits: dict[tuple[int, int], list[int]] = defaultdict(list)
    for arrow in arrows:
        visits[arrow.trunk] += [arrow.source, arrow.target]
    lanes = _assign_lanes(visits)
    for arrow, end in zip(arrows, arrivals, strict=True):
        start, x = departures[arrow.trunk], lanes_start + _LANE * lanes[arrow.trunk]
        arrow.label.x, arrow.label.y = (labels_start + labels_end) / 2, end.y
        arrow.route = [
            (start.x, _face(rows[arrow.source].box, arrow.direction)),
            (start.x, start.y),
            (x, start.y),
            (x, end.y),
            (end.x, end.y),
            (end.x, _face(rows[arrow.target].box, -arrow.direction)),
        ]
    return lanes_start + _LANE * (max(lanes.values()) + 1)


def _route_edges(rows: list[Row], side: int, labels_start: float) -> float:
    """Place one side's labels, lanes and phrases, outwards from the axis. Return how far they reach."""
    stacks = [row.stack(side) for row in rows]
    visits = defaultdict(list)
    for number, stack in enumerate(stacks):
        for edge in stack:
            visits[id(edge.phrase)].append(number)
    if not visits:
        return 0
    lanes = _assign_lanes({phrase: numbers for phrase, numbers in visits.items() if len(numbers) > 1})
    labels_end = labels_start + max(edge.label.width for stack in stacks for edge in stack)
    phrases_start = labels_end + _LANE * (max(lanes.values(), default=-1) + 2) + 2
    for row, stack in zip(rows, stacks, strict=True):
        for i, edge in enumerate(stack):
            box, y = edge.phrase.box, edge.label.y
            box.x = side * (phrases_start + box.width / 2)
            edge.label.x = side * (labels_start + labels_end) / 2
            edge.route = [(side * phrases_start, box.y)]
            if not edge.first_use:
                x = side * (labels_end + _LANE * (lanes[id(edge.phrase)] + 1))
                edge.route += [(x, box.y), (x, y)]
            edge.route.append((side * labels_start, y))
            pitch = min(7, (row.box.height - PADDING) / len(stack))
            edge.port = side * row.box.width / 2, row.box.y + pitch * (i - (len(stack) - 1) / 2)
    return phrases_start + max(edge.phrase.box.width for stack in stacks for edge in stack)


def _assign_lanes(visits: dict[_Key, list[int]]) -> dict[_Key, int]:
    """Number the lanes so that lines which pass the same row differ, with short lines innermost."""
    passing: dict[int, set[int]] = defaultdict(set)
    lanes = {}
    for key, numbers in sorted(visits.items(), key=lambda item: max(item[1]) - min(item[1])):
        passed = [passing[number] for number in range(min(numbers), max(numbers) + 1)]
        taken = set().union(*passed)
        lanes[key] = min(set(range(len(taken) + 1)) - taken)
        for row in passed:
            row.add(lanes[key])
    return lanes


def _face(box: Box, direction: int) -> float:
    return box.y + direction * box.height / 2
