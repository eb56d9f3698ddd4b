"""The hierarchical HMM as a role model."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...errors import AtomicEventsError
from ...labels import ROLE_IDS
from ...stored.weights import State
from ..role_model import Clauses, Roles
from .flattening import DEPENDENCIES, flattening_gains, lifted_crossings
from .reduction import LinearHMM
from .submodels import SubModels
from .tree import FIRST_CLAUSE, TreeCounts, clause_starts, symbols_of

NOUN_PHRASES = ("A", "P", "T", "L")
_CLAUSES_AT_ONCE = 256  # a word has up to 192 scores


class HierarchicalHMM:
    """The roles in `merge` share one sub-model. `flatten` is the n of partial flattening, and `dependency`
    what it ranks. The model keeps counts, so all three apply to saved weights too."""

    kind = "hierarchical"

    def __init__(self, *, merge: Sequence[str] = (), flatten: int = 0, dependency: str = "state") -> None:
        if isinstance(merge, str) or not set(merge) <= set(NOUN_PHRASES):
            raise AtomicEventsError(f'Cannot merge {merge!r}. Give a list from A, P, T and L, such as ["A", "P"].')
        if flatten < 0:
            raise AtomicEventsError(f"Cannot flatten {flatten} terms. Set flatten to 0 or more.")
        if dependency not in DEPENDENCIES:
            raise AtomicEventsError(f"There is no dependency called {dependency!r}. Choose 'observation' or 'state'.")
        self.merge, self.flatten, self.dependency = tuple(merge), flatten, dependency

    def fit(self, clauses: Clauses, gold: Roles) -> None:
        self._build(TreeCounts.of(clauses, gold))

    def _build(self, counts: TreeCounts) -> None:
        self.counts = counts
        self.models = SubModels.estimate(counts, [ROLE_IDS[role] for role in self.merge])
        self.parameters, self.gains = self.models.parameters, None
        if self.flatten:
            lifted = lifted_crossings(counts, self.dependency, self.flatten)
            self.parameters += int(np.count_nonzero(counts.crossings[lifted]))
            self.gains = flattening_gains(self.models, counts.crossings, lifted)
        self._linear = LinearHMM(self.models, self.gains)

    def decode(self, clauses: Clauses, evidence: np.ndarray | None = None) -> Roles:
        symbols = symbols_of(clauses, self.counts.de_tags)
        before = np.roll(symbols, 1)
        before[clauses.bounds[:-1]] = len(self.models.is_de) + clause_starts(clauses) - FIRST_CLAUSE
        states = np.zeros(len(symbols), np.int32)
        n = len(clauses.bounds) - 1
        for low, high in pairwise([*range(0, n, _CLAUSES_AT_ONCE), n]):
            bounds = clauses.bounds[low : high + 1]
            words = slice(bounds[0], bounds[-1])
            own = None if evidence is None else evidence[:, words]
            states[words] = self._linear.best_states(before[words], symbols[words], bounds - bounds[0], own)
        return Roles(self._linear.roles[states], self._linear.begins[states])

    def to_state(self) -> State:
        return {"kind": self.kind, "counts": dict(vars(self.counts))}

    def from_state(self, state: State) -> None:
        self._build(TreeCounts(**state["counts"]))
