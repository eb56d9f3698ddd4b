"""Which group a record belongs to, and what sets a group apart."""

import math
import re
from functools import lru_cache

from ..errors import AtomicEventsError
from ..labels import Record
from ..times import read_date

MONTH = "month"
_NAMES_A_DATE = re.compile(r"(?<![a-z])(?:date|time|day)|date$|publish|created|日期|时间|時間", re.IGNORECASE)


def group_of(record: Record, by: str, date_field: str | None) -> str | None:
    """None if the record has no such field, or no month."""
    meta = record.get("meta") or {}
    if by in meta:
        return "" if meta[by] is None else str(meta[by]).strip()
    if by != MONTH:
        return None
    for field in [date_field] if date_field else filter(_names_a_date, meta):
        if meta.get(field) and (month := _month(str(meta[field]))):
            return month
    for event in record["events"]:
        for argument in event["arguments"]:
            time = argument.get("time")
            if time and time.get("from") and time["from"][:7] == (time.get("to") or "")[:7]:
                return str(time["from"][:7])
    return None


@lru_cache(maxsize=1024)
def _names_a_date(field: object) -> bool:
    return bool(_NAMES_A_DATE.search(str(field)))


@lru_cache(maxsize=8192)
def _month(cell: str) -> str | None:
    try:
        return read_date(cell).isoformat()[:7]
    except AtomicEventsError:
        return None


def log_odds(count: int, size: int, overall_count: int, overall_size: int) -> float:
    """The z-score of a saying's log-odds in a group against the rest, with the whole collection as a Dirichlet prior.

    Monroe, Colaresi and Quinn (2008), "Fightin' Words". A size is the sum of all sayings' counts.
    """
    if overall_count == overall_size:
        return 0.0
    inside, outside = count + overall_count, 2 * overall_count - count
    odds_inside = inside / (size + overall_size - inside)
    odds_outside = outside / (2 * overall_size - size - outside)
    return math.log(odds_inside / odds_outside) / math.sqrt(1 / inside + 1 / outside)
