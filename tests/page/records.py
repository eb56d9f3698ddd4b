"""Records written out in full, so that no test of the page depends on a model's weights."""

import re
from itertools import permutations

from spacy_atomic_events.io import html
from spacy_atomic_events.record.notation import record_of


def phrase_in(text, words, **fields):
    start = text.index(words)
    return {"start": start, "end": start + len(words), "text": words, **fields}


def make_record(text, lines=(), notes=None, **fields):
    """`lines` are in the notation of docs/labelling.md. `notes` adds fields to the predicates and phrases it names."""
    record, notes = record_of(text, list(lines)), notes or {}
    for event in record["events"] + record["embedded_events"]:
        for part in [event["predicate"], *event["arguments"], *event["circumstances"]]:
            part["text"] = text[part["start"] : part["end"]]
        for part in event["arguments"] + event["circumstances"]:
            part["confidence"] = 0.8
        for argument in event["arguments"]:
            argument["head"] = {"start": argument["start"], "end": argument["end"], "text": argument["text"]}
            argument |= notes.get(argument["text"], {})
        happened = not event["negated"] if event["modality"] == "asserted" else None
        event |= {"confidence": 0.9, "happened": happened} | notes.get(event["predicate"]["text"], {})
    sentences = [{"start": m.start(), "end": m.end()} for m in re.finditer(r"[^。\n]+。?", text)]
    return {"version": 1, **record, "clauses": sentences, "sentences": sentences, **fields}


def days(first, last=None):
    return {"time": {"from": first, "to": last or first}}


def biography():
    text = "陈明于2005年创办了远山科技。他在2012年3月卖掉了工厂。随后移居杭州。"
    he = phrase_in(text, "他", role="A", confidence=0.7, names=["陈明"], refers_to=phrase_in(text, "陈明"))
    notes = {
        "陈明": {"names": ["陈明"]},
        "远山科技": {"names": ["远山科技"]},
        "2005年": days("2005-01-01", "2005-12-31"),
        "2012年3月": days("2012-03-01", "2012-03-31"),
        "他": he,
        "移居": {"inherited": [he | {"head": phrase_in(text, "他")}]},
    }
    lines = ["创办|A=陈明|T=2005年|P=远山科技", "卖掉|A=他|T=2012年3月|P=工厂", "移居|L=杭州"]
    return make_record(text, lines, notes, meta={"title": "创业者小传", "date": "2024-12-18"})


def deal():
    text = "知情人士称，远山科技明天将以3.5亿元收购星河软件60%的股权。蓝海集团否认收购了白鹭传媒。"
    slots = [
        phrase_in(text, words, role=role)
        for role, words in [("buyer", "远山科技"), ("amount", "3.5亿元"), ("acquired", "星河软件"), ("rate", "60%")]
    ]
    denied = [phrase_in(text, "蓝海集团", role="buyer"), phrase_in(text, "白鹭传媒", role="acquired")]
    lines = [
        "称|A=知情人士|content>{收购}星",
        "{收购}星|future|A=远山科技|T=明天|Q=3.5亿元|P=星河软件60%的股权",
        "否认|A=蓝海集团|content>{收购}了",
        "{收购}了|A=蓝海集团|P=白鹭传媒",
    ]
    notes = {"远山科技": {"names": ["远山科技"], "slot": "buyer"}, "明天": days("2024-12-19")}
    frames = [{"event": 1, "slots": slots}, {"event": 3, "slots": denied}]
    record = make_record(text, lines, notes, slots=slots + denied, frames=frames)
    record["events"][1]["source"] = record["events"][0]["arguments"][0]
    record["events"][3]["happened"] = False
    return record


def loan():
    text = "昨天被捕的商人因欠款向银行借了300万元。"
    notes = {
        "昨天": days("2024-12-17"),
        "昨天被捕的商人": {"head": phrase_in(text, "商人"), "entities": [phrase_in(text, "昨天", label="DATE")]},
        "借": {"confidence": 0.55},
    }
    return make_record(text, ["被捕|T=昨天|P=商人", "借|A=昨天被捕的商人|C=欠款|R=银行|P=300万元"], notes)


def roads():
    """One sentence, with shared phrases and with links that pass other events."""
    return make_record(
        "青川市交通运输局负责人12月3日上午在新闻发布会上表示，由于连日暴雨冲毁了通往北部山区三个乡镇的两座公路桥和部分路基，"
        "市政府已派省路桥集团第二工程队抢修受损路段，并将于本周内调集20台CAT 320型挖掘机，以恢复沿线村民的正常出行；"
        "如果天气好转，长途客运班车下周一可能复运，但重型货车暂时不能通过临时搭建的钢结构便桥。",
        [
            "表示|A=青川市交通运输局负责人|T=12月3日上午|L=新闻发布会上|content>派|content>复运",
            "冲毁|A=连日暴雨|P=通往北部山区三个乡镇的两座公路桥和部分路基|cause>派",
            "派|A=市政府|P=省路桥集团第二工程队|content>抢修",
            "抢修|A=省路桥集团第二工程队|P=受损路段",
            "调集|future|A=市政府|T=本周内|P=20台CAT 320型挖掘机|purpose>恢复",
            "恢复|intended|A=市政府|P=沿线村民的正常出行",
            "好转|conditional|A=天气|condition>复运",
            "复运|possible|A=长途客运班车|T=下周一|contrast>通过",
            "通过|not|possible|A=重型货车|P=临时搭建的钢结构便桥",
        ],
        {"12月3日上午": days("2024-12-03T06:00", "2024-12-03T12:00")},
    )


def news():
    """Nine documents that have every field between them."""
    cake = "蛋糕太甜。"
    return [
        biography(),
        deal(),
        loan(),
        make_record("特朗普没有出席会议。", ["出席|not|A=特朗普|P=会议"], {"特朗普": {"names": ["特朗普"]}}),
        make_record("𠮷田😀在6 月份见了特朗普。", ["见|A=𠮷田😀|T=6 月份|P=特朗普"], {"特朗普": {"names": ["特朗普"]}}),
        make_record("Time 杂志10:30报道了A 股。", ["报道|A=Time 杂志|T=10:30|P=A 股"], meta={"id": 2**70}),
        make_record(cake, ["甜|A=蛋糕"], {"甜": {"degree": phrase_in(cake, "太")}}),
        make_record("NASA 的股票行情"),
        roads(),
    ]


ATTACK = "\"><script>document.title='run'</script><!--<script>]]>&amp;\x00\x1b\ud800"


def hostile():
    """Markup, control characters and half a surrogate pair, in every string that a user controls."""
    text = f"😀{ATTACK}</p>说=1+1"
    record = make_record(text.replace(ATTACK, "某" * len(ATTACK)), [f"</p>说|A={'某' * len(ATTACK)}|P==1+1"])
    agent = record["events"][0]["arguments"][0]
    place = phrase_in(text, ATTACK)
    agent |= place | {"head": place, "names": [ATTACK], "slot": ATTACK, "entities": [place | {"label": ATTACK}]}
    slots = [place | {"role": ATTACK}]
    meta = {ATTACK: ATTACK, "@sum": " -2+3", "code": "000001"}
    return record | {"text": text, "meta": meta, "slots": slots, "frames": [{"event": 0, "slots": slots}]}


def endless():
    """A sentence of over 600 characters, with a phrase that has nowhere to break."""
    patient, agent = "很长的宾语、" * 95, "W" * 60
    return make_record(f"{agent}反反复复地说来说去{patient}。", [f"反反复复地说来说去|A={agent}|P={patient}"])


def tangled():
    """Links every way between four events, a phrase in two roles of one event, and awkward scripts."""
    wide, place, patient = "W" * 30, "👨‍👩‍👧🎉 café Москва مرحبا", "很长的宾语、" * 15
    record = make_record(
        f"{wide}想https://example.org/a?b=1&c=2争先恐后地反反复复地说{place}go“二〇二六”年……走{patient}",
        [
            f"想|A={wide}|P={wide}|P=https://example.org/a?b=1&c=2|L={place}|T=“二〇二六”年……",
            f"争先恐后地反反复复地说|not|question|P={wide}|A=https://example.org/a?b=1&c=2|L={place}",
            "go",
            f"走|A={wide}|L={place}|T=“二〇二六”年……|P={patient}",
        ],
    )
    record["links"] = [{"type": "condition", "source": a, "target": b} for a, b in permutations(range(4), 2)]
    return record


def released(record):
    """As the first release stored it, with none of the later fields."""
    old = {key: record[key] for key in ("version", "text", "spans", "clauses", "links", "slots") if key in record}
    old["events"] = [
        {key: e[key] for key in ("predicate", "negated", "modality", "confidence")} for e in record["events"]
    ]
    for event, new in zip(old["events"], record["events"], strict=True):
        kept = ("role", "start", "end", "text", "confidence", "head")
        event["arguments"] = [{key: argument[key] for key in kept} for argument in new["arguments"]]
    return old


def page_of(records):
    return html.HEADER + "".join(html.render(record, i) for i, record in enumerate(records, 1)) + html.FOOTER
