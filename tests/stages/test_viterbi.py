from itertools import product

import numpy as np
import pytest

from spacy_atomic_events.counting import bounds_of
from spacy_atomic_events.kernels.viterbi import hybrid_viterbi, viterbi


def hybrid_score(path, tags, tables, begin, stay):
    first_word, second_step, transition, emission, position = tables
    total = first_word[tags[0], path[0]]
    for t, role in enumerate(path):
        total += position[int(np.ceil(10 * (t + 1) / len(path))) - 1, role]
        total += (stay if t and path[t - 1] == role else begin)[t, role]
        if t:
            total += emission[tags[t], path[t - 1], role]
            total += second_step[path[0], role] if t == 1 else transition[path[t - 2], path[t - 1], role]
    return total


@pytest.mark.parametrize("streamed", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_hybrid_viterbi_equals_brute_force(seed, streamed):
    rng = np.random.default_rng(seed)
    tables = [rng.normal(size=shape) for shape in [(4, 6), (6, 6), (6, 6, 6), (4, 6, 6), (10, 6)]]
    bounds = bounds_of(rng.permutation(6).tolist())
    tags = rng.integers(0, 4, bounds[-1], np.int32)
    begin, stay = rng.normal(size=(2, len(tags), 6)) * streamed
    found = hybrid_viterbi(*tables, tags, bounds, *((begin, stay) if streamed else ()))
    for own in map(slice, bounds, bounds[1:]):
        if len(tags[own]):
            paths = product(range(6), repeat=len(tags[own]))
            best = max(paths, key=lambda path: hybrid_score(path, tags[own], tables, begin[own], stay[own]))
            assert tuple(found[own]) == best


@pytest.mark.parametrize("seed", range(20))
def test_first_order_viterbi_equals_brute_force(seed):
    rng = np.random.default_rng(seed)
    start, end = rng.normal(size=(2, 4))
    transition = np.where(np.eye(4) + rng.random((4, 4)) > 0.4, rng.normal(size=(4, 4)), -np.inf)
    bounds = bounds_of([3, 1, 0, 5, 2])
    scores = rng.normal(size=(bounds[-1], 4))
    found = viterbi(start, transition, end, scores, bounds)

    def score(path, own):
        path = list(path)
        return (
            start[path[0]] + transition[path[:-1], path[1:]].sum() + own[range(len(path)), path].sum() + end[path[-1]]
        )

    for own in map(slice, bounds, bounds[1:]):
        if len(scores[own]):
            best = max(product(range(4), repeat=len(scores[own])), key=lambda path: score(path, scores[own]))
            assert tuple(found[own]) == best


def test_kernels_refuse_arrays_that_do_not_fit():
    tables = [np.zeros(shape) for shape in [(4, 6), (6, 6), (6, 6, 6), (4, 6, 6), (10, 6)]]
    with pytest.raises(ValueError, match="tag"):
        hybrid_viterbi(*tables, np.array([4], np.int32), bounds_of([1]))
    with pytest.raises(ValueError, match="bounds"):
        hybrid_viterbi(*tables, np.array([0], np.int32), bounds_of([2]))
