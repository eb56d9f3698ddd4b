"""The word that grades a predicate."""

import re
from functools import lru_cache

from ..labels import Record
from . import words
from .characters import simplified, spellings
from .predicates import DEGREES, Reading

_REACH = 7
_AFTER_WORDS = words.STRONG_AFTER | words.SLIGHT_AFTER
_BETWEEN = "的地不没有 "


def _any_of(listed: frozenset[str]) -> str:
    return "|".join(sorted(listed, key=len, reverse=True))


_BEFORE = re.compile(f"({_any_of(DEGREES)})(?:[的地]|不|没有?)? ?$")
_AFTER = re.compile(_any_of(_AFTER_WORDS))
_CLAUSE_GOES_ON = re.compile(r"(?![啊呀啦吧哦呢])\w")

# Most predicates have none of these beside them, and need no closer look.
LAST_BEFORE = frozenset(spellings("".join(word[-1] for word in DEGREES) + _BETWEEN))
PAIRS_AFTER = frozenset(a + b for word in _AFTER_WORDS for a in spellings(word[0]) for b in spellings(word[1]))
# Only a run of these can matter, and few runs differ, so each is read once.
_ALPHABET = spellings("".join(DEGREES | words.NOT_DEGREES) + _BETWEEN)


def degree_before(text: str, event: Record, reading: Reading) -> Record | None:
    start = event["predicate"]["start"]
    before = text[start - _REACH if start > _REACH else 0 : start]
    found = _read_run(before[len(before.rstrip(_ALPHABET)) :])
    if not found:
        return None
    first, last, is_doubtful = found
    if reading.verb in words.LINKING or is_doubtful and reading.verb not in words.GRADABLE:  # 特别是, 好办
        return None
    return _outside_arguments(text, event, start + first, start + last)


@lru_cache(maxsize=8192)
def _read_run(run: str) -> tuple[int, int, bool] | None:
    """A degree's offsets from the run's end, and whether it is one of DOUBTFUL."""
    run = simplified(run)
    found = _BEFORE.search(run)
    if not found or run[: found.end(1)][-2:] in words.NOT_DEGREES:
        return None
    return found.start(1) - len(run), found.end(1) - len(run), found[1] in words.DOUBTFUL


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
    for argument in event["arguments"]:
        overlaps = start < argument["end"] and argument["start"] < end
        if overlaps and not argument["start"] <= event["predicate"]["start"] < argument["end"]:
            return None
    return {"start": start, "end": end, "text": text[start:end]}
