"""A phrase as one would write it down, for triples, tables and keys."""

import re

from .edits import BREAK, HAN, SPACE, WORD, apply
from .lazy import pattern
from .markup import find_markup

_CJK = f"{HAN}、-〿！-／：-？“”‘’·"
_MAY_CHANGE = pattern(r"[\s<&\[\]［【`(（^*_~@＠#＃/\u2e80-\u2fd5\u200b-\u200d\u2060\ufeff\xad]")
_INVISIBLE = pattern("[\u200b\u200c\u2060\ufeff\xad]")
# A phrase may hold only one mark of a pair.
_HALF_A_PAIR = pattern(rf"(?<=[{_CJK}])(?:\*\*|__|`|\[(?![^\[\]]{{0,200}}\]))(?=[{_CJK}])")
_GAP = pattern(r"\s+")
_IS_CJK = pattern(f"[{_CJK}]")
_ONLY_SPACES = pattern(f"[{SPACE}]+")


def plain_text(phrase: str) -> str:
    """The phrase without markup, line breaks and the spaces between Han characters: 参 加 gives 参加."""
    if phrase.isalpha() or not _MAY_CHANGE.search(phrase):
        return phrase
    edits = (edit for edit in find_markup(phrase, keeps_ends=True) if edit[2] not in (WORD, "。"))
    text = _HALF_A_PAIR.sub("", _INVISIBLE.sub("", apply(phrase, edits)))
    return _GAP.sub(_closed, text.strip()) or phrase.strip()


def _closed(gap: re.Match[str]) -> str:
    before, after = gap.string[gap.start() - 1], gap.string[gap.end()]
    cjk = bool(_IS_CJK.match(before)) + bool(_IS_CJK.match(after))
    if _ONLY_SPACES.fullmatch(gap[0]):
        return "" if cjk == 2 else " "
    return " " if not cjk and (BREAK in gap[0] or before.isalpha() and after.isalpha()) else ""
