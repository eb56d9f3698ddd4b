import copy
import csv
import random

import pytest

import spacy_atomic_events
from spacy_atomic_events import bundled
from spacy_atomic_events.answers.frames import add_frames
from spacy_atomic_events.cli import main
from spacy_atomic_events.record.notation import places
from spacy_atomic_events.slots.prices import later_prices, one_price_each
from spacy_atomic_events.text.texts import Texts


def with_slots(record, **slots):
    """Each value lists phrases in the labels' notation, of which the first place counts."""
    text = record["text"]
    found = [(*places(text, phrase)[0], role) for role, phrases in slots.items() for phrase in phrases.split()]
    record["slots"] = [{"role": role, "start": a, "end": b, "text": text[a:b]} for a, b, role in sorted(found)]
    add_frames(record)
    return record


def rows(record):
    return [(frame["event"], " ".join(slot["text"] for slot in frame["slots"])) for frame in record["frames"]]


@pytest.mark.parametrize(
    ("text", "lines", "slots", "expected"),
    [
        (
            "甲以3亿元收购乙，丙以2亿元收购丁。",
            ["{收购}乙|A=甲|P=乙|Q=3亿元", "{收购}丁|A=丙|P=丁|Q=2亿元"],
            {"buyer": "甲 丙", "acquired": "乙 丁", "amount": "3亿元 2亿元"},
            [(0, "甲 3亿元 乙"), (1, "丙 2亿元 丁")],
        ),
        (
            "甲收購了乙，又以2億元收購丁。",
            ["{收購}了|A=甲|P=乙", "{收購}丁|A=甲|P=丁|Q=2億元"],
            {"buyer": "甲", "acquired": "乙 丁", "amount": "2億元"},
            [(0, "甲 乙"), (1, "甲 2億元 丁")],
        ),
        (
            "甲收购了乙，一家外商收购丁。",
            ["{收购}了|A=甲|P=乙", "{收购}丁|A=一家外商|P=丁"],
            {"buyer": "甲", "acquired": "乙 丁"},
            [(0, "甲 乙"), (1, "丁")],
        ),
        (
            "甲收购了乙，丁也被收购。",
            ["{收购}了|A=甲|P=乙", "被{收购}|P=丁"],
            {"buyer": "甲", "acquired": "乙 丁"},
            [(0, "甲 乙"), (1, "丁")],
        ),
        (
            "甲收购乙60%股权和丙40%股权。",
            ["收购|A=甲|P=乙60%股权和丙40%股权"],
            {"buyer": "甲", "acquired": "乙 丙", "rate": "60% 40%"},
            [(0, "甲 乙 60%"), (0, "甲 丙 40%")],
        ),
        (
            "甲收购乙60%股权和丙。",
            ["收购|A=甲|P=乙60%股权和丙"],
            {"buyer": "甲", "acquired": "乙 丙", "rate": "60%"},
            [(0, "甲 乙 60%"), (0, "甲 丙")],
        ),
        ("甲和丁收购了乙。", ["收购|A=甲和丁|P=乙"], {"buyer": "甲 丁", "acquired": "乙"}, [(0, "甲 丁 乙")]),
        (
            "甲和丁分别收购了乙和丙。",
            ["收购|A=甲和丁|P=乙和丙"],
            {"buyer": "甲 丁", "acquired": "乙 丙"},
            [(0, "甲 乙"), (0, "丁 丙")],
        ),
        (
            "甲收购了乙，收购价为3亿元。",
            ["{收购}了|A=甲|P=乙", "为|A=收购价|P=3亿元"],
            {"buyer": "甲", "acquired": "乙", "amount": "3亿元"},
            [(0, "甲 乙 3亿元")],
        ),
        (
            "甲收购了乙。交易价格为3亿元。",
            ["收购|A=甲|P=乙", "为|A=交易价格|P=3亿元"],
            {"buyer": "甲", "acquired": "乙", "amount": "3亿元"},
            [(0, "甲 乙 3亿元")],
        ),
        (
            "甲收购了乙，丙收购丁。交易价格为3亿元。",
            ["{收购}了|A=甲|P=乙", "{收购}丁|A=丙|P=丁", "为|A=交易价格|P=3亿元"],
            {"buyer": "甲 丙", "acquired": "乙 丁", "amount": "3亿元"},
            [(0, "甲 乙"), (1, "丙 丁"), (None, "3亿元")],
        ),
        (
            "甲收购了乙。丙以3亿元收购一家工厂。",
            ["{收购}了|A=甲|P=乙", "{收购}一|A=丙|P=一家工厂|Q=3亿元"],
            {"buyer": "丙", "acquired": "乙", "amount": "3亿元"},
            [(0, "乙"), (1, "丙 3亿元")],
        ),
    ],
)
def test_acquisitions(answered, text, lines, slots, expected):
    assert rows(with_slots(answered(text, *lines), **slots)) == expected


@pytest.mark.parametrize(
    ("text", "lines", "event"),
    [
        ("甲否认收购了乙。", ["否认|A=甲|content>收购", "收购|A=甲|P=乙"], 1),
        ("甲完成了对乙的收购。", ["完成|A=甲|P=对乙的收购"], 0),
        ("甲终止了对乙的收购。", ["终止|A=甲|P=对乙的收购"], None),
        ("甲收购的乙倒闭了。", ["收购|A=甲|P=乙", "倒闭|A=甲收购的乙"], None),
    ],
)
def test_a_frames_event_is_the_deal_itself(answered, text, lines, event):
    assert rows(with_slots(answered(text, *lines), buyer="甲", acquired="乙")) == [(event, "甲 乙")]


@pytest.mark.parametrize(
    ("text", "lines", "slots", "expected"),
    [
        (
            "甲起诉了乙和丙，丁控告戊。",
            ["起诉|A=甲|P=乙和丙", "控告|A=丁|P=戊"],
            {"原告": "甲 丁", "被告": "乙 丙 戊"},
            [(0, "甲 乙 丙"), (1, "丁 戊")],
        ),
        (
            "甲起诉了乙，又起诉丙。",
            ["{起诉}了|A=甲|P=乙", "{起诉}丙|A=甲|P=丙"],
            {"原告": "甲", "被告": "乙 丙"},
            [(0, "甲 乙"), (1, "甲 丙")],
        ),
        (
            "甲表示已起诉乙。索赔3万元。",
            ["表示|A=甲|content>起诉", "起诉|A=甲|P=乙", "索赔|Q=3万元"],
            {"原告": "甲", "被告": "乙", "金额": "3万元"},
            [(1, "甲 乙 3万元")],
        ),
        ("甲撤回了对乙的起诉。", ["撤回|A=甲|P=对乙的起诉"], {"原告": "甲", "被告": "乙"}, [(None, "甲 乙")]),
        ("原告：甲，被告：乙", [], {"原告": "甲", "被告": "乙"}, [(None, "甲 乙")]),
    ],
)
def test_a_users_own_slots(answered, text, lines, slots, expected):
    assert rows(with_slots(answered(text, *lines), **slots)) == expected


def test_frames_come_only_with_slots(answered):
    add_frames(record := answered("天晴了。"))
    assert "frames" not in record
    assert with_slots(record)["frames"] == []


@pytest.mark.parametrize("roles", [("buyer", "acquired", "rate", "amount"), ("原告", "被告", "buyer")])
def test_every_slot_is_in_a_frame_and_a_second_run_changes_nothing(roles):
    rng = random.Random(0)
    texts = [
        "".join(rng.choices(["蓝海", "星河", "收购", "被", "3亿元", "和", "分别", "起诉", "，", "。", "\n"], k=length))
        for length in [*range(1, 60), 900]
    ]
    for record in spacy_atomic_events.extract(texts):
        text = record["text"]
        found = sorted({(rng.randrange(len(text)), rng.choice(roles)) for _ in range(len(text) // 4)})
        record["slots"] = [
            {"role": role, "start": at, "end": min(at + 2, len(text)), "text": text[at : at + 2]} for at, role in found
        ]
        if rng.random() < 0.5:  # as the first release stored it
            del record["sentences"], record["embedded_events"]
        add_frames(record)
        framed = {tuple(slot.items()) for frame in record["frames"] for slot in frame["slots"]}
        assert framed == {tuple(slot.items()) for slot in record["slots"]}
        assert all(frame["event"] is None or frame["event"] < len(record["events"]) for frame in record["frames"])
        add_frames(again := copy.deepcopy(record))
        assert again == record


@pytest.mark.parametrize(
    ("following", "price"),
    [
        ("成交价约12.5亿美元。", "约12.5亿美元"),
        ("據悉，本次交易的對價為３億港元。", "３億港元"),
        ("\n公告显示，这笔交易价值两千万。", "两千万"),
        ("标的股权作价1,200万元，以现金支付。", "1,200万元"),
        ("乙去年的收入为3亿元。", None),
        ("交易价格为12元/股。", None),
        ("交易价格为每股12元。", None),
        ("其股票当日成交金额为3亿元。", None),
        ("甲还斥资3亿元建厂。", None),
        ("天晴了。交易价格为3亿元。", None),
    ],
)
def test_a_price_in_the_next_sentence(following, price):
    texts = Texts(["甲收购乙。" + following, "交易价格为9亿元。"])
    found = later_prices(texts, bundled.text_model()[0], [(0, 1, "buyer")], [4], "amount")
    assert [texts.joined[start:end] for start, end, _ in found] == ([price] if price else [])


def test_a_price_is_not_taken_from_the_next_text_nor_given_twice():
    reader, buyer = bundled.text_model()[0], (0, 1, "buyer")
    assert later_prices(Texts(["甲收购乙", "交易价格为3亿元。"]), reader, [buyer], [4], "amount") == []
    texts = Texts(["甲收购乙。收购价格为3亿元。"])
    assert later_prices(texts, reader, [buyer, (10, 13, "amount")], [4, 13], "amount") == []


def test_a_list_of_prices_is_cut():
    assert list(one_price_each("以3亿元和2亿元", [(1, 8, "amount")], "amount")) == [(1, 4, "amount"), (5, 8, "amount")]


@pytest.mark.parametrize("layout", ["csv", "frames"])
def test_no_format_drops_the_price(tmp_path, layout):
    text, path = "蓝海集团拟以3.5亿元收购星河科技60%的股权。", tmp_path / "deals.csv"
    (record,) = spacy_atomic_events.extract([text], slots="acquisition")
    (frame,) = record["frames"]
    expected = {"buyer": "蓝海集团", "amount": "3.5亿元", "acquired": "星河科技", "rate": "60%"}
    assert {slot["role"]: slot["text"] for slot in frame["slots"]} == expected
    main(["extract", "--slots", "acquisition", "--format", layout, "--text", text, "--output", str(path)])
    table = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    if layout == "frames":
        assert [{role: row[role] for role in expected} for row in table] == [expected]
    else:
        assert any(all(f"{role}:{words}" in row["slots"] for role, words in expected.items()) for row in table)


def test_the_next_sentence_gives_the_deals_amount():
    text = "蓝海集团昨天收购了星河科技。交易价格为3亿元。"
    (record,) = spacy_atomic_events.extract([text], slots="acquisition")
    (frame,) = record["frames"]
    assert [(slot["role"], slot["text"]) for slot in frame["slots"]] == [
        ("buyer", "蓝海集团"),
        ("acquired", "星河科技"),
        ("amount", "3亿元"),
    ]
    nlp = spacy_atomic_events.load()
    nlp.add_pipe("event_role_extractor")
    assert nlp(text)._.event_graph.to_dict() == record
