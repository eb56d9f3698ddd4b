from itertools import pairwise, product

import numpy as np
import pytest

from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.counting import bounds_of
from spacy_atomic_events.slots import topology
from spacy_atomic_events.slots.candidates import HOPELESS, Candidates, candidates_of
from spacy_atomic_events.slots.emissions import count_emissions, log_emissions, look_up
from spacy_atomic_events.slots.hmms import RoleHMMs
from spacy_atomic_events.slots.ranking import Ranker
from spacy_atomic_events.slots.targets import ACROSS_SENTENCES, OVERLAPPING, Targets
from spacy_atomic_events.slots.tokens import FEATURES, Representation, Tokens
from spacy_atomic_events.slots.topology import ALLOWED, END, START, STATES, path_of, targets_of


def tokens_of(lengths, **features):
    """Each word is one character long, so its offset is its index."""
    starts = np.arange(sum(lengths))
    return Tokens({k: np.array(v, np.uint32) for k, v in features.items()}, starts, starts + 1, bounds_of(lengths))


def random_tokens(rng, lengths):
    return tokens_of(lengths, word=rng.integers(6, size=sum(lengths)), pos=rng.integers(3, size=sum(lengths)))


def annotations(length, at=0):
    """Every set of targets that do not overlap."""
    yield []
    for first in range(at, length):
        for end in range(first + 1, length + 1):
            yield from ([(first, end), *rest] for rest in annotations(length, end))


def test_the_states_around_a_target():
    t = topology
    assert path_of(np.array([[3, 6]]), bounds_of([9])).tolist() == [
        t.BACKGROUND, t.PREFIX_1, t.PREFIX_2, t.TARGET_1, t.TARGET_2, t.TARGET_2, t.SUFFIX_1, t.SUFFIX_2, t.BACKGROUND,
    ]  # fmt: skip
    assert path_of(np.array([[1, 2]]), bounds_of([1, 1, 1])).tolist() == [t.BACKGROUND, t.TARGET_1, t.BACKGROUND]


def test_the_topology_allows_exactly_the_steps_that_annotations_take():
    steps, bounds = 0, bounds_of([8])
    for targets in annotations(8):
        path = path_of(np.array(targets, int).reshape(-1, 2), bounds)
        assert list(map(tuple, targets_of(path).tolist())) == targets
        steps += topology.count_steps(path, bounds)
    assert ((steps > 0) == ALLOWED).all()


@pytest.mark.parametrize("streams", [["word"], ["word+pos", "pos[-1]", "word[1]"]])
def test_decoding_finds_the_best_path(streams):
    rng = np.random.default_rng(0)
    seen, unseen = random_tokens(rng, [6] * 60), random_tokens(rng, [1, 2, 3, 4, 5, 5, 4, 3, 5, 5])
    words = seen.features["word"]
    spans = {"one": [(i, i + 1) for i in np.flatnonzero(words == 0)], "two": [(i, i + 2) for i in range(0, 360, 8)]}
    hmms, _ = RoleHMMs.fit(seen, {role: Targets.of(seen, own) for role, own in spans.items()}, Representation(streams))
    scores, expected = hmms.scores(hmms.representation.symbols(unseen)), []
    for (i, role), (low, high) in product(enumerate(hmms.roles), pairwise(unseen.sentences.tolist())):
        paths = np.array(list(product(range(STATES), repeat=high - low)))
        closed = np.pad(paths, ((0, 0), (1, 1)), constant_values=(START, END))
        totals = hmms.transitions[i][closed[:, :-1], closed[:, 1:]].sum(1) + scores[range(low, high), i, paths].sum(1)
        expected += [(first + low, end + low, role) for first, end in targets_of(paths[totals.argmax()]).tolist()]
    assert expected
    assert sorted(hmms.decode(unseen)) == sorted(expected)


def test_emissions_are_witten_bell_with_an_unknown_token():
    vocabulary = np.array([10, 20], np.uint32)
    assert look_up(vocabulary, np.array([20, 5, 10, 99], np.uint32)).tolist() == [1, 2, 0, 2]
    counts = count_emissions(np.array([0, 0, 0, 1]), np.array([0, 0, 0, 1]), len(vocabulary))
    overall = (np.array([3, 1, 0]) + 2 / 3) / (4 + 2)
    emissions = np.exp(log_emissions(counts)).T * overall
    assert emissions[0] == pytest.approx((np.array([3, 0, 0]) + overall) / (3 + 1))
    assert emissions.sum(1) == pytest.approx(1)


def test_a_stream_of_noise_weighs_less_than_one_that_tells():
    tokens = random_tokens(np.random.default_rng(1), [8] * 100)
    tokens.features["pos"] = np.random.default_rng(2).integers(200, size=800).astype(np.uint32)
    spans = [(i, i + 1) for i in np.flatnonzero(tokens.features["word"] == 0)]
    hmms, _ = RoleHMMs.fit(tokens, {"role": Targets.of(tokens, spans)}, Representation(["word", "pos"]))
    word, noise = hmms.weights[0, topology.TARGET_1]
    assert word > noise


def test_a_neighbour_is_never_in_another_sentence():
    symbols = Representation(["word[-1]", "word[1]"]).symbols(tokens_of([2, 2], word=[5, 6, 7, 8]))
    outside = symbols[0, 0]
    assert symbols.tolist() == [[outside, 5, outside, 7], [6, outside, 8, outside]]


def test_a_sentence_with_a_lost_span_is_not_learnt_from():
    targets = Targets.of(tokens_of([3, 3, 3]), [(0, 2), (0, 2), (1, 3), (5, 7)])
    assert targets.rows.tolist() == [[0, 2]]
    assert targets.usable.tolist() == [True, False, False]
    assert targets.skipped == {OVERLAPPING: 1, ACROSS_SENTENCES: 1}


@pytest.mark.parametrize("streams", ["word", [], ["lemma"], ["word+"], ["word[x]"]])
def test_a_bad_representation_is_explained(streams):
    with pytest.raises(AtomicEventsError, match="word\\+pos"):
        Representation(streams)


def test_a_candidates_odds_are_its_paths_score_over_the_backgrounds():
    rng, bounds = np.random.default_rng(3), bounds_of([1, 2, 3, 4, 7, 9])
    scores = rng.normal(size=(bounds[-1], 1, STATES))
    steps = topology.log_transitions(rng.random(ALLOWED.shape) * ALLOWED)

    def score(*targets):
        path = path_of(np.array(targets, int).reshape(-1, 2), bounds)
        closed = np.insert(path, bounds, START)
        return steps[closed[:-1], closed[1:]].sum() + scores[range(len(path)), 0, path].sum()

    spans = candidates_of(scores, steps[None], bounds)
    pairs = list(zip(spans.first.tolist(), spans.end.tolist(), strict=True))
    assert len(pairs) == len(set(pairs)) > 20
    assert spans.odds == pytest.approx([score(pair) - score() for pair in pairs], abs=1e-5)
    assert (spans.odds[~spans.on_path] > HOPELESS).all()
    best = topology.best_spans(steps, scores[:, 0], bounds).tolist()
    assert sorted(np.array(pairs)[spans.on_path].tolist()) == best


def test_the_ranker_lets_slots_overlap_only_if_they_did_in_training():
    tokens = tokens_of([2] * 30, **{name: [2, 3] * 30 for name in FEATURES})
    rows = [
        (slot, 2 * sentence + i, 2 * sentence + i + 1, sentence, 1.0 - i, i == 0, i)
        for slot, sentence, i in product(range(3), range(30), range(2))
    ]
    spans = Candidates(*map(np.array, zip(*rows, strict=True)))
    first, second = (Targets.of(tokens, [(i, i + 1) for i in range(at, 60, 2)]) for at in (0, 1))
    ranker = Ranker.fit(tokens, spans, [first, first, second])
    assert sorted(ranker.choose(tokens, spans))[:3] == [(0, 1, 0), (0, 1, 1), (1, 2, 2)]
    ranker.biases += 20, 20, 10  # every span is now likely enough
    assert {slot for _, _, slot in ranker.choose(tokens, spans)} == {0, 1}
