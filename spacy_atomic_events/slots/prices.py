"""Rules for the prices that FewFC is too poor in to teach: one in the next sentence, and a list of them."""

import re
from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from ..text.reader import Reader
from ..text.texts import Texts
from .tokens import Found

_REACH = 120  # characters after the deal's sentence

# These read folded units, in which any number is 1, 4 or 9, and any Latin word is a.
_THIS = "(?:本|此|该|这|上述)一?[次笔项宗起桩]?"
_DEAL = "(?:交易|收购|并购|转让|购买)"
_GOODS = "(?:标的|股权|股份|资产)"
_CUES = (
    f"(?:{_THIS}|双方[商约确]定的?)?{_GOODS}*{_DEAL}+的?(?:最终|现金|交易|成交)?总?(?:价[格款]?|金额|对价|作价|代价|总额)",
    f"(?:{_THIS}{_DEAL}?的?)?(?:最终)?(?:成交总?价格?|(?:现金|总)?[对代]价(?:总额)?|作价|总价[格款]?|合同价款)",
    f"{_THIS}{_DEAL}的?(?:成交金额|涉及金额|价值|共?[耗斥涉]资|共?花费)",
    f"(?:{_THIS})?{_GOODS}+的?(?:交易)?作价",
    "^(?:价格|共?计?耗资)",
    "为此,?[^,]{0,8}?(?:支付|付出|花费?|[耗斥出]资)了?",
)
_BETWEEN = "(?:预计|初步|暂|最终|合计|共计|总计|[确拟]?定|[高将]?达到?|大?约?[为是]|了|现金|:)*"
_CURRENCY = "(?:元(?:人民币)?|人民币|[美欧港日韩澳加]元|美金|港币|英镑|新台币|瑞士法郎)"
_MONEY = (
    "(?:约|近|逾|不?超过?|不低于)?(?:人民币|港币|a?[$¥￥])?[149一二两三四五六七八九十][〇零一二两三四五六七八九十百千点]*[多余]?"
    f"(?:[万亿]+[多余]?{_CURRENCY}?|{_CURRENCY})"
)
_PRICE = re.compile(
    f"(?:^|,)(?:据悉|其中|预计)?(?:{'|'.join(_CUES)}){_BETWEEN}({_MONEY})(?![^,]{{0,4}}(?:/|每|一股)|股)"
)
_AND = re.compile(r"(?<=[元亿億万萬])[和及与與、](?=\d)")  # reads the text as it is written


def one_price_each(text: str, slots: list[Found], name: str) -> Iterator[Found]:
    """The slots, with one such as 3亿元和2亿元 cut in two."""
    for start, end, own in slots:
        for match in _AND.finditer(text, start, end) if own == name else ():
            yield start, match.start(), own
            start = match.end()
        yield start, end, own


def later_prices(texts: Texts, reader: Reader, slots: list[Found], ends: list[int], name: str) -> list[Found]:
    """The prices that follow sentences which have slots, but none called `name`.

    `slots` are in order, and `ends` has the end of each sentence that was read.
    """
    starts, priced = [slot[0] for slot in slots], [slot[:2] for slot in slots if slot[2] == name]
    limits = texts.offsets[texts.locate(np.array(ends) - 1)[0] + 1] - 1
    found = []
    for low, high, limit in zip([0, *ends], ends, limits.tolist(), strict=False):
        own = slots[bisect_left(starts, low) : bisect_left(starts, high)]
        following = texts.joined[high : min(limit, high + _REACH)]
        if own and all(slot[2] != name for slot in own) and (price := _price_in(following, reader)):
            start, end = high + price[0], high + price[1]
            last = bisect_left(priced, (end, 0)) - 1
            if last < 0 or priced[last][1] <= high:
                found.append((start, end, name))
    return found


def _price_in(text: str, reader: Reader) -> tuple[int, int] | None:
    """The price that its first sentence gives."""
    if len(text) < 4 or not len((passage := reader.read(text)).codes):
        return None
    match = _PRICE.search("".join(map(chr, passage.codes[: passage.sentences[1]].tolist())))
    return (int(passage.starts[match.start(1)]), int(passage.ends[match.end(1) - 1])) if match else None
