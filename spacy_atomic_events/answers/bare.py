"""The names that a phrase is, without what stands around them. A phrase that only holds a name has none."""

import re
from functools import lru_cache

from .dictionary import is_common_word, look_up
from .folding import any_of, words
from .mending import Name
from .mentions import Names
from .people import PEOPLE, SURNAMES, TITLES, is_foreign, is_person, person_at_end
from .shapes import (
    BODY,
    BODY_SUFFIXES,
    LEGAL_FORMS,
    LONGEST_NAME,
    PERSON,
    PLACE,
    PLACE_SUFFIXES,
    TRADES,
    body_start,
    is_division,
    is_no_place,
    is_proper,
)

_TAILS = TITLES | {"境内", "一带", "方面", "本人", "自己", "本身", "夫妇", "二人", "两人", "三人", "附近"}
_TAIL = re.compile(
    r"(?:(?!\((?:有限|普通|特殊普通)合伙)\([^()]*\)?|"
    r"等[^的、,等]{0,8}(?<!项目|事项|现象|问题|方面|领域|产品|业务|工程|股份|股权|资产|行业|作品|因素)|"
    r"(?:以及|[及和与])[其他她][^、,]{1,9}|[”\" ]|" + any_of(_TAILS) + ")$"
)
_MAY_HAVE_TAIL = re.compile(r"[(等其他她”\" ]")
_SEPARATOR = re.compile("[、,]|以及|[和与及或跟]")
_BREAKS_A_LIST = re.compile("[的)]")
_SPECIALLY_TREATED = re.compile(r"\*?st[一-鿿]{2,3}[ab]?")
_DESCRIBED_PLACE = re.compile("(?:城市|首都|首府|都城|小镇|[省州]的)([^的]{3,9})$")
_APPOSITION = re.compile(r"[a-z .]*(?:\([^()]*\)?)?(?:,|$)")
_SUFFIXES = BODY_SUFFIXES + PLACE_SUFFIXES + TRADES
_SUFFIX_ENDS = frozenset(suffix[-2:] for suffix in _SUFFIXES)
_AFTER_A_PLACE = (*BODY_SUFFIXES, *words("队 省委 市委 县委 厅 院 社 酒店 饭店 足协 足球会 议会 内阁 警方 消防"))
_IN_A_PLACE = (*PLACE_SUFFIXES, *"桥湾路街町段山湖港")
# The last character of what describes a body or a place: 被告, 首都, 港口城市, 快递巨头.
_ENDS_A_DESCRIPTION = frozenset("的、, “和与及或跟年司东市都府下头家会队部告人商业方者构牌镇县省州国区城")
_NO_PART_OF_A_NAME = re.compile("[的之一某该等各多两、,]|周边|道路")


def names_in(names: Names, start: int, end: int, role: str) -> list[Name]:
    """Read from the right, as a phrase's head stands last."""
    text = names.text
    found: list[Name] = []
    while name := _last_name(names, start, end, role) or found and _listed_person(text, start, end, found[0]):
        found.insert(0, name)
        if name[0] - start < 3:
            break
        separators = list(_SEPARATOR.finditer(text, max(start + 2, name[0] - 20), name[0]))
        if not separators or _BREAKS_A_LIST.search(text, separators[-1].end(), name[0]):
            break
        end = separators[-1].start()
    if not found and start in names.entries and _APPOSITION.match(text, names.entries[start], end):
        return [(start, names.entries[start], PERSON)]
    return found


def _listed_person(text: str, start: int, end: int, beside: Name) -> Name | None:
    """Next to a person in a list, a surname is evidence enough."""
    word = _SEPARATOR.split(text[max(start, end - 5) : end])[-1]
    is_listed = beside[2] == PERSON and beside[0] == end + 1 and 2 <= len(word) <= 3 and word[0] in SURNAMES
    return (end - len(word), end, PERSON) if is_listed and not is_common_word(word) else None


def _last_name(names: Names, start: int, end: int, role: str) -> Name | None:
    text, titled = names.text, False
    while True:
        phrase = text[max(start, end - 60) : end]
        name, kind = names.ending.get(end), names.types.get(phrase)
        if kind and not (name and name[0] < start and name[2] == BODY):
            name = start, end, kind
            break
        if name:
            name = _whole(names, name, start)
            break
        if phrase[-1] in "为方所说称才也都则便又亦曾就还" and (kind := names.types.get(phrase[:-1])):
            name = start, end - 1, kind
            break
        tail, length, kind = _shape(phrase, role)
        if length:
            name = end - length, end, kind
            break
        if not tail:
            name = _known(names, phrase, start, end) if len(phrase) > 3 and names.types else None
            break
        titled = titled or phrase[-tail:] in TITLES
        end -= tail
    return names.add(name) if name and (name[2] == PERSON or not titled) else None


def _whole(names: Names, name: Name, floor: int) -> Name | None:
    """Mend a mention whose beginning is not the name's."""
    text, (start, end, kind) = names.text, name
    if start == floor:
        return name
    if start < floor:
        return (floor, end, kind) if kind != BODY and floor - start <= 2 and end - floor > 1 else name
    _, length, shaped = _shape(text[max(floor, end - 60) : end], "P")
    if length and (0 < length - (end - start) < 9 or shaped == PERSON):
        return end - length, end, shaped
    if text[start - 1] in "(·-" or kind == PERSON and is_foreign(text[start - 1 : end]):
        return None
    if start - floor == 1:
        return name if text[floor] in '“"在于到向对与和从原前' else None
    if kind == PERSON or text[start - 1] in _ENDS_A_DESCRIPTION or end - start > 7:
        return name
    is_whole = kind == BODY and start - floor <= 4 and text.endswith(_AFTER_A_PLACE, 0, end)
    return (floor, end, kind) if is_whole and is_proper(text[floor:end]) and text[floor:end].isalpha() else None


@lru_cache(maxsize=1 << 14)
def _shape(phrase: str, role: str) -> tuple[int, int, str]:
    """The length of a tail to drop; or else the length and type of the name that ends the phrase."""
    ending = phrase[-2:]
    if phrase[0] in "*s" and _SPECIALLY_TREATED.fullmatch(phrase):
        return 0, len(phrase), BODY
    if ending in _SUFFIX_ENDS or phrase[-1] in _SUFFIX_ENDS:
        if phrase.endswith(BODY_SUFFIXES):
            name = phrase[body_start(phrase, max(0, len(phrase) - LONGEST_NAME), len(phrase)) :]
            if _is_body(name):
                return 0, len(name), BODY
        elif is_division(phrase):
            return 0, len(phrase), PLACE
        elif phrase.endswith(TRADES):
            name = _SEPARATOR.split(phrase[body_start(phrase, 0, len(phrase)) :])[-1]
            if len(name) == 4 and _is_short_name(name, role):
                return 0, 4, BODY
    last = _SEPARATOR.split(phrase)[-1] if len(phrase) > 4 else phrase
    if role != "L" and (length := person_at_end(last)):
        return 0, length, PERSON
    if 3 <= len(last) <= 6 and (role == "L" or last[-1] in "会部院社委" or is_foreign(last)):
        tag = look_up(last)[0]
        if tag == BODY and is_proper(last) or tag == PLACE and not is_no_place(last):
            return 0, len(last), tag
        if not tag and role == "L" and is_foreign(last):
            return 0, len(last), PLACE
    if len(phrase) > 5 and is_foreign(ending) and (described := _DESCRIBED_PLACE.search(phrase)):
        name = described[1]
        if is_foreign(name) and look_up(name)[0] in (None, PLACE):
            return 0, len(name), PLACE
    may_have_tail = ending in _TAILS or phrase[-3:] in _TAILS or _MAY_HAVE_TAIL.search(phrase)
    if may_have_tail and (tail := _TAIL.search(phrase, 1)):
        return len(tail[0]), 0, ""
    return int(role == "L" and len(phrase) > 2 and phrase[-1] in "内里中上"), 0, ""


def _is_body(name: str) -> bool:
    if not is_proper(name) or look_up(name)[0] == "word":
        return False
    if name.endswith(LEGAL_FORMS) or any(look_up(name[:length])[0] == PLACE for length in (2, 3)):
        return True
    if name.endswith(("集团", "银行")):
        return len(name) <= 7
    return len(name) <= 7 and name.endswith(("公司", "大学")) and not is_common_word(name[:-2])


def _is_short_name(name: str, role: str) -> bool:
    """蓝海科技, but not 先进科技."""
    tag, frequent = look_up(name[:2])
    if not is_proper(name) or look_up(name)[0] == "word" or _NO_PART_OF_A_NAME.search(name):
        return False
    is_likely = role == "A" or name.endswith(("科技", "控股", "药业", "证券"))
    return tag is None or is_likely and not (tag == "word" and frequent)


def _known(names: Names, phrase: str, start: int, end: int) -> Name | None:
    """A name that the document has elsewhere, or one that begins with a mention and ends in a telling suffix."""
    types = names.types
    for length in (4, 3, 5, 2):
        kind = types.get(phrase[-length:])
        if kind and kind != PLACE and (length > 2 or phrase.endswith(PEOPLE, 0, -2) and is_person(phrase[-2:])):
            return end - length, end, kind
    first = names.starting.get(start)
    if not first or not 0 < end - first[1] < 10 or _NO_PART_OF_A_NAME.search(phrase):
        return None
    rest = names.text[first[1] : end]
    kind = _with_its_rest(first[2], phrase, rest)
    return names.overrule((start, end, kind)) if kind else None


def _with_its_rest(kind: str, phrase: str, rest: str) -> str | None:
    """The type of the name, if any, that a mention of this kind makes with the rest of its phrase."""
    if kind == PERSON or not is_proper(phrase):
        return None
    is_short_name = rest in TRADES and len(phrase) <= (6 if kind == PLACE else 4)
    if is_short_name or rest.endswith(_AFTER_A_PLACE):
        return BODY
    if kind != PLACE or is_no_place(phrase):
        return None
    tag = look_up(rest)[0]
    if rest.endswith(_IN_A_PLACE) or tag == PLACE or is_foreign(rest) and tag != "word":
        return PLACE
    # 上海申花, but not 上海居民.
    return BODY if len(rest) == 2 and tag != "word" and rest.isalpha() and rest[1] not in "人们内中上里后前时" else None
