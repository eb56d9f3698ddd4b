"""The names that a phrase is, without what stands around them. A phrase that only holds a name has none."""

import re

from .folding import any_of
from .mentions import Name, Names, body_start
from .shapes import (
    BODY,
    BODY_END,
    LEGAL_END,
    LONGEST_NAME,
    PERSON,
    PLACE,
    PLACE_SUFFIXES,
    TITLES,
    TRADE_END,
    is_proper,
    looks_like_person,
)

_TAILS = TITLES | {"境内", "一带", "地区", "方面", "自己", "本身", "夫妇", "二人", "两人", "三人"}
_TAIL = re.compile(
    r"(?:(?!\((?:有限|普通|特殊普通)合伙)\([^()]*\)|\([^()]*|"
    r"等[^的、,等]{0,9}|(?:及|和|与|以及)[其他她][^、,]{1,9}|[”\" ]|" + any_of(_TAILS) + ")$"
)
_LOCALISER = re.compile("(?:[内里中上]|附近)$")
_SEPARATOR = re.compile("、|,|以及|[和与及]")
_DIVISION = re.compile(r"(?:[一-鿿]{2,6}?(?:省|自治区|市|县|州))(?:[一-鿿]{1,6}?[市县区镇乡村])*")
_NO_PLACE = re.compile("[的一该这那各某全本个]|[城超上股楼夜都集门]市$")


def names_in(names: Names, start: int, end: int, role: str) -> list[Name]:
    """Read from the right, as a phrase's head stands last."""
    text = names.text
    found: list[Name] = []
    while start < end and (name := _last_name(names, start, end, role, bool(found))):
        found.append(name)
        if name.start - start < 3:
            break
        separators = list(_SEPARATOR.finditer(text, max(start + 1, name.start - 20), name.start))
        if not separators or "的" in text[separators[-1].end() : name.start]:
            break
        end = separators[-1].start()
    return found[::-1]


def _last_name(names: Names, start: int, end: int, role: str, listed: bool) -> Name | None:
    text = names.text
    titled = False
    while True:
        if (name := names.ending.get(end)) and name.end > start and (name.type == PERSON or not titled):
            return _whole(names, name, start)
        tail = _TAIL.search(text, max(start + 1, end - 60), end)
        if not tail and role == "L" and (tail := _LOCALISER.search(text, max(start + 1, end - 2), end)):
            role = "inside"
        if not tail:
            break
        titled = titled or tail[0] in TITLES
        end = tail.start()
    start = max(start, end - LONGEST_NAME)
    if name := _known(names, start, end) or _by_shape(names, start, end, role, listed or titled):
        return names.add(name) if name.type == PERSON or not titled else None
    return None


def _whole(names: Names, name: Name, floor: int) -> Name | None:
    """Mend a mention whose beginning was cut off."""
    if name.start <= floor or name.type != BODY or not LEGAL_END.search(names.text, name.start, name.end):
        return name
    start = body_start(names.text, max(floor, name.end - LONGEST_NAME), name.end)
    if 0 < name.start - start < 7 and is_proper(names.text[start : name.end]):
        return names.add(Name(start, name.end, BODY))
    return name


def _known(names: Names, start: int, end: int) -> Name | None:
    """A name that the document has elsewhere."""
    text = names.text
    if kind := names.types.get(text[start:end]):
        return Name(start, end, kind)
    for at in range(max(start + 1, end - 8), end - 2):
        if (kind := names.types.get(text[at:end])) and kind != PLACE:
            return Name(at, end, kind)
    return None


def _by_shape(names: Names, start: int, end: int, role: str, expected: bool) -> Name | None:
    text = names.text
    if BODY_END.search(text, max(start, end - 8), end):
        at = body_start(text, start, end)
        if is_proper(text[at:end]) and (
            end - at <= 8 or LEGAL_END.search(text, at, end) or _begins_named(names, at, end)
        ):
            return Name(at, end, BODY)
        return None
    if text[end - 1] in PLACE_SUFFIXES and _DIVISION.fullmatch(text, start, end):
        return None if _NO_PLACE.search(text, start, end) else Name(start, end, PLACE)
    if names.has_mentions and not expected or role == "L":
        return None
    if separators := list(_SEPARATOR.finditer(text, start + 2, end - 2)):
        start = separators[-1].end()
    if looks_like_person(text[start:end]):
        return Name(start, end, PERSON)
    if 4 <= end - start <= 5 and TRADE_END.search(text, start, end) and is_proper(text[start:end]):
        return Name(start, end, BODY) if role == "A" or text[start:end].endswith(("科技", "控股", "药业")) else None
    return None


def _begins_named(names: Names, start: int, end: int) -> bool:
    return any((name := names.ending.get(at)) and name.start == start for at in range(start + 2, end))
