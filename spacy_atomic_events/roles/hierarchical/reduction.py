"""The reduction of internal states to in, stay and out (section 2.2), which leaves a linear HMM.

A production state emits one symbol, so the maxima of equations 2 to 4 have one candidate each and the
reduction is exact. Those equations already hold π, A and τ. So where equations 5 to 8 would count them
again, the steps between in, stay and out are merely allowed. A child of one word is in and out at once.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from ...counting import log
from ...kernels.viterbi import viterbi
from .submodels import SubModels
from .tree import CLAUSE_END, EDGE, HEAD, IN_MODIFIER, MODIFIER, S

# How a word is reached: as the first of a phrase, as the first after a modifier, or from its own part.
OPENS_PHRASE, FOLLOWS_MODIFIER, STAYS = range(3)
ANY_ROLE = -1


class ReducedState(NamedTuple):
    """In is a state that does not stay, and out one that `leaves`. `after` is the role of the phrase before."""

    role: int
    part: int
    way: int
    leaves: bool
    after: int = ANY_ROLE


class LinearHMM:
    """`observed[symbol before, symbol, state]` is the paper's b̄, as a logarithm. In place of the symbol
    before, a clause's first word has the number of symbols, plus 1 unless the clause opens its sentence.
    """

    def __init__(self, models: SubModels, gains: np.ndarray | None) -> None:
        """`gains` are those of partial flattening, for which a phrase's first state must know the role before."""
        states = [
            ReducedState(role, part, way, leaves, after)
            for role, part, way, leaves in product(range(S), (HEAD, IN_MODIFIER), range(3), (False, True))
            for after in (range(S) if way == OPENS_PHRASE and gains is not None else (ANY_ROLE,))
        ]
        role, part, way, leaves, after = np.array(states, np.int32).T
        self.roles, self.begins = role, way == OPENS_PHRASE
        self.observed = np.array([_observed(state, models, gains) for state in states]).transpose(1, 2, 0).copy()

        ends_phrase = leaves * np.where(part == HEAD, 1, models.phrase[role, MODIFIER, EDGE])
        same_role, same_part = role[:, None] == role, part[:, None] == part
        steps = {
            OPENS_PHRASE: ends_phrase[:, None] * models.clause[role][:, role],
            FOLLOWS_MODIFIER: same_role * (leaves * (part == IN_MODIFIER))[:, None],
            STAYS: same_role * same_part * (1 - leaves)[:, None],
        }
        follows = (after == ANY_ROLE) | (after == role[:, None])
        transition = follows * sum((way == own) * step for own, step in steps.items())
        self.transition = np.ascontiguousarray(log(transition))
        self.end = log(ends_phrase * models.clause[role, CLAUSE_END])

    def best_states(
        self, before: np.ndarray, symbols: np.ndarray, bounds: np.ndarray, evidence: np.ndarray | None
    ) -> np.ndarray:
        scores = self.observed[before, symbols]
        if evidence is not None:
            scores += np.hstack(list(evidence))[:, self.roles + S * ~self.begins]
        return viterbi(log(1.0 * self.begins), self.transition, self.end, scores, bounds)


def _observed(state: ReducedState, models: SubModels, gains: np.ndarray | None) -> np.ndarray:
    own, v = (state.role, state.part), len(models.is_de)
    table = np.zeros((v + 2, v))
    if state.way == STAYS:
        table[:v] = models.step()[own]  # equation 3
    else:
        table[:] = models.entry(EDGE if state.way == OPENS_PHRASE else MODIFIER)[own]  # equation 2
        table[v:] *= models.clause[S:, state.role, None]
    if state.leaves:
        table *= models.exit()[own]  # equation 4
    table = log(table)
    if gains is not None and state.after != ANY_ROLE:
        table[:v] += gains[state.after, :, state.role, state.part]
    return table
