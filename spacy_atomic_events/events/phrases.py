"""The table of phrases: the roles that the HMM decoded, and the encoder's other layers."""

import numpy as np

from ..encoder.protocol import Encoding, UnitPhrases
from ..kernels.phrases import best_phrases
from ..labels import PRED, ROLES, TAGS, N
from ..roles.entities import Entities
from ..roles.role_model import Roles
from ..text.words import Words

_ROLE_IS_PREDICATE = np.array([role == "Pred" for role in ROLES], np.uint8)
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
    """A row a phrase, in text order with the longer first. `first` and `end` count words.

    `kinds` index the encoder's kinds of phrase, of which the roles come first; those are `outer`.
    `probability` is the mean of the words' `certainty`.
    """

    def __init__(self, words: Words, clause_bounds: np.ndarray, decoded: Roles, certainty: np.ndarray) -> None:
        self.words, self.word_roles = words, decoded.roles
        self.tags = words.treebank_tags
        self.word_clauses = np.arange(len(clause_bounds) - 1, dtype=np.int32).repeat(
            clause_bounds[1:] - clause_bounds[:-1]
        )
        bounds = np.concatenate([decoded.begins, [True]]).nonzero()[0].astype(np.int32)
        kept = decoded.roles[bounds[:-1]] != N
        first, end = bounds[:-1][kept], bounds[1:][kept]
        probability = np.add.reduceat(certainty, bounds[:-1])[kept] / (end - first)
        self._fill(first, end, decoded.roles[first], probability, _ROLE_IS_PREDICATE)

    def _fill(
        self, first: np.ndarray, end: np.ndarray, kinds: np.ndarray, probability: np.ndarray, is_predicate: np.ndarray
    ) -> None:
        self.first, self.end, self.kinds, self.probability = first, end, kinds, probability
        self.outer = kinds < N
        self.clauses = self.word_clauses[first]
        self.sentences = self.words.sentences.searchsorted(first, "right").astype(np.int32)
        self.is_predicate = is_predicate[kinds]
        self.predicates = self.is_predicate.nonzero()[0].astype(np.int32)

    def add_layers(self, encoding: Encoding, entities: Entities | None, bonuses: dict[str, float]) -> None:
        """The phrases of the encoder's other linked heads.

        A layer that has predicates lies within other phrases, and any other among the words without a role.
        """
        heads, words = encoding.heads, self.words
        tables, probabilities = [np.array([self.first, self.end, self.kinds])], [self.probability]
        joined = entities.continues.view(np.uint8) if entities else None
        for head in heads.by_unit:
            if not head.linked or head.name == "role":
                continue
            nests = "Pred" in head.phrases
            barred = -(self.word_roles == PRED if nests else self.word_roles != N).astype(np.int32)
            if nests and entities:
                barred[entities.covered] |= 1 << head.phrases.index("Pred")
            table, probability = best_phrases(
                encoding.scores(head.name),
                words.first,
                words.end,
                words.sentences,
                barred,
                joined,
                bonuses.get(head.name, 0),
            )
            if len(probability):
                table[2] += heads.first_kind(head.name)
                tables.append(table)
                probabilities.append(probability)
        if len(tables) > 1:
            table = np.concatenate(tables, 1)
            # Of two phrases with the same words, the earlier layer's stays.
            _, order = np.unique((table[0].astype(np.int64) << 32) - table[1], return_index=True)
            first, end, kinds = table.take(order, 1)
            self._fill(first, end, kinds, np.concatenate(probabilities)[order], heads.is_predicate)

    def in_units(self) -> UnitPhrases:
        return UnitPhrases(self.words.first[self.first], self.words.end[self.end - 1], self.kinds, self.sentences)

    def heads(self) -> np.ndarray:
        """Chinese noun phrases end in their head, but for particles such as 上 or 等."""
        latest = np.maximum.accumulate(np.arange(len(self.tags)) * _MAY_BE_HEAD[self.tags])
        return np.maximum(latest[self.end - 1], self.first)
