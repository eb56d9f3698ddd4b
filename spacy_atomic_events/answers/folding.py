"""Text as the word lists of this folder spell it."""

from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np

from .. import bundled
from ..kernels.strings import Translation
from ..text.characters import RADICALS


@cache
def _translation() -> Callable[[str], str]:
    """The reader's folding, except that letters, digits, spaces and full stops stay apart."""
    table = bundled.text_model()[0].folding.astype(np.uint16)
    kept = np.flatnonzero(np.isin(table, [0, *map(ord, "0a.")]))
    table[kept] = kept
    table[0xFF10:0xFF1A] = range(0x30, 0x3A)
    for capitals in (0x41, 0xFF21, 0xFF41):
        table[capitals : capitals + 26] = range(0x61, 0x7B)
    table[0x3000], table[ord("．")] = ord(" "), ord("·")
    table[list(map(ord, RADICALS))] = table[list(map(ord, RADICALS.values()))]
    return Translation(table)


def fold(text: str) -> str:
    """Simplified, half-width and lower-case, with the same offsets. Every bracket is round, and every quote double."""
    return _translation()(text)


# The stages read one document after each other.
fold_document = lru_cache(maxsize=1)(fold)


def words(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


def any_of(listed: str | frozenset[str]) -> str:
    """A pattern for the longest of the words."""
    found = listed.split() if isinstance(listed, str) else listed
    return "(?:" + "|".join(sorted(found, key=lambda word: (-len(word), word))) + ")"
