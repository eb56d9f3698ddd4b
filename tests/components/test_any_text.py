"""Whatever the text, it comes back unchanged, and every offset slices to its own text."""

import pytest
import spacy
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_atomic_events import extract

PIECES = [
    *"，。！？“”\"'《》.…、：  \n\t\r\u3000\u200b\ufeff\0😀𠀀a1",
    "他",
    "没有",
    "收购",
    "公司",
    "在北京",
    "昨天",
    "如果",
    "说",
]
texts = st.one_of(st.text(), st.lists(st.sampled_from([*PIECES, "http://a.cn/b", "3.5"]), max_size=40).map("".join))
examples = settings(max_examples=250, deadline=None, database=None)


def check(record, text):
    assert record["text"] == text
    arguments = [argument for event in record["events"] for argument in event["arguments"]]
    predicates = [event["predicate"] for event in record["events"]]
    for part in record["spans"] + predicates + arguments + [argument["head"] for argument in arguments]:
        assert text[part["start"] : part["end"]] == part["text"] != ""
    for key in ("spans", "clauses"):
        offsets = [part[end] for part in record[key] for end in ("start", "end")]
        assert offsets == sorted(offsets) and all(0 <= offset <= len(text) for offset in offsets)
    assert all(0 <= part["confidence"] <= 1 for part in record["events"] + arguments)
    assert all(0 <= link[end] < len(predicates) for link in record["links"] for end in ("source", "target"))


@pytest.mark.parametrize("name", ["default", "paper"])
@seed(0)
@examples
@given(text=texts)
def test_docs_and_records_agree(nlp, paper_nlp, name, text):
    doc = (nlp if name == "default" else paper_nlp)(text)
    record = doc._.event_graph.to_dict()
    assert doc.text == text
    check(record, text)
    assert [span.text for span in doc.spans["atomic_roles"]] == [span["text"] for span in record["spans"]]
    assert list(extract([text], model=name)) == [record]


@pytest.fixture(scope="module")
def foreign():
    nlp = spacy.blank("zh")
    nlp.add_pipe("atomic_pos_tagger")
    nlp.add_pipe("atomic_event_tagger")
    return nlp


@seed(0)
@examples
@given(words=st.lists(texts.filter(bool), max_size=6))
def test_any_tokens(foreign, words):
    doc = foreign(Doc(foreign.vocab, [*words, "回家"], [False] * (len(words) + 1)))
    check(doc._.event_graph.to_dict(), "".join(words) + "回家")


@pytest.mark.parametrize(
    "text", ["", " ", "\n\u3000", "。", "😀😀", "走", "We met in New York.", "说" * 3000, "1" * 3000]
)
def test_texts_with_little_in_them(nlp, text):
    doc = nlp(text)
    check(doc._.event_graph.to_dict(), text)
    assert all(token._.atomic_role == "N" for token in doc if token.is_space)


def test_a_long_document_gives_what_its_sentences_give(nlp):
    sentence = "工人们昨天修好了桥，村民又能进城了。"
    record = nlp(sentence * 600)._.event_graph.to_dict()
    alone = nlp(sentence)._.event_graph.to_dict()
    assert [span["text"] for span in record["spans"]] == [span["text"] for span in alone["spans"]] * 600
    assert record == next(extract([sentence * 600]))
