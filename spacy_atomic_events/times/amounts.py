"""Amounts of time (三天, 一年半, 8天20小时), and the periods that are counted from a day."""

import re
from datetime import timedelta
from typing import NamedTuple

from .numerals import number
from .periods import DAY, Period, add_months, around, days

# Each unit's letter in ISO 8601 (lower case for the time of day), and how many of those it holds.
_UNITS = {
    **{"世纪": ("Y", 100), "周年": ("Y", 1), "年": ("Y", 1), "季度": ("M", 3), "月": ("M", 1)},
    **{"星期": ("W", 1), "礼拜": ("W", 1), "周": ("W", 1), "天": ("D", 1), "自然日": ("D", 1), "日": ("D", 1)},
    **{"小时": ("h", 1), "钟头": ("h", 1), "刻钟": ("m", 15), "分钟": ("m", 1), "秒钟": ("s", 1), "秒": ("s", 1)},
}
_SMALLER = {"Y": ("M", 12), "M": ("D", 30), "W": ("D", 7), "D": ("h", 24), "h": ("m", 60), "m": ("s", 60)}
# Two digits in a row (三四天) are an estimate, and do not match.
_COUNT = (
    r"[1-9]\d{0,3}(?:\.\d)?|(?:[一二两三四五六七八九]?[十百千]零?){1,3}[一二三四五六七八九]?|[一二两俩仨三四五六七八九]"
)
_UNIT = rf"{'|'.join(_UNITS)}|分(?=[\d一二三四五六七八九十]{{1,3}}秒)|(?<=小时\d\d)分"
_TERM = rf" ?(?:(?:{_COUNT}) ?个?半?|半个?)(?:{_UNIT})半?"
AMOUNT = rf"{_TERM}(?:[又零]?{_TERM}){{0,4}}"


class Amount(NamedTuple):
    months: int
    rest: timedelta


def duration(amount: str) -> str:
    """In ISO 8601, where weeks stand only alone."""
    counts = _counts(amount)
    if "W" in counts and len(counts) > 1:
        counts["D"] = counts.get("D", 0) + 7 * counts.pop("W")
    long, short = ("".join(f"{counts[unit]}{unit}" for unit in units if unit in counts) for units in ("YMWD", "hms"))
    return f"P{long}T{short.upper()}" if short else f"P{long}"


def shifted(day: Period, sign: int, amount: str) -> Period:
    """三天前 is a day, 三个月前 a month and 三年前 a year: no finer than the phrase is."""
    months, rest = _measure(amount)
    moment = add_months(day.start, sign * months) + sign * rest
    return around(moment, "day" if rest or not months else "month" if months % 12 or "月" in amount else "year")


def last(day: Period, amount: str) -> Period:
    months, rest = _measure(amount)
    return Period(add_months(day.start, -months) - rest, day.end)


def coming(day: Period, skipped: int, amount: str) -> Period:
    """It ends that long after the day, and starts `skipped` days after it."""
    months, rest = _measure(amount)
    end = add_months(day.start, months) + rest + DAY
    return Period(min(day.start + DAY * skipped, end - DAY), end)


def lasting(first: Period, amount: str) -> Period:
    months, rest = _measure(amount)
    return Period(first.start, add_months(first.start, months) + rest) if months or rest else days(first.start)


def _measure(amount: str) -> Amount:
    """The hour of writing is unknown, so up to three hours stay on the day, and more must make whole days."""
    count = dict.fromkeys("YMWDhms", 0) | _counts(amount)
    rest = timedelta(weeks=count["W"], days=count["D"], hours=count["h"], minutes=count["m"], seconds=count["s"])
    if rest % DAY > timedelta(hours=3):
        raise ValueError("the day depends on the hour of writing")
    return Amount(12 * count["Y"] + count["M"], DAY * rest.days)


def _counts(amount: str) -> dict[str, int]:
    counts: dict[str, int] = {}
    for count, half, unit, and_half in re.findall(rf"({_COUNT})? ?个?(半?)个?({_UNIT})(半?)", amount):
        letter, size = _UNITS.get(unit, ("m", 1))
        if letter in counts:
            raise ValueError("a unit stands twice")
        left = size * ((float(count) if "." in count else number(count or "0")) + 0.5 * bool(half or and_half))
        while left:
            if whole := int(left):
                counts[letter] = counts.get(letter, 0) + whole
            if letter not in _SMALLER:
                break
            letter, size = _SMALLER[letter]
            left = round((left - whole) * size, 6)
    return counts
