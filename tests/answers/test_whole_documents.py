"""From raw text, with the bundled model."""

import copy
import json
import random

import pytest

import spacy_atomic_events
from spacy_atomic_events.answers.dictionary import look_up
from spacy_atomic_events.answers.happened import add_happened
from spacy_atomic_events.answers.inheritance import add_inherited
from spacy_atomic_events.answers.names import add_names


def read(text, **options):
    (record,) = spacy_atomic_events.extract([text], **options)
    return record


def events(record, predicate=""):
    return [e for e in record["events"] + record.get("embedded_events", []) if predicate in e["predicate"]["text"]]


def phrases(event, role):
    return [a for a in event["arguments"] + event.get("inherited", []) if a["role"] == role]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("蓝海集团收购了星河科技。", True),
        ("蓝海集团否认收购了星河科技。", False),
        ("蓝海集团终止收购星河科技。", False),
        ("蓝海集团收购星河科技失败。", False),
        ("有传言称蓝海集团收购了星河科技。", None),
    ],
)
def test_only_a_done_deal_happened(text, expected):
    assert [event["happened"] for event in events(read(text), "收购")] == [expected]
    assert bool(events(read(text, happened=True), "收购")) is bool(expected)


@pytest.mark.parametrize("text", ["火灾未造成人员伤亡。", "火灾无人员伤亡。"])
def test_harm_that_there_was_not(text):
    assert {event["happened"] for event in events(read(text))} == {False}


def test_a_pronoun_has_its_name():
    (bought,) = events(read("陈明于2005年创办了远山科技。他在2012年收购了一家工厂。"), "收购")
    assert [(a["text"], a["names"]) for a in phrases(bought, "A")] == [("他", ["陈明"])]


def test_a_resume_keeps_its_subject():
    (served,) = events(read("周海，男，1965年生。曾任南方大学校长。"), "任")
    assert [a["names"] for a in served["inherited"] if a["role"] == "A"] == [["周海"]]


def test_a_list_is_split():
    (attended,) = events(read("张三、李四和王五参加了会议。"), "参加")
    assert [name for a in phrases(attended, "A") for name in a["names"]] == ["张三", "李四", "王五"]


def test_the_year_covers_the_deal():
    (bought,) = events(read("2016年，蓝海集团出资9亿元收购星河科技。"), "收购")
    assert [a["text"] for a in phrases(bought, "T")] == ["2016年"]


def test_one_company_has_one_name(corpora):
    """With or without its legal form, which a name keeps."""
    lines = [line for path in corpora.glob("fewfc/*.json") for line in path.read_text("utf-8").splitlines() if line]
    texts = sorted({text for line in lines if "中国天楹" in (text := json.loads(line)["content"])})
    agents = [a for record in spacy_atomic_events.extract(texts) for e in events(record) for a in phrases(e, "A")]
    names = {name for agent in agents for name in agent.get("names", ()) if "中国天楹" in name}
    assert {"中国天楹"} <= names <= {"中国天楹", "中国天楹股份有限公司"}
    assert any(agent["text"] in ("公司", "该公司") and agent.get("names") == ["中国天楹"] for agent in agents)


def test_the_stages_can_run_again():
    record = read("周海，男，1965年生。曾任校长。他表示，5日昆明发生火灾，3人死亡。蓝海集团否认收购了工厂。")
    results = []
    for _ in range(2):
        add_happened(record)
        add_names(record, [])
        add_inherited(record)
        results.append(copy.deepcopy(record))
    assert results[0] == results[1]


def test_the_dictionarys_classes_are_read_as_they_were_written():
    assert [look_up(word)[0] for word in ("鲁迅", "昆明", "国务院", "已经", "楹楹楹")] == [
        "person",
        "place",
        "body",
        "word",
        None,
    ]


def test_scraps_of_names_and_cues_keep_their_offsets():
    pieces = "他 她 公司 双方 该行 周海 ，男， 蓝海 有限公司 （ ） 以下简称 “ ” (600123) 、 和 等 · 马克 先生 *ST 公告"
    pieces += " 否认 收购 失败 传 涉嫌 的 。 ， 发生 火灾 死亡 5日 曾任 😀 昆明"
    rng = random.Random(0)
    texts = ["".join(rng.choices([*pieces.split(), " ", "\n"], k=rng.randint(1, 24))) for _ in range(400)]
    for record in spacy_atomic_events.extract(texts):
        for event in events(record):
            for argument in event["arguments"] + event.get("inherited", []):
                assert all(argument.get("names", ["absent"])) and argument.get("names") != []
                if earlier := argument.get("refers_to"):
                    assert record["text"][earlier["start"] : earlier["end"]] == earlier["text"]
                    assert earlier["start"] < argument["end"]
