"""`frames`: the slots of each deal, and its event."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..labels import Record
from ..slots.acquisition import ACQUIRED, AMOUNT, BUYER, RATE, SLOTS
from .anchors import Anchor, Numbered, at_predicates, at_triggers
from .folding import fold_document
from .sentences import sentence_starts

_PAUSE = re.compile("[,;:]")


@dataclass
class _Deal:
    anchor: Anchor
    slots: list[Record] = field(default_factory=list)

    def of(self, role: str) -> list[Record]:
        return [slot for slot in self.slots if slot["role"] == role]

    def agrees_with(self, other: "_Deal") -> bool:
        """Whether each slot of the other is of a new kind, or says again what this deal has."""
        return all(
            not (own := self.of(slot["role"])) or any(_same(slot, known) for known in own) for slot in other.slots
        )

    def take(self, other: "_Deal") -> None:
        self.slots += [slot for slot in other.slots if slot not in self.slots]


def add_frames(record: Record) -> None:
    """Every slot is in a frame, and one that deals share is in each of theirs."""
    if "slots" not in record:
        return
    record["frames"] = []
    if not record["slots"]:
        return
    text, starts = fold_document(record["text"]), sentence_starts(record)
    ends = [*starts[1:], len(text)]
    are_acquisitions = all(slot["role"] in SLOTS for slot in record["slots"])
    deals: list[_Deal] = []
    last = -2
    for number, slots, events in _by_sentence(record, starts):
        anchors = at_triggers(text, starts[number], ends[number], events, slots) if are_acquisitions else []
        found = _joined(_gathered(text, slots, anchors or at_predicates(text, events, slots)))
        if number == last + 1 and _goes_on(deals[-1], found[0], are_acquisitions):
            deals[-1].take(found.pop(0))
        _share_first_party(found)
        if found:
            deals += found
            last = number
    for deal in deals:
        for slots in _by_target(deal) if are_acquisitions else [deal.slots]:
            record["frames"].append({"event": deal.anchor.event, "slots": list(map(dict, sorted(slots, key=_place)))})


def _by_sentence(record: Record, starts: list[int]) -> Iterator[tuple[int, list[Record], list[Numbered]]]:
    """The number, slots and events of each sentence that has slots."""
    slots, events = defaultdict(list), defaultdict(list)
    for slot in sorted(record["slots"], key=_place):
        slots[bisect_right(starts, slot["start"]) - 1].append(slot)
    for pair in (*enumerate(record["events"]), *((None, event) for event in record.get("embedded_events", ()))):
        events[bisect_right(starts, pair[1]["predicate"]["start"]) - 1].append(pair)
    for number, own in slots.items():
        yield number, own, events[number]


def _gathered(text: str, slots: list[Record], anchors: list[Anchor]) -> list[_Deal]:
    """A slot goes to the nearest anchor whose event holds it, or else to the nearest of all."""
    deals = [_Deal(anchor) for anchor in anchors or [Anchor(slots[0]["start"], slots[0]["end"])]]
    for i, slot in enumerate(slots):
        min(deals, key=lambda deal: _distance(text, slot, deal.anchor, i in deal.anchor.held)).slots.append(slot)
    return [deal for deal in deals if deal.slots]


def _distance(text: str, slot: Record, anchor: Anchor, is_held: bool) -> tuple[int, bool, int]:
    low, high = min(slot["end"], anchor.end), max(slot["start"], anchor.start)
    return len(_PAUSE.findall(text, low, high)) - 2 * is_held, not is_held, high - low


def _joined(deals: list[_Deal]) -> list[_Deal]:
    """A sentence often names one deal twice: 收购了工厂，收购价为3亿元."""
    joined = deals[:1]
    for deal in deals[1:]:
        before = joined[-1]
        if before.agrees_with(deal):
            if (len(deal.slots), deal.anchor.event is not None) > (len(before.slots), before.anchor.event is not None):
                before.anchor = deal.anchor
            before.take(deal)
        else:
            joined.append(deal)
    return joined


def _goes_on(deal: _Deal, following: _Deal, are_acquisitions: bool) -> bool:
    """Whether the next sentence only adds terms to a deal."""
    if are_acquisitions:
        return deal.agrees_with(following) and all(slot["role"] in (AMOUNT, RATE) for slot in following.slots)
    return not any(deal.of(slot["role"]) for slot in following.slots)


def _share_first_party(deals: list[_Deal]) -> None:
    """In 甲收购了乙，又收购了丙, the second deal is 甲's too."""
    for before, deal in zip(deals, deals[1:], strict=False):
        if not deal.of(BUYER):
            deal.slots += before.of(BUYER)


def _by_target(deal: _Deal) -> list[list[Record]]:
    """A deal for each company in 收购甲60%股权和乙40%股权."""
    targets: list[Record] = []
    for slot in deal.of(ACQUIRED):
        if not any(_same(slot, known) for known in targets):
            targets.append(slot)
    if len(targets) < 2:
        return [deal.slots]
    rows = [[slot for slot in deal.of(ACQUIRED) if _same(slot, target)] for target in targets]
    for role in (BUYER, RATE, AMOUNT):
        own = deal.of(role)
        for i, row in enumerate(rows):
            row += [own[i]] if role != BUYER and len(own) == len(rows) else own
    return rows


def _same(one: Record, other: Record) -> bool:
    return one["text"] == other["text"]


def _place(slot: Record) -> tuple[int, int, str]:
    return slot["start"], slot["end"], slot["role"]
