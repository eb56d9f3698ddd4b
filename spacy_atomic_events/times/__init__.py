"""Chinese time expressions as dates. The grammar is loaded when the first phrase is read."""

import datetime

from ..record.fields import Time
from .cells import read_date

__all__ = ["read_date", "read_time"]


def read_time(phrase: str, date: datetime.date | str | None = None) -> Time | None:
    """The dates or the duration that a phrase names, or None if it is vague, impossible, or needs a missing `date`.

    `date` is the day of writing. A partial date, such as 周一, is the one nearest to it.
    """
    from .evaluating import time_of

    return time_of(phrase, None if date is None else read_date(date))
