"""The time and place of an earlier event, where they cover a later one too."""

import re

from ..labels import Record
from .folding import any_of, words
from .governors import GOVERNS, Governs

REACH = 80  # characters from one predicate to the next

# Between two predicates, any of these moves the story on, or back.
_NEW_TIME = re.compile(
    r"[;:“]|[\d一二三四五六七八九十两半几多数次翌同当今去明昨][年月日天岁]|"
    + any_of(
        "后 此前 之前 目前 现 如今 至今 曾 已 原 将 拟 最终 终于 再 又 才 从此 自此 一直 逐渐 仍 早 期间 当时 近 但 "
        "累计 截至"
    )
)
_TIMELESS = words("是 为 系 有 属于 位于 包括 成为 称为 持有 拥有 具有 存在 涉及 用于 占 达 在")
_TURNS_TO_CONTENT = (Governs.SAYS, Governs.OPENS, Governs.DENIES, Governs.FINDS, Governs.PRESUMES)
_ACCIDENTS = words(
    "发生 爆炸 起火 着火 失火 相撞 碰撞 追尾 侧翻 翻车 坠毁 坠落 坠入 倒塌 坍塌 垮塌 沉没 袭击 遇袭 遭到 遭遇 撞 撞上 "
    "引爆"
)
_HARMS = words("死亡 受伤 遇难 丧生 身亡 失踪 被困 重伤 轻伤 死 伤 亡 罹难 中毒 受损 被毁 烧毁 烧伤 炸死 炸伤")
_CAUSES = words("造成 导致 致 致使 引发")
_ELSEWHERE = re.compile("医院|抢救|途中|去年|此前|曾|年")


def carry_settings(text: str, sentences: dict[int, list[Record]]) -> None:
    accident: dict[str, Record] = {}
    for start, events in sentences.items():
        time: Record | None = None
        last_end = start
        for event in events:
            predicate = event["predicate"]
            verb = text[predicate["start"] : predicate["end"]]
            own = {a["role"]: a for a in event["arguments"]}
            if "T" in own:
                time = own["T"] if own["T"]["end"] <= predicate["start"] and _is_a_date(own["T"]) else None
            elif time and (
                predicate["start"] - last_end > REACH or _NEW_TIME.search(text, last_end, predicate["start"])
            ):
                time = None
            elif time and verb not in _TIMELESS and event["modality"] == "asserted":
                _give(event, time)
                own["T"] = time
            if verb in _ACCIDENTS and event.get("happened"):
                _note_accident(accident, own)
            elif (
                accident
                and (verb in _HARMS or verb in _CAUSES)
                and not _ELSEWHERE.search(text, max(start, last_end - 10), predicate["start"])
            ):
                for role, argument in accident.items():
                    if role not in own:
                        _give(event, argument)
            if time and GOVERNS.get(verb) in _TURNS_TO_CONTENT:
                time = None
            last_end = predicate["end"]


def _is_a_date(argument: Record) -> bool:
    return "duration" not in argument.get("time", ())


def _note_accident(accident: dict[str, Record], own: dict[str, Record]) -> None:
    for role in "TL":
        if role in own:
            accident[role] = own[role]


def _give(event: Record, argument: Record) -> None:
    event.setdefault("inherited", []).append(dict(argument))
