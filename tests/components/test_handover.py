import gc
import weakref

import pytest

import spacy_atomic_events
from spacy_atomic_events.components import handover, memo, segmenter
from spacy_atomic_events.encoder.runtime import TextEncoding
from spacy_atomic_events.text import reader

TEXT = "渡口的船夫昨天修好了缆绳，孩子们把行李搬上了甲板。雾散了，他们离开了小镇。"


@pytest.fixture(scope="module")
def nlp():
    return spacy_atomic_events.load()


@pytest.fixture
def encoded(monkeypatch):
    """How many units each layer has read."""
    monkeypatch.setattr(handover, "_last", {})
    monkeypatch.setattr(memo, "_memos", {level: memo._Memo() for level in memo._memos})
    units = {"_lower": 0, "_upper": 0}
    for name in units:
        real = getattr(TextEncoding, name)

        def counted(self, name=name, real=real):
            units[name] += len(self._passage.codes)
            return real(self)

        monkeypatch.setattr(TextEncoding, name, counted)
    return units


def units_in(nlp, *texts):
    return sum(len(nlp.tokenizer.text_model[0].read(text).codes) for text in texts)


def split(doc):
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[2], list(doc[2].text), [(doc[2], 1), doc[4]])


def join_sentences(doc):
    for token in doc[1:]:
        token.is_sent_start = False


def name_an_entity(doc):
    doc.set_ents([doc.char_span(7, 12, "WORK_OF_ART", alignment_mode="expand")])


def retag(doc):
    for token in doc:
        token.tag_ = "NN"


@pytest.mark.parametrize("change", [split, join_sentences, name_an_entity, retag])
@pytest.mark.parametrize("steps_before", [0, 1])
def test_a_doc_that_changed_is_read_again(change, steps_before):
    nlp = spacy_atomic_events.load("paper" if change is retag else "default")

    def record(forget):
        doc = nlp.make_doc(TEXT)
        for number, (_, component) in enumerate(nlp.pipeline):
            if number == steps_before:
                change(doc)
            if forget:
                handover._last.clear()
            component(doc)
        return doc._.event_graph.to_dict()

    assert record(forget=False) == record(forget=True) != nlp(TEXT)._.event_graph.to_dict()


def test_a_document_longer_than_the_memo_is_encoded_once(nlp, encoded, monkeypatch):
    monkeypatch.setattr(memo, "MOST_BYTES", 1000)
    monkeypatch.setattr(reader, "PART_UNITS", 50)
    record = nlp(TEXT * 8)._.event_graph.to_dict()
    assert set(encoded.values()) == {units_in(nlp, TEXT * 8)}
    assert record == next(spacy_atomic_events.extract([TEXT * 8]))


def test_what_is_too_long_to_hold_gives_the_same_record(nlp, encoded, monkeypatch):
    monkeypatch.setattr(memo, "MOST_BYTES", 1000)
    monkeypatch.setattr(segmenter, "_MOST_HELD", 30_000)
    monkeypatch.setattr(reader, "PART_UNITS", 50)
    record = nlp(TEXT * 8)._.event_graph.to_dict()
    assert encoded["_lower"] > units_in(nlp, TEXT * 8)
    assert record == next(spacy_atomic_events.extract([TEXT * 8]))


def test_a_batch_is_encoded_once(nlp, encoded):
    texts = [TEXT[:25], "", TEXT[25:], "钟声响了。"]
    list(nlp.pipe(texts))
    assert set(encoded.values()) == {units_in(nlp, *texts)}


def test_a_doc_that_changed_is_still_encoded_once(nlp, encoded):
    doc = nlp.get_pipe("event_clause_splitter")(nlp.make_doc(TEXT))
    retag(doc)
    nlp.get_pipe("atomic_event_tagger")(doc)
    assert set(encoded.values()) == {units_in(nlp, TEXT)}


def test_the_spans_of_a_doc_that_the_caller_does_not_keep(nlp):
    assert nlp(TEXT).spans["atomic_roles"][0].text == nlp(TEXT)._.event_graph.to_dict()["spans"][0]["text"]


def test_nothing_outlives_a_doc_that_no_component_took(nlp):
    doc = weakref.ref(nlp.make_doc(TEXT))
    gc.collect()
    assert doc() is None
    assert not handover._last
