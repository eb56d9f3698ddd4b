import numpy as np
import pytest

from spacy_atomic_events.counting import bounds_of, witten_bell
from spacy_atomic_events.labels import PRED, A, L, N, P, T
from spacy_atomic_events.roles.correction import Correction
from spacy_atomic_events.roles.hybrid_hmm import HybridHMM, relative_positions
from spacy_atomic_events.roles.role_model import Clauses, Roles

NOUN, VERB, OTHER, UNSEEN = range(4)


def clauses_of(*sentences, forms=None):
    tags = np.concatenate(sentences).astype(np.int32)
    bounds = bounds_of([len(sentence) for sentence in sentences])
    forms = tags if forms is None else np.concatenate(forms)
    return Clauses(tags, 4, forms.astype(np.uint32), tags < 0, bounds, bounds)


def fitted(examples, **options):
    clauses = clauses_of(*(tags for tags, _ in examples))
    model = HybridHMM(**options)
    model.fit(clauses, Roles.from_runs(np.concatenate([roles for _, roles in examples]), clauses))
    return model


def test_witten_bell_by_hand():
    assert witten_bell(np.array([3.0, 1, 0, 0])) == pytest.approx([3.5 / 6, 1.5 / 6, 0.5 / 6, 0.5 / 6])
    assert witten_bell(np.zeros(2), np.array([0.9, 0.1])) == pytest.approx([0.9, 0.1])


def test_position_is_the_tenth_rounded_up():
    assert (relative_positions(bounds_of([3, 1, 20])) + 1).tolist()[:7] == [4, 7, 10, 10, 1, 1, 2]


def test_only_the_second_order_remembers_two_roles_back():
    examples = 20 * [([NOUN, VERB, NOUN], [A, PRED, P]), ([OTHER, VERB, NOUN], [N, PRED, L])]
    clauses = clauses_of([NOUN, VERB, NOUN], [OTHER, VERB, NOUN])
    assert fitted(examples, position_weight=0).decode(clauses).roles.tolist() == [A, PRED, P, N, PRED, L]
    first_order = fitted(examples, order=1, position_weight=0).decode(clauses).roles
    assert first_order[2] == first_order[5]


def test_position_tells_apart_what_tags_cannot():
    examples = 20 * [([NOUN] * 10, [A] * 5 + [P] * 5)]
    clauses, wanted = clauses_of([NOUN] * 10), [A] * 5 + [P] * 5
    assert fitted(examples).decode(clauses).roles.tolist() == wanted
    assert fitted(examples, position_weight=0).decode(clauses).roles.tolist() != wanted


def test_an_unseen_tag_is_decoded_from_its_neighbours():
    model = fitted(20 * [([NOUN, VERB, NOUN], [A, PRED, P])])
    assert model.decode(clauses_of([NOUN, UNSEEN, NOUN])).roles.tolist() == [A, PRED, P]
    assert all(np.isfinite(table).all() for table in model.tables)


def test_evidence_parts_two_patients_side_by_side():
    model = fitted(20 * [([VERB, NOUN, NOUN, NOUN], [PRED, P, P, P])])
    evidence = np.zeros((2, 4, 6))
    evidence[0, 2, P] = evidence[1, 3, P] = 1
    decoded = model.decode(clauses_of([VERB, NOUN, NOUN, NOUN]), evidence)
    assert decoded.roles.tolist() == [PRED, P, P, P]
    assert decoded.begins.tolist() == [True, True, True, False]


def systematic_errors():
    """The decoder calls every first noun A, but word 7 is a time."""
    rng = np.random.default_rng(0)
    forms = [[rng.choice([7, 8, 9]), 1, rng.integers(20, 30)] for _ in range(300)]
    clauses = clauses_of(*[[NOUN, VERB, NOUN]] * 300, forms=forms)
    decoded = np.tile([A, PRED, P], 300).astype(np.int32)
    return clauses, np.where(clauses.forms == 7, T, decoded), decoded


def test_correction_repairs_a_systematic_error():
    clauses, gold, decoded = systematic_errors()
    assert (Correction.fit(clauses, gold, decoded).apply(clauses, decoded) == gold).all()


def test_correction_keeps_no_rule_for_random_errors():
    clauses, _, decoded = systematic_errors()
    gold = np.where(np.random.default_rng(1).random(len(decoded)) < 0.1, L, decoded)
    assert len(Correction.fit(clauses, gold, decoded).targets) == 0
