"""Turn an expression into dates, given the day of writing and the date last named."""

import datetime
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ..errors import AtomicEventsError
from ..record.fields import Time
from . import amounts
from .parsing import Chain, Expression, parse
from .periods import DAY, MINUTE, Period, around, days

PAST, NEAREST, FUTURE = -1, 0, 1
CYCLES = ("year", "month", "week", "day")
_FARTHEST = 8  # Years from one 29 February to the next, at most.
_NO_PERIOD = Period(datetime.datetime.min, datetime.datetime.min)


class Context(NamedTuple):
    today: Period | None = None
    direction: int = NEAREST
    named: Period | None = None
    follows_named: bool = False  # A partial date continues the named one, and not the document's.


class Reading(NamedTuple):
    time: Time | None = None
    period: Period | None = None  # What a later 同年 or 次日 refers to.


def time_of(phrase: str, date: datetime.date | None) -> Time | None:
    if not isinstance(phrase, str):
        raise AtomicEventsError(f"A time phrase is a string, such as '上周五', but this is {type(phrase).__name__}.")
    expression = parse(phrase)
    return evaluate(expression, Context(day_of(date))).time if expression else None


@lru_cache(maxsize=1024)
def day_of(date: datetime.date | None) -> Period | None:
    if date is None or date == datetime.date.max:
        return None
    return days(datetime.datetime(date.year, date.month, date.day))


def evaluate(expression: Expression, context: Context) -> Reading:
    try:
        return _reading(expression, context)
    except (ValueError, OverflowError):
        return Reading()


def _reading(expression: Expression, context: Context) -> Reading:
    form, chain = expression.form, expression.first
    if chain is None:
        return Reading({"duration": amounts.duration(expression.amount)})
    if chain.basis == "within" and context.today is None:
        return Reading({"duration": amounts.duration(chain.steps[0][1][-1])})
    if form in ("to_date", "so_far"):
        context = context._replace(direction=PAST)
    elif form != "point" and chain.basis in CYCLES and context.today:
        context = context._replace(direction=_direction(expression, chain, context, context.today))
    period = _stretch(expression, chain, context)
    whole = _joined(period, context.today) if form == "to_date" and context.today else period
    first, last = _iso(whole.start, whole.precision), _iso(whole.end - whole.precision, whole.precision)
    open_end = form in ("since", "so_far") or (form == "to_date" and not context.today)
    return Reading({"from": None if form == "until" else first, "to": None if open_end else last}, period)


def _stretch(expression: Expression, chain: Chain, context: Context) -> Period:
    period = _period(chain, context)
    if expression.second:
        return _joined(period, _range_end(expression.second, period, context))
    return amounts.lasting(period, expression.amount) if expression.form == "lasting" else period


def _direction(expression: Expression, chain: Chain, context: Context, today: Period) -> int:
    """A range that is under way fits any event, and so does a start or a deadline in the coming month."""
    with suppress(ValueError):
        if _stretch(expression, chain, context._replace(direction=PAST)).end > today.start:
            return PAST
    coming = _first_fit(chain, today, FUTURE) if chain.basis == "year" else None
    return FUTURE if coming and coming.start - today.start <= 31 * DAY else context.direction


def _period(chain: Chain, context: Context) -> Period:
    if chain.basis == "fixed":
        return _narrowed(chain, _NO_PERIOD)
    if chain.basis == "named" or (chain.basis == "compared" and context.named):
        return _narrowed(chain, _given(context.named))
    if chain.basis not in CYCLES:
        return _narrowed(chain, _given(context.today))
    if context.follows_named:
        named = _given(context.named)
        whole = around(named.start, chain.basis)
        period = _narrowed(chain, whole)
        # A morning hour after an afternoon may be on the next day, or not in the morning at all.
        same_half = chain.basis == "day" and (period.start.hour >= 12 or named.start.hour < 12)
        return _given(period if named.end <= whole.end and (named.start < period.end or same_half) else None)
    today = _given(context.today)
    if chain.basis == "day":
        return _narrowed(chain, today)
    if context.direction != NEAREST:
        return _given(_first_fit(chain, today, context.direction))
    fits = [fit for way in (PAST, FUTURE) if (fit := _first_fit(chain, today, way))]
    current = around(today.start, chain.basis)  # It wins a tie: 周末 on a Wednesday is this week's.
    return min(fits, key=lambda fit: (max(fit.start - today.start, today.end - fit.end), fit.end <= current.start))


def _first_fit(chain: Chain, today: Period, direction: int) -> Period | None:
    """The nearest reading that is not wholly on the wrong side of the day."""
    # A winter, or a late lunar month, runs into the next year, so the search ahead starts a year back.
    first = -1 if direction == FUTURE and chain.basis == "year" else 0
    for offset in range(first, direction * (_FARTHEST + 1), direction):
        try:
            period = _narrowed(chain, around(today.start, chain.basis, offset))
        except ValueError:
            continue
        if period.start < today.end if direction == PAST else period.end > today.start:
            return period
    return None


def _range_end(chain: Chain, first: Period, context: Context) -> Period:
    """What the end of a range leaves out, it takes from the start."""
    if chain.basis not in CYCLES:
        return _period(chain, context._replace(named=first))
    period = _narrowed(chain, around(first.start, chain.basis))
    if period.end > first.start:
        return period
    half_day = DAY / 2
    if chain.kind == "clock" and len(chain.steps) == 1 and period.start + half_day > first.start:
        return Period(period.start + half_day, period.end + half_day, period.precision)
    return _narrowed(chain, around(first.start, chain.basis, 1))


def _narrowed(chain: Chain, period: Period) -> Period:
    for meaning, arguments in chain.steps:
        period = meaning(period, *arguments)
    return period


def _joined(first: Period, last: Period) -> Period:
    if last.end <= first.start:
        raise ValueError("the range ends before it starts")
    return Period(first.start, last.end, min(first.precision, last.precision))


def _given(period: Period | None) -> Period:
    if period is None:
        raise ValueError("the context does not settle the date")
    return period


def _iso(moment: datetime.datetime, precision: datetime.timedelta) -> str:
    return moment.isoformat()[: 10 if precision == DAY else 16 if precision == MINUTE else 19]
