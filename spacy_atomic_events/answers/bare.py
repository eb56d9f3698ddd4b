"""The names that a phrase is, without what stands around them. A phrase that only holds a name has none."""

import re

from .dictionary import is_common_word, look_up
from .endings import SEPARATOR, WINDOW, ending_of
from .growing import grown, whole
from .mending import Name
from .mentions import Names
from .people import SURNAMES, is_foreign
from .shapes import BODY, NO_PART_OF_A_NAME, PERSON, PLACE, is_no_place, is_proper

LONGEST_UNNAMED = 6  # characters of a list's member that is passed over

_HAS_A_MODIFIER = re.compile("的|..[省市县区]..")
_APPOSITION = re.compile(r"[a-z .]*(?:\([^()]*\)?)?(?:,|$)")


def names_in(names: Names, start: int, end: int, role: str) -> list[Name]:
    """Read from the right, as a phrase's head stands last."""
    name = _last_name(names, start, end, role)
    if end - start > 4 and (name is None or name[0] - start > 2) and SEPARATOR.search(names.text, start + 2, end):
        if found := _listed(names, start, end, role, name):
            return found
    elif name:
        return [name]
    if start in names.entries and _APPOSITION.match(names.text, names.entries[start], end):
        return [(start, names.entries[start], PERSON)]
    return []


def _listed(names: Names, start: int, end: int, role: str, name: Name | None) -> list[Name]:
    """The named members of a list whose last member has this `name`."""
    text, found = names.text, []
    cuts = [match.span() for match in SEPARATOR.finditer(text, start + 2, end)]
    while True:
        if name:
            found.append(name)
        while name and cuts and cuts[-1][1] > name[0]:
            cuts.pop()
        if not cuts:
            break
        cut, member = cuts.pop()
        if not (_only_describes(names, member, name[0]) if name else _is_unnamed_member(names, cut, member, end)):
            break
        end = cut
        name = _last_name(names, start, end, role)
        if not name and found and found[-1][0] == member:
            name = _like_its_neighbour(text, cuts[-1][1] if cuts else start, end, found[-1][2])
    return found[::-1]


def _only_describes(names: Names, start: int, end: int) -> bool:
    """What stands before a member's name: 英国的 does, but after 合资的 the list may be part of the description."""
    between = names.text[start:end]
    if between.endswith("的") and (owner := names.starting.get(start)):
        return owner[1] == end - 1 and owner[2] == PLACE
    return len(between) < 20 and "的" not in between and ")" not in between


def _is_unnamed_member(names: Names, cut: int, start: int, end: int) -> bool:
    """县政府 in 兰坪县委、县政府. In 美国、日本市场 the last words belong to every member."""
    text = names.text
    member = text[start:end].partition("等")[0]
    if not 2 <= len(member) <= LONGEST_UNNAMED or _HAS_A_MODIFIER.search(member) or text[cut] not in "、及以和":
        return False
    if text[cut] != "、" and cut not in names.ending:
        return False
    return not any(at in names.starting for at in range(start, end)) and not look_up(text[cut : cut + 2])[0]


def _like_its_neighbour(text: str, start: int, end: int, kind: str) -> Name | None:
    """Next to a name in a list, less evidence is enough."""
    word = text[start:end]
    if not 2 <= len(word) <= 6 or not word.isalpha() or NO_PART_OF_A_NAME.search(word) or not is_proper(word):
        return None
    tag = look_up(word)[0]
    if kind == PERSON:
        is_name = (
            len(word) <= 3 and word[0] in SURNAMES and not is_common_word(word) or is_foreign(word) and tag != "word"
        )
    else:
        is_name = tag != "word" and look_up(word[:2])[0] != "word" and not is_no_place(word) and len(word) <= 4
    return (start, end, kind) if is_name else None


def _last_name(names: Names, start: int, end: int, role: str) -> Name | None:
    text, types, wanted = names.text, names.types, ""
    while True:
        phrase = text[start:end][-WINDOW:]
        name, kind = names.ending.get(end), types.get(phrase)
        if kind and not (name and name[0] < start and name[2] == BODY):
            name = start, end, kind
            break
        if name:
            name = whole(names, name, start)
            break
        if phrase[-1] in "为方所说称才也都则便又亦曾就还时" and (kind := types.get(phrase[:-1])):
            name = start, end - 1, kind
            break
        tail, length, kind = ending_of(phrase, role)
        if length:
            name = end - length, end, kind
            break
        if not tail:
            name = grown(names, phrase, start, end) if types else None
            break
        wanted = wanted or kind
        end -= tail
    if not name or wanted and name[2] != wanted:
        return None
    return names.add(name)
