"""The word that grades a predicate."""

import re

from ..labels import Record
from . import words
from .characters import simplified
from .predicates import DEGREES, Reading

_REACH = 7


def _any_of(listed: frozenset[str]) -> str:
    return "|".join(sorted(listed, key=len, reverse=True))


_BEFORE = re.compile(f"({_any_of(DEGREES)})(?:[的地]|不|没有?)? ?$")
_AFTER = re.compile(_any_of(words.STRONG_AFTER | words.SLIGHT_AFTER))
_CLAUSE_GOES_ON = re.compile(r"(?![啊呀啦吧哦呢])\w")

# Most predicates have none of these beside them, and need no closer look.
LAST_BEFORE = frozenset(word[-1] for word in DEGREES) | frozenset("的地不没有 點兒過於顯夠當蠻極為爲級頗較麼別無")
FIRST_AFTER = frozenset("得极極死透多了")


def degree_before(text: str, event: Record, reading: Reading) -> Record | None:
    start = event["predicate"]["start"]
    before = simplified(text[max(0, start - _REACH) : start])
    found = _BEFORE.search(before)
    if not found or reading.verb in words.LINKING:  # 特别是
        return None
    word, offset = found[1], start - len(before)
    if before[: found.end(1)][-2:] in words.NOT_DEGREES:
        return None
    if word in words.DOUBTFUL and reading.verb not in words.GRADABLE:
        return None
    return _outside_arguments(text, event, offset + found.start(1), offset + found.end(1))


def degree_after(text: str, event: Record, reading: Reading) -> Record | None:
    end = event["predicate"]["end"]
    found = _AFTER.match(simplified(text[end : end + 4]))
    if not found or _CLAUSE_GOES_ON.match(text, end + found.end()):
        return None
    if found[0][0] in "了多死透" and reading.verb not in words.GRADABLE:  # 贵了点, but not 买了点
        return None
    return _outside_arguments(text, event, end, end + found.end())


def _outside_arguments(text: str, event: Record, start: int, end: int) -> Record | None:
    """The 超 of 王超 grades nothing. An embedded event's phrase may hold the predicate too, and does not count."""
    predicate = event["predicate"]["start"]
    for argument in event["arguments"]:
        if argument["start"] < end and start < argument["end"] and not argument["start"] <= predicate < argument["end"]:
            return None
    return {"start": start, "end": end, "text": text[start:end]}
