"""The table of phrases: the roles that the HMM decoded, and the encoder's other layers."""

from functools import cache, cached_property

import numpy as np

from ..encoder.protocol import Encoding, UnitPhrases
from ..kernels.layers import head_words, merge_layers, place_phrases
from ..kernels.phrases import best_phrases
from ..labels import PRED, ROLES, TAGS, N
from ..roles.entities import Entities
from ..text.words import Words

# [3, phrases]: first word, end word and kind, in text order with the longer first. Then each one's probability.
Layer = tuple[np.ndarray, np.ndarray]

_ROLE_IS_PREDICATE = np.array([role == "Pred" for role in ROLES], np.uint8)
_NEVER_HEAD = {"LC", "PU", "DEC", "DEG", "DEV", "ETC", "SP", "AS", "CC", "P"}
_MAY_BE_HEAD = np.array([tag not in _NEVER_HEAD for tag in (*TAGS, "unknown")])


def add_layers(
    layer: Layer,
    words: Words,
    word_roles: np.ndarray,
    encoding: Encoding,
    entities: Entities | None,
    bonuses: dict[str, float],
) -> Layer:
    """The phrases of the roles, and of the encoder's other linked heads."""
    heads, joined = encoding.heads, entities.continues if entities else None
    for head in heads.other_layers:
        nests = "Pred" in head.phrases
        barred = _barred_by_role(nests).take(word_roles)
        if nests and entities:
            barred[entities.covered] |= 1 << head.phrases.index("Pred")
        logits, bonus = encoding.scores(head.name), bonuses.get(head.name, 0)
        rows, probability = best_phrases(logits, words.first, words.end, words.sentences, barred, joined, bonus)
        if len(probability):
            layer = merge_layers(*layer, rows, probability, heads.first_kind(head.name))
    return layer


@cache
def _barred_by_role(nests: bool) -> np.ndarray:
    """A layer that has predicates lies within other phrases, and any other among the words without a role."""
    roles = np.arange(len(ROLES))
    return -(roles == PRED if nests else roles != N).astype(np.int32)


class Phrases:
    """A row a phrase. `first` and `end` count words, and `clauses` and `sentences` give each phrase's number.

    `kinds` index the encoder's kinds of phrase, of which the roles come first. `is_predicate` has an entry a kind.
    """

    def __init__(
        self,
        words: Words,
        clause_bounds: np.ndarray,
        word_roles: np.ndarray,
        layer: Layer,
        is_predicate: np.ndarray = _ROLE_IS_PREDICATE,
    ) -> None:
        self.words, self.clause_bounds, self.word_roles = words, clause_bounds, word_roles
        self.tags = words.treebank_tags
        rows, self.probability = layer
        self.first, self.end, self.kinds = rows[0], rows[1], rows[2]
        first, end, self.clauses, self.sentences, self.is_predicate, self.predicates = place_phrases(
            rows, words.first, words.end, clause_bounds, words.sentences, is_predicate
        )
        self.in_units = UnitPhrases(first, end, self.kinds, self.sentences)

    @cached_property
    def word_clauses(self) -> np.ndarray:
        bounds = self.clause_bounds
        return np.arange(len(bounds) - 1, dtype=np.int32).repeat(bounds[1:] - bounds[:-1])

    def heads(self) -> np.ndarray:
        """Chinese noun phrases end in their head, but for particles such as 上 or 等."""
        return head_words(self.first, self.end, self.tags, _MAY_BE_HEAD)
