"""A document's date, as tables hold it."""

import datetime
import re

from ..errors import AtomicEventsError

_CHINA = datetime.timezone(datetime.timedelta(hours=8))
_COMPACT = r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[ T]?\d{4}(?:\d\d)?|\.0+)?"
_TIMESTAMP = r"(\d{9,10})(?:\.\d+)?|(\d{9,10})\d{3}(?:\.0+)?"  # Seconds, or milliseconds.
_ISO = (
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)"
    r"(?:[T ] ?(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)?(?: ?[AP]M| ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?))?)?"
)


def read_date(value: object) -> datetime.date:
    """The day in a cell: a date, a written date with or without a time, or a Unix timestamp.

    A timestamp, and a time with a zone, give the day in China.
    """
    try:
        day = _day(value)
    except (ValueError, OverflowError):
        day = None
    if day is None:
        shown = repr(value)
        raise AtomicEventsError(
            f"{shown if len(shown) < 60 else shown[:57] + '...'} is not a date. "
            "Write a whole day, such as 2024-03-05, 2024/3/5, 2024年3月5日 or 20240305, or a Unix timestamp."
        )
    return day


def _day(value: object) -> datetime.date | None:
    if isinstance(value, datetime.datetime):
        value = value.astimezone(_CHINA) if value.tzinfo else value
    if isinstance(value, datetime.date):
        return datetime.date(value.year, value.month, value.day) if isinstance(value.year, int) else None
    text = str(value).strip()
    if found := re.fullmatch(_ISO, text):
        year, month, day, hour, minute = (int(part or 0) for part in found.groups()[:5])
        zone = _zone(found[6]) if found[6] else _CHINA
        return _day(datetime.datetime(year, month, day, hour, minute, tzinfo=zone))
    if found := re.fullmatch(_COMPACT, text):
        return datetime.date(*map(int, found.groups()))
    if found := re.fullmatch(_TIMESTAMP, text):
        return datetime.datetime.fromtimestamp(int(found[1] or found[2]), _CHINA).date()
    return _written_day(text)


def _zone(written: str) -> datetime.timezone:
    digits = re.sub(r"\D", "", written).ljust(4, "0")
    offset = datetime.timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
    return datetime.timezone(-offset if written[0] == "-" else offset)


def _written_day(text: str) -> datetime.date | None:
    from .evaluating import time_of

    time = time_of(text, None) or {}
    first, last = (time.get("from") or "")[:10], (time.get("to") or "")[:10]
    return datetime.date.fromisoformat(first) if first and first == last else None
