import copy
import math

import pytest

from spacy_atomic_events import summarize
from spacy_atomic_events.counts.groups import log_odds
from spacy_atomic_events.counts.sayings import sayings
from spacy_atomic_events.counts.summary import Summary
from spacy_atomic_events.errors import AtomicEventsError


@pytest.mark.parametrize(
    ("text", "line", "saying"),
    [
        ("味道很不错。", "不错|A=味道", "味道 不错"),
        ("汤偏咸。", "咸|A=汤", "汤 有点咸"),
        ("汤不够热。", "热|not|A=汤", "汤 不够热"),
        ("面太好吃了。", "好吃|A=面", "面 好吃"),
        ("服务不太好。", "好|not|A=服务", "服务 不好"),
        ("四川发生地震。", "发生|L=四川|A=地震", "地震"),
        ("当地没有发生地震。", "发生|not|A=地震", "未发生地震"),
        ("3人受伤。", "受伤|A=3人", "人 受伤"),
        ("我找不到车位。", "找不到|A=我|P=车位", "没找到 车位"),
        ("我没找到车位。", "找到|not|A=我|P=车位", "没找到 车位"),
        ("我买不起房。", "买不起|A=我|P=房", "买不起 房"),
        ("他没钱。", "没钱|A=他", "没有 钱"),
        ("公司未裁员。", "裁员|not|A=公司", "公司 未裁员"),
        ("我不会再来这家店。", "来|not|future|A=我|P=这家店", "不会来 这家店"),
        ("我觉得。", "觉得|A=我", None),
        ("我们吃了。", "吃|A=我们", None),
        ("这是招牌。", "是|A=这|P=招牌", None),
    ],
)
def test_saying(made, text, line, saying):
    record = made(text, line)
    before = copy.deepcopy(record)
    assert sayings(record) == ([(0, saying)] if saying else [])
    assert record == before


def test_facts_plans_denials_and_rumours_stay_apart(made):
    states = [("asserted", True), ("intended", None), ("asserted", False), ("asserted", None), ("question", None)]
    records = [made("公司裁员", "裁员|A=公司") for _ in states]
    for record, (modality, happened) in zip(records, states, strict=True):
        record["events"][0].update(modality=modality, happened=happened)
    said = {row["saying"] for row in summarize(records)}
    assert said == {"公司 裁员", "公司 打算裁员", "公司 裁员（未发生）", "公司 裁员（未证实）"}


def test_a_name_comes_before_a_head(made):
    record = made("该公司收购了一家工厂。", "收购|A=该公司|P=一家工厂")
    agent, patient = record["events"][0]["arguments"]
    agent.update(names=["远航"], head={"text": "公司"})
    patient["head"] = {"text": "工厂"}
    assert sayings(record) == [(0, "远航 收购 工厂")]


def test_rows_count_documents_and_quote_the_surest_event(made):
    twice = made("人多。人很多。", "{多}。人|A={人}多", "很{多}|A={人}很")
    sure = made("下雨了。人真多。", "多|A=人")
    sure["events"][0]["confidence"] = 2
    rows = summarize([twice, made("菜贵。", "贵|A=菜"), sure, made("嗯。")])
    assert rows == [
        {"saying": "人 多", "documents": 2, "share": 0.5, "sentence": "人真多。", "document": 2},
        {"saying": "菜 贵", "documents": 1, "share": 0.25, "sentence": "菜贵。", "document": 1},
    ]


def test_a_long_sentence_is_cut_around_the_predicate(made):
    (row,) = summarize([made("啊" * 99 + "菜贵" + "呀" * 99, "贵|A=菜")])
    assert row["sentence"] == "…" + "啊" * 39 + "菜贵" + "呀" * 40 + "…"


def test_groups_rank_by_what_sets_them_apart(made):
    records = [made("味道好。", "好|A=味道", shop=shop) for shop in "甲乙" for _ in range(9)]
    records += [made("人多。", "多|A=人", shop="甲")] * 4 + [made("菜贵。", "贵|A=菜", shop="乙")] * 4
    rows = summarize([*records, made("汤咸。", "咸|A=汤")], by="shop")
    assert [(row["group"], row["saying"]) for row in rows] == [
        ("乙", "菜 贵"),
        ("乙", "味道 好"),
        ("甲", "人 多"),
        ("甲", "味道 好"),
        ("", "汤 咸"),
    ]
    assert rows[0]["share"] == pytest.approx(4 / 13, abs=1e-4)


def test_log_odds():
    expected = (math.log(18 / 382) - math.log(12 / 488)) / math.sqrt(1 / 18 + 1 / 12)
    assert log_odds(8, 100, 10, 300) == pytest.approx(expected)
    assert log_odds(5, 100, 10, 200) == log_odds(5, 5, 5, 5) == 0


def test_month_comes_from_a_date_field_or_else_from_the_text(made):
    dated = made("3月菜贵。", "贵|T=3月|A=菜")
    dated["events"][0]["arguments"][0]["time"] = {"from": "2023-03-01", "to": "2023-03-31"}
    records = [dated, {**dated, "meta": {"评论时间": "2024/1/5"}}, {**dated, "meta": {"month": 7}}]
    assert [row["group"] for row in summarize(records, by="month")] == ["2023-03", "2024-01", "7"]
    summary = Summary("month", date_field="on")
    summary.add({**dated, "meta": {"date": "2020-01-01", "on": "2021-06-09"}})
    assert summary.rows()[0]["group"] == "2021-06"


def test_rare_rows_are_dropped_and_counted(made):
    summary = Summary(most_rows=10)
    for number in range(50):
        summary.add(made("人多。", "多|A=人"))
        summary.add(made(f"店{number}号关门。", f"关门|A=店{number}号"))
    rows = summary.rows()
    assert (rows[0]["saying"], rows[0]["documents"]) == ("人 多", 50)
    assert len(rows) <= 10 and len(rows) + summary.dropped == 51 and summary.undercount


def test_bad_input_names_the_fix(made):
    record = made("人多。", "多|A=人", shop="甲")
    assert summarize([]) == summarize([], by="shop") == []
    with pytest.raises(AtomicEventsError, match="one of shop"):
        summarize([record], by="store")
    with pytest.raises(AtomicEventsError, match="--date-field"):
        summarize([record], by="month")
    with pytest.raises(AtomicEventsError, match="extract"):
        summarize(["人多。"])
    with pytest.raises(AtomicEventsError, match="one field"):
        summarize([record], by=["shop"])
