"""Roles and graph survive whatever spaCy does to a Doc, and weights whatever it does to a pipeline."""

import json
import multiprocessing
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc, DocBin

import spacy_atomic_events
from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.components.storage import write_record
from spacy_atomic_events.record.notation import record_of
from spacy_atomic_events.stored import weights

FIRST, SECOND = "经理说公司没有收购这家工厂。", "昨天工人们在车间修理机器。"


def annotation(doc):
    return doc._.event_graph.to_dict(), [token._.atomic_role for token in doc]


def spans(doc):
    return {key: [(span.start, span.end, span.label_) for span in group] for key, group in doc.spans.items()}


def holds(value, old):
    """Whether it is the old value, but for added fields."""
    if isinstance(old, dict):
        return all(holds(value[key], old[key]) for key in old)
    return len(value) == len(old) and all(map(holds, value, old)) if isinstance(old, list) else value == old


def linked(graph):
    return [
        (graph.events[link.source].predicate.text, graph.events[link.target].predicate.text) for link in graph.links
    ]


def through_doc_bin(doc):
    data = DocBin(docs=[doc], store_user_data=True).to_bytes()
    return next(DocBin().from_bytes(data).get_docs(spacy.blank("zh").vocab))


@pytest.mark.parametrize(
    "copy",
    [
        lambda doc: Doc(doc.vocab).from_bytes(doc.to_bytes()),
        through_doc_bin,
        lambda doc: pickle.loads(pickle.dumps(doc)),
        Doc.copy,
    ],
)
def test_copies_of_a_doc(nlp, copy):
    doc = nlp(FIRST + SECOND)
    assert len(doc._.event_graph.events) >= 3 and doc._.event_graph.links
    assert annotation(copy(doc)) == annotation(doc)
    assert spans(copy(doc)) == spans(doc)


def test_a_doc_s_record_is_that_of_extract():
    nlp, texts = (
        spacy_atomic_events.load(),
        [FIRST + SECOND, "", " \n", "王明昨天说，甲公司以三亿元收购了乙公司。 他没去。"],
    )
    nlp.add_pipe("event_role_extractor")
    docs = list(nlp.pipe(texts))
    for doc in docs:
        doc._.event_date = "2025-01-08"
    wanted = spacy_atomic_events.extract(texts, slots="acquisition", date="2025-01-08")
    assert [doc._.event_graph.to_dict() for doc in docs] == list(wanted)


def test_a_sentence_as_a_doc(nlp):
    for sentence in nlp(FIRST + SECOND).sents:
        assert annotation(sentence.as_doc(copy_user_data=True)) == annotation(nlp(sentence.text))


def test_a_slice_drops_what_lies_outside_it(nlp):
    doc = nlp(SECOND)
    verb = doc._.event_graph.events[-1].predicate
    record = doc[verb.start :].as_doc(copy_user_data=True)._.event_graph.to_dict()
    assert [(e["predicate"]["text"], [a["text"] for a in e["arguments"]]) for e in record["events"]] == [
        ("修理", ["机器"])
    ]
    assert record["clauses"] == [{"start": 0, "end": 5}]


def test_joined_docs(nlp):
    joined = Doc.from_docs([nlp(FIRST), nlp(SECOND)], ensure_whitespace=False)
    assert annotation(joined) == annotation(nlp(FIRST + SECOND))
    assert spans(joined) == spans(nlp(FIRST + SECOND))


def test_sentences_joined_in_another_order_bring_no_stray_events(nlp):
    first, second = (sentence.as_doc(copy_user_data=True) for sentence in nlp(FIRST + SECOND).sents)
    joined = Doc.from_docs([first, nlp("她笑着点了点头，然后就转身离开了。"), second], ensure_whitespace=False)
    assert annotation(joined) == annotation(nlp(joined.text))


def test_retokenising(nlp):
    doc = nlp(FIRST + SECOND)
    record = doc._.event_graph.to_dict()
    verb = next(token for token in doc if token.text == "修理")
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc.char_span(9, 13))
        retokenizer.split(verb, ["修", "理"], heads=[(verb, 0), (verb, 0)])
    assert doc._.event_graph.to_dict()["events"][-1]["predicate"] == record["events"][-1]["predicate"]
    assert doc._.event_graph.to_dict()["spans"] == record["spans"]
    roles = {token.text: token._.atomic_role for token in doc}
    assert (roles["这家工厂"], roles["修"], roles["理"]) == ("P", "Pred", "Pred")
    assert doc._.event_graph.events[-1].predicate.text == "修理"


def test_tagging_again_replaces_the_graph(nlp):
    doc = nlp(FIRST + SECOND)
    write_record(doc, record_of(doc.text, ["工厂|T=经理"]))
    doc[0]._.atomic_role = "L"
    assert doc._.event_graph.triples() == [("", "工厂", "")]
    assert annotation(nlp(doc)) == annotation(nlp(doc.text))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_two_processes(tmp_path, method):
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system cannot {method}")
    script = tmp_path / "run.py"
    script.write_text(
        f"""
import multiprocessing, spacy_atomic_events
if __name__ == "__main__":
    multiprocessing.set_start_method("{method}")
    nlp, texts = spacy_atomic_events.load(), [{FIRST!r}, {SECOND!r}] * 3
    def read(docs):
        return [(d._.event_graph.to_dict(), [t._.atomic_role for t in d], len(d.spans["atomic_roles"])) for d in docs]
    print(read(nlp.pipe(texts)) == read(nlp.pipe(texts, n_process=2, batch_size=2)))
""",
        "utf-8",
    )
    assert subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=200).stdout == "True\n"


@pytest.mark.parametrize("name", ["default", "paper"])
def test_a_saved_pipeline_gives_identical_output(tmp_path, name):
    nlp = spacy_atomic_events.load(name)
    nlp.to_disk(tmp_path)
    from_bytes = type(nlp).from_config(nlp.config).from_bytes(nlp.to_bytes())
    wanted = annotation(nlp(FIRST + SECOND))
    for copy in (spacy.load(tmp_path), spacy_atomic_events.load(tmp_path), from_bytes, pickle.loads(pickle.dumps(nlp))):
        assert annotation(copy(FIRST + SECOND)) == wanted
    assert next(spacy_atomic_events.extract([FIRST + SECOND], model=tmp_path)) == wanted[0]


def test_saved_weights_win_over_the_bundled_ones(paper_nlp):
    nlp = spacy_atomic_events.load()
    for name in nlp.pipe_names:
        nlp.get_pipe(name).from_bytes(paper_nlp.get_pipe(name).to_bytes())
    assert annotation(nlp(FIRST)) == annotation(paper_nlp(FIRST))


def test_a_truncated_or_newer_model_file(tmp_path, paper_nlp, monkeypatch):
    paper_nlp.to_disk(tmp_path)
    path = tmp_path / "atomic_event_tagger" / "model.npz"
    for damaged in (path.read_bytes()[:-500], b""):
        path.write_bytes(damaged)
        with pytest.raises(AtomicEventsError, match=r"model\.npz is truncated.*again"):
            spacy_atomic_events.load(tmp_path)
    with monkeypatch.context() as patch:
        patch.setattr(weights, "FORMAT_VERSION", 3)
        paper_nlp.get_pipe("atomic_event_tagger").to_disk(path.parent)
    with pytest.raises(AtomicEventsError, match="format version 3.*Upgrade"):
        spacy.load(tmp_path)


def test_a_doc_from_a_newer_release(nlp):
    doc = nlp(FIRST)
    doc.user_data["._.", "atomic_phrase:经", 0, 2] = [3, {"anything": "else"}]
    with pytest.raises(AtomicEventsError, match="format version 3.*Upgrade"):
        doc._.event_graph.to_dict()


def test_a_doc_bin_of_format_1_opens_whole(nlp):
    folder = Path(__file__).parent / "format_1"
    (doc,) = DocBin().from_disk(folder / "docs.spacy").get_docs(nlp.vocab)
    record, roles = json.loads((folder / "docs.json").read_text("utf-8"))
    assert holds(doc._.event_graph.to_dict(), record)
    assert [token._.atomic_role for token in doc] == roles
    for docs in ([doc, nlp(FIRST)], [nlp(FIRST), doc]):
        first, second, joined = (each._.event_graph for each in (*docs, Doc.from_docs(docs)))
        assert joined.triples() == first.triples() + second.triples()
        assert linked(joined) == linked(first) + linked(second)


def test_a_tagger_of_format_1_opens_whole():
    folder = Path(__file__).parent / "format_1"
    nlp = spacy.blank("zh")
    nlp.add_pipe("atomic_event_tagger").from_disk(folder / "tagger")
    wanted = json.loads((folder / "tagger.json").read_text("utf-8"))
    doc = nlp(Doc(nlp.vocab, wanted["words"], [False] * len(wanted["words"]), tags=wanted["tags"]))
    assert [token._.atomic_role for token in doc] == wanted["roles"]
