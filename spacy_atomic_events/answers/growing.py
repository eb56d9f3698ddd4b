"""A mention and the phrase around it, where they do not begin or end together."""

import re

from .dictionary import is_common_word, look_up
from .endings import WINDOW, ending_of
from .folding import words
from .mending import Name, follows_a_member
from .mentions import Names
from .people import PEOPLE, is_foreign, is_person
from .shapes import BODY, BODY_SUFFIXES, LANDMARKS, NO_PART_OF_A_NAME, PERSON, PLACE, TRADES, is_no_place, is_proper

LONGEST_REST = 9  # characters of a name that may follow its mention

_ENDS_A_BODY = BODY_SUFFIXES + tuple(
    words(
        "队 省委 市委 县委 区委 州委 厅 院 社 酒店 饭店 宾馆 商场 足协 足球会 议会 国会 内阁 警方 消防 交警 "
        "总督府 办公室 使馆 领事馆 办事处 分校 电台 电视 电网 移动 联通 电信 联盟 党"
    )
)
_DEPARTMENT = re.compile(".{2,5}(?<!体|关)[系司科]|.{2,4}(?<![内外总全干])部|[网云]")
_ENDS_A_PLACE = (*LANDMARKS, *"段寺庙园楼街", "体育场", "球场", "农场", "林场")
# The last character of what describes a body or a place: 被告, 首都, 港口城市, 快递巨头.
_ENDS_A_DESCRIPTION = frozenset("的、, “和与及或跟年司东市都府下头家会队部告人商业方者构牌镇县省州国区城")
_NO_REST = re.compile("^和|[与及]|(?:[人们族语籍裔内中上里后前时等]|当局)$")


def whole(names: Names, name: Name, floor: int) -> Name | None:
    """Mend a mention that ends its phrase, and whose beginning may not be the name's."""
    text, (start, end, kind) = names.text, name
    if start == floor:
        return name
    if start < floor:
        return (floor, end, kind) if kind != BODY and floor - start <= 2 and end - floor > 1 else name
    if follows_a_member(text, name, floor):
        return name
    _, length, shaped = ending_of(text[max(floor, end - WINDOW) : end], "P")
    if length and (0 < length - (end - start) < 9 or shaped == PERSON):
        return end - length, end, shaped
    if text[start - 1] in "(·-" or kind == PERSON and is_foreign(text[start - 1 : end]):
        return None
    if start - floor == 1:
        return name if text[floor] in '“"在于到向对与和从原前今由' else None
    if kind == PERSON or text[start - 1] in _ENDS_A_DESCRIPTION or end - start > 7:
        return name
    is_whole = kind == BODY and start - floor <= 4 and text.endswith(_ENDS_A_BODY, 0, end)
    if is_whole and is_proper(text[floor:end]) and text[floor:end].isalpha():
        return floor, end, kind
    return name if _follows_a_description(names, start, floor) else None


def _follows_a_description(names: Names, start: int, floor: int) -> bool:
    text = names.text
    if start == floor or text[start - 1] in _ENDS_A_DESCRIPTION:
        return True
    return any(look_up(text[at:start])[0] == "word" for at in (start - 2, start - 3) if at >= floor)


def grown(names: Names, phrase: str, start: int, end: int) -> Name | None:
    """For a phrase that no mention ends: a name that the document has elsewhere, or a mention with what follows it."""
    types = names.types
    if (name := names.starting.get(start)) and name[1] > end:
        return name if name[1] - end <= 2 else None  # the phrase stops inside it
    if len(phrase) < 3:
        return None
    if phrase[0] == "《" and types.get(phrase[1:-1]) == BODY:
        return start + 1, end - 1, BODY
    for size in range(min(6, len(phrase) - 1), 1, -1) if phrase[-1] in names.finals else ():
        if (kind := types.get(phrase[-size:])) and _is_repeated(names, (end - size, end, kind), start):
            return end - size, end, kind
    for at in range(end - 1, max(start, end - LONGEST_REST - 1), -1):
        if mention := names.ending.get(at):
            return _with_its_rest(names, mention, start, end)
    return None


def _is_repeated(names: Names, name: Name, floor: int) -> bool:
    start, end, kind = name
    if end - start > 2 and kind != PLACE:
        return True
    if kind == PERSON:
        return names.text.endswith(PEOPLE, 0, start) and is_person(names.text[start:end])
    return names.text[start - 1] in _ENDS_A_DESCRIPTION and start > floor


def _with_its_rest(names: Names, mention: Name, floor: int, end: int) -> Name | None:
    text, (start, middle, kind) = names.text, mention
    if (before := names.ending.get(start)) and before[0] >= floor and PERSON not in (kind, before[2]):
        start = before[0]
    rest = text[middle:end]
    if start < floor or not rest.isalpha() or NO_PART_OF_A_NAME.search(rest) or _NO_REST.search(rest):
        return None
    if kind == PLACE and len(rest) > 2 and not is_foreign(rest) and is_person(rest) and rest[-1] not in LANDMARKS:
        return middle, end, PERSON
    if not _follows_a_description(names, start, floor) or not is_proper(text[start:end]):
        return None
    new = _type_with(kind, text[start:end], rest)
    if not new:
        return None
    # A place that begins a body's name is still a place elsewhere.
    return (start, end, new) if kind == PLACE else names.overrule((start, end, new))


def _type_with(kind: str, name: str, rest: str) -> str | None:
    """The type of the name, if any, that a mention of this kind makes with the rest of its phrase."""
    tag = look_up(rest)[0]
    if rest in TRADES and len(name) <= (6 if kind == PLACE else 5 if kind == BODY else 4):
        return BODY
    if kind == PERSON:
        is_cut = is_foreign(name) and tag != "word" or rest in ("帝", "宗")
        return PERSON if is_cut else PLACE if len(name) > 4 and rest.endswith(tuple("镇乡村区县")) else None
    if rest.endswith(_ENDS_A_BODY) or kind == BODY and _DEPARTMENT.fullmatch(rest):
        return BODY
    if kind == BODY:
        is_short = len(name) - len(rest) == 2 and (rest.endswith(TRADES) or len(rest) == 2 and not tag)
        return BODY if is_short and len(name) <= 6 else None
    if is_no_place(name):
        return None
    if rest.endswith(_ENDS_A_PLACE):
        return PLACE
    if tag == PLACE or is_foreign(rest) and tag != "word":
        return PLACE
    # 上海申花, but not 上海居民.
    is_coined = tag != "word" and not is_common_word(rest[:2]) and not is_common_word(rest[-2:])
    return BODY if 2 <= len(rest) <= 3 and is_coined and not is_person(rest) else None
