"""Stretches of the calendar, and arithmetic on them. What does not exist raises ValueError."""

from datetime import datetime, timedelta
from typing import NamedTuple

DAY, MINUTE, SECOND = timedelta(days=1), timedelta(minutes=1), timedelta(seconds=1)
MONTHS_IN = {"century": 1200, "decade": 120, "year": 12, "half": 6, "quarter": 3, "month": 1}


class Period(NamedTuple):
    start: datetime
    end: datetime  # The first moment after the period.
    precision: timedelta = DAY  # The smallest unit that the phrase gave: DAY, MINUTE or SECOND.


def days(start: datetime, count: int = 1) -> Period:
    return Period(start, start + DAY * count)


def months(year: int, first: int, count: int = 1) -> Period:
    """`first` may lie outside 1 to 12, and then counts on from that year's January."""
    start = year * 12 + first - 1
    end = start + count
    return Period(datetime(start // 12, start % 12 + 1, 1), datetime(end // 12, end % 12 + 1, 1))


def midnight(moment: datetime) -> datetime:
    return datetime(moment.year, moment.month, moment.day)


def around(moment: datetime, unit: str, offset: int = 0) -> Period:
    """The day, week, month or longer unit that holds a moment, or the one `offset` units later."""
    if unit == "day":
        return days(midnight(moment) + DAY * offset)
    if unit == "week":
        return days(midnight(moment) + DAY * (7 * offset - moment.weekday()), 7)
    size = MONTHS_IN[unit]
    return months(0, ((moment.year * 12 + moment.month - 1) // size + offset) * size + 1, size)


def add_months(moment: datetime, count: int) -> datetime:
    """The same day of another month, or its last day if it is too short."""
    month = around(moment, "month", count)
    return min(month.start + DAY * (moment.day - 1), month.end - DAY)


def inside(part: Period, whole: Period) -> Period:
    if not whole.start <= part.start < part.end <= whole.end:
        raise ValueError("no such part")
    return part
