"""Dates from plain sentences, through the model. The day of writing is Wednesday 2024-12-18."""

import datetime

import pytest

from spacy_atomic_events import extract


def times(text):
    (record,) = extract([text], date=datetime.date(2024, 12, 18))
    found = {a["text"]: a["time"] for event in record["events"] for a in event["arguments"] if "time" in a}
    return record, list(found.values())


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("他下下周二回国。", "2024-12-31", "2024-12-31"),
        ("我们明天上午十点讨论下半年的预算。", "2024-12-19T10:00", "2024-12-19T10:00"),
        ("警方于2020-06-08-21:40接到报警。", "2020-06-08T21:40", "2020-06-08T21:40"),
        ("工厂下个月复工。", "2025-01-01", "2025-01-31"),
        ("工程将在六月月底完工。", "2025-06-21", "2025-06-30"),
        ("工程将在六月底完工。", "2025-06-21", "2025-06-30"),
        ("她昨晚八九点离开了家。", "2024-12-17T20:00", "2024-12-17T21:00"),
    ],
)
def test_a_sentence_has_its_date(text, first, last):
    record, found = times(text)
    assert found == [{"from": first, "to": last}]
    assert "下" not in [event["predicate"]["text"] for event in record["events"]]


@pytest.mark.parametrize("text", ["他每个工作日早上跑步。", "运营商升级了4/5G网络。"])
def test_a_habit_or_a_name_has_no_date(text):
    assert times(text)[1] == []
