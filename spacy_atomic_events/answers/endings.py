"""What the end of a folded phrase shows by its shape alone: a name, or a tail that may follow one."""

import re
from functools import lru_cache

from .dictionary import is_common_word, look_up
from .folding import any_of, words
from .people import TITLES, is_foreign, person_at_end
from .shapes import (
    BODY,
    BODY_SUFFIXES,
    LANDMARKS,
    LEGAL_FORMS,
    LONGEST_NAME,
    NO_PART_OF_A_NAME,
    PERSON,
    PLACE,
    PLACE_SUFFIXES,
    TRADES,
    body_start,
    is_division,
    is_no_place,
    is_proper,
)

WINDOW = 60  # characters of a phrase that are looked at
NOTHING = 0, 0, ""
# A search is several times as fast if its pattern opens with a class of characters.
SEPARATOR = re.compile("[、,以及和与或跟](?:(?<=以)及|(?<!以)(?<!埃及)(?<![共协]和))")

_TAILS = TITLES | words("境内 一带 方面 本人 自己 本身 夫妇 二人 两人 三人 附近 地区 两地 两国 一行 那里 这边 同学")
_LIST_TAIL = (
    r"(?<![高中初平同对])等[^的、,等]{0,8}"
    "(?<!项目|事项|现象|问题|方面|领域|产品|业务|工程|股份|股权|资产|行业|作品|因素)"
)
_TAIL = re.compile(
    rf"(?:(?!\((?:有限|普通|特殊普通)合伙)\([^()]*\)?|{_LIST_TAIL}|"
    r"(?:以及|[及和与])[其他她][^、,]{1,9}|[”\" )]|" + any_of(_TAILS) + ")$"
)
_MAY_HAVE_TAIL = re.compile(r"[()等其他她”\" ]")
# What happens in 意大利北部 happens in 意大利.
_PART_OF_A_PLACE = re.compile(
    "(?:的?(?:[东西][南北]|[东南西北中])[部侧边郊岸方]|以[东南西北]|"
    + any_of(
        "市区 城区 郊区 郊外 近海 海域 沿岸 沿海 各地 多地 全境 流域 周边 国内 市内 城内 本土 路段 街头 市中心 方向"
    )
    + "|[内里中上外旁时处])$"
)
_SPECIALLY_TREATED = re.compile(r"\*?st[一-鿿]{2,3}[ab]?")
_DESCRIBED_PLACE = re.compile(
    "(?:.*(?:城市|首都|首府|省会|省份|都城|小镇|重镇|胜地|[东南西北中][部方]|的|[、,和与及]))?([一-鿿]{2,9})"
)
_NUMBERED_ROAD = re.compile(r"[gs]?\d{3}[国省]道")
_SUFFIX_ENDS = frozenset(suffix[-2:] for suffix in BODY_SUFFIXES + PLACE_SUFFIXES + TRADES)
_INSTITUTIONS = ("大学", "学院", "中学", "小学", "医院", "酒店", "宾馆", "饭店", "煤矿", "晚报", "日报")


@lru_cache(maxsize=4096)
def ending_of(phrase: str, role: str) -> tuple[int, int, str]:
    """The length of a tail to drop, and the type that it follows if only one; or else a name's length and type."""
    ending = phrase[-2:]
    may_have_tail = ending in _TAILS or phrase[-3:] in _TAILS or _MAY_HAVE_TAIL.search(phrase)
    tail = _TAIL.search(phrase, 1) if may_have_tail else None
    if not (tail and tail[0][0] == "等") and (name := _name_at_end(phrase, role)):
        return 0, *name
    if tail:
        return len(tail[0]), 0, PERSON if tail[0] in TITLES else PLACE if tail[0] == "地区" else ""
    if role == "L" and (part := _PART_OF_A_PLACE.search(phrase, max(2, len(phrase) - 4))):
        return len(part[0]), 0, PLACE if len(part[0]) > 1 else ""
    return NOTHING


def _name_at_end(phrase: str, role: str) -> tuple[int, str] | None:
    if phrase[0] in "*s" and _SPECIALLY_TREATED.fullmatch(phrase):
        return len(phrase), BODY
    if phrase[-2:] in _SUFFIX_ENDS or phrase[-1] in _SUFFIX_ENDS:
        if phrase.endswith(BODY_SUFFIXES):
            name = phrase[body_start(phrase, max(0, len(phrase) - LONGEST_NAME), len(phrase)) :]
            if _is_body(name):
                return len(name), BODY
        elif is_division(phrase) or _NUMBERED_ROAD.fullmatch(phrase):
            return len(phrase), PLACE
        elif phrase.endswith(TRADES):
            name = SEPARATOR.split(phrase[body_start(phrase, 0, len(phrase)) :])[-1]
            if len(name) == 4 and _is_short_name(name, role):
                return 4, BODY
    last = SEPARATOR.split(phrase)[-1] if len(phrase) > 4 else phrase
    if role != "L" and (length := person_at_end(last)):
        return length, PERSON
    if 3 <= len(last) <= 6 and (role == "L" or last[-1] in "会部院社委" or is_foreign(last)):
        tag = look_up(last)[0]
        if tag == BODY and is_proper(last) or tag == PLACE and not is_no_place(last):
            return len(last), tag
    is_worth_a_look = role == "L" or len(phrase) > 5 and is_foreign(phrase[-2:])
    if is_worth_a_look and (described := _DESCRIBED_PLACE.fullmatch(phrase)):
        name = described[1]
        if role == "L" and name.endswith(_INSTITUTIONS) and _is_coined(name[:-2]) and is_proper(name):
            return len(name), BODY
        if _is_place(name) and (role == "L" or name != phrase and look_up(name)[0] in (None, PLACE)):
            return len(name), PLACE
    return None


def _is_place(name: str) -> bool:
    """坎大哈, or 烟墩山 but not 小山."""
    if len(name) < 3 or look_up(name)[0] == "word" or is_no_place(name):
        return False
    suffix = next((name[-size:] for size in (3, 2, 1) if name[-size:] in LANDMARKS), "")
    return is_foreign(name) or bool(suffix) and _is_coined(name[: -len(suffix)]) and look_up(name[-2:])[0] != BODY


def _is_coined(stem: str) -> bool:
    """Whether it is something other than ordinary words."""
    if not 2 <= len(stem) <= 6 or NO_PART_OF_A_NAME.search(stem) or not is_proper(stem):
        return False
    return is_foreign(stem) or all(look_up(part)[0] != "word" for part in (stem, stem[:2], stem[-2:]))


def _is_body(name: str) -> bool:
    if not is_proper(name) or look_up(name)[0] == "word":
        return False
    if name.endswith(LEGAL_FORMS) or any(look_up(name[:length])[0] == PLACE for length in (2, 3)):
        return True
    if any(is_division(name[:length]) for length in (3, 4)):
        return True
    if name.endswith(("集团", "银行")):
        return len(name) <= 7
    return len(name) <= 7 and name.endswith(("公司", "大学")) and not is_common_word(name[:-2])


def _is_short_name(name: str, role: str) -> bool:
    """蓝海科技, but not 先进科技."""
    tag, frequent = look_up(name[:2])
    if not is_proper(name) or look_up(name)[0] == "word" or NO_PART_OF_A_NAME.search(name):
        return False
    is_likely = role == "A" or name.endswith(("科技", "控股", "药业", "证券"))
    return tag is None or is_likely and not (tag == "word" and frequent)
