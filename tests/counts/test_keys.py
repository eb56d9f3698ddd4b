import copy

import pytest

from spacy_atomic_events.counts import words
from spacy_atomic_events.counts.characters import simplified
from spacy_atomic_events.counts.keys import add_keys


@pytest.mark.parametrize(
    ("text", "line", "key"),
    [
        ("他們購買設備。", "購買|A=他們", "购买"),
        ("他参 加了会议。", "参 加|A=他", "参加"),
        ("他没来。", "来|not", "not:来"),
        ("他没来。", "没来", "not:来"),
        ("房間沒有窗戶。", "沒有|P=窗戶", "not:有"),
        ("他没钱。", "没钱", "not:有"),
        ("他有钱。", "有钱", "有"),
        ("他不是没有钱。", "没有|not", "有"),
        ("我听不懂。", "听不懂", "not:听懂"),
        ("我听不懂。", "听不懂|not", "not:听懂"),
        ("我听得懂。", "听得懂", "听懂"),
        ("我想不起来。", "想不起来", "not:想起来"),
        ("他去不了。", "去不了", "not:去"),
        ("你喜不喜欢？", "喜不喜欢", "喜欢"),
        ("味道不错。", "不错", "不错"),
        ("海关没收了货物。", "没收", "没收"),
        ("对不起。", "对不起", "对不起"),
        ("这里值得去。", "值得去", "值得去"),
        ("价格偏高。", "偏高", "高"),
        ("他偏爱甜食。", "偏爱", "偏爱"),
        ("当地发生6.1级地震。", "发生|A=6.1级地震", "地震"),
        ("车间发生一起爆炸事故。", "发生|A=一起爆炸事故", "爆炸"),
        ("火灾发生在夜里。", "发生|A=火灾", "火灾"),
        ("当地未发生火灾。", "发生|not|A=火灾", "not:火灾"),
        ("两国爆发战争。", "爆发|A=两国|P=战争", "战争"),
        ("发生了什么？", "发生|A=什么", "发生"),
        ("设备出现故障。", "出现|A=设备|P=故障", "故障"),
        ("门口出现一个人。", "出现|A=一个人", "出现"),
        ("双方进行谈判。", "进行|A=双方|P=谈判", "谈判"),
    ],
)
def test_key(made, text, line, key):
    record = made(text, line)
    add_keys(record)
    assert record["events"][0]["key"] == key


@pytest.mark.parametrize(
    ("text", "line", "degree"),
    [
        ("汤有点儿咸。", "咸", "有点儿"),
        ("湯有點鹹。", "鹹", "有點"),
        ("汤不够热。", "热", "不够"),
        ("汤非常的鲜。", "鲜", "非常"),
        ("鱼很不新鲜。", "新鲜|not", "很"),
        ("鱼不太新鲜。", "新鲜|not", "太"),
        ("价格偏高。", "偏高", "偏"),
        ("菜好贵。", "贵", "好"),
        ("房间干净得很。", "干净", "得很"),
        ("菜贵了点。", "贵", "了点"),
        ("我买了点。", "买", None),
        ("他跑得很快。", "跑", None),
        ("他积极参加。", "参加", None),
        ("王超走了。", "走|A=王超", None),
        ("他只好离开。", "离开", None),
        ("特别是鱼。", "是", None),
        ("湯鮮極了。", "鮮", "極了"),
    ],
)
def test_degree(made, text, line, degree):
    record = made(text, line)
    add_keys(record)
    found = record["events"][0].get("degree")
    assert (found and found["text"]) == degree
    assert not found or text[found["start"] : found["end"]] == degree


def test_embedded_events_get_keys_and_a_second_pass_changes_nothing(made):
    record = made("地震发生后他很害怕。", "发生|A=地震", "害怕|T=地震发生后|A=他")
    add_keys(record)
    assert record["embedded_events"][0]["key"] == "地震"
    again = copy.deepcopy(record)
    add_keys(again)
    assert again == record


def test_tables_are_in_simplified_characters():
    listed = "".join(word for table in vars(words).values() if isinstance(table, frozenset) for word in table)
    assert simplified(listed) == listed
