import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_atomic_events import AtomicEventsError

# Three clauses, cut at some marks and not at others.
WORDS = "今年 ， 厂里 添 了 设备 ， 产量 ， 还有 质量 ， 都 提高 了 ， 大家 很 高兴 。".split()  # noqa: SIM905
TAGS = "NT PU NN VV AS NN PU NN PU CC NN PU AD VV AS PU PN AD VA PU".split()  # noqa: SIM905


def splitter(**config):
    nlp = spacy.blank("zh")
    return nlp, nlp.add_pipe("event_clause_splitter", config={"weights": "paper", **config})


def example(nlp, cuts, words=WORDS, tags=TAGS):
    blank, gold = (Doc(nlp.vocab, words, [False] * len(words), tags=tags) for _ in range(2))
    gold.spans["event_clauses"] = [gold[start:end] for start, end in zip([0, *cuts], [*cuts, len(words)], strict=True)]
    return Example(blank, gold)


def cuts_of(doc):
    return [span.start for span in doc.spans["event_clauses"]][1:]


def test_a_mark_after_a_time_ends_no_clause(nlp):
    doc = nlp("去年冬天，村里修了一条路，孩子们上学方便多了。他们很高兴。")
    wanted = ["去年冬天，村里修了一条路，", "孩子们上学方便多了。", "他们很高兴。"]
    assert [span.text for span in doc.spans["event_clauses"]] == wanted


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("cuts", [[7, 16], [2, 9]])
def test_it_overfits_and_round_trips(tmp_path, order, cuts):
    nlp, component = splitter()
    component.initialize(lambda: [example(nlp, cuts)] * 5, order=order, c=1.0)
    nlp.to_disk(tmp_path)
    other, from_bytes = splitter()
    from_bytes.from_bytes(component.to_bytes())
    for copy in (nlp, spacy.load(tmp_path), other):
        assert cuts_of(copy(example(copy, cuts).predicted)) == cuts
    assert nlp.evaluate([example(nlp, cuts)])["spans_event_clauses_f"] == 1


@pytest.mark.parametrize(
    ("words", "tags", "kept"),
    [
        ("他 唱 了 “ 风 来 ， 雨 来 ” 这 首 歌", "PN VV AS PU NN VV PU NN VV PU DT M NN", False),
        ("他 说 ： “ 风 来 ， 雨 来 ！ ”", "PN VV PU PU NN VV PU NN VV PU PU", True),
    ],
)
def test_a_quotation_is_cut_only_if_it_is_a_sentence(words, tags, kept):
    for rules in (False, True):
        nlp, component = splitter(quotation_rules=rules)
        own = example(nlp, [7], words.split(), tags.split())
        component.initialize(lambda own=own: [own] * 5, c=1.0)
        assert cuts_of(nlp(own.predicted)) == ([7] if kept or not rules else [])


def test_training_counts_the_boundaries_that_it_cannot_learn():
    nlp, component = splitter()
    with pytest.warns(UserWarning, match="skipped 2 clause boundaries"):
        component.initialize(lambda: [example(nlp, [4, 7, 13])])
    with pytest.raises(AtomicEventsError, match="order to 1, 2 or 3"):
        component.initialize(lambda: [example(nlp, [7])], order=4)
