"""Counting and smoothing, shared by every HMM here."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np


def count(shape: Sequence[int], *columns: np.ndarray) -> np.ndarray:
    """How often each combination of the columns' values occurs."""
    flat = np.ravel_multi_index([np.asarray(column, np.intp) for column in columns], tuple(shape))
    return np.bincount(flat, minlength=int(np.prod(shape))).reshape(shape).astype(float)


def witten_bell(counts: np.ndarray, backoff: np.ndarray | None = None) -> np.ndarray:
    """Probabilities over the last axis, mixed with `backoff` (or the uniform distribution).

    A context that has seen t distinct outcomes in n events gives t / (n + t) of its mass to the
    back-off, and an unseen context gives all of it. So nothing is impossible unless `backoff` says so.
    """
    if backoff is None:
        backoff = np.full(counts.shape[-1], 1 / counts.shape[-1])
    distinct = np.maximum((counts > 0).sum(-1, keepdims=True), 1)
    return (counts + distinct * backoff) / (counts.sum(-1, keepdims=True) + distinct)


def log(probabilities: np.ndarray) -> np.ndarray:
    """The logarithm, with -inf for what is impossible."""
    with np.errstate(divide="ignore"):
        return np.log(probabilities)


def bounds_of(lengths: Sequence[int] | np.ndarray) -> np.ndarray:
    """Where each of several joined sequences begins, and last where the final one ends."""
    return np.fromiter(accumulate(lengths, initial=0), np.int32, len(lengths) + 1)
