"""What named entities tell the role decoder."""

import numpy as np

from ..labels import PRED, ROLES, L, T
from ..text.reader import strictly_inside
from ..text.words import Words

ROLE_OF_LABEL = {"DATE": T, "TIME": T, "GPE": L, "LOC": L, "FAC": L}
# In log-odds a word, tuned by benchmarks/chaining.py. Small, since a date or a place often only modifies a noun.
BONUS = {T: 0.25, L: 0.5}
_FORBIDDEN = -1e9


class Entities:
    """`ranges` has an ordered (start, end) row an entity, and `roles` the role that its label suggests, or -1."""

    def __init__(self, words: Words, ranges: np.ndarray, roles: np.ndarray) -> None:
        self.continues = strictly_inside(words.starts, ranges)
        self.continues[words.sentences[words.sentences < len(words)]] = False
        entity = ranges[:, 1].searchsorted(words.starts, "right")
        self.covered = np.append(ranges[:, 0], np.inf)[entity] < words.ends
        self.suggested = np.where(self.covered, np.append(roles, -1)[entity], -1)

    def keep_whole(self, clause_bounds: np.ndarray) -> np.ndarray:
        return clause_bounds[~np.append(self.continues, False)[clause_bounds]]

    def inform(self, evidence: np.ndarray | None, weight: float) -> np.ndarray:
        """No phrase begins inside an entity, so none ends there either."""
        if evidence is None:
            evidence = np.zeros((2, len(self.continues), len(ROLES)))
            evidence[1, :, PRED] = -1e-6  # as without evidence, each word of a run of predicates is its own
        evidence[1, self.continues] = evidence[:, self.continues].max(0)
        evidence[0, self.continues] = _FORBIDDEN
        for role, bonus in BONUS.items():
            evidence[:, self.suggested == role, role] += weight * bonus
        return evidence
