"""An edit puts one character, or none, in the place of a stretch of text."""

from collections.abc import Iterable

Edit = tuple[int, int, str]  # start, end, replacement

BREAK = "\u2029"  # ends a sentence, and is never taken for a wrapped line's end
WORD = "a"  # stands for a stretch that is read as one foreign word
HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff〇"  # for a character class
SPACE = " \t\xa0\u2002-\u200a\u202f\u3000"  # likewise


def apply(text: str, edits: Iterable[Edit]) -> str:
    """The edits must be in order, and not overlap."""
    pieces: list[str] = []
    reached = 0
    for start, end, replacement in edits:
        pieces += text[reached:start], replacement
        reached = end
    return "".join(pieces) + text[reached:]
