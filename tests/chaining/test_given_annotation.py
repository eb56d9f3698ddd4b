"""Entities and parses written by hand, so that each case is exactly the one meant."""

import re
from pathlib import Path

import pytest
from spacy.tokens import Doc, Span

from spacy_atomic_events.components.examples import add_gold

WORDS = "昨天/NT 下午/NT ，/PU 远方/NR 科技/NN 的/DEG 两/CD 名/M 工程师/NN 在/P 上海/NR 修好/VV 了/AS 机器/NN 。/PU"


@pytest.fixture(params=["nlp", "paper_nlp"])
def pipeline(request):
    return request.getfixturevalue(request.param)


def tagged(nlp, line, **annotation):
    words, tags = zip(*(pair.split("/") for pair in line.split()), strict=True)
    return Doc(nlp.vocab, list(words), [False] * len(words), tags=list(tags), **annotation)


def with_phrase(nlp, line, **annotation):
    """The graph's one argument, where all words before the last are the agent of the last."""
    doc = tagged(nlp, line, **annotation)
    agent, verb = {"role": "A", "start": 0, "end": doc[-1].idx}, {"start": doc[-1].idx, "end": len(doc.text)}
    events = [{"predicate": verb, "arguments": [agent]}]
    add_gold(doc, {"text": doc.text, "spans": [agent, {"role": "Pred", **verb}], "events": events})
    return doc._.event_graph.events[0].arguments[0]


def test_no_phrase_or_clause_cuts_an_entity_wherever_it_lies(pipeline):
    size = len(WORDS.split()) - 1
    docs = []
    for start, end in ((start, start + n) for n in (2, 3, 5) for start in range(size - n + 1)):
        docs.append(doc := tagged(pipeline, WORDS))
        doc.ents = [Span(doc, start, end, "WORK_OF_ART")]
    for doc in pipeline.pipe(docs):
        [entity] = doc.ents
        edges = {edge for key in ("atomic_roles", "event_clauses") for s in doc.spans[key] for edge in (s.start, s.end)}
        assert edges.isdisjoint(range(entity.start + 1, entity.end)), entity
        assert len({token._.atomic_role for token in entity}) == 1


def test_a_title_with_punctuation_stays_in_one_sentence_and_clause(pipeline):
    doc = tagged(pipeline, "我们/PN 看/VV 了/AS 你/PN 好/VA ，/PU 再见/VV ！/PU 夏天/NN 这/DT 部/M 电影/NN 。/PU")
    doc.ents = [Span(doc, 3, 9, "WORK_OF_ART")]
    assert any(clause.start <= 3 and clause.end >= 9 for clause in pipeline(doc).spans["event_clauses"])


def test_an_argument_lists_the_entities_inside_it(nlp):
    line = "远方/NR 科技/NN 和/CC 李明/NR 签约/VV"
    argument = with_phrase(nlp, line, ents=["B-ORG", "I-ORG", "O", "B-PERSON", "B-EVENT"])
    assert [(entity.text, entity.label_) for entity in argument.entities] == [("远方科技", "ORG"), ("李明", "PERSON")]
    assert with_phrase(nlp, line).entities == ()


@pytest.mark.parametrize(("label", "role"), [("DATE", "T"), ("TIME", "T"), ("GPE", "L"), ("LOC", "L"), ("FAC", "L")])
def test_dates_and_places_inform_the_roles(paper_nlp, label, role):
    """Each word of a sentence in turn, under each tag, is called an entity: some change, and only to its role."""
    docs = {name: [] for name in ("PRODUCT", label)}
    for name, own in docs.items():
        for i in range(len(WORDS.split()) - 1):
            for tag in ("NN", "NR", "NT", "LC", "M"):
                own.append(doc := tagged(paper_nlp, WORDS))
                doc[i].tag_, doc.ents = tag, [Span(doc, i, i + 1, name)]
    before, after = ([doc.ents[0][0]._.atomic_role for doc in paper_nlp.pipe(own)] for own in docs.values())
    assert {new for old, new in zip(before, after, strict=True) if old != new} == {role}


@pytest.mark.parametrize(
    ("line", "heads", "deps", "head"),
    [
        # Universal Dependencies: the first conjunct and the first of an apposition govern.
        ("老师/NN 和/CC 学生/NN 来/VV", [3, 2, 0, 3], "nsubj cc conj ROOT", "老师"),
        ("经理/NN 李明/NR 来/VV", [2, 0, 2], "nsubj appos ROOT", "经理"),
        ("三/CD 个/M 来/VV", [2, 0, 2], "nsubj clf ROOT", "三"),
        ("桌子/NN 上/LC 有/VE", [2, 0, 2], "obl case ROOT", "桌子"),
        # Stanford's, as in spaCy's official pipelines: the last conjunct governs.
        ("老师/NN 和/CC 学生/NN 等/ETC 来/VV", [2, 2, 4, 2, 4], "conj cc nsubj etc ROOT", "学生"),
        ("三/CD 个/M 来/VV", [2, 0, 2], "nsubj mark:clf ROOT", "三"),
        ("他/PN 的/DEG 朋友/NN 来/VV", [2, 0, 3, 3], "nmod:assmod case nsubj ROOT", "朋友"),
        # A localiser that governs its noun, and a word that hangs from a function word.
        ("桌子/NN 上/LC 有/VE", [1, 2, 2], "dep nmod ROOT", "桌子"),
        ("客人/NN 这/DT 三/CD 来/VV", [3, 0, 1, 3], "nsubj det nummod ROOT", "客人"),
        # A parse that does not keep the phrase together.
        ("公司/NN 经理/NN 来/VV", [2, 2, 2], "nmod:topic nsubj ROOT", "经理"),
    ],
)
def test_the_head_is_the_parses(nlp, line, heads, deps, head):
    assert with_phrase(nlp, line, heads=heads, deps=deps.split()).head.text == head


def test_without_a_parse_an_argument_still_has_a_head(pipeline):
    doc = pipeline(tagged(pipeline, "公司/NN 的/DEG 经理/NN 买/VV 了/AS 电脑/NN 等/ETC 。/PU"))
    assert [argument.head.text for argument in doc._.event_graph.events[0].arguments] == ["经理", "电脑"]


def test_given_sentence_boundaries_are_kept_and_obeyed(pipeline):
    starts = [True, False, False, True, False, False]
    doc = pipeline(tagged(pipeline, "他/PN 买/VV 书/NN 我/PN 买/VV 笔/NN", sent_starts=starts))
    assert [token.is_sent_start for token in doc] == starts
    assert [clause.text for clause in doc.spans["event_clauses"]] == ["他买书", "我买笔"]
    assert all(own.span.sent == event.predicate.sent for event in doc._.event_graph.events for own in event.arguments)


def test_the_docs_example(capsys):
    page = (Path(__file__).parents[2] / "docs/pipelines.md").read_text("utf-8")
    [(code, printed)] = re.findall(r"```python\n(import spacy_atomic_events\n.*?)```\s*```text\n(.*?)```", page, re.S)
    exec(code, {})
    assert capsys.readouterr().out == printed
