"""Role phrases, as columns."""

import numpy as np

from ..labels import PRED, TAGS, N
from ..roles.role_model import Roles
from ..text.words import Words

_NEVER_HEAD = {"LC", "PU", "DEC", "DEG", "DEV", "ETC", "SP", "AS", "CC", "P"}
_MAY_BE_HEAD = np.array([tag not in _NEVER_HEAD for tag in (*TAGS, "unknown")])

_CANNOT_OPEN, _CANNOT_CLOSE = np.zeros((2, 0x10000), bool)
_CANNOT_OPEN[[ord(mark) for mark in ",;:、.!?)”》"]] = _CANNOT_CLOSE[[ord(mark) for mark in ",;:、.!?(“《"]] = True


def trim_marks(words: Words, decoded: Roles, fixed: np.ndarray | None) -> None:
    """Take a comma or an unpaired bracket off the edge of its phrase, unless the word is `fixed`."""
    marks, ends = words.passage.codes[words.end - 1], np.concatenate([decoded.begins[1:], [True]])
    loose = (decoded.begins & _CANNOT_OPEN[marks] | ends & _CANNOT_CLOSE[marks]) & (decoded.roles != N)
    if loose.any():
        loose &= words.end - words.first == 1
        if fixed is not None:
            loose &= ~fixed
        decoded.roles[loose] = N
        decoded.begins |= loose | np.roll(loose, 1)


class Phrases:
    """`first` and `end` count words. `probability` is the mean of the words' `certainty`."""

    def __init__(self, words: Words, clause_bounds: np.ndarray, decoded: Roles, certainty: np.ndarray) -> None:
        self.words, self.word_roles = words, decoded.roles
        self.tags = words.treebank_tags
        self.word_clauses = np.arange(len(clause_bounds) - 1, dtype=np.int32).repeat(
            clause_bounds[1:] - clause_bounds[:-1]
        )
        bounds = np.concatenate([decoded.begins, [True]]).nonzero()[0].astype(np.int32)
        kept = decoded.roles[bounds[:-1]] != N
        self.first, self.end = bounds[:-1][kept], bounds[1:][kept]
        self.roles = decoded.roles[self.first]
        self.clauses = self.word_clauses[self.first]
        self.sentences = words.sentences.searchsorted(self.first, "right").astype(np.int32)
        self.predicates = (self.roles == PRED).nonzero()[0].astype(np.int32)
        self.probability = np.add.reduceat(certainty, bounds[:-1])[kept] / (self.end - self.first)

    def heads(self) -> np.ndarray:
        """Chinese noun phrases end in their head, but for particles such as 上 or 等."""
        latest = np.maximum.accumulate(np.arange(len(self.tags)) * _MAY_BE_HEAD[self.tags])
        return np.maximum(latest[self.end - 1], self.first)
