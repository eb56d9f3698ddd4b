from itertools import product

import numpy as np
import pytest

from spacy_atomic_events.clauses.svm import ClauseSVM
from spacy_atomic_events.counting import bounds_of


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("length", [1, 2, 3, 7])
def test_decoding_equals_brute_force(order, length):
    scores = np.random.default_rng(length).normal(size=(length, 2 << order))

    def score(labels):
        padded = "1" * order + "".join(map(str, labels))
        return sum(scores[i, int(padded[i : i + order + 1], 2)] for i in range(length))

    best = max(((*labels, 1) for labels in product((0, 1), repeat=length - 1)), key=score)
    assert tuple(ClauseSVM(order).best_states(scores, bounds_of([length])) & 1) == best
