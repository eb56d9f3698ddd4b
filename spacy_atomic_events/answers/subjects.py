"""The subject that a résumé or biography drops: 周海，男，1965年生。曾任南方大学校长。"""

import re

from ..labels import Record
from .folding import words
from .people import PEOPLE

# What is told of a life. Other verbs without an agent are too often impersonal.
_OF_A_LIFE = words(
    "任 担任 历任 现任 曾任 出任 兼任 兼 升任 调任 改任 转任 就任 接任 连任 卸任 辞任 辞去 辞职 任职 就职 供职 任教 "
    "执教 当选 升 晋升 迁 拜 授 生 出生 长大 毕业 就读 考入 考取 考上 留学 入读 攻读 学习 师从 肄业 获 获得 取得 荣获 "
    "夺得 赢得 入选 加入 进入 参加 参与 从事 工作 创办 创立 创建 主演 出演 饰演 执导 参演 演出 出道 发表 著有 着有 "
    "移居 迁居 定居 回到 返回 回国 赴 前往 退休 退役 入伍 入党 效力 转会 加盟 签约 结婚 娶 去世 逝世 病逝 卒 主持 负责 "
    "率 率领 出使 成为 拥有 具有"
)
_HEADING = re.compile(
    r"\s*([一-鿿·]{2,16}?)(?:先生|女士|同志)? ?(?:\([^()]*\))?[,:]"
    r"(?:[男女][,。]|汉族|字|\d{4}年[\d月日]*出?生|生于|出生于)"
)
_PERSONAL = re.compile("[他她]|其[父母子女妻兄弟]")


def carry_subjects(record: Record, text: str, starts: list[int], sentences: dict[int, list[Record]]) -> None:
    subject: Record | None = None
    for start in starts:
        events = sentences.get(start, ())
        if heading := _HEADING.match(text, start):
            subject = _heading_as_agent(record, heading, events)
            continue
        for i, event in enumerate(events):
            predicate = event["predicate"]
            own = [a for a in event["arguments"] if a["role"] == "A" or _is_fronted(a, predicate)]
            if own:
                # Whoever or whatever a sentence first speaks of takes over.
                if not i or "names" in own[0] and not (subject and own[0]["names"] == subject["names"]):
                    subject = own[0] if not i and len(own[0].get("names", ())) == 1 else None
                if not i or not subject:
                    break
            elif (
                subject
                and text[predicate["start"] : predicate["end"]] in _OF_A_LIFE
                and "被" not in text[max(start, predicate["start"] - 8) : predicate["start"]]
            ):
                event["inherited"] = [{**subject, "role": "A"}]


def _is_fronted(argument: Record, predicate: Record) -> bool:
    return argument["role"] == "P" and "kind" not in argument and argument["end"] <= predicate["start"]


def _heading_as_agent(record: Record, heading: re.Match[str], events: list[Record]) -> Record | None:
    start, end = heading.span(1)
    for event in events:
        for argument in event["arguments"]:
            if argument["start"] == start and len(argument.get("names", ())) == 1:
                return argument
    if end - start > 4 and "·" not in heading[1] or heading[1].endswith(PEOPLE) or _PERSONAL.match(heading[1]):
        return None
    phrase = {"start": start, "end": end, "text": record["text"][start:end]}
    return {"role": "A", **phrase, "confidence": HEADING_CONFIDENCE, "head": phrase, "names": [phrase["text"]]}


HEADING_CONFIDENCE = 0.9
