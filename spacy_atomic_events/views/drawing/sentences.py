"""A record cut into the sentences that are drawn one at a time."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

_FINAL_MARKS = tuple("。｡．.！!？?…")
_CLOSERS = "”’」』｣）)】]》\"' \t\u3000"
_LINE_BREAK = re.compile(r"[\n\r\u2028\u2029]")


class Run(NamedTuple):
    """A stretch of text with one role (or None) and one set of events that it serves."""

    text: str
    role: str | None
    events: list[int]


@dataclass
class Sentence:
    """Offsets and event indices remain those of the whole record."""

    start: int
    text: str
    spans: list[dict[str, Any]] = field(default_factory=list)
    slots: list[dict[str, Any]] = field(default_factory=list)
    events: dict[int, dict[str, Any]] = field(default_factory=dict)
    links: list[dict[str, Any]] = field(default_factory=list)

    def runs(self) -> Iterator[Run]:
        """The whole text in order, cut wherever a phrase begins or ends."""
        parts = [(span, span["role"], None) for span in self.spans] + [
            (part, part.get("role", "Pred"), index) for index, event in self.events.items() for part in _parts(event)
        ]
        edges = {part[edge] - self.start for part, _, _ in parts for edge in ("start", "end")}
        cuts = sorted(edges | {0, len(self.text)})
        place = {cut + self.start: i for i, cut in enumerate(cuts)}
        roles: dict[int, str] = {}
        events: dict[int, set[int]] = {}
        for part, role, index in parts:
            for i in range(place[part["start"]], place[part["end"]]):
                roles.setdefault(i, role)
                if index is not None:
                    events.setdefault(i, set()).add(index)
        for i, (start, end) in enumerate(pairwise(cuts)):
            yield Run(self.text[start:end], roles.get(i), sorted(events.get(i, ())))


def split_sentences(record: dict[str, Any]) -> list[Sentence]:
    """Cut at line breaks and after clauses that end in a final mark, but never through a phrase, event or link."""
    text, events = record["text"], record["events"]
    cuts = {match.end() for match in _LINE_BREAK.finditer(text)}
    cuts.update(
        clause["end"]
        for clause in record["clauses"]
        if text[clause["start"] : clause["end"]].rstrip(_CLOSERS).endswith(_FINAL_MARKS)
    )
    joined = bytearray(len(text) + 1)
    for group in _inseparable(record):
        start, end = min(part["start"] for part in group), max(part["end"] for part in group)
        joined[start + 1 : end] = b"\1" * (end - start - 1)
    starts = sorted({0} | {cut for cut in cuts if not joined[cut]})
    sentences = [Sentence(start, text[start:end]) for start, end in pairwise([*starts, len(text)])]

    def holding(part: dict[str, Any]) -> Sentence:
        return sentences[bisect_right(starts, part["start"]) - 1]

    for span in record["spans"]:
        holding(span).spans.append(span)
    for slot in record.get("slots", ()):
        holding(slot).slots.append(slot)
    for index, event in enumerate(events):
        holding(event["predicate"]).events[index] = event
    for link in record["links"]:
        holding(events[link["source"]]["predicate"]).links.append(link)
    return [sentence for sentence in sentences if sentence.text.strip()]


def _inseparable(record: dict[str, Any]) -> Iterator[list[dict[str, Any]]]:
    events = record["events"]
    yield from ([span] for span in record["spans"])
    yield from (_parts(event) for event in events)
    yield from ([events[link[end]]["predicate"] for end in ("source", "target")] for link in record["links"])


def _parts(event: dict[str, Any]) -> list[dict[str, Any]]:
    return [event["predicate"], *event["arguments"]]
