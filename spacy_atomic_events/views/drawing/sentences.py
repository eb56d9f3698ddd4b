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
    """A stretch of text with one role, or None."""

    text: str
    role: str | None


@dataclass
class Sentence:
    """Offsets and event indices remain those of the whole record."""

    start: int
    text: str
    spans: list[dict[str, Any]] = field(default_factory=list)
    events: dict[int, dict[str, Any]] = field(default_factory=dict)
    embedded_events: list[dict[str, Any]] = field(default_factory=list)
    links: list[dict[str, Any]] = field(default_factory=list)

    def runs(self) -> Iterator[Run]:
        """The whole text in order, cut wherever a phrase begins or ends."""
        at = 0
        for span in self.spans:
            start, end = span["start"] - self.start, span["end"] - self.start
            if at < start:
                yield Run(self.text[at:start], None)
            yield Run(self.text[start:end], span["role"])
            at = end
        if at < len(self.text):
            yield Run(self.text[at:], None)


def split_sentences(record: dict[str, Any]) -> list[Sentence]:
    """Cut where the record's sentences start, but never through a phrase, event or link."""
    text, events = record["text"], record["events"]
    cuts = {sentence["start"] for sentence in record["sentences"][1:]} if "sentences" in record else _guess(record)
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
    for event in record.get("embedded_events", ()):
        holding(event["predicate"]).embedded_events.append(event)
    for index, event in enumerate(events):
        holding(event["predicate"]).events[index] = event
    for link in record["links"]:
        holding(events[link["source"]]["predicate"]).links.append(link)
    return [sentence for sentence in sentences if sentence.text.strip()]


def _guess(record: dict[str, Any]) -> set[int]:
    """For a record stored without `sentences`: line breaks, and the ends of clauses that end in a final mark."""
    text = record["text"]
    return {match.end() for match in _LINE_BREAK.finditer(text)} | {
        clause["end"]
        for clause in record["clauses"]
        if text[clause["start"] : clause["end"]].rstrip(_CLOSERS).endswith(_FINAL_MARKS)
    }


def _inseparable(record: dict[str, Any]) -> Iterator[list[dict[str, Any]]]:
    events = record["events"]
    yield from ([span] for span in record["spans"])
    yield from ([event["predicate"], *event["arguments"]] for event in events)
    yield from ([events[link[end]]["predicate"] for end in ("source", "target")] for link in record["links"])
