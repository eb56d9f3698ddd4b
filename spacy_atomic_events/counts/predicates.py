"""What a predicate says once its spelling, its negation and its degree are taken off."""

import re
from typing import NamedTuple

from ..text.plain import plain_text
from . import words
from .characters import simplified

DEGREES = words.EXCESSIVE | words.SLIGHT | words.INSUFFICIENT | words.STRONG
_ASKED = re.compile(r"(.)(.?)[不没](\1.?)")


class Reading(NamedTuple):
    verb: str
    negative: bool = False  # the predicate itself means "not"
    degree: int = 0  # how many of its first characters are a degree
    thing: str = ""  # what is had, where it is part of the predicate


def plain_word(text: str) -> str:
    return simplified(plain_text(text))


def read_predicate(predicate: str) -> Reading:
    word = plain_word(predicate)
    if word in words.WHOLE or word in words.GRADABLE or word[:2] in words.WITH_DE:
        return Reading(word)
    if word in words.LACKING:
        return Reading("有", negative=True)
    if asked := _ASKED.fullmatch(word):  # 好不好, 喜不喜欢
        return Reading(asked[3])
    for cut in range(len(word) - 1, 0, -1):
        first, rest = word[:cut], word[cut:]
        if rest in words.HAD and (first == "有" or first in words.LACKING):
            return Reading("有", negative=first != "有", thing=rest)
        if first in DEGREES and rest in words.GRADABLE:
            return Reading(rest, degree=cut if len(word) == len(predicate) else 0)
        if rest[1:] in words.RESULTS and rest[0] in "不得" and cut <= 2 and first not in DEGREES:
            return Reading(first + rest[1:].removesuffix("了"), negative=rest[0] == "不")
    if word[:1] == "不" and (inner := read_predicate(word[1:])).degree:  # 不太好
        return Reading(inner.verb, negative=True)
    if 1 < len(word) < 4 and word[0] in "不没未":  # longer ones are idioms
        return Reading(word[1:], negative=True)
    return Reading(word)
