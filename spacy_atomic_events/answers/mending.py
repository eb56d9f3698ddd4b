"""The encoder's mentions, which are often cut short, cut in two or a character too long, made whole."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ..record.fields import Mention
from .dictionary import is_common_word
from .folding import words
from .people import PEOPLE, SOUNDS, TITLES, is_foreign, is_person
from .shapes import (
    BODY,
    HAS_REST_OF_BODY,
    LEGAL_FORMS,
    LONGEST_NAME,
    PERSON,
    PLACE,
    REST_OF_BODY,
    TRADES,
    body_start,
    is_no_place,
    is_proper,
)

Name = tuple[int, int, str]  # start, end and type

NEARBY = 400  # characters within which two spellings are compared

_NOUN_TRADES = frozenset(TRADES) - {"投资", "控股", "股份", "建设", "发展", "信息"}
_NO_PLACES = words("中方 美方 日方 东方 西方 南方 北方 中央 全国 国内 国外 海外 世界 全球 内地 当地")
_REST_OF_PERSON = re.compile(f"[一二三四五六七八九十]{{1,2}}世(?![界纪])|-[{SOUNDS}]{{2,6}}")
_POLITE = ("先生", "女士", "小姐")
_ST = re.compile(r"\*?s?t?$")
_MALFORMED = re.compile(
    r"[,。、;:“”《》!?\n的与ぁ-ヿ]|(?<![埃尔])及|[市县省局民司]和|^[^(]*\)|\([^)]*$|"
    r"[人者奖讯电语]$(?<![光风水火核机家国华]电)(?<![通腾资视]讯)"
)


def mended(text: str, mentions: Sequence[Mention]) -> list[Name]:
    """四川省 + 汶川县 is one place, and 北京 + 蓝海 + 科技有限公司 one body. `text` is folded."""
    given: list[Name] = [(mention["start"], mention["end"], mention["type"]) for mention in mentions]
    found: list[Name] = []
    for start, end, kind in sorted(given):
        if found and start <= found[-1][1] + 1:
            if end <= found[-1][1]:
                continue
            if _continues(text, found[-1], start, kind):
                start = found.pop()[0]
        found.append(_completed(text, start, end, kind))
    found = [name for name in found if _is_well_formed(text[name[0] : name[1]], name[2])]
    people = {text[start:end] for start, end, kind in found if kind == PERSON}
    if len(people) < 2:
        return found
    return [_agreed(text, name, people) if name[2] == PERSON else name for name in found]


def follows_a_member(text: str, name: Name, floor: int) -> bool:
    """A long mention after 蓝海机电和 is whole, though a 和 can also be part of a name."""
    return name[1] - name[0] > 7 and name[0] - floor > 2 and text[name[0] - 1] == "和"


def _continues(text: str, last: Name, start: int, kind: str) -> bool:
    _, end, last_kind = last
    if start < end:
        return True
    if PERSON in (kind, last_kind):
        between = text[end - 1 : start + 1]
        return "·" in between or kind == last_kind and ("-" in between or start == end and is_foreign(between))
    return start == end and last_kind in (PLACE, kind) and not text.endswith(LEGAL_FORMS, 0, end)


def _completed(text: str, start: int, end: int, kind: str) -> Name:
    rest = HAS_REST_OF_BODY.search(text, end - 1, end + 20) and REST_OF_BODY.match(text, end)
    longest = LONGEST_NAME if kind != PERSON else 0 if text.startswith("大学毕业", end) else 11
    if rest and end < rest.end() < end + longest:
        end, kind = rest.end(), BODY
    size = end - start
    if kind == BODY and size > 8:
        start = body_start(text, start, end)
    elif kind == BODY and size <= 3:
        name = text[start:end]
        if text[end : end + 2] in _NOUN_TRADES:
            end += 2
        elif (size == 3 or text[end : end + 2] in TITLES) and is_person(name) and not is_foreign(name):
            kind = PERSON
    elif kind == PERSON:
        end = _end_of_person(text, start, end)
    if start and text[start - 1] in "*st" and (prefix := _ST.search(text, max(0, start - 3), start)):
        start = prefix.start() if "st" in text[prefix.start() : start + 2] else start
    return start, end - (text[end - 1] in "(,、。"), kind


def _end_of_person(text: str, start: int, end: int) -> int:
    if end - start == 1:
        return end + 2 if text.startswith(_POLITE, end) else end
    if end - start == 4 and text[end - 1] in "拟称说等所回在于是与和的":
        return end - is_person(text[start : end - 1])
    rest = _REST_OF_PERSON.match(text, end)
    return rest.end() if rest else end


def _agreed(text: str, name: Name, people: set[str]) -> Name:
    """Of two spellings that differ by a last character, the longer is right only if the shorter never stands alone."""
    start, end, kind = name
    for cut in (end - 1, end):
        short, long = text[start:cut], text[start : cut + 1]
        if short != long and short in people and long in people:
            near = text[max(0, start - NEARBY) : end + NEARBY]
            if near.count(short) == near.count(long):
                return start, cut + 1, kind
            if cut < end and (len(short) > 2 or near.count(long) == 1):
                return start, cut, kind
    return name


@lru_cache(maxsize=4096)
def _is_well_formed(name: str, kind: str) -> bool:
    if not 1 < len(name) <= LONGEST_NAME or _MALFORMED.search(name):
        return False
    if kind == PERSON:
        is_titled = name.endswith(PEOPLE) and not (len(name) == 3 and name.endswith(_POLITE))
        return is_person(name) or not is_titled and not (len(name) == 2 and is_common_word(name))
    return is_proper(name) if kind == BODY else name not in _NO_PLACES and not is_no_place(name)
