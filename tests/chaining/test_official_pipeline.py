"""Our components inside spaCy's own zh_core_web_sm."""

import os
import re
import runpy
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
import spacy
from spacy.cli.package import package
from spacy.pipeline.functions import merge_entities
from spacy.tokens import Doc, DocBin

from spacy_atomic_events import extract
from spacy_atomic_events.record.event_scoring import score_events
from spacy_atomic_events.record.notation import read_notation
from spacy_atomic_events.training.evaluation import records_of

pytest.importorskip("zh_core_web_sm", reason="needs spaCy's zh_core_web_sm")

ROOT = Path(__file__).parents[2]
OURS = ["event_clause_splitter", "atomic_event_tagger"]
THEIR_ANNOTATION = ["ORTH", "TAG", "POS", "HEAD", "DEP", "ENT_IOB", "ENT_TYPE", "SENT_START"]
NEWS = [line[2:] for line in (ROOT / "data/labels/written-news.txt").read_text("utf-8").split("\n") if line[:1] == "@"]
ODD = ["2021年5月3日，两名工程师在上海修好了机器。 他们昨天  回到北京。", "", " ", "好", "Hello world 😀", "他\n\n走了"]
TEXTS = ODD + [NEWS[i] + NEWS[i + 1] for i in range(0, 40, 2)]


@pytest.fixture(scope="module")
def official():
    return spacy.load("zh_core_web_sm")


@contextmanager
def adding(nlp, *names, **place):
    for name in names:
        nlp.add_pipe(name, **place)
    try:
        yield nlp
    finally:
        for name in names:
            nlp.remove_pipe(name)


@pytest.fixture(scope="module")
def runs(official):
    docs = {"without": list(official.pipe(TEXTS))}
    for order, place in (("last", {}), ("before ner", {"before": "ner"}), ("before parser", {"before": "parser"})):
        with adding(official, *OURS, **place):
            docs[order] = list(official.pipe(TEXTS))
    return docs


@pytest.fixture(params=["last", "before ner", "before parser"])
def docs(request, runs):
    return [doc.copy() for doc in runs[request.param]]


def arguments(docs):
    return [argument for doc in docs for event in doc._.event_graph.events for argument in event.arguments]


def spans_of(doc):
    return {key: [(span.text, span.label_) for span in group] for key, group in doc.spans.items()}


def copies(doc):
    yield doc.copy()
    yield Doc(doc.vocab).from_bytes(doc.to_bytes())
    yield from DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(doc.vocab)
    yield Doc(doc.vocab).from_json(doc.to_json(underscore=["event_data"]))


def merge_pairs(doc):
    with doc.retokenize() as retokenizer:
        for i in range(0, len(doc) - 1, 3):
            retokenizer.merge(doc[i : i + 2])
    return doc


def split_words(doc):
    with doc.retokenize() as retokenizer:
        for token in (token for token in doc if len(token) > 2):
            retokenizer.split(token, [token.text[:1], token.text[1:]], [(token, 1), (token, 1)])
    return doc


def test_their_annotation_is_undisturbed(runs, docs):
    for alone, chained in zip(runs["without"], docs, strict=True):
        assert chained.to_array(THEIR_ANNOTATION).tolist() == alone.to_array(THEIR_ANNOTATION).tolist()


def test_arguments_list_their_entities_and_take_their_heads_from_the_parse(docs):
    found, governed = arguments(docs), 0
    assert sum(bool(argument.entities) for argument in found) > 10
    for argument in found:
        span = argument.span
        assert set(argument.entities) <= set(span.ents) and span.start <= argument.head.i < span.end
        tops = [token for token in span if token.head == token or not span.start <= token.head.i < span.end]
        if len(span) > 1 and len(tops) == 1 and tops[0].pos_ in ("NOUN", "PROPN") and tops[0].dep_ in ("nsubj", "dobj"):
            assert argument.head == tops[0]
            governed += 1
    assert governed > 5


def test_last_in_the_pipeline_no_phrase_cuts_an_entity_or_a_sentence(runs):
    for doc in runs["last"]:
        for span in doc.spans["atomic_roles"]:
            assert not any(token.is_sent_start for token in span[1:])
            for entity in (entity for entity in doc.ents if len(list(entity.sents)) == 1):
                assert not any(entity.start < edge < entity.end for edge in (span.start, span.end))


@pytest.mark.parametrize("retokenise", [merge_entities, merge_pairs, split_words])
def test_after_retokenising_the_graph_keeps_its_characters_in_every_copy(docs, retokenise):
    changed = 0
    for doc in docs[:14]:
        phrases, triples, size = doc._.event_graph.to_dict()["spans"], doc._.event_graph.triples(), len(doc)
        changed += len(retokenise(doc)) != size
        wanted = [doc.char_span(own["start"], own["end"], own["role"], alignment_mode="expand") for own in phrases]
        for copy in (doc, *copies(doc)):
            assert spans_of(copy)["atomic_roles"] == [(span.text, span.label_) for span in wanted]
            assert copy._.event_graph.triples() == triples
    assert changed > 5


def test_the_tagger_runs_on_merged_entities(official):
    with adding(official, "merge_entities", *OURS):
        doc = official("2024年3月5日，中国人民银行在北京发布了报告，记者随后采访了行长。")
    assert ("中国人民银行", "发布", "报告") in doc._.event_graph.triples()
    assert all(spans_of(copy) == spans_of(doc) for copy in copies(doc))


@pytest.mark.parametrize("place", [{"before": "ner"}, {"last": True}])
def test_a_rulers_name_is_listed_whether_it_comes_before_the_tagger_or_after(official, place):
    with adding(official, *OURS), adding(official, "entity_ruler", config={"overwrite_ents": True}, **place):
        official.get_pipe("entity_ruler").add_patterns([{"label": "MAKER", "pattern": "远方科技"}])
        agent = arguments([official("远方科技的经理购买了设备。")])[0]
    assert (agent.role, [(own.text, own.label_) for own in agent.entities]) == ("A", [("远方科技", "MAKER")])


def test_a_word_that_holds_two_phrases_loses_no_event(official):
    with adding(official, *OURS):
        doc = official("昨天，经理派小王去了上海。")
    assert "经理派" in [token.text for token in doc]
    assert ("经理", "派", "小王") in doc._.event_graph.triples()


@pytest.mark.parametrize(
    "heading", ["北 京 市 人 民 政 府 办 公 厅", "关\u3000于\u3000开\u3000展\u3000安\u3000全\u3000检\u3000查"]
)
def test_a_spaced_out_heading_ends_no_run(official, heading):
    with adding(official, *OURS):
        docs = list(official.pipe([heading, "工人修好了机器。"]))
    assert [record["text"] for record in records_of(docs)] == [heading, "工人修好了机器。"]
    assert docs[1]._.event_graph.events


@pytest.mark.parametrize("space", [" ", "  ", "\u3000"])
def test_a_space_parts_two_clauses(official, space):
    with adding(official, *OURS):
        doc = official(f"警方抓获嫌疑人{space}学校发布通知")
    assert doc._.event_graph.triples() == [("警方", "抓获", "嫌疑人"), ("学校", "发布", "通知")]


def test_two_processes(official, runs):
    with adding(official, *OURS):
        docs = list(official.pipe(TEXTS[:10], n_process=2, batch_size=5))
    assert records_of(docs) == records_of(runs["last"][:10])
    assert list(map(spans_of, docs)) == list(map(spans_of, runs["last"][:10]))


def test_analyze_pipes_finds_no_problem(official):
    with adding(official, *OURS):
        assert not any(official.analyze_pipes()["problems"].values())


def test_the_pos_tagger_keeps_a_parse_and_its_sentences(official, runs):
    columns, tagger = ["HEAD", "DEP", "SENT_START", "ENT_IOB", "ENT_TYPE"], official.create_pipe("atomic_pos_tagger")
    for doc in runs["without"]:
        assert tagger(doc.copy()).to_array(columns).tolist() == doc.to_array(columns).tolist()


def test_saved_it_serves_extract_and_packaged_it_installs_and_loads(official, runs, tmp_path):
    with adding(official, *OURS):
        official.to_disk(tmp_path / "saved")
    assert list(extract(TEXTS[:8], model=tmp_path / "saved")) == records_of(runs["last"][:8])
    package(tmp_path / "saved", tmp_path, name="with_events", version="1.0", create_sdist=False)
    [source] = tmp_path.glob("zh_with_events-*")
    assert "spacy-atomic-events" in (source / "meta.json").read_text("utf-8").replace("_", "-")
    install = ["-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation", "--target", "site", source]
    subprocess.run([sys.executable, *install], cwd=tmp_path, check=True)
    code = f"import spacy; print(ascii(spacy.load('zh_with_events')({TEXTS[0]!a})._.event_graph.triples()))"
    path = os.pathsep.join(["site", os.environ.get("PYTHONPATH", "")])
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=os.environ | {"PYTHONPATH": path})
    assert printed.decode().strip() == ascii(runs["last"][0]._.event_graph.triples())


def test_on_its_words_arguments_score_within_two_of_ours(official):
    if not (folder := os.environ.get("ATOMIC_EVENTS_DEV")):
        pytest.skip("needs the labelled development sentences: set ATOMIC_EVENTS_DEV to their folder")
    gold = [record for path in sorted(Path(folder).glob("*.txt")) for record in read_notation(path)]
    texts = [record["text"] for record in gold]
    with adding(official, *OURS):
        docs = list(official.pipe(texts))
    ours, theirs = (
        score_events(gold, own, ["argument"])["argument"]["f"] for own in (list(extract(texts)), records_of(docs))
    )
    assert theirs >= ours - 2
    assert all(map(runpy.run_path(str(ROOT / "benchmarks/chaining.py"))["survives"], docs[::10]))


def test_the_docs_example(official, monkeypatch, capsys):
    page = (ROOT / "docs/pipelines.md").read_text("utf-8")
    [(code, printed)] = re.findall(r"```python\n(import spacy\n.*?)```\s*```text\n(.*?)```", page, re.S)
    monkeypatch.setattr(spacy, "load", {"zh_core_web_sm": official}.get)
    try:
        exec(code, {})
    finally:
        official.remove_pipe("atomic_event_tagger")
    assert capsys.readouterr().out == printed
