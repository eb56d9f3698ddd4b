"""Records written out in full, so that no test of a view depends on a model's weights."""

import json
import re
from pathlib import Path

import pytest

PHRASE = re.compile(r"\{(A|Pred|P|T|L) (.+?)\}", re.DOTALL)


def make_record(marked, events=(), links=(), **fields):
    """Build a record from text with `{role phrase}` marks.

    An event is a string of terms: its predicate's number among the phrases, then its arguments
    ("A0"; "A0?" if inferred; "A0=buyer" with a slot), "not" and a modality. A link is (type, source, target).
    """
    text, spans = "", []
    parts = PHRASE.split(marked)
    for before, role, phrase in zip(parts[::3], parts[1::3], parts[2::3], strict=False):
        text += before
        spans.append({"role": role, "start": len(text), "end": len(text) + len(phrase), "text": phrase})
        text += phrase
    text += parts[-1]
    return {
        "version": 1,
        "text": text,
        "spans": spans,
        "clauses": [{"start": m.start(), "end": m.end()} for m in re.finditer(r"[^，；。！？\n]+[，；。！？”]*", text)],
        "events": [make_event(event, spans) for event in events],
        "links": [{"type": kind, "source": source, "target": target} for kind, source, target in links],
        **fields,
    }


def make_event(terms, spans):
    def place(number):
        return {key: spans[int(number)][key] for key in ("start", "end", "text")}

    predicate, *rest = terms.split()
    event = {"predicate": place(predicate), "negated": False, "modality": "asserted", "confidence": 0.9}
    event["arguments"] = []
    for term in rest:
        if match := re.fullmatch(r"([APTL])(\d+)(\?)?(?:=(.+))?", term):
            role, number, inferred, slot = match.groups()
            argument = {"role": role, **place(number), "confidence": 0.8, "head": place(number)}
            argument |= ({"inferred": True} if inferred else {}) | ({"slot": slot} if slot else {})
            event["arguments"].append(argument)
        elif term == "not":
            event["negated"] = True
        else:
            event["modality"] = term
    return event


@pytest.fixture(scope="session")
def record():
    return make_record


@pytest.fixture
def short():
    return make_record("{A 他}没{Pred 去}{P 北京}。", ["1 A0 P2 not"])


@pytest.fixture
def pivot():
    """王工 is the patient of 派 and the agent of 检修."""
    return make_record(
        "{A 厂长}{T 昨天}{Pred 派}{P 王工}{Pred 检修}{P 锅炉}，不会{Pred 耽误}{P 生产}。",
        ["2 A0 T1 P3", "4 A3 P5", "6 A0? P7 not future"],
        [("content", 0, 1)],
    )


@pytest.fixture
def long():
    """One sentence of over 150 characters."""
    return make_record(
        "{A 青川市交通运输局负责人}{T 12月3日上午}{L 在新闻发布会上}{Pred 表示}，由于{A 连日暴雨}{Pred 冲毁}了"
        "{P 通往北部山区三个乡镇的两座公路桥和部分路基}，{A 市政府}已{Pred 派}{P 省路桥集团第二工程队}{Pred 抢修}"
        "{P 受损路段}，并将{T 于本周内}{Pred 调集}{P 20台CAT 320型挖掘机}，以{Pred 恢复}{P 沿线村民的正常出行}；"
        "如果{A 天气}{Pred 好转}，{A 长途客运班车}{T 下周一}可能{Pred 复运}，但{A 重型货车}暂时不能{Pred 通过}"
        "{P 临时搭建的钢结构便桥}。",
        [
            "3 A0 T1 L2",
            "5 A4 P6",
            "8 A7 P9",
            "10 A9 P11",
            "13 A7 T12 P14 future",
            "15 A7? P16 intended",
            "18 A17 conditional",
            "21 A19 T20 possible",
            "23 A22 P24 not possible",
        ],
        [
            ("content", 0, 2),
            ("cause", 1, 2),
            ("content", 2, 3),
            ("purpose", 4, 5),
            ("content", 0, 7),
            ("condition", 6, 7),
            ("contrast", 7, 8),
        ],
    )


@pytest.fixture
def report():
    return make_record(
        "海岳科技收购案\n{A 海岳科技}{T 周二}{Pred 宣布}，将{Pred 收购}{P 蓝湾软件}。"
        "为{Pred 筹集}{P 资金}，{A 公司}{T 上月}{Pred 出售}了{P 两处厂房}。\n\n"
        "{A 分析师}{Pred 问}：“{A 监管部门}会{Pred 批准}吗？”{A 蓝湾软件}没有{Pred 回应}。",
        [
            "2 A0 T1",
            "3 A0=buyer P4=acquired future",
            "5 A7 P6 intended",
            "9 A7 T8 P10",
            "12 A11",
            "14 A13 question",
            "16 A15 not",
        ],
        [("content", 0, 1), ("purpose", 3, 2), ("content", 4, 5)],
        meta={"id": 7, "source": "晚报"},
        slots=[
            {"role": "buyer", "start": 8, "end": 12, "text": "海岳科技"},
            {"role": "acquired", "start": 20, "end": 24, "text": "蓝湾软件"},
        ],
    )


@pytest.fixture
def hostile():
    """Markup and control characters in every string that a user controls."""
    attack = "\"><script>document.title='run'</script>]]>&amp;\x00\x1b\uffff=1+1"
    made = make_record(
        f"😀{attack}{{A {attack}}}{{Pred </text>说}}{{P </noscript><!--\x0b}}",
        [f"1 A0={attack} P2"],
        meta={attack: attack},
    )
    agent = made["events"][0]["arguments"][0]
    agent["entities"] = [{**agent["head"], "label": attack}]
    made["slots"] = [{**agent["head"], "role": attack}]
    return made


@pytest.fixture
def tangled():
    """Links every way between four events, a phrase in two roles of one event, and awkward scripts."""
    return make_record(
        "{A WWWWWWWWWWWWWWWWWWWWWWWWWWWWWW}{Pred 想}{P https://example.org/a?b=1&c=2}{Pred 争先恐后地反反复复地说}"
        "{L 👨‍👩‍👧🎉 café Москва مرحبا}{Pred go}{T “二〇二六”年……}{Pred 走}{P " + "很长的宾语、" * 15 + "}",
        ["1 A0 P0 P2 L4 T6", "3 P0 A2 L4? not question", "5", "7 A0? A2 L4 T6 P8"],
        [("condition", source, target) for source in range(4) for target in range(4) if source != target],
    )


@pytest.fixture
def full():
    """A record that has every field."""
    return json.loads((Path(__file__).parents[1] / "record" / "every_field.json").read_text("utf-8"))
