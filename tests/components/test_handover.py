import gc
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

import spacy_atomic_events
from spacy_atomic_events.components import fresh, handover, memo
from spacy_atomic_events.encoder.runtime import TextEncoding
from spacy_atomic_events.text import reader

TEXT = "渡口的船夫昨天修好了缆绳，孩子们把行李搬上了甲板。雾散了，他们离开了小镇。"


@pytest.fixture(scope="module")
def nlp():
    return spacy_atomic_events.load()


@pytest.fixture
def encoded(monkeypatch):
    """How many units each layer has read."""
    monkeypatch.setattr(handover._last, "batch", None)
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
                handover._last.batch = None
                handover.waiting.take(doc)
            component(doc)
        return doc._.event_graph.to_dict()

    assert record(forget=False) == record(forget=True) != nlp(TEXT)._.event_graph.to_dict()


def test_a_document_longer_than_the_memo_is_encoded_once(nlp, encoded, monkeypatch):
    monkeypatch.setattr(memo, "MOST_BYTES", 1000)
    monkeypatch.setattr(reader, "PART_UNITS", 50)
    record = nlp(TEXT * 8)._.event_graph.to_dict()
    assert set(encoded.values()) == {units_in(nlp, TEXT * 8)}
    assert record == next(spacy_atomic_events.extract([TEXT * 8]))


def test_a_long_document_in_a_batch_is_encoded_once(nlp, encoded, monkeypatch):
    monkeypatch.setattr(memo, "MOST_BYTES", 30_000)
    for module in (reader, fresh):
        monkeypatch.setattr(module, "PART_UNITS", 24)
    texts = ["钟声响了。", TEXT[:25] * 12]
    records = [doc._.event_graph.to_dict() for doc in nlp.pipe(texts)]
    assert set(encoded.values()) == {units_in(nlp, *texts)}
    assert records == list(spacy_atomic_events.extract(texts))


def test_what_is_too_long_to_hold_gives_the_same_record(nlp, encoded, monkeypatch):
    monkeypatch.setattr(memo, "MOST_BYTES", 1000)
    monkeypatch.setattr(fresh, "_MOST_HELD", 30_000)
    monkeypatch.setattr(reader, "PART_UNITS", 50)
    record = nlp(TEXT * 8)._.event_graph.to_dict()
    assert encoded["_lower"] > units_in(nlp, TEXT * 8)
    assert record == next(spacy_atomic_events.extract([TEXT * 8]))


@pytest.mark.parametrize("other", ["", "。"])
def test_a_batch_is_encoded_once(nlp, encoded, other):
    texts = [TEXT[:25], other, TEXT[25:], "钟声响了。"]
    list(nlp.pipe(texts))
    assert set(encoded.values()) == {units_in(nlp, *texts)}


def test_a_doc_that_changed_is_still_encoded_once(nlp, encoded):
    doc = nlp.get_pipe("event_clause_splitter")(nlp.make_doc(TEXT))
    retag(doc)
    nlp.get_pipe("atomic_event_tagger")(doc)
    assert set(encoded.values()) == {units_in(nlp, TEXT)}


def test_the_spans_of_a_doc_that_the_caller_does_not_keep(nlp):
    assert nlp(TEXT).spans["atomic_roles"][0].text == nlp(TEXT)._.event_graph.to_dict()["spans"][0]["text"]


def test_threads_share_a_pipeline(nlp):
    texts, interval = [f"{number}天后，{TEXT}" for number in range(300)], sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            records = list(pool.map(lambda text: nlp(text)._.event_graph.to_dict(), texts))
    finally:
        sys.setswitchinterval(interval)
    assert records == list(spacy_atomic_events.extract(texts))
    assert gc.isenabled()


def test_nothing_outlives_a_doc_that_no_component_took(nlp):
    doc = nlp.make_doc(TEXT)
    left = weakref.ref(doc), weakref.ref(handover.waiting._new[doc])
    del doc
    gc.collect()
    assert [own() for own in left] == [None, None]


def test_docs_that_wait_long_are_read_again(nlp, encoded, monkeypatch):
    monkeypatch.setattr(memo, "MOST_BYTES", 30_000)
    texts = [f"第{number}天，{TEXT}" for number in "一二三四五六七八九十"]
    docs = list(nlp.pipe([nlp.make_doc(text) for text in texts]))
    assert encoded["_lower"] > units_in(nlp, *texts)
    assert [doc._.event_graph.to_dict() for doc in docs] == list(spacy_atomic_events.extract(texts))


def test_a_batch_of_long_and_short_texts_with_titles_and_names(monkeypatch):
    monkeypatch.setattr(reader, "PART_UNITS", 50)
    monkeypatch.setattr(fresh, "PART_UNITS", 70)
    texts = ["。", TEXT, "他读了《渡口》。" * 30, " ", "远走高飞开了分店。" + TEXT * 3, "钟声响了"]
    docs = spacy_atomic_events.load(dictionary=["远走高飞"]).pipe(texts)
    wanted = spacy_atomic_events.extract(texts, dictionary=["远走高飞"])
    assert [doc._.event_graph.to_dict() for doc in docs] == list(wanted)
