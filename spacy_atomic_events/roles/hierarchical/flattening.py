"""Partial flattening (section 3).

In the hierarchy, a phrase knows only the role of the one before it. Where a highly dependent term spans
two phrases, the subtrees that meet there (words or modifiers) are lifted into the clause's sub-model,
which then steps from one to the other directly.
"""

import numpy as np

from ...counting import log, witten_bell
from .submodels import SubModels
from .tree import EDGE, S, TreeCounts

DEPENDENCIES = ("observation", "state")


def mutual_information(pairs: np.ndarray) -> np.ndarray:
    """Equation 9, from the counts C(x, y)."""
    return pairs * float(pairs.sum()) / np.maximum(np.outer(pairs.sum(1, dtype=float), pairs.sum(0)), 1)


def log_likelihood_ratio(pairs: np.ndarray) -> np.ndarray:
    """Equation 10, from the counts C(x, y)."""
    k1, n1 = pairs, pairs.sum(1, keepdims=True)
    k2, n2 = pairs.sum(0) - k1, pairs.sum() - n1
    return _log_likelihood(k1, n1) + _log_likelihood(k2, n2) - _log_likelihood(k1 + k2, n1 + n2)


def _log_likelihood(k: np.ndarray, n: np.ndarray) -> np.ndarray:
    """Equation 11 at p = k / n."""
    total = np.maximum(n, 1)
    return k * np.log(np.maximum(k, 1) / total) + (n - k) * np.log(np.maximum(n - k, 1) / total)


def top_terms(pairs: np.ndarray, n: int) -> np.ndarray:
    """A mask of the n pairs of highest log-likelihood, among those that are more frequent than chance."""
    candidates = np.flatnonzero(mutual_information(pairs) > 1)
    ranked = candidates[np.argsort(-log_likelihood_ratio(pairs).flat[candidates], kind="stable")]
    chosen = np.zeros(pairs.shape, bool)
    chosen.flat[ranked[:n]] = True
    return chosen


def lifted_crossings(counts: TreeCounts, dependency: str, n: int) -> np.ndarray:
    """A mask of `counts.crossings`. A term is two neighbouring symbols, or two production states."""
    shape = counts.crossings.shape
    if dependency == "observation":
        return np.broadcast_to(top_terms(counts.neighbours, n)[:, None, None], shape)
    return top_terms(counts.crossings.reshape(shape[0] * shape[1], -1), n).reshape(shape)


def flattening_gains(models: SubModels, crossings: np.ndarray, lifted: np.ndarray) -> np.ndarray:
    """The log of the factor by which flattening changes each crossing's probability.

    A lifted crossing has its own counted probability. The others share what is left, as the hierarchy would.
    """
    roles = models.clause[:S, :S] / models.clause[:S, :S].sum(1, keepdims=True)
    rows = *crossings.shape[:2], -1
    nested = (roles[:, :, None, None] * models.entry(EDGE)).reshape(S, 1, -1)
    direct, lifted = witten_bell(crossings.reshape(rows), nested), lifted.reshape(rows)
    left, nested_left = ((table * ~lifted).sum(2, keepdims=True) for table in (direct, nested))
    new, old = np.where(lifted, direct, left), np.where(lifted, nested, nested_left)
    return log(np.divide(new, old, out=np.ones(new.shape), where=old > 0)).reshape(crossings.shape)
