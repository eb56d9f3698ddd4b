"""Correction rules: K-means clusters of the decoder's errors (section 3.4 of Liu, Zhang, Dai and Hu).

The paper's context vector holds the annotated role, which no user has. Ours holds what is known at run
time, one-hot: the decoded roles of the word and its neighbours, five POS tags, and the word itself.
"""

import warnings
from dataclasses import dataclass

import numpy as np

from ..labels import ROLES, N
from ..stored.weights import State
from .role_model import Clauses, folds

PRIORITY = {"T": 0, "L": 0, "A": 1, "P": 1, "Pred": 1, "N": 2}
CLUSTER_COUNTS = (3, 12, 48)
# η of equation 12. The paper stays within 0 to 1, where the threshold takes in most right words too.
ETAS = np.arange(0, 4.01, 0.1)
VOCABULARY = 300
LEAST_EVIDENCE = 2.5  # standard deviations by which a rule's repairs must outnumber what it breaks


@dataclass
class Correction:
    """A word decoded as `sources[r]` becomes `targets[r]` if within `thresholds[r]` of `centres[:, r]`."""

    vocabulary: np.ndarray
    centres: np.ndarray
    thresholds: np.ndarray
    sources: np.ndarray
    targets: np.ndarray

    @classmethod
    def none(cls) -> "Correction":
        return cls(np.zeros(0, np.uint32), np.zeros((0, 0), np.float32), np.zeros(0), *np.zeros((2, 0), np.int32))

    def apply(self, clauses: Clauses, roles: np.ndarray) -> np.ndarray:
        if not len(self.targets) or not len(roles):
            return roles
        distances = _distances(_contexts(clauses, roles, self.vocabulary), self.centres)
        fires = (distances < self.thresholds) & (roles[:, None] == self.sources)
        return np.where(fires.any(1), self.targets[fires.argmax(1)], roles)  # the rules are in priority order

    @classmethod
    def fit(cls, clauses: Clauses, gold: np.ndarray, decoded: np.ndarray) -> "Correction":
        """`decoded` must come from a model that had not seen the sentence. k is chosen by cross-validation."""
        if len(clauses.sentences) <= 2:
            return cls.none()
        gains = dict.fromkeys(CLUSTER_COUNTS, 0)
        for held_out in folds(len(clauses.sentences) - 1):
            (seen, old), (unseen, new) = clauses.select(~held_out), clauses.select(held_out)
            for k in gains:
                corrected = cls._cluster(seen, gold[old], decoded[old], k).apply(unseen, decoded[new])
                gains[k] += _gains(gold[new], decoded[new], corrected).sum()
        best = max(gains, key=gains.__getitem__)
        return cls._cluster(clauses, gold, decoded, best) if gains[best] > 0 else cls.none()

    @classmethod
    def _cluster(cls, clauses: Clauses, gold: np.ndarray, decoded: np.ndarray, k: int) -> "Correction":
        from scipy.sparse import csr_matrix
        from sklearn.cluster import KMeans
        from sklearn.exceptions import ConvergenceWarning

        forms, counts = np.unique(clauses.forms, return_counts=True)
        vocabulary = np.sort(forms[np.argsort(-counts, kind="stable")[:VOCABULARY]])
        contexts = _contexts(clauses, decoded, vocabulary)
        starts = np.arange(0, contexts.size + 1, len(contexts))
        shape = len(gold), _offsets(clauses, vocabulary)[-1]
        vectors = csr_matrix((np.ones(contexts.size, np.float32), contexts.T.ravel(), starts), shape)
        rules = []
        for target in sorted(range(len(ROLES)), key=lambda role: PRIORITY[ROLES[role]]):
            errors = np.flatnonzero((gold == target) & (decoded != target))
            if len(errors) < 4 * k:
                continue
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ConvergenceWarning)  # fewer distinct errors than clusters
                kmeans = KMeans(k, n_init=1, max_iter=30, random_state=0).fit(vectors[errors])
            distances = _distances(contexts, kmeans.cluster_centers_.T.astype(np.float32))
            for cluster in np.unique(kmeans.labels_):
                members = errors[kmeans.labels_ == cluster]
                source = np.bincount(decoded[members]).argmax()
                reach = decoded == source
                gain = _gains(gold[reach], decoded[reach], np.full(reach.sum(), target))
                own = distances[:, cluster]
                others = own[(gold == target) & (decoded == target)]
                threshold = _best_threshold(own[members], others, own[reach], gain)
                if threshold is not None:
                    rules.append((kmeans.cluster_centers_[cluster], threshold, source, target))
        if not rules:
            return cls.none()
        centres, thresholds, sources, targets = map(np.array, zip(*rules, strict=True))
        return cls(vocabulary, centres.T.astype(np.float32), thresholds, sources.astype("i4"), targets.astype("i4"))

    def to_state(self) -> State:
        return dict(vars(self))


def _best_threshold(errors: np.ndarray, right: np.ndarray, reached: np.ndarray, gain: np.ndarray) -> float | None:
    """Equation 12 at the η that gains most, or None where no η clearly repairs more than it breaks."""
    thresholds = ETAS * errors.mean() + (1 - ETAS) * (right if len(right) else reached).mean()
    close = reached < thresholds.max()
    fires = reached[close] < thresholds[:, None]
    totals, spread = fires @ gain[close], np.sqrt(fires @ gain[close] ** 2)
    best = (totals - spread).argmax()
    return float(thresholds[best]) if totals[best] > LEAST_EVIDENCE * spread[best] else None


def _gains(gold: np.ndarray, before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """What each change does to role F, near F = 2/3: a right word counts 3, and any word given a role costs 1."""
    old, new = ((roles != N) * (3 * (roles == gold) - 1) for roles in (before, after))
    return new - old


def _offsets(clauses: Clauses, vocabulary: np.ndarray) -> np.ndarray:
    return np.cumsum([0] + 3 * [len(ROLES) + 1] + 5 * [clauses.n_tags + 1] + [len(vocabulary) + 1])


def _contexts(clauses: Clauses, roles: np.ndarray, vocabulary: np.ndarray) -> np.ndarray:
    """For each slot of the vector and each word, which component is 1. Beyond the clause, a slot has value 0."""
    place = np.arange(len(roles)) + 2 * np.repeat(np.arange(1, len(clauses.bounds)), np.diff(clauses.bounds))
    padded = np.zeros((2, place[-1] + 3), np.int32)
    padded[:, place] = roles + 1, clauses.tags + 1
    word = vocabulary.searchsorted(clauses.forms) % len(vocabulary)
    window = place + np.arange(-2, 3)[:, None]
    slots = np.vstack([padded[0, window[1:4]], padded[1, window], (word + 1) * (vocabulary[word] == clauses.forms)])
    return slots + _offsets(clauses, vocabulary)[:-1, None]


def _distances(contexts: np.ndarray, centres: np.ndarray) -> np.ndarray:
    """Squared Euclidean distances, by word and centre."""
    products = centres[contexts[0]]
    for slot in contexts[1:]:
        products += centres[slot]
    return len(contexts) + (centres**2).sum(0) - 2 * products
