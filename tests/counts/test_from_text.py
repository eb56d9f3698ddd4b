import pytest

from spacy_atomic_events import extract, summarize


def test_a_complaint_is_not_praise():
    records = list(extract(["蛋糕太甜。", "蛋糕很甜。"]))
    assert [record["events"][0]["degree"]["text"] for record in records] == ["太", "很"]
    assert {row["saying"] for row in summarize(records)} == {"蛋糕 太甜", "蛋糕 甜"}


@pytest.mark.parametrize(
    ("texts", "key"),
    [
        (["工厂发生爆炸。", "工厂爆炸了。", "工廠發生爆炸。"], "爆炸"),
        (["他没有钱。", "他没钱。", "他无钱。"], "not:有"),
        (["我找不到钥匙。", "我没找到钥匙。"], "not:找到"),
    ],
)
def test_one_fact_has_one_key_and_one_row(texts, key):
    records = list(extract(texts))
    assert [[event["key"] for event in record["events"]] for record in records] == [[key]] * len(texts)
    assert [row["documents"] for row in summarize(records)] == [len(texts)]


@pytest.mark.parametrize("text", ["火灾未造成人员伤亡。", "火灾无人员伤亡。"])
def test_no_casualties_is_not_a_fact_that_happened(text):
    (record,) = extract([text])
    assert {event["happened"] for event in record["events"]} == {False}
