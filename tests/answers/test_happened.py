import pytest

from spacy_atomic_events.answers.happened import add_happened
from spacy_atomic_events.counts.keys import add_keys

CASES = [
    ("甲公司收购了工厂。", ["收购|A=甲公司|P=工厂"], True),
    ("甲公司没有收购工厂。", ["收购|not|A=甲公司"], False),
    ("甲公司不会收购工厂。", ["收购|not|future"], False),
    ("甲公司将收购工厂。", ["收购|future"], None),
    ("如果不收购工厂，就亏了。", ["收购|not|conditional"], None),
    ("甲公司否认收购了工厂。", ["否认|content>收购", "收购"], False),
    ("甲公司否認收購了工廠。", ["否認|content>收購", "收購"], False),
    ("甲公司否认收购了工厂。", ["否认", "收购"], False),
    ("甲公司没有否认收购工厂。", ["否认|not|content>收购", "收购"], None),
    ("甲公司否认没有收购工厂。", ["否认|content>收购", "收购|not"], None),
    ("甲公司终止收购工厂。", ["收购"], False),
    ("甲公司拟终止收购工厂。", ["终止|intended|content>收购", "收购"], None),
    (
        "甲公司宣布决定放弃收购工厂。",
        ["宣布|content>决定", "决定|content>放弃", "放弃|intended|content>收购", "收购"],
        None,
    ),
    ("甲公司表示已放弃收购工厂。", ["表示|content>放弃", "放弃|content>收购", "收购|intended"], False),
    ("甲公司否认曾宣布收购工厂。", ["否认|content>宣布", "宣布|content>收购", "收购"], None),
    ("甲公司放弃了收购工厂的计划。", ["放弃|P=收购~计划", "收购|P=工厂"], False),
    ("甲公司公布了收购工厂的计划。", ["公布|P=收购~计划", "收购|P=工厂"], None),
    ("去年收购的工厂将停产。", ["收购|P=工厂", "停产|future|A=去年~工厂"], True),
    ("甲公司否认去年收购的工厂亏损。", ["否认|content>亏损", "收购|P=工厂", "亏损|A=去年~工厂"], True),
    ("甲公司收购工厂失败。", ["收购|P=工厂", "失败"], False),
    ("甲公司收购工厂失败。", ["收购|P=工厂", "失败|A=甲公司收购工厂"], False),
    ("甲公司收购工厂，但最终以失败告终。", ["收购|P=工厂", "告终"], False),
    ("甲公司收购工厂的交易已经终止。", ["收购|P=工厂", "终止|P=甲~交易"], False),
    ("甲公司收购工厂后转型失败。", ["收购|P=工厂", "失败|A=转型"], True),
    ("甲公司收购了工厂，乙公司的竞标失败。", ["收购|P=工厂", "失败|A=乙~竞标"], True),
    ("甲公司收购了一家失败的工厂。", ["收购|P=一家~工厂"], True),
    ("甲公司竞标失败后收购了工厂。", ["竞标", "失败", "收购"], True),
    ("甲公司拒绝了邀请并收购了工厂。", ["拒绝|P=邀请", "收购"], True),
    ("甲公司差点收购了工厂。", ["收购"], False),
    ("甲公司涉嫌违规收购工厂。", ["收购"], None),
    ("有传言称甲公司收购了工厂。", ["称|A=传言|content>收购", "收购"], None),
    ("传甲公司收购工厂。", ["收购"], None),
    ("传统企业收购了工厂。", ["收购"], True),
    ("据传甲公司亏损，但它收购了工厂。", ["亏损", "收购"], True),
    ("甲公司证实了传闻，昨天收购了工厂。", ["证实|P=传闻", "收购"], True),
    ("甲公司承认收购了工厂。", ["承认|content>收购", "收购"], True),
    ("甲公司完成收购工厂。", ["完成|content>收购", "收购"], True),
    ("甲公司尚未完成收购工厂。", ["完成|not|content>收购", "收购"], False),
    ("他不知道甲公司收购了工厂。", ["知道|not|content>收购", "收购"], True),
    ("他没有说甲公司收购了工厂。", ["说|not|content>收购", "收购"], None),
    ("甲公司收购工厂的消息不实。", ["收购|P=工厂", "不实|A=甲~消息"], False),
]


@pytest.mark.parametrize(("text", "lines", "expected"), CASES)
def test_whether_the_deal_happened(answered, text, lines, expected):
    record = answered(text, *lines)
    (deal,) = (e for e in record["events"] + record["embedded_events"] if e["predicate"]["text"] in "收购收購")
    assert deal["happened"] is expected


@pytest.mark.parametrize(
    ("text", "lines", "expected"),
    [
        ("火灾未造成人员伤亡。", ["造成|not|content>伤亡", "伤亡|A=人员"], [False, False]),
        ("火灾无人员伤亡。", ["无|A=火灾|P=人员伤亡"], [False]),
        ("火灾无人员伤亡。", ["伤亡|A=人员"], [False]),
        ("火灾没有人受伤。", ["没有|P=人", "受伤|A=人"], [False, False]),
        ("他没有钱，卖了房子。", ["没有|P=钱", "卖|P=房子"], [False, True]),
        ("他无明显诱因出现发热。", ["出现|A=发热"], [True]),
        ("他因涉嫌受贿被逮捕。", ["涉嫌|content>受贿", "受贿", "逮捕|P=他"], [True, None, True]),
    ],
)
def test_every_event_of_a_sentence(answered, text, lines, expected):
    assert [event["happened"] for event in answered(text, *lines)["events"]] == expected


def test_a_predicate_that_itself_says_not(answered):
    record = answered("他买不起房子。", "买不起|A=他|P=房子")
    add_keys(record)
    add_happened(record)
    assert record["events"][0]["happened"] is False


def test_a_claim_keeps_its_source_through_a_chain(answered):
    lines = "表示|A=王刚|content>开始", "开始|A=工厂|content>生产", "生产|A=工厂"
    said, began, made = answered("王刚表示，工厂开始生产。", *lines, person="王刚")["events"]
    assert "source" not in said
    assert began["source"] == made["source"] == said["arguments"][0]
    assert made["source"]["names"] == ["王刚"]
