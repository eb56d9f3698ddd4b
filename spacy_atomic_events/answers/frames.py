"""`frames`: the slots of each deal, and its event."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from ..labels import Record
from ..slots.acquisition import ACQUIRED, AMOUNT, BUYER, RATE, SLOTS, TRIGGERS
from .anchors import Anchor, Numbered, at_predicates, at_triggers
from .folding import fold_document
from .sentences import sentence_starts

_PAUSE, _AND = re.compile("[,;:]"), re.compile("[、和及与]")
_PASSIVE = re.compile("[被遭][^,;、]*$")
_LONGEST = 600  # characters that are read as one sentence: a stored record may have no full stop, and time is linear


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
    text = fold_document(record["text"])
    starts = [at for ends in pairwise([*sentence_starts(record), len(text)]) for at in range(*ends, _LONGEST)]
    ends = [*starts[1:], len(text)]
    # A user's own slots may be called buyer and amount too, for another kind of deal.
    are_acquisitions = all(slot["role"] in SLOTS for slot in record["slots"]) and any(map(text.__contains__, TRIGGERS))
    deals: list[_Deal] = []
    open_at = None  # the sentence that may add to the last deal
    for number, slots, events in _by_sentence(record, starts):
        if are_acquisitions:
            anchors = at_triggers(text, starts[number], ends[number], events, slots)
        else:
            anchors = at_predicates(text, events, slots)
        found = _joined(_gathered(text, slots, anchors))
        if number == open_at and _goes_on(text, deals[-1], found[0], are_acquisitions):
            deals[-1].take(found.pop(0))
        _share(text, deals[-1:], found)
        deals += found
        open_at = number + 1 if len(found) == 1 else None
    for deal in deals:
        for slots in _by_target(text, deal) if are_acquisitions else [deal.slots]:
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
    """Each slot goes to its nearest anchor."""
    deals = [_Deal(anchor) for anchor in anchors or [Anchor(slots[0]["start"], slots[0]["end"])]]
    for i, slot in enumerate(slots):
        min(deals, key=lambda deal: _distance(text, slot, deal.anchor, i in deal.anchor.held)).slots.append(slot)
    return [deal for deal in deals if deal.slots]


def _distance(text: str, slot: Record, anchor: Anchor, is_held: bool) -> tuple[int, int]:
    """Marks count most. A slot is nearer to an event that holds it, and a buyer to the verb after it."""
    low, high = min(slot["end"], anchor.end), max(slot["start"], anchor.start)
    wrong_side = slot["role"] in ((BUYER,) if slot["start"] > anchor.start else (ACQUIRED, RATE))
    marks = 2 * len(_PAUSE.findall(text, low, high)) + bool(_AND.search(text, low, high))
    return marks + 2 * wrong_side - is_held, high - low


def _joined(deals: list[_Deal]) -> list[_Deal]:
    """A sentence often names one deal twice: 收购了工厂，收购价为3亿元."""
    joined = deals[:1]
    for deal in deals[1:]:
        before = joined[-1]
        if before.agrees_with(deal):
            if (deal.anchor.event is not None, len(deal.slots)) > (before.anchor.event is not None, len(before.slots)):
                before.anchor = deal.anchor
            before.take(deal)
        else:
            joined.append(deal)
    return joined


def _goes_on(text: str, deal: _Deal, following: _Deal, are_acquisitions: bool) -> bool:
    """Whether the next sentence only adds terms to a deal."""
    if are_acquisitions:
        is_verb = following.anchor.event is not None and _word(text, following) in TRIGGERS
        kinds = {slot["role"] for slot in following.slots}
        return (
            deal.agrees_with(following) and not (is_verb and kinds & {BUYER, ACQUIRED}) and bool(kinds & {AMOUNT, RATE})
        )
    return _word(text, deal) != _word(text, following) and not any(deal.of(slot["role"]) for slot in following.slots)


def _word(text: str, deal: _Deal) -> str:
    return text[deal.anchor.start : deal.anchor.end]


def _share(text: str, earlier: list[_Deal], deals: list[_Deal]) -> None:
    """In 甲收购了乙，又收购了丙, the second deal is 甲's too. `deals` are one sentence's."""
    for before, deal in pairwise([*earlier, *deals]):
        anchor = deal.anchor
        # Where the graph gives no other agent, the buyer of the same sentence goes on.
        is_free = not (anchor.agents or _PASSIVE.search(text, max(0, anchor.start - 10), anchor.start))
        same_agent = deal is not deals[0] and (is_free or any(map(before.anchor.is_done_by, anchor.agents)))
        deal.slots += [
            slot
            for slot in before.slots
            if not deal.of(slot["role"]) and (anchor.is_done_by(slot) or (same_agent and slot["role"] == BUYER))
        ]


def _by_target(text: str, deal: _Deal) -> list[list[Record]]:
    """A deal for each company in 收购甲60%股权和乙40%股权."""
    rows: list[list[Record]] = []
    for slot in deal.of(ACQUIRED):
        if row := next((row for row in rows if _same(slot, row[0])), None):
            row.append(slot)
        else:
            rows.append([slot])
    if len(rows) < 2:
        return [deal.slots]
    targets = [row[0] for row in rows]
    in_turn = "分别" in text[min(slot["start"] for slot in deal.slots) : targets[0]["start"]]
    for role in (BUYER, RATE, AMOUNT):
        own = deal.of(role)
        for i, slot in enumerate(own):
            after = sum(target["start"] < slot["start"] for target in targets)
            if len(own) == len(rows) and (role != BUYER or in_turn):
                rows[i].append(slot)
            elif role != BUYER and 0 < after < len(rows):
                rows[after - (role == RATE)].append(slot)
            else:
                for row in rows:
                    row.append(slot)
    return rows


def _same(one: Record, other: Record) -> bool:
    """A name may be said again in short."""
    short, long = sorted((one["text"], other["text"]), key=len)
    return short in long if one["role"] in (BUYER, ACQUIRED) else short == long


def _place(slot: Record) -> tuple[int, int, str]:
    return slot["start"], slot["end"], slot["role"]
