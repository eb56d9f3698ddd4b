"""The lunar calendar and the solar terms, from lunar_python, which is imported when the first is read."""

from datetime import datetime
from functools import lru_cache
from typing import Any

from .periods import Period, days

# In the order of a Gregorian year.
TERMS = (
    *("小寒", "大寒", "立春", "雨水", "惊蛰", "春分", "清明", "谷雨", "立夏", "小满", "芒种", "夏至"),
    *("小暑", "大暑", "立秋", "处暑", "白露", "秋分", "寒露", "霜降", "立冬", "小雪", "大雪", "冬至"),
)


def lunar_month(year: int, month: int, leap: bool = False) -> Period:
    """A month of the lunar year that begins in `year`."""
    found = _year(year).getMonth(-month if leap else month)
    if found is None:
        raise ValueError("no such lunar month")
    return days(_day(found.getFirstJulianDay()), found.getDayCount())


def solar_term(year: int, name: str) -> Period:
    # The library's list begins with 大雪 and 冬至 of the year before.
    return days(_day(_year(year).getJieQiJulianDays()[TERMS.index(name) + 2]))


@lru_cache(maxsize=1024)
def _year(year: int) -> Any:
    from lunar_python import LunarYear

    if not 1 < year < 3000:
        raise ValueError("no such lunar year")
    return LunarYear(year)


def _day(julian_day: float) -> datetime:
    from lunar_python import Solar

    solar = Solar.fromJulianDay(julian_day)
    return datetime(solar.getYear(), solar.getMonth(), solar.getDay())
