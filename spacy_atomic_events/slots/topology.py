"""The states of a role's HMM, and the steps between them."""

import numpy as np

from ..counting import count, log, witten_bell
from ..kernels.viterbi import viterbi

STATES = 7
BACKGROUND, PREFIX_1, PREFIX_2, TARGET_1, TARGET_2, SUFFIX_1, SUFFIX_2 = range(STATES)
START = END = STATES  # they emit nothing: a row and a column of the transition table

# Two targets that stand close together share the words between them, so some prefixes and suffixes are short.
_NEXT = {
    START: (BACKGROUND, PREFIX_1, PREFIX_2, TARGET_1),
    BACKGROUND: (BACKGROUND, PREFIX_1, END),
    PREFIX_1: (PREFIX_2,),
    PREFIX_2: (TARGET_1,),
    TARGET_1: (TARGET_1, TARGET_2, SUFFIX_1, END),
    TARGET_2: (TARGET_1, TARGET_2, SUFFIX_1, END),
    SUFFIX_1: (SUFFIX_2, PREFIX_1, PREFIX_2, TARGET_1, END),
    SUFFIX_2: (BACKGROUND, PREFIX_1, END),
}
ALLOWED = np.array([[after in _NEXT[state] for after in range(STATES + 1)] for state in range(STATES + 1)])


def path_of(targets: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Each word's state, from (first word, end word) rows that neither overlap nor cross `bounds`."""
    path = np.full(bounds[-1], BACKGROUND, np.int32)
    first, end = targets.T
    sentence = bounds.searchsorted(first, "right")
    for state, words in ((SUFFIX_2, end + 1), (PREFIX_1, first - 2), (PREFIX_2, first - 1), (SUFFIX_1, end)):
        path[words[(bounds[sentence - 1] <= words) & (words < bounds[sentence])]] = state
    for low, high in targets.tolist():
        path[low], path[low + 1 : high] = TARGET_1, TARGET_2
    return path


def targets_of(path: np.ndarray) -> np.ndarray:
    """The inverse of `path_of`."""
    cuts = np.append(path != TARGET_2, True).nonzero()[0]
    return np.stack([cuts[:-1], cuts[1:]], 1)[path[cuts[:-1]] == TARGET_1]


def count_steps(path: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    closed = np.insert(path, bounds, START)
    return count(ALLOWED.shape, closed[:-1], closed[1:])


def log_transitions(steps: np.ndarray) -> np.ndarray:
    """The paper does not smooth these. With few examples, that would forbid steps that the topology allows."""
    return log(witten_bell(steps, ALLOWED / ALLOWED.sum(1, keepdims=True)))


def best_path(transitions: np.ndarray, scores: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    tables = transitions[START, :END], transitions[:START, :END], transitions[:START, END], scores
    return viterbi(*(np.ascontiguousarray(table, float) for table in tables), bounds)


def best_spans(transitions: np.ndarray, scores: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    return targets_of(best_path(transitions, scores, bounds))
