"""The subject that a résumé or biography drops: 周海，男，1965年生。曾任南方大学校长。"""

import re

from ..labels import Record
from .folding import any_of, words
from .people import PEOPLE, entries_of, is_person

ENTRY_CONFIDENCE = 0.9  # of a name that opens an entry, where the model made no argument of it

# What is told of a life or a firm. Other verbs without an agent are too often impersonal.
_OF_PEOPLE = words(
    "任 担任 历任 现任 曾任 出任 兼任 兼 升任 调任 改任 转任 就任 接任 连任 卸任 辞任 辞去 辞职 任职 就职 供职 任教 "
    "执教 当选 晋升 拜 生 出生 长大 毕业 就读 考入 考取 考上 留学 入读 攻读 师从 肄业 主演 出演 饰演 执导 参演 出道 "
    "着有 移居 迁居 定居 回国 退休 入伍 入党 效力 转会 结婚 娶 去世 逝世 病逝 卒 出使 工作 学习"
)
_OF_ANYONE = _OF_PEOPLE | words(
    "升 迁 获 获得 取得 荣获 夺得 赢得 入选 加入 进入 参加 参与 从事 创办 创立 创建 演出 发表 回到 返回 赴 前往 退役 "
    "加盟 签约 主持 负责 率 率领 成为 拥有 具有 收购 推出 上市 更名 代表 转入 进修 凭借 离开 退出"
)
_ADVERBS = re.compile(
    any_of(
        "先后 曾经 之后 其后 随后 此后 后来 同年 同时 期间 其间 目前 现在 早年 主要 长期 一直 再次 再度 正式 开始 至今 "
        "多次 首次"
    )
    + r"|[曾现后于在自从起至到又并再还也因以与和向为就即遂便已时年月日]|[^一-鿿]"
)
_OPENING = re.compile(r"([一-鿿·]{2,12})[,(]")


def drops_a_subject(text: str, events: list[Record]) -> bool:
    for event in events:
        predicate = event["predicate"]
        if text[predicate["start"] : predicate["end"]] in _OF_ANYONE and not subject_of(event):
            return True
    return False


def carry_subjects(record: Record, text: str, sentences: dict[int, list[Record]]) -> None:
    """`subject` is what the text last spoke of. `person` outlasts sentences about things, for what only people do."""
    entries = list(reversed(entries_of(text)))
    subject: Record | None = None
    person: Record | None = None
    protagonist: Record | None = None
    for start, events in sentences.items():
        if (opening := _OPENING.match(text, start)) and is_person(opening[1]):
            subject = person = _entry(record, *opening.span(1), events)
            protagonist = None
        told_from = start
        for i, event in enumerate(events):
            predicate = event["predicate"]
            while entries and entries[-1][0] < predicate["start"]:
                subject = person = protagonist = _entry(record, *entries.pop(), events)
            if own := subject_of(event):
                if not (person and own.get("names") == person["names"]):
                    is_named, phrase = len(own.get("names", ())) == 1, text[own["start"] : own["end"]]
                    # Once another has the floor, a biography's dropped subject may be either.
                    is_rival = protagonist is not None and own.get("names") != protagonist["names"]
                    subject = own if is_named and not i and not is_rival else None
                    if phrase in ("他", "她") or is_person(phrase) or phrase.endswith(PEOPLE):
                        person = subject
                    elif "names" in own:
                        person = None
                elif not i:
                    subject = person
                told_from = -1
            elif (verb := text[predicate["start"] : predicate["end"]]) in _OF_ANYONE:
                agent = subject or (person if verb in _OF_PEOPLE and told_from >= 0 else None)
                if agent and agent["start"] < start and not i and _hides_a_subject(text, start, event):
                    subject = person = None
                elif agent and "被" not in text[max(start, predicate["start"] - 8) : predicate["start"]]:
                    event["inherited"] = [{**agent, "role": "A"}]


def subject_of(event: Record) -> Record | None:
    """Its agent, or else a patient that stands before it."""
    fronted = None
    for argument in event["arguments"]:
        if argument["role"] == "A":
            return argument
        if argument["role"] == "P" and "kind" not in argument and argument["end"] <= event["predicate"]["start"]:
            fronted = argument
    return fronted


def _hides_a_subject(text: str, start: int, event: Record) -> bool:
    """Whether words that are neither its phrases nor adverbs stand before a sentence's first predicate."""
    before = list(text[start : event["predicate"]["start"]])
    for phrase in (*event["arguments"], *event.get("circumstances", ())):
        for at in range(max(0, phrase["start"] - start), min(len(before), phrase["end"] - start)):
            before[at] = " "
    return len(_ADVERBS.sub("", "".join(before))) > 1


def _entry(record: Record, start: int, end: int, events: list[Record]) -> Record:
    for event in events:
        for argument in event["arguments"]:
            if argument["start"] == start and len(argument.get("names", ())) == 1:
                return argument
    return {**entry_phrase(record, start, end), "names": [record["text"][start:end]]}


def entry_phrase(record: Record, start: int, end: int) -> Record:
    phrase = {"start": start, "end": end, "text": record["text"][start:end]}
    return {"role": "A", **phrase, "confidence": ENTRY_CONFIDENCE, "head": phrase}
