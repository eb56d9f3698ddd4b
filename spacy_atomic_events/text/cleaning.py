"""A text as the models should read it, with the way back to the offsets of the text as given."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .edits import BREAK, SPACE, Edit, apply
from .lazy import pattern
from .lines import find_wraps
from .markup import find_markup
from .patterns import IS_RARE, OPENINGS
from .spaces import find_pauses

# Whatever any step would change holds one of these.
_MAY_CHANGE = pattern(f"[{OPENINGS}{SPACE}\r\n|•]{IS_RARE}")
_HAS_LINES = pattern(r"[\r\n]|^\s*[-+*>#|•\d]")
_HAS_SPACE = pattern(f"[{SPACE}]")
_IN_TITLE = f"[^《》\r\n{BREAK}]"
_TITLE = pattern(
    f"《(?:{_IN_TITLE}|《{_IN_TITLE}{{1,80}}》){{1,150}}》|〈[^〈〉《》\r\n{BREAK}]{{1,80}}〉|<<[^<>\r\n{BREAK}，。]{{1,40}}>>"
)


class _Step:
    """One round of edits over a batch of texts."""

    def __init__(self) -> None:
        self._rows: list[tuple[int, int, int]] = []  # a replacement's start and end, and all that is removed up to it
        self.removed = 0

    def edit(self, text: str, edits: list[Edit], offset: int) -> tuple[str, int]:
        """The text at `offset` in the batch, and that offset, as they are after this step."""
        new_offset = offset - self.removed
        for start, end, replacement in edits:
            if shorter := end - start - len(replacement):
                at = offset + start - self.removed
                self.removed += shorter
                self._rows.append((at, at + len(replacement), self.removed))
        return apply(text, edits) if edits else text, new_offset

    def undo(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        if not self._rows:
            return starts, ends
        low, high, removed = np.array([(-1, -1, 0), *self._rows], np.int32).T
        return starts + removed[high.searchsorted(starts, "right") - 1], ends + removed[low.searchsorted(ends) - 1]


@dataclass
class Cleaned:
    text: str
    steps: Sequence[_Step] = ()
    titles: np.ndarray | None = None  # (start, end) rows, in the text as given

    @classmethod
    def of(cls, text: str, breaks: np.ndarray | None = None) -> "Cleaned":
        """Each text between `breaks` is cleaned alone."""
        cleaned = cls(text)
        if _MAY_CHANGE.search(text):
            cleaned._clean([0, len(text) + 1] if breaks is None else breaks.tolist())
        if _may_have_titles(cleaned.text):
            spans = np.array([title.span() for title in _TITLE.finditer(cleaned.text)], np.int32).reshape(-1, 2)
            cleaned.titles = np.stack(cleaned.given(spans[:, 0], spans[:, 1]), axis=1)
        return cleaned

    def given(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where these stretches of the cleaned text lie in the text as given."""
        for step in reversed(self.steps):
            starts, ends = step.undo(starts, ends)
        return starts, ends

    def _clean(self, breaks: list[int]) -> None:
        self.steps = markup, wraps, pauses = _Step(), _Step(), _Step()
        pieces: list[str] = []
        reached = 0
        for start, limit in pairwise(breaks):
            if _MAY_CHANGE.search(self.text, start, limit - 1):
                text = self.text[start : limit - 1]
                text, offset = markup.edit(text, find_markup(text), start)
                text, offset = wraps.edit(text, find_wraps(text) if _HAS_LINES.search(text) else [], offset)
                text, _ = pauses.edit(text, _pauses_outside_titles(text) if _HAS_SPACE.search(text) else [], offset)
                pieces += self.text[reached:start], text
                reached = limit - 1
        self.text = "".join(pieces) + self.text[reached:]


def _pauses_outside_titles(text: str) -> list[Edit]:
    if _may_have_titles(text):
        text = _TITLE.sub(lambda title: "《" + "书" * (len(title[0]) - 2) + "》", text)
    return find_pauses(text)


def _may_have_titles(text: str) -> bool:
    return "《" in text or "〈" in text or "<<" in text
