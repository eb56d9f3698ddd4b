import copy
import math
import pickle
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest
import spacy
from spacy.cli.train import train
from spacy.tokens import DocBin
from spacy.training import Example

import spacy_atomic_events
from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.components.examples import add_gold, doc_from_words
from spacy_atomic_events.counting import bounds_of
from spacy_atomic_events.labels import ROLE_IDS, A, L, N, P, T
from spacy_atomic_events.roles.hierarchical.flattening import log_likelihood_ratio, mutual_information, top_terms
from spacy_atomic_events.roles.hierarchical.hmm import HierarchicalHMM
from spacy_atomic_events.roles.hierarchical.tree import (
    CLAUSE_END,
    EDGE,
    FIRST_CLAUSE,
    LATER_CLAUSE,
    MODIFIER,
    S,
    symbols_of,
)
from spacy_atomic_events.roles.role_model import Clauses, Roles

OPTIONS = [
    {},
    {"merge": ["A", "P", "T", "L"]},
    {"flatten": 3, "dependency": "observation"},
    {"merge": ["A", "P"], "flatten": 40, "dependency": "state"},
]
N_TAGS = 4
CONFIG = {"weights": "paper", "role_model": {"@misc": "spacy_atomic_events.HierarchicalHMM.v1"}}
SENTENCES = [
    "A:老王/NR 的/DEG 女儿/NN|T:昨天/NT|N:在/P|L:上海/NR|Pred:买/VV|N:了/AS|P:新/JJ 的/DEG 电脑/NN",
    "T:今天/NT|A:我们/PN|N:在/P|L:学校/NN|Pred:讨论/VV|P:问题/NN",
    "A:他/PN 写/VV 的/DEC 文章/NN|N:很/AD|Pred:长/VA",
    "A:她/PN|Pred:想/VV|Pred:喝/VV|P:咖啡/NN",
]


def random_clauses(rng, lengths):
    n, bounds = sum(lengths), bounds_of(lengths)
    sentences = np.union1d(bounds[::2], bounds[-1:])
    tags = rng.integers(N_TAGS, size=n).astype(np.int32)
    return Clauses(tags, N_TAGS, np.zeros(n, np.uint32), rng.random(n) < 0.3, bounds, sentences)


def random_model(options):
    rng = np.random.default_rng(0)
    clauses = random_clauses(rng, rng.integers(1, 8, 80))
    roles = np.where(rng.random(len(clauses.tags)) < 0.5, clauses.tags, rng.integers(S, size=len(clauses.tags)))
    model = HierarchicalHMM(**options)
    model.fit(clauses, Roles.from_runs(roles, clauses, rng.random(len(roles)) < 0.2))
    return model


def labellings(length):
    """Every way to cut a clause into phrases, as (role, begins) for each word."""
    for labels in product(product(range(S), (True, False)), repeat=length):
        if labels[0][1] and all(b != (N, True) if a[0] == b[0] else b[1] for a, b in pairwise(labels)):
            yield labels


def tree_probability(model, symbols, labels, start):
    """Walk the tree itself, with no reduced state."""
    tables, probability, role_before = model.models, 1.0, start
    cuts = [i for i, (_, begins) in enumerate(labels) if begins] + [len(labels)]
    for low, high in pairwise(cuts):
        role, child, at = labels[low][0], EDGE, low
        probability *= tables.clause[role_before, role]
        modifier_ends = [i + 1 for i in range(low, high) if tables.is_de[symbols[i]]]
        if low and model.gains is not None:
            probability *= math.exp(
                model.gains[role_before, symbols[low - 1], role, min(len(modifier_ends), 1), symbols[low]]
            )
        for end in modifier_ends:
            probability *= tables.phrase[role, child, MODIFIER]
            probability *= math.prod(tables.modifier[role, a, b] for a, b in pairwise([EDGE, *symbols[at:end]]))
            child, at = MODIFIER, end
        probability *= math.prod(tables.phrase[role, a, b] for a, b in pairwise([child, *symbols[at:high], EDGE]))
        role_before = role
    return probability * tables.clause[role_before, CLAUSE_END]


@pytest.mark.parametrize("with_evidence", [False, True])
@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_decoding_finds_the_most_probable_tree(options, with_evidence):
    model, rng = random_model(options), np.random.default_rng(1)
    clauses = random_clauses(rng, [1, 2, 3, 4, 4, 3, 2, 1, 3, 3, 4])
    evidence = rng.normal(0, 2, (2, len(clauses.tags), S)) * with_evidence
    found = model.decode(clauses, evidence if with_evidence else None)
    symbols = symbols_of(clauses, model.counts.de_tags).tolist()

    def score(labels, low):
        start = FIRST_CLAUSE if low in clauses.sentences else LATER_CLAUSE
        extra = sum(evidence[1 - begins, low + i, role] for i, (role, begins) in enumerate(labels))
        return math.log(tree_probability(model, symbols[low : low + len(labels)], labels, start)) + extra

    for low, high in pairwise(clauses.bounds.tolist()):
        own = tuple(zip(found.roles[low:high].tolist(), found.begins[low:high].tolist(), strict=True))
        scores = {labels: score(labels, low) for labels in labellings(high - low)}
        assert scores[own] == pytest.approx(max(scores.values()))


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_every_sub_model_is_a_distribution(options):
    model = random_model(options)
    tables, plain = model.models, ~model.models.is_de
    assert tables.clause.sum(1) == pytest.approx(1)
    assert tables.phrase.sum(2)[:, np.append(plain, [True, True])] == pytest.approx(1)
    assert tables.modifier.sum(2)[:, np.append(plain, True)] == pytest.approx(1)
    if model.gains is not None:
        crossings = (tables.clause[:S, :S, None, None] * tables.entry(EDGE))[:, None] * np.exp(model.gains)
        assert crossings.sum((2, 3, 4)) + tables.clause[:S, CLAUSE_END, None] == pytest.approx(1)
        assert model.gains.any()


def test_the_tree_is_counted_level_by_level():
    # [A [0 的] [1 的] 2 2] [N 1 1], in which 的 has tag 3 and so symbol 4
    tags, bounds = np.array([0, 3, 1, 3, 2, 2, 1, 1], np.int32), bounds_of([8])
    model = HierarchicalHMM()
    model.fit(Clauses(tags, N_TAGS, tags, tags == 3, bounds, bounds), Roles(np.array([A] * 6 + [N] * 2), tags < 0))

    def steps(table, *expected):
        wanted = np.zeros_like(table)
        wanted[tuple(zip(*expected, strict=True))] = 1
        return (table == wanted).all()

    assert steps(model.counts.clause, (FIRST_CLAUSE, A), (A, N), (N, CLAUSE_END))
    assert steps(model.counts.phrase[A], *pairwise([EDGE, MODIFIER, MODIFIER, 2, 2, EDGE]))
    assert steps(model.counts.modifier[A], (EDGE, 0), (0, 4), (EDGE, 1), (1, 4))
    assert steps(model.counts.crossings, (A, 2, N, 0, 1))


def test_merged_roles_share_a_sub_model_and_save_parameters():
    apart, merged = random_model({}), random_model({"merge": ["P", "L"]})
    assert (merged.models.phrase[P] == merged.models.phrase[L]).all()
    assert (merged.models.modifier[P] == merged.models.modifier[L]).all()
    assert merged.models.phrase[T] == pytest.approx(apart.models.phrase[T])
    assert merged.parameters < apart.parameters


def test_dependency_values_of_a_two_by_two_table():
    pairs = np.array([[8, 2], [2, 8]])
    assert mutual_information(pairs) == pytest.approx(np.array([[1.6, 0.4], [0.4, 1.6]]))
    assert log_likelihood_ratio(pairs) == pytest.approx(16 * math.log(1.6) + 4 * math.log(0.4))
    assert top_terms(pairs, 9).tolist() == [[True, False], [False, True]]
    assert top_terms(np.diag([1, 9, 9]), 2).diagonal().tolist() == [False, True, True]


def test_many_clauses_decode_as_they_do_in_two_halves():
    model, rng = random_model(OPTIONS[-1]), np.random.default_rng(2)
    clauses = random_clauses(rng, rng.integers(1, 6, 700))
    evidence, half = rng.normal(size=(2, len(clauses.tags), S)), np.arange(350) % 2 == 0
    whole = model.decode(clauses, evidence)
    for part, words in map(clauses.select, (half, ~half)):
        assert (model.decode(part, evidence[:, words]).roles == whole.roles[words]).all()


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_copies_decode_alike(duplicate):
    model, clauses = random_model(OPTIONS[-1]), random_clauses(np.random.default_rng(3), [9, 7, 12])
    assert (duplicate(model).decode(clauses).roles == model.decode(clauses).roles).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"merge": ["A", "Pred"]}, "Cannot merge"),
        ({"merge": "AP"}, "Give a list"),
        ({"flatten": -1}, "0 or more"),
        ({"dependency": "word"}, "'observation' or 'state'"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(AtomicEventsError, match=message):
        HierarchicalHMM(**options)


def gold_docs(vocab):
    for sentence in SENTENCES * 5:
        record = {"text": "", "words": [], "tags": [], "spans": []}
        for role, phrase in (part.split(":") for part in sentence.split("|")):
            words, tags = zip(*(word.split("/") for word in phrase.split()), strict=True)
            start, record["text"] = len(record["text"]), record["text"] + "".join(words)
            record["words"] += words
            record["tags"] += tags
            if ROLE_IDS[role] != N:
                record["spans"].append({"role": role, "start": start, "end": len(record["text"])})
        record["clauses"] = [{"start": 0, "end": len(record["text"])}]
        yield doc_from_words(vocab, record), add_gold(doc_from_words(vocab, record), record)


def phrases(doc):
    return [(span.text, span.label_) for span in doc.spans["atomic_roles"]]


def test_the_tagger_learns_and_round_trips(tmp_path):
    nlp = spacy.blank("zh")
    tagger = nlp.add_pipe("atomic_event_tagger", config=CONFIG)
    nlp.initialize(lambda: [Example(*pair) for pair in gold_docs(nlp.vocab)])
    nlp.to_disk(tmp_path)
    from_bytes = spacy.blank("zh").add_pipe("atomic_event_tagger", config=CONFIG).from_bytes(tagger.to_bytes())
    for copied in (tagger, from_bytes, spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        for doc, gold in gold_docs(nlp.vocab):
            assert phrases(copied(doc)) == phrases(gold)


def test_it_has_no_bundled_weights():
    nlp = spacy.blank("zh")
    nlp.add_pipe("atomic_event_tagger", config=CONFIG)
    with pytest.raises(AtomicEventsError, match="Train the component"):
        nlp(next(gold_docs(nlp.vocab))[0])


def test_the_config_trains_a_pipeline(tmp_path):
    corpus = tmp_path / "gold.spacy"
    DocBin(docs=[gold for _, gold in gold_docs(spacy.blank("zh").vocab)]).to_disk(corpus)
    config = Path(__file__).parents[2] / "configs" / "hierarchical.cfg"
    train(config, tmp_path, overrides={"paths.train": str(corpus), "paths.dev": str(corpus)})
    nlp = spacy_atomic_events.load(tmp_path / "model-best")
    assert nlp.get_pipe("atomic_event_tagger").to_state()["roles"]["kind"] == "hierarchical"
    assert ("讨论", "Pred") in phrases(nlp("今天我们在学校讨论问题"))
    assert phrases(nlp("")) == []
