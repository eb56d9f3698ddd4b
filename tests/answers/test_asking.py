import pytest

from spacy_atomic_events.answers.selecting import keep_events
from spacy_atomic_events.answers.timeline import timeline
from spacy_atomic_events.errors import AtomicEventsError


@pytest.fixture
def record(answered):
    text = "陈明，男，汉族。2012年加入ABC公司。昆明一家工厂否认裁员。陈明辞职了。2005年他表示卖了房子。"
    record = answered(
        text,
        "加入|T=2012年|P=ABC公司",
        "否认|A=昆明一家工厂|content>裁员",
        "裁员|A=昆明一家工厂",
        "辞职|A=。{陈明}",
        "表示|T=2005年|A=他|content>卖",
        "卖|A=他|P=房子",
    )
    for event in record["events"]:
        for argument in event["arguments"]:
            if argument["role"] == "T":
                argument["time"] = {"from": f"{argument['text'][:4]}-01-01", "to": f"{argument['text'][:4]}-12-31"}
    return record


def predicates(record):
    return " ".join(event["predicate"]["text"] for event in record["events"])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "加入 否认 裁员 辞职 表示 卖"),
        ({"about": "陈明"}, "加入 辞职 表示 卖"),
        ({"about": "陳明"}, "加入 辞职 表示 卖"),
        ({"about": "ａｂｃ 公司"}, "加入"),
        ({"about": "昆明"}, "否认 裁员"),
        ({"about": "昆明", "happened": True}, "否认"),
        ({"about": "大理"}, ""),
    ],
)
def test_filters(record, options, expected):
    keep_events(record, **options)
    assert predicates(record) == expected


def test_links_and_frames_follow_their_events(record):
    slots = [{"role": "buyer", "start": 0, "end": 2, "text": "陈明"}]
    record["frames"] = [{"event": event, "slots": slots} for event in (2, 5, None)]
    keep_events(record, about="陈明")
    assert record["links"] == [{"type": "content", "source": 2, "target": 3}]
    assert [frame["event"] for frame in record["frames"]] == [3, None]
    keep_events(record, happened=True)
    assert [frame["event"] for frame in record["frames"]] == [3]


def test_a_record_stored_without_happened_is_filtered(record):
    for event in record["events"]:
        del event["happened"]
    keep_events(record, happened=True)
    assert "裁员" not in predicates(record) and "否认" in predicates(record)


@pytest.mark.parametrize("about", ["", " ", ["陈明"]])
def test_nothing_to_look_for_is_refused(record, about):
    with pytest.raises(AtomicEventsError, match="name or a word"):
        keep_events(record, about=about)


def test_a_timeline_is_in_order_and_leads_back(record, answered):
    rows = timeline(iter([answered("下雨了。", "下雨"), {**record, "meta": {"file": "a.txt"}}]), about="陈明")
    assert [(row["from"], row["agents"], row["predicate"]) for row in rows] == [
        ("2005-01-01", ["陈明"], "表示"),
        ("2012-01-01", ["陈明"], "加入"),
    ]
    assert (rows[1]["document"], rows[1]["meta"]) == (1, {"file": "a.txt"})
    assert rows[1]["sentence"] == "2012年加入ABC公司。"
    assert timeline([record], about="昆明") == []


def test_a_duration_is_no_date_and_an_open_beginning_sorts_by_its_end(record):
    joined, said = record["events"][0], record["events"][4]
    joined["arguments"][0]["time"] = {"from": None, "to": "2001-12-31"}
    assert [row["predicate"] for row in timeline([record])] == ["加入", "表示"]
    said["arguments"][0]["time"] = {"duration": "P3D"}
    assert [row["predicate"] for row in timeline([record])] == ["加入"]


def test_a_timeline_of_texts_is_refused():
    with pytest.raises(AtomicEventsError, match="extract"):
        timeline(["陈明辞职了。"])
