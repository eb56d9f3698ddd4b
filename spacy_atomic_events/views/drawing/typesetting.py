"""Measuring and wrapping text without a font.

Widths are exact for Chinese and estimates for the rest. The painter sets each line's `textLength`
to its estimate, so a line fills the room that it was given in whatever font the viewer has.
"""

import re
import unicodedata
from math import ceil

from ..markup import visible

_NARROW = {
    **dict.fromkeys(" !',.:;Iijl|", 0.28),
    **dict.fromkeys("()-/[\\]frt{}", 0.37),
    **dict.fromkeys("%@MWmw", 0.88),
}
_WORD = re.compile(r"[0-9A-Za-zÀ-ӿ]{1,12}|.", re.DOTALL)  # Latin, Greek and Cyrillic words stay whole
_NEVER_FIRST = frozenset("，。、；：！？）》」』”’%％,.;:!?) \u200d")
_NEVER_LAST = frozenset("（《「『“‘(\u200d")
_LONGEST_UNIT = 14


def one_line(text: str) -> str:
    """The text as it is drawn: control characters visible, and each stretch of white space one space."""
    return re.sub(r"\s+", " ", visible(text))


def measure(text: str, size: float) -> float:
    """Joined emoji count one by one, as a font that cannot join them draws them."""
    return size * sum(map(_ems, text))


def units(text: str) -> list[str]:
    """The pieces between which a line may break."""
    pieces: list[str] = []
    for piece in _WORD.findall(text):
        clings = pieces and (piece in _NEVER_FIRST or pieces[-1][-1] in _NEVER_LAST or not _ems(piece[0]))
        if clings and len(pieces[-1]) + len(piece) <= _LONGEST_UNIT:
            pieces[-1] += piece
        else:
            pieces.append(piece)
    return pieces


def wrap(text: str, size: float, width: float) -> list[str]:
    """Lines of about equal length, no wider than `width` unless a single unit is."""
    text = one_line(text).strip()
    total = measure(text, size)
    limit = min(width, total / max(1, ceil(total / width)) + size)
    lines, used = [""], 0.0
    for unit in units(text):
        needed = measure(unit, size)
        if lines[-1] and used + needed > limit:
            lines.append("")
            used = 0.0
        lines[-1] += unit
        used += needed
    return [line.strip() for line in lines]


def _ems(character: str) -> float:
    if character.isascii():
        return _NARROW.get(character, 0.68 if character.isupper() else 0.58)
    category = unicodedata.category(character)
    if category in ("Mn", "Me", "Cf"):
        return 0.0
    if category == "So":  # emoji
        return 1.25
    if unicodedata.east_asian_width(character) in ("W", "F") or not category.startswith("L"):
        return 1.0
    return 0.65
