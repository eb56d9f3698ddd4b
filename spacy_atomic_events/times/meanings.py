"""What the grammar's rules mean. Each takes the period so far, the rule's constants, then its groups."""

from datetime import datetime, timedelta

from .lunar import lunar_month, solar_term
from .names import DAY_PARTS, ERAS, HOLIDAYS, LUNAR_FESTIVALS, SEASONS, WEEKDAY_HOLIDAYS
from .numerals import number
from .periods import DAY, MINUTE, MONTHS_IN, SECOND, Period, add_months, around, days, inside, midnight, months

_STEPS = {"上": -1, "下": 1, "去": -1, "昨": -1, "明": 1, "来": 1, "前": -2, "后": 2, "次": 1, "翌": 1, "隔": 1}
_EDGES = {"初": 0, "上": 0, "早": 0, "前": 0, "伊": 0, "中": 1, "底": 2, "末": 2, "下": 2, "晚": 2, "后": 2, "终": 2}
_HOUR = timedelta(hours=1)


def same(period: Period) -> Period:
    return period


def unsure(_: Period) -> Period:
    raise ValueError("the phrase has two readings")


def date(_: Period, year: str, month: str, day: str) -> Period:
    return days(datetime(number(year), number(month), number(day)))


def year_last(period: Period, first: str, second: str, year: str) -> Period:
    month, day = sorted((first, second), key=int)
    return date(period, year, month, day) if int(day) > 12 or int(day) == int(month) else unsure(period)


def year(_: Period, written: str) -> Period:
    return months(number(written), 1, 12)


def year_and_month(period: Period, written: str, nth: str) -> Period:
    return month(year(period, written), nth)


def month_and_year(period: Period, nth: str, written: str) -> Period:
    return year_and_month(period, written, nth)


def era_year(_: Period, era: str, nth: str) -> Period:
    first, length = ERAS[era]
    return inside(months(first + number(nth) - 1, 1, 12), months(first, 1, 12 * length))


def short_year(today: Period, digits: str) -> Period:
    """The latest such year that is at most ten years ahead."""
    latest = today.start.year + 10
    return months(latest - (latest - number(digits)) % 100, 1, 12)


def century(_: Period, nth: str) -> Period:
    return months(100 * (number(nth) - 1), 1, 1200)


def decade(period: Period, written: str) -> Period:
    """Of the period's century, unless all four digits are written."""
    first = number(written)
    return months(first if first > 99 else period.start.year + first, 1, 120)


def short_decade(today: Period, digits: str) -> Period:
    return months(today.start.year - (today.start.year - number(digits)) % 100, 1, 120)


def stepped(period: Period, unit: str, word: str = "") -> Period:
    """The unit that holds the period, moved by a word such as 下下 or 大前."""
    offset = sum(_STEPS.get(character, 0) for character in word)
    return moved(period, unit, offset + word.count("大") * (1 if offset > 0 else -1))


def moved(period: Period, unit: str, offset: int) -> Period:
    inside(period, around(period.start, unit))
    return around(period.start, unit, offset)


def anniversary(today: Period, unit: str, word: str) -> Period:
    return around(add_months(today.start, 12 * _STEPS.get(word, 0)), unit)


def same_time(period: Period, two_years: str = "") -> Period:
    """The period of 去年同期: the one that the text is about, a year earlier."""
    count = -24 if two_years else -12
    if period.start.day == period.end.day == 1:
        return Period(add_months(period.start, count), add_months(period.end, count))
    return Period(add_months(period.start, count), add_months(period.end - SECOND, count) + DAY)


def nth(whole: Period, unit: str, which: str) -> Period:
    """The nth day, week, month or quarter. A week belongs where its Thursday is, as in ISO 8601."""
    last = which.startswith("最后")
    if unit == "week":
        return around(weekday_of(whole, which, "四").start, "week")
    if unit == "day":
        return inside(days(whole.end - DAY if last else whole.start + DAY * (number(which) - 1)), whole)
    found = around(whole.end - DAY, unit) if last else around(whole.start, unit, number(which) - 1)
    return inside(found, whole)


def first_parts(whole: Period, unit: str, count: str) -> Period:
    return Period(whole.start, nth(whole, unit, count).end)


def last_parts(whole: Period, unit: str, count: str) -> Period:
    return inside(Period(around(whole.end - DAY, unit, 1 - number(count)).start, whole.end), whole)


def month(whole: Period, which: str) -> Period:
    return inside(months(whole.start.year, number(which)), whole)


def month_and_day(year: Period, month: str, day: str) -> Period:
    return days(datetime(year.start.year, number(month), number(day)))


def half(year: Period, which: str) -> Period:
    return months(year.start.year, 1 if which in "上前" else 7, 6)


def season(year: Period, name: str) -> Period:
    return months(year.start.year, SEASONS[name], 3)


def edge(whole: Period, word: str) -> Period:
    """初, 中 or 末: about a third of the period, but two months of a year."""
    which, start = _EDGES[word[0]], whole.start
    size = round((whole.end - start).days / 30.4369)
    if size == 1:
        return Period(start + DAY * 10 * which, whole.end if which == 2 else start + DAY * 10 * (which + 1))
    length = {12: 2, MONTHS_IN["decade"]: 48, MONTHS_IN["century"]: 360}.get(size, size // 3)
    return months(start.year, start.month + (size - length) * which // 2, length)


def weekday(week: Period, name: str) -> Period:
    return days(week.start + DAY * _weekday(name))


def weekend(week: Period) -> Period:
    return days(week.start + DAY * 5, 2)


def weekday_of(whole: Period, nth: str, name: str) -> Period:
    start = whole.end - DAY * 7 if nth.startswith("最后") else whole.start + DAY * 7 * (number(nth) - 1)
    return inside(days(start + DAY * ((_weekday(name) - start.weekday()) % 7)), whole)


def holiday(year: Period, name: str) -> Period:
    if name in HOLIDAYS:
        return days(datetime(year.start.year, *HOLIDAYS[name]))
    if name in WEEKDAY_HOLIDAYS:
        month, nth, day = WEEKDAY_HOLIDAYS[name]
        return weekday_of(months(year.start.year, month), nth, day)
    month, nth_day = LUNAR_FESTIVALS[name]
    return days(lunar_month(year.start.year, month).start + DAY * (nth_day - 1))


def term(year: Period, name: str) -> Period:
    return solar_term(year.start.year, name)


def moon(year: Period, leap: str, nth: str) -> Period:
    return lunar_month(year.start.year, number(nth), bool(leap))


def day_part(day: Period, name: str) -> Period:
    first, last = DAY_PARTS[name]
    return Period(day.start + _HOUR * first, day.start + _HOUR * last, MINUTE)


def clock(period: Period, hour: str, minute: str = "", second: str = "") -> Period:
    """After a part of the day, the hour is that part's: 晚上八点 is 20:00, and 晚上一点 is on the next day."""
    hours = number(hour)
    minutes = {"半": 30, "一刻": 15, "1刻": 15, "三刻": 45, "3刻": 45}.get(minute) or number(minute or "0")
    seconds = number(second or "0")
    if hours > 24 or minutes > 59 or seconds > 59:
        raise ValueError("no such time of day")
    if period.precision < DAY:
        first = period.start.hour
        if first >= 17 and (hours < 5 or hours == 12):
            hours = 24 + hours % 12
        elif first >= 11 and hours < min(first, 12):
            hours += 12
        elif first == 0 and hours == 12:
            hours = 0
    start = midnight(period.start) + timedelta(0, 3600 * hours + 60 * minutes + seconds)
    precision = SECOND if second else MINUTE
    return Period(start, start + precision, precision)


def two_hours(period: Period, first: str, second: str) -> Period:
    start = clock(period, first).start
    return Period(start, start + _HOUR + MINUTE, MINUTE) if number(second) == number(first) + 1 else unsure(period)


def minutes_to(period: Period, minutes: str, hour: str) -> Period:
    start = clock(period, hour).start - MINUTE * (15 if minutes == "一刻" else number(minutes))
    return Period(start, start + MINUTE, MINUTE)


def hour_less(period: Period, hour: str, minutes: str) -> Period:
    return minutes_to(period, minutes, hour)


def _weekday(name: str) -> int:
    return 6 if name in "日天" else number(name) - 1
