"""One spelling for the grammar to read, and the values of numerals."""

from functools import lru_cache

_OTHER = "兩倆個後週禮號點時鐘頭間紀這來從現當節聖誕陽曆歷農陰臘閏國慶勞動兒婦親師樹軍萬復過約許為於與屆們內裡裏餘邊際"
_PLAIN = "两俩个后周礼号点时钟头间纪这来从现当节圣诞阳历历农阴腊闰国庆劳动儿妇亲师树军万复过约许为于与届们内里里余边际"
_OTHER += "該會計畫將擬預隔啟禎順統樂緒豐歲驚蟄穀滿種處東區靜雙遲剛○〇—–―－〜　\xa0"
_PLAIN += "该会计画将拟预隔启祯顺统乐绪丰岁惊蛰谷满种处东区静双迟刚零零----~  "
_FOLDED = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(_OTHER, _PLAIN)
_DIGITS = {digit: value for value, digit in enumerate("零一二三四五六七八九")} | {"两": 2, "俩": 2, "仨": 3}
_POWERS = {"十": 10, "百": 100, "千": 1000}
_NAMED = {"元": 1, "正": 1, "首": 1, "冬": 11, "腊": 12}


def fold(text: str) -> str:
    """Simplified characters and ASCII in place of their variants, at the same offsets."""
    return text.translate(_FOLDED)


def variants(characters: frozenset[str]) -> frozenset[str]:
    """The characters that fold to one of these."""
    return frozenset(chr(code) for code, folded in _FOLDED.items() if chr(folded) in characters)


@lru_cache(maxsize=4096)
def number(numeral: str) -> int:
    """The value of 2019, 二零一九, 两千零四, 廿一, or the 元 of 元年."""
    if numeral.isdigit():
        return int(numeral)
    if numeral in _NAMED:
        return _NAMED[numeral]
    total = digits = 0
    for character in numeral.replace("廿", "二十").replace("卅", "三十"):
        if character in _POWERS:
            total, digits = total + (digits or 1) * _POWERS[character], 0
        else:
            digits = digits * 10 + (_DIGITS[character] if character in _DIGITS else int(character))
    return total + digits
