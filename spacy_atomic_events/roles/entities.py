"""What named entities, titles and the user's own names tell the decoder."""

from dataclasses import replace

import numpy as np

from ..labels import INSIDE, PRED, ROLES, L, N, T
from ..text.reader import Passage, strictly_inside
from ..text.words import Words

ROLE_OF_LABEL = {"DATE": T, "TIME": T, "GPE": L, "LOC": L, "FAC": L}
# In log-odds a word. Small, since a date or a place often only modifies a noun.
BONUS = {T: 0.25, L: 0.5}
_FORBIDDEN = -1e9
_STAND_INS = ("华", "华为", "比亚迪", "华远集团")  # names that any encoder reads as one, by length
_TITLE = ord("《")


class Entities:
    """`ranges` has an ordered (start, end) row an entity, and `roles` the role that its label suggests, or -1.

    If `verbless`, no entity holds a predicate.
    """

    def __init__(self, words: Words, ranges: np.ndarray, roles: np.ndarray, *, verbless: bool = False) -> None:
        self.ranges, self.roles, self.verbless = ranges, roles, verbless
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
        if self.verbless:
            evidence[:, self.covered, PRED] = _FORBIDDEN
        return evidence

    def mask_misread(self, passage: Passage, role_logits: np.ndarray) -> Passage | None:
        """The passage with an ordinary name for each that the encoder took for a clause (饿了么), if there is one.

        Forbidding the predicate alone would leave the words around it misread.
        """
        first, end = passage.starts.searchsorted(self.ranges[self.roles < 0].T)
        first, end = first[first < end], end[first < end]
        masked = None
        for low, high in zip(first.tolist(), end.tolist(), strict=True):
            if passage.codes[low] == _TITLE or passage.codes[low:high].max() < 0x3400:
                continue
            roles = set((role_logits[low:high].argmax(1) % INSIDE).tolist())
            if PRED in roles or len(roles) > 1 or roles == {N}:
                masked = passage.codes.copy() if masked is None else masked
                name = _STAND_INS[min(high - low, len(_STAND_INS)) - 1].rjust(high - low, _STAND_INS[0])
                masked[low:high] = list(map(ord, name))
        return None if masked is None else replace(passage, codes=masked)


def entity_rows(passage: Passage, given: np.ndarray | None) -> np.ndarray | None:
    """(start, end, role) rows for the passage's titles and names, and for the `given` rows that overlap none."""
    low, high = passage.starts[0], passage.ends[-1]
    rows = np.zeros((0, 3), int)
    if passage.whole is not None and len(own := _within(passage.whole, low, high)):
        rows = np.column_stack([own, np.full(len(own), -1)])
    if given is not None:
        given = _within(given, low, high)
        free = rows[:, 0].searchsorted(given[:, 1]) == rows[:, 1].searchsorted(given[:, 0], "right")
        rows = np.concatenate([rows, given[free]])
        rows = rows[rows[:, 0].argsort()]
    return rows if len(rows) else None


def _within(rows: np.ndarray, low: int, high: int) -> np.ndarray:
    return rows[rows[:, 1].searchsorted(low, "right") : rows[:, 0].searchsorted(high)]
