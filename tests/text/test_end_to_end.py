"""Messy text through the bundled model: `extract` and the Doc give the events of its tidy form."""

import pytest

import spacy_atomic_events
from spacy_atomic_events import extract
from spacy_atomic_events.text.plain import plain_text

DENIAL = "甲公司没有收购乙公司。"
TWO = "警方抓获嫌疑人，学校发布通知"
# The messy text, its tidy form, and a predicate that it must have, with whether it is negated and an argument.
CASES = [
    *((TWO.replace("，", gap), TWO, ("抓获", False, "P", "嫌疑人")) for gap in " \u3000\t"),
    ("我没去北京 他去了上海", "我没去北京，他去了上海", ("去", False, "A", "他")),
    ("他 昨 天 没 有 参 加 会 议 。", "他昨天没有参加会议。", ("参加", True, "P", "会议")),
    ("甲公司并未\n收购乙公司。", "甲公司并未收购乙公司。", ("收购", True, "P", "乙公司")),
    (
        "公告显示，甲公司没有\r\n收购乙公司，并计划明年\r\n出售两家工厂。\r\n",
        "公告显示，甲公司没有收购乙公司，并计划明年出售两家工厂。",
        ("收购", True, "P", "乙公司"),
    ),
    ("甲公司没有<em>收购</em>乙公司。", DENIAL, ("收购", True, "P", "乙公司")),
    ("甲公司**没有**收购乙公司。", DENIAL, ("收购", True, "A", "甲公司")),
    ("市长视察了工厂<br/>工人提出了建议", "市长视察了工厂。工人提出了建议", ("视察", False, "P", "工厂")),
    ("公司收购了工厂[1]。", "公司收购了工厂。", ("收购", False, "P", "工厂")),
    ("我吃了火锅[吃瓜]", "我吃了火锅", ("吃", False, "P", "火锅")),
    ("#城市新闻#市长昨天视察了工厂", "市长昨天视察了工厂", ("视察", False, "A", "市长")),
    ("回复@小明:我昨天去了北京//@小红:他没去上海", "我昨天去了北京。他没去上海", ("去", True, "A", "他")),
    ("公司发布了新产品 http://example.com/a?id=1", "公司发布了新产品", ("发布", False, "P", "新产品")),
    ("市\u2ed3会\u2ec5了工人。", "市长会见了工人。", ("会见", False, "A", "市长")),
    ("他去了北京．她去了上海．", "他去了北京。她去了上海。", ("去", False, "A", "她")),
]


@pytest.fixture(scope="module")
def nlp():
    return spacy_atomic_events.load()


def facts(record):
    return [
        (plain_text(event["predicate"]["text"]), event["negated"], argument["role"], plain_text(argument["text"]))
        for event in record["events"]
        for argument in event["arguments"]
    ]


@pytest.mark.parametrize(("messy", "tidy", "fact"), CASES)
def test_messy_text_gives_the_events_of_its_tidy_form(nlp, messy, tidy, fact):
    record, expected = extract([messy, tidy])
    assert facts(record) == facts(expected) and fact in facts(record)
    assert len(record["events"]) == len(expected["events"])
    assert len(record["sentences"]) == len(expected["sentences"])
    assert all(messy[span["start"] : span["end"]] == span["text"] for span in record["spans"])
    doc = nlp(messy)
    assert doc.text == messy and doc._.event_graph.to_dict()["events"] == record["events"]


def test_triples_have_no_spaces(nlp):
    assert ("他", "参加", "会议") in [
        tuple(triple[:3]) for triple in nlp("他 参 加 了 会 议 。")._.event_graph.triples()
    ]


@pytest.mark.parametrize(
    ("text", "role", "phrase"),
    [
        ("我打开了 http://example.com/a", "P", "http://example.com/a"),
        ("@小明 去了北京", "A", "@小明"),
        ("他昨天看了《我不是医生》。", "P", "《我不是医生》"),
        ("《他没有回家》获得了大奖。", "A", "《他没有回家》"),
    ],
)
def test_a_link_a_name_or_a_title_is_one_argument(text, role, phrase):
    (record,) = extract([text])
    assert len(record["events"]) == 1 and not record["embedded_events"]
    assert (False, role, phrase) in [fact[1:] for fact in facts(record)]


@pytest.mark.parametrize(("name", "rest"), [("饿了么", "收购了一家配送公司。"), ("会畅通讯", "收购了工厂。")])
def test_a_name_from_a_dictionary_or_an_entity_ruler_is_the_agent(name, rest):
    ruled = spacy_atomic_events.load()
    ruled.add_pipe("entity_ruler", first=True).add_patterns([{"label": "ORG", "pattern": name}])
    pipelines = ruled, spacy_atomic_events.load(dictionary=[name])
    records = [
        *extract([name + rest], dictionary=[name]),
        *(nlp(name + rest)._.event_graph.to_dict() for nlp in pipelines),
    ]
    for record in records:
        assert ("收购", False, "A", name) in facts(record)
        assert [event["modality"] for event in record["events"]] == ["asserted"]
