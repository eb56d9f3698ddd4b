"""The hybrid HMM of Liu, Zhang, Dai and Hu: roles from POS tags and positions. Equation numbers are theirs."""

import numpy as np

from ..counting import count, log, witten_bell
from ..errors import AtomicEventsError
from ..kernels.viterbi import hybrid_viterbi, phrase_beginnings, staying
from ..labels import ROLES, N
from ..stored.weights import State
from .role_model import Clauses, Roles, folds, role_f

POSITIONS = 10
S = len(ROLES)


def relative_positions(bounds: np.ndarray) -> np.ndarray:
    """Equation 5, from 0: the tenth of its clause that each word ends in."""
    lengths = np.diff(bounds)
    place = np.arange(bounds[-1]) - np.repeat(bounds[:-1], lengths)
    return (POSITIONS * (place + 1) - 1) // np.repeat(lengths, lengths)


class HybridHMM:
    """`order` is 1 or 2. `position_weight` is μ of equations 7 to 9: 0 switches position off, and None
    takes the value that training found. The model keeps counts, so both apply to saved weights too."""

    kind = "hybrid"

    def __init__(self, *, order: int = 2, position_weight: float | None = None) -> None:
        if order not in (1, 2):
            raise AtomicEventsError(f"The hybrid HMM has no order {order}. Set order to 1 or 2.")
        if position_weight is not None and not 0 <= position_weight <= 1000:
            raise AtomicEventsError(
                f"A position_weight of {position_weight} makes no sense. Give a number from 0 to 1000."
            )
        self.order = order
        self.position_weight = position_weight
        self._counts: dict[str, np.ndarray] = {}
        self._weights = {"tag": 1.0, "position": 0.0}

    def fit(self, clauses: Clauses, gold: Roles) -> None:
        """Count, and choose μ by cross-validation unless it is fixed."""
        self._weights = {"tag": 1.0, "position": self.position_weight or 0.0}
        if self.position_weight is None and len(clauses.sentences) > 2:
            candidates = np.arange(11) / 10
            found = np.empty((len(candidates), len(gold.roles)), np.int32)
            for held_out in folds(len(clauses.sentences) - 1):
                seen, seen_words = clauses.select(~held_out)
                unseen, unseen_words = clauses.select(held_out)
                self._count(seen, gold.roles[seen_words])
                for row, weight in zip(found, candidates, strict=True):
                    self.weigh(position=float(weight))
                    row[unseen_words] = self.decode(unseen).roles
            self._weights["position"] = float(candidates[np.argmax([role_f(gold.roles, row) for row in found])])
        self._count(clauses, gold.roles)
        self.weigh()

    def _count(self, clauses: Clauses, roles: np.ndarray) -> None:
        place = np.arange(len(roles)) - np.repeat(clauses.bounds[:-1], np.diff(clauses.bounds))
        first, later, third = (np.flatnonzero(mask) for mask in (place == 0, place > 0, place > 1))
        self._counts = {
            "first": count((S, clauses.n_tags), roles[first], clauses.tags[first]),
            "pairs": count((S, S, clauses.n_tags), roles[later - 1], roles[later], clauses.tags[later]),
            "triples": count((S, S, S), roles[third - 2], roles[third - 1], roles[third]),
            "positions": count((S, POSITIONS), roles, relative_positions(clauses.bounds)),
        }

    def weigh(self, **weights: float) -> None:
        """Set the weight of the `tag` or `position` stream, and build the decoder's tables."""
        self._weights.update(weights)
        first, pairs = self._counts["first"], self._counts["pairs"]
        initial = witten_bell(first.sum(1))  # π, equation 1
        step = witten_bell(pairs.sum(2))
        tag_by_role = witten_bell(first + pairs.sum(0))
        if self.order == 2:
            transition = witten_bell(self._counts["triples"], step)  # a, equation 2
            first_tag = witten_bell(first, tag_by_role)  # b⁰, equation 3
            tag = witten_bell(pairs, tag_by_role)  # b, equation 4
        else:
            transition, first_tag = np.broadcast_to(step, (S, S, S)), tag_by_role
            tag = np.broadcast_to(tag_by_role, pairs.shape)
        position = witten_bell(self._counts["positions"])  # c, equation 6
        tag_weight = np.append(np.full(first.shape[1] - 1, self._weights["tag"]), 0)  # an unseen tag says nothing
        position_weight = self._weights["position"] if self.position_weight is None else self.position_weight
        tables = (
            log(initial) + (tag_weight * log(first_tag)).T,
            log(step),
            log(transition),
            (tag_weight * log(tag)).transpose(2, 0, 1),
            position_weight * log(position).T,
        )
        self.tables = tuple(map(np.ascontiguousarray, tables))

    def decode(self, clauses: Clauses, evidence: np.ndarray | None = None) -> Roles:
        """Within a run of one role, a new phrase begins where the evidence for that is the stronger."""
        if evidence is None:
            return Roles.from_runs(hybrid_viterbi(*self.tables, clauses.tags, clauses.bounds), clauses)
        begin, go_on = evidence[0], evidence[1]
        roles = hybrid_viterbi(*self.tables, clauses.tags, clauses.bounds, begin, staying(begin, go_on, N))
        return Roles(roles, phrase_beginnings(roles, clauses.bounds, begin, go_on))

    def to_state(self) -> State:
        return {"kind": self.kind, "counts": self._counts, "weights": self._weights}

    def from_state(self, state: State) -> None:
        self._counts = state["counts"]
        self.weigh(**state["weights"])
