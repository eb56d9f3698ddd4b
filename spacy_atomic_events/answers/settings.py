"""The time and place of an earlier event, where they cover a later one too."""

import re

from ..labels import Record
from .folding import any_of, words
from .governors import GOVERNS, Governs

REACH = 80  # characters from one predicate to the next
ACCIDENT_REACH = 600  # and from an accident to its harm

# Between two predicates, any of these moves the story on, or back.
_NEW_TIME = re.compile(
    r"[;:“]|[\d一二三四五六七八九十两半几多数次翌同当今去明昨][年月日天岁]|"
    + any_of(
        "后 此前 之前 目前 现 如今 至今 曾 已 原 将 拟 最终 终于 再 又 才 从此 自此 一直 逐渐 仍 早 期间 当时 近 但 "
        "累计 截至 其中"
    )
)
_TIMELESS = words(
    "描写 讲述 次于 为主 排名 占比 包含 是 为 系 有 属于 位于 包括 含 不含 称为 持有 拥有 具有 存在 涉及 用于 占 在"
)
_TURNS_TO_CONTENT = frozenset(word for word, kind in GOVERNS.items() if kind is not Governs.ENTAILS)
_GATHERINGS = words("召开 举行 举办 出席 会见 考察 调研 视察 主持")
_MOVES = re.compile("[往赴到回去来离逃送返出入抵迁移至运飞]")

_ACCIDENTS = words(
    "爆炸 起火 着火 失火 相撞 碰撞 追尾 侧翻 翻车 坠毁 坠落 坠入 倒塌 坍塌 垮塌 沉没 袭击 遇袭 撞 撞上 引爆 失事 脱轨"
)
_BEFALLS = words("发生 遭到 遭遇 遭 突发 出现")
_SET_A_PLACE = _GATHERINGS | _ACCIDENTS | _BEFALLS
_MISHAP = re.compile(
    any_of(_ACCIDENTS | words("事故 火灾 大火 火警 地震 车祸 中毒 枪击 泄漏 滑坡 泥石流 洪水 海啸 矿难 踩踏"))
)
_HARMS = words(
    "死亡 受伤 遇难 丧生 身亡 失踪 被困 重伤 轻伤 死 伤 亡 伤亡 罹难 中毒 受损 被毁 烧毁 烧伤 炸死 炸伤 造成 导致 致 "
    "致使"
)
_ELSEWHERE = re.compile("医院|抢救|途中|此前|曾|年来|每年|全年|[去今前]年|历史上|另")
_DATE = re.compile(
    r"[\d一二三四五六七八九十昨今当前同次翌元][年月日天晚号]|[\d一二三四五六七八九十][时点]|[上中下]午|凌晨|周[一二三四五六日]"
)


def has_a_setting(text: str, events: list[Record]) -> bool:
    """Whether any event but the last has a time or place that could be carried."""
    for event in events[:-1]:
        for argument in event["arguments"]:
            role = argument["role"]
            if role == "T" and _is_a_date(text, argument):
                return True
            if role == "L" and text[event["predicate"]["start"] : event["predicate"]["end"]] in _SET_A_PLACE:
                return True
    return False


def carry_settings(text: str, sentences: dict[int, list[Record]]) -> None:
    accident = Accident(text)
    for start, events in sentences.items():
        carried: dict[str, Record] = {}
        agent, last_end = None, start
        for event in events:
            at, end = event["predicate"]["start"], event["predicate"]["end"]
            verb = text[at:end]
            own = {argument["role"]: argument for argument in event["arguments"]}
            if carried:
                is_anothers = (
                    "A" in own and own["A"]["start"] != agent and verb not in _HARMS and "," in text[last_end:at]
                )
                if is_anothers or "T" in own or at - last_end > REACH or _NEW_TIME.search(text, last_end, at + 1):
                    carried = {}
                if verb in _TIMELESS or event["modality"] != "asserted":
                    carried = {}
                else:
                    if "L" in own or _MOVES.search(verb):
                        carried.pop("L", None)
                    _give(event, own, carried)
            if "T" in own and own["T"]["end"] <= at and event["modality"] == "asserted" and _is_a_date(text, own["T"]):
                carried["T"] = own["T"]
            if "L" in own and verb in _GATHERINGS:
                carried["L"] = own["L"]
            if verb in _HARMS:
                _give(event, own, accident.setting_of(start, at, own))
            elif verb in _ACCIDENTS or verb in _BEFALLS and _MISHAP.search(text, max(start, at - 12), end + 16):
                accident.note(start, event, own)
            elif verb in _TURNS_TO_CONTENT or verb in ("出生", "生"):
                carried = {}
            agent, last_end = own["A"]["start"] if "A" in own else agent, end


def _is_a_date(text: str, phrase: Record) -> bool:
    """Not a duration, nor 后来 or 事故发生后, which say little of a later event."""
    if "time" in phrase:
        return "duration" not in phrase["time"]
    return bool(_DATE.search(text, phrase["start"], phrase["end"]))


def _give(event: Record, own: dict[str, Record], setting: dict[str, Record]) -> None:
    for role, argument in setting.items():
        if role not in own:
            own[role] = argument
            event.setdefault("inherited", []).append(dict(argument))


class Accident:
    """The time and place of the accident that a report tells of, for the harm that later sentences count."""

    def __init__(self, text: str) -> None:
        self._text, self._at = text, 0
        self._setting: dict[str, Record] = {}

    def note(self, sentence: int, event: Record, own: dict[str, Record]) -> None:
        text, at = self._text, event["predicate"]["start"]
        setting = {role: own[role] for role in "TL" if role in own}
        if "T" in setting and not _is_a_date(text, setting["T"]):
            del setting["T"]
        # With a time and a place of its own, or a word that says so, it is another accident.
        is_another = len(setting) == 2 or at - self._at > ACCIDENT_REACH or _ELSEWHERE.search(text, sentence, at)
        if event.get("happened") is not True:
            self._setting = {} if is_another else self._setting
        else:
            self._setting = setting if is_another else {**self._setting, **setting}
        self._at = at

    def setting_of(self, sentence: int, at: int, own: dict[str, Record]) -> dict[str, Record]:
        if not self._setting or at - self._at > ACCIDENT_REACH:
            return {}
        in_another_year = "T" in own and own["T"]["start"] > self._at and "年" in own["T"]["text"]
        return {} if in_another_year or _ELSEWHERE.search(self._text, max(sentence, self._at), at) else self._setting
