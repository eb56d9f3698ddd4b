"""Times in a text, on records that no model made. The day of writing is Wednesday 2024-12-18."""

import copy
import datetime
import re
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_atomic_events.times.resolving import add_times
from spacy_atomic_events.times.widening import widen_times

TODAY = datetime.date(2024, 12, 18)
MODALITIES = {"V": "asserted", "F": "future", "M": "possible"}


def record_of(marked):
    """`[T昨天]` is a phrase. V, F and M mark predicates, which take the phrases since the predicate before them."""
    record = {"text": "", "spans": [], "events": [], "links": []}
    waiting = []
    for plain, mark, words in re.findall(r"([^[]*)(?:\[(.)(.*?)\])?", marked):
        start = len(record["text"]) + len(plain)
        record["text"] += plain + words
        phrase = {"start": start, "end": start + len(words), "text": words}
        if mark in MODALITIES:
            record["spans"].append({"role": "Pred", **phrase})
            event = {"predicate": phrase, "modality": MODALITIES[mark], "confidence": 0.9, "arguments": waiting}
            record["events"].append(event)
            waiting = []
        elif mark:
            record["spans"].append({"role": mark, **phrase})
            waiting.append({"role": mark, **phrase, "confidence": 0.9, "head": phrase})
    record["events"][-1]["arguments"] += waiting
    return record | {"clauses": [{"start": 0, "end": len(record["text"])}]}


def times(record, layer="events"):
    return [argument for event in record[layer] for argument in event["arguments"] if argument["role"] == "T"]


def last_start(marked, date):
    record = record_of(marked)
    add_times(record, date)
    return times(record)[-1].get("time", {}).get("from")


def assert_valid(record):
    assert all(left["end"] <= right["start"] for left, right in pairwise(record["spans"]))
    for event in record["events"]:
        assert {"role": "Pred", **event["predicate"]} in record["spans"]
        for argument in event["arguments"]:
            assert {key: argument[key] for key in ("role", "start", "end", "text")} in record["spans"]
            head = argument["head"]
            assert argument["start"] <= head["start"] < head["end"] <= argument["end"]
            assert head["text"] == record["text"][head["start"] : head["end"]]


@pytest.mark.parametrize(
    ("marked", "start"),
    [
        ("他[T12月30日][V回国]", "2023-12-30"),
        ("他[T12月10日][F回国]", "2025-12-10"),
        ("他[T12月30日]可能[M回国]", "2024-12-30"),
        ("会议定于[T12月30日][V举行]", "2024-12-30"),
        ("他[T周五][V回国]", "2024-12-13"),
        ("他[T周一][F回国]", "2024-12-23"),
        ("他[T18日][V回国]", "2024-12-18"),
        ("他[T三天后][F回国]", "2024-12-21"),
        ("他[T三天后][V回国]", "2024-12-21"),
        ("他[V病]了，[T三天后][V去世]", None),
        ("[T2008年][V开工]，[T三年后][F完工]", None),
        ("[T5日8时][V起火]，[T10时][V扑灭]", "2024-12-05T10:00"),
        ("[T5日23时][V起火]，[T2时][V扑灭]", None),
        ("[T2008年3月][V入职]，[T7月][V升职]", "2008-07-01"),
        ("[T2008年5月12日][V地震]。[T5月14日][V到达]", None),
        ("[T昨天][V开会]。[T2008年][V成立]。[T12月5日][V上市]", "2024-12-05"),
        ("他每天[T早上8点][V跑步]", None),
        ("股价连续[T5日][V上涨]", None),
        ("贷款期限[T12月]，已[V到期]", None),
        ("[T12时][A40分许火势][V减弱]", None),
        ("[T5日8时][V起火]，[T20分钟后][V扑灭]，[T当日10时][V通车]", "2024-12-05T10:00"),
        ("[T昨天][V起火]，[T一时]难以[V控制]", None),
        ("[T30年后]，她[V说]", None),
        ("这里[T晚上][V堵车]", None),
        ("[V升级][T4/5]G网络", None),
        ("[T今年三季度][V盈利]，[T去年同期][V亏损]", "2023-07-01"),
        ("[T10月25日][V公告]，[A前三季度利润][V增长]，[T去年同期][V亏损]，[T去年同期][V裁员]", "2023-01-01"),
        ("展览[T12月15日至20日][F举行]", "2024-12-15"),
        ("新规[T1月1日起][V施行]", "2025-01-01"),
        ("[T5月以来]可能[M上涨]", "2024-05-01"),
        ("[T昨天][V开会]，[T当晚][V签约]", "2024-12-17T18:00"),
    ],
)
def test_a_phrase_is_read_as_its_event_and_its_text_require(marked, start):
    assert last_start(marked, TODAY) == start


@pytest.mark.parametrize(
    ("marked", "start"),
    [
        ("[T2019年3月][V开工]，[T同年10月][V完工]", "2019-10-01"),
        ("[T2019年12月31日][V签约]。[T次日][V公告]，[T次日][V复牌]", "2020-01-02"),
        ("[P2019年3月5日的会议][V结束]，[T当天下午三点][V签约]", "2019-03-05T15:00"),
        ("[T2010年][V入学]，[V参加][P2012年的比赛]，[T同年][V获奖]", "2012-01-01"),
        ("[T2019年][V开工]，[T目前][V停工]，[T次年][V复工]", "2020-01-01"),
        ("[T2019年][V开工]，[T次日][V停工]", None),
        ("[T2019年3月5日][V开工]，[T8日][V停工]，[T次日][V复工]", None),
        ("[T1900年][V出生]，[T天祐四年][V即位]，[T同年][V去世]", None),
        ("[T同年][V完工]", None),
        ("[T昨天][V完工]", None),
    ],
)
def test_the_date_last_named_needs_no_day_of_writing(marked, start):
    assert last_start(marked, None) == start


def test_times_are_replaced_and_not_added_to():
    record = record_of("[T昨天][V签约]，[T次日][V公告]")
    bare = copy.deepcopy(record)
    add_times(record, TODAY)
    once = copy.deepcopy(record)
    add_times(record, TODAY)
    assert record == once != bare
    add_times(record, None)
    assert record == bare


def test_an_embedded_time_is_widened_and_resolved():
    record = record_of("[A下下周二举行的会议][V取消]了")
    record["embedded_events"] = record_of("下下[T周二][F举行]")["events"]
    spans = copy.deepcopy(record["spans"])
    widen_times(record)
    add_times(record, TODAY)
    assert [(t["text"], t["time"]["from"]) for t in times(record, "embedded_events")] == [("下下周二", "2024-12-31")]
    assert record["spans"] == spans


@pytest.mark.parametrize(
    ("marked", "spans"),
    [
        ("[A他][V下]下[T周二][V回国]", "他 下下周二 回国"),
        ("[A他下][T下周二][V回国]", "他 下下周二 回国"),
        ("[T明天上午]十点[V讨论][P下半年的预算]", "明天上午十点 讨论 下半年的预算"),
        ("[A公司2019年][T3月5日][V上市]", "公司 2019年3月5日 上市"),
        ("[T3月5日]至[T8日][V停业]", "3月5日至8日 停业"),
        ("[V截至][T昨天]，[V完工]", "截至昨天 完工"),
        ("[T三天]前[V到达]", "三天前 到达"),
        ("[T去年]同期[V亏损]", "去年同期 亏损"),
        ("[A警方]于2020-06-08-21:40[V接到][P报警]", "警方 2020-06-08-21:40 接到 报警"),
    ],
)
def test_a_longer_expression_becomes_the_time(marked, spans):
    record = record_of(marked)
    widen_times(record)
    assert [span["text"] for span in record["spans"]] == spans.split()
    assert len(times(record)) == 1
    assert_valid(record)


@pytest.mark.parametrize(
    "marked",
    [
        "[T今年][A中国经济][V增长]",
        "[T今天]一点也不[V冷]",
        "[T下周]一定[V完成]",
        "[T上周][A三家公司][V上市]",
        "[T上周][A日本][V地震]",
        "[T12月5日][V前往][L北京]",
        "[T12月5日][V起]火",
        "[T今天][P下午茶][V取消]",
        "[T去年3月][A5人][V受伤]",
        "[L网上][T周二][V开售]",
        "马上[T周末][V到]了",
        "[V加]上[T周五]",
        "[V上车]后[T30分钟内][V换乘]",
        "[T明天]早点[V来]",
        "[T今年][V升级][P4/5G网络]",
        "在2020年6月8日的[V比赛]",
        "于[T2020年6月8日][V开业]",
    ],
)
def test_what_only_looks_like_more_of_a_time_is_left(marked):
    record = record_of(marked)
    widen_times(record)
    assert record == record_of(marked)


def test_links_follow_their_events_when_a_false_one_goes():
    record = record_of("[A他][V下]下[T周二][V回国][V开会]")
    record["links"] = [{"type": "purpose", "source": number, "target": number + 1} for number in (0, 1)]
    widen_times(record)
    assert record["links"] == [{"type": "purpose", "source": 0, "target": 1}]
    assert [argument["text"] for argument in record["events"][0]["arguments"]] == ["他", "下下周二"]


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(1, 4), st.sampled_from(["", "", "T", "T", "A", "P", "V"])), min_size=20))
def test_a_record_stays_valid_however_the_model_cut_the_text(cuts):
    rest, marked = "他下下周二上午十点半至次日8时于2020年6月8日到2021年3月底以前去年同期三天后", ""
    for length, mark in cuts:
        piece, rest = rest[:length], rest[length:]
        marked += f"[{mark}{piece}]" if mark and piece else piece
    record = record_of(marked + rest + "[V完工]")
    widen_times(record)
    add_times(record, TODAY)
    assert_valid(record)
