"""The places in a sentence where a deal is named, around which `frames` gathers slots."""

import re
from dataclasses import dataclass, field

from ..labels import Record
from ..slots import acquisition
from .folding import any_of, words
from .governors import GOVERNS

_TRIGGER = re.compile(any_of(frozenset(acquisition.TRIGGERS)))
# 完成了对工厂的收购 happened just if the deal did, and on the same day.
_CARRIES_OUT = words("完成 实现 进行 实施")

Numbered = tuple[int | None, Record]  # an event, after its index in `events` if it is not embedded


@dataclass
class Anchor:
    """`held` numbers the sentence's slots that lie in the phrases of the anchor's event."""

    start: int
    end: int
    event: int | None = None
    held: set[int] = field(default_factory=set)
    agents: list[Record] = field(default_factory=list)  # the event's, with those that it inherits or refers to

    def add(self, event: Record, slots: list[Record]) -> None:
        self.held |= _held(event, slots)
        for part in (*event["arguments"], *event.get("inherited", ())):
            if part["role"] == "A":
                self.agents.append(part.get("refers_to", part))

    def is_done_by(self, phrase: Record) -> bool:
        return any(_shared(agent, phrase) for agent in self.agents)


def at_triggers(text: str, start: int, end: int, events: list[Numbered], slots: list[Record]) -> list[Anchor]:
    """Each word for an acquisition in the folded `text[start:end]`, whether it is a verb or a noun."""
    anchors = []
    for match in _TRIGGER.finditer(text, start, end):
        anchors.append(anchor := Anchor(*match.span()))
        word = {"start": anchor.start, "end": anchor.end}
        own = [pair for pair in events if _shared(pair[1]["predicate"], word)]
        carrying = [
            (index, event)
            for index, event in events
            if _verb(text, event) in _CARRIES_OUT
            and any(part["role"] in ("A", "P") and _shared(part, word) for part in event["arguments"])
        ]
        for index, event in own + carrying:
            anchor.add(event, slots)
            if anchor.event is None:
                anchor.event = index
    return anchors


def at_predicates(text: str, events: list[Numbered], slots: list[Record]) -> list[Anchor]:
    """The fewest events that hold the slots. The record does not say which words trigger a user's own."""

    def fit(event: Record) -> tuple[int, float]:
        """How many slots it holds, and how nearly they fill its phrases."""
        fills = [max((_shared(part, slot) / _length(part) for part in _phrases(event)), default=0) for slot in slots]
        return sum(map(bool, fills)), sum(fills) - 0.01 * (_verb(text, event) in GOVERNS)

    anchors: list[Anchor] = []
    taken: set[int] = set()
    for index, event in sorted(events, key=lambda pair: fit(pair[1]), reverse=True):
        if (held := _held(event, slots)) - taken:
            taken |= held
            # 终止 in 终止了对银行的起诉 is about the slots' event, and is not that event.
            is_own = _verb(text, event) not in GOVERNS or any(
                part["role"] == "P" and part["end"] == slots[i]["end"] for part in event["arguments"] for i in held
            )
            predicate = event["predicate"]
            anchors.append(Anchor(predicate["start"], predicate["end"], index if is_own else None))
            anchors[-1].add(event, slots)
    return sorted(anchors, key=lambda anchor: anchor.start)


def _verb(text: str, event: Record) -> str:
    return text[event["predicate"]["start"] : event["predicate"]["end"]]


def _phrases(event: Record) -> list[Record]:
    return [*event["arguments"], *event.get("circumstances", ())]


def _held(event: Record, slots: list[Record]) -> set[int]:
    return {i for part in _phrases(event) for i, slot in enumerate(slots) if _shared(part, slot)}


def _length(part: Record) -> int:
    return max(1, part["end"] - part["start"])


def _shared(one: Record, other: Record) -> int:
    """How many characters they have in common."""
    return max(0, min(one["end"], other["end"]) - max(one["start"], other["start"]))
