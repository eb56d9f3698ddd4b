"""What several formats say of a record: sentences, dates and the places of slots."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import Any

from ..answers.sentences import sentence_ranges
from ..labels import Record

Slot = dict[str, Any]

_CONTEXT = 200  # characters on each side of a phrase, so that output stays linear in unpunctuated text


class Sentences:
    def __init__(self, record: Record) -> None:
        self._text = record["text"]
        self._starts, self._ends = zip(*sentence_ranges(record), strict=True)

    def around(self, phrase: dict[str, Any]) -> str:
        start, end = phrase["start"], phrase["end"]
        at = max(bisect_right(self._starts, start) - 1, 0)
        first, last = min(self._starts[at], start), max(self._ends[at], end)
        return self._text[max(first, start - _CONTEXT) : min(last, end + _CONTEXT)]


def with_inherited(event: dict[str, Any]) -> list[dict[str, Any]]:
    return event["arguments"] + event.get("inherited", [])


def dates(event: dict[str, Any]) -> tuple[list[str], list[str], list[str]]:
    """From, to and duration of the event's times, its own or inherited. Ranges stay in step: an open end is "" here."""
    times = [argument["time"] for argument in with_inherited(event) if "time" in argument]
    ranges = distinct((time.get("from") or "", time.get("to") or "") for time in times if "duration" not in time)
    durations = distinct(time["duration"] for time in times if "duration" in time)
    return [start for start, _ in ranges], [end for _, end in ranges], durations


def deals(record: Record) -> list[tuple[int | None, list[Slot]]]:
    """Each deal's event, if it has one, and its slots. Filters remove frames, and leave `slots` as it is."""
    frames = record.get("frames", [{"event": None, "slots": record.get("slots")}])
    return [(frame["event"], frame["slots"]) for frame in frames if frame["slots"]]


def slots_by_event(record: Record) -> dict[int | None, list[str]]:
    found: dict[int | None, list[str]] = {}
    for event, slots in deals(record):
        found.setdefault(event, []).extend(labelled(slots))
    return found


def labelled(phrases: Iterable[dict[str, Any]], kind: str = "role") -> list[str]:
    return [f"{phrase[kind]}:{phrase['text']}" for phrase in phrases]


def distinct(values: Iterable[Any]) -> list[Any]:
    return list(dict.fromkeys(values))
