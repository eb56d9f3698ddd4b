"""Users' text, made safe to show on one line of a terminal or in one cell."""

import re
from itertools import accumulate
from unicodedata import category, east_asian_width

# Control characters, line separators, and the marks that reorder the text around them.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def one_line(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text).strip()


def width(text: str) -> int:
    """The columns that a terminal gives the text: two for a Chinese character, and none for an accent."""
    return sum(map(_width, text))


def fit(text: str, room: int) -> str:
    if width(text) <= room:
        return text
    ends = accumulate(map(_width, text))
    return text[: sum(end <= room - 2 for end in ends)] + ".."


def _width(character: str) -> int:
    if category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if east_asian_width(character) in ("W", "F") else 1
