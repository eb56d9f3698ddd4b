"""The sub-model that each internal state owns, and their merging (section 2.1).

A sub-model has a production state for each symbol, which emits that symbol alone. Its table holds the
paper's π in the entry row, A in the middle, and τ in the exit column.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...counting import witten_bell
from ...labels import N
from .tree import CLAUSE_END, EDGE, MODIFIER, S, TreeCounts


@dataclass
class SubModels:
    """Probabilities, indexed as the counts are. `parameters` is how many distinct steps they rest on."""

    clause: np.ndarray
    phrase: np.ndarray
    modifier: np.ndarray
    is_de: np.ndarray
    parameters: int

    @classmethod
    def estimate(cls, counts: TreeCounts, merged: Sequence[int]) -> "SubModels":
        """The `merged` roles share one phrase sub-model, and the modifier sub-model in it."""
        owner = np.arange(S)
        owner[list(merged)] = min(merged, default=0)
        owners, owner = np.unique(owner, return_inverse=True)
        phrase, modifier = (
            np.array([table[owner == i].sum(0) for i in range(len(owners))])
            for table in (counts.phrase, counts.modifier)
        )
        in_clause, in_phrase, in_modifier = _possible_steps(counts.is_de)
        return cls(
            _smooth(counts.clause[None], in_clause)[0],
            _smooth(phrase, in_phrase)[owner],
            _smooth(modifier, in_modifier)[owner],
            counts.is_de,
            sum(int(np.count_nonzero(table)) for table in (counts.clause, phrase, modifier)),
        )

    def entry(self, context: int) -> np.ndarray:
        """[role, part, symbol]: π of a phrase's next child, down to its first word, after EDGE or a MODIFIER."""
        children = self.phrase[:, context]
        return np.stack([children[:, :MODIFIER], children[:, MODIFIER, None] * self.modifier[:, EDGE]], 1)

    def step(self) -> np.ndarray:
        """[role, part, symbol, next symbol]: A."""
        return np.stack([self.phrase[:, :MODIFIER, :MODIFIER], self.modifier[:, :EDGE]], 1)

    def exit(self) -> np.ndarray:
        """[role, part, symbol]: τ."""
        return np.stack(np.broadcast_arrays(self.phrase[:, :MODIFIER, EDGE], self.is_de), 1)


def _possible_steps(is_de: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The steps that some tree has. With no others, one sequence of phrases has one tree."""
    clause = np.ones((S + 2, S + 1), bool)
    clause[N, N] = clause[S:, CLAUSE_END] = False
    child = np.append(~is_de, [True, True])
    phrase = np.outer(child, child)
    phrase[:MODIFIER, MODIFIER] = phrase[EDGE, EDGE] = False
    return clause, phrase, np.outer(np.append(~is_de, True), np.ones_like(is_de))


def _smooth(counts: np.ndarray, possible: np.ndarray) -> np.ndarray:
    """Each row backs off to its own sub-model's totals, and those to the totals of all."""
    backoff = witten_bell(counts.sum(1), witten_bell(counts.sum((0, 1))))[:, None] * possible
    return witten_bell(counts, backoff / np.maximum(backoff.sum(-1, keepdims=True), np.finfo(float).tiny))
