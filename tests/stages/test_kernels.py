"""The small kernels against plain statements of what they do."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from spacy_atomic_events.kernels.bounds import bounds_at, bounds_of_runs, without_empty
from spacy_atomic_events.kernels.confidence import confidence
from spacy_atomic_events.kernels.layers import merge_layers
from spacy_atomic_events.kernels.strings import Translation

CUTS = st.sets(st.integers(0, 12)).map(sorted)


def ints(values):
    return np.array(values, np.int32)


def layer_of(cuts):
    rows = [(first, end, first % 2) for first, end in zip(cuts, cuts[1:], strict=False)]
    return ints(rows).reshape(-1, 3).T, np.array([first / 100 + end for first, end, _ in rows], float)


@given(CUTS, CUTS)
def test_merged_layers_are_in_order_and_the_older_wins(old, new):
    rows, probability = merge_layers(*layer_of(old), *layer_of(new), 5)
    kinds = {(a, b): kind + 5 for a, b, kind in layer_of(new)[0].T} | {
        (a, b): kind for a, b, kind in layer_of(old)[0].T
    }
    assert rows.T.tolist() == [[*at, kinds[at]] for at in sorted(kinds, key=lambda at: (at[0], -at[1]))]
    assert probability.tolist() == (rows[0] / 100 + rows[1]).tolist()


@given(st.lists(st.integers(0, 30)).map(sorted), st.sets(st.integers(1, 4)))
def test_an_offset_cuts_before_the_word_that_holds_or_follows_it(offsets, inner):
    starts, ends, sentences = ints([5, 7, 12, 13, 20]), ints([7, 10, 13, 18, 22]), sorted({0, 5, *inner})
    wanted = {int((ends <= at).sum()) for at in offsets if 5 <= at < 22} | set(sentences)
    assert bounds_at(ints(offsets), starts, ends, ints(sentences)).tolist() == sorted(wanted)


@given(st.lists(st.integers(0, 5)).map(sorted))
def test_bounds_of_runs_and_without_empty_ones(values):
    assert bounds_of_runs(ints(values)).tolist() == sorted({*map(values.index, values), len(values)})
    assert without_empty(ints(values)).tolist() == sorted(set(values))


def test_older_weights_of_confidence_read_the_first_columns():
    evidence = np.random.default_rng(0).normal(size=(20, 7))
    wanted = 1 / (1 + np.exp(-(evidence[:, :2] @ [0.5, -2] + 0.3)))
    assert confidence(evidence, [0.5, -2, 0.3]).tolist() == wanted.round(3).tolist()


@given(st.text(st.characters(exclude_categories=()) | st.sampled_from("門a")))
def test_a_translation_is_that_of_str(text):
    table = np.arange(0x10000, dtype=np.uint16)
    table[[ord("門"), ord("a")]] = ord("m"), ord("啊")
    assert Translation(table)(text) == text.translate(str.maketrans("門a", "m啊"))
