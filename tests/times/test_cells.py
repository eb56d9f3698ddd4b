import datetime

import numpy
import pytest

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.times import read_date

DAY = datetime.date(2024, 3, 5)
AFTER_MIDNIGHT_IN_CHINA = 1709569800  # Still 4 March in UTC.


@pytest.mark.parametrize(
    "cell",
    [
        *(DAY, datetime.datetime(2024, 3, 5, 23, 59), datetime.datetime(2024, 3, 4, 17, tzinfo=datetime.timezone.utc)),
        *("2024-03-05", " 2024/3/5 ", "2024.3.5", "2024/3/5 9:30", "2024/3/5 9:30:00 PM", "2024-03-05T23:30:00.123456"),
        *("2024-03-04T16:30:00Z", "2024-03-05T23:30:00+08:00", "2024-03-04 12:00:00-0500", "2024-03-05 10:00:00 +0800"),
        *("2024年3月5日", "2024年03月05日 10:30", "二〇二四年三月五日", "2024年3月5日 星期二 10:30"),
        *("20240305", 20240305, 20240305.0, numpy.int64(20240305), "20240305103000"),
        numpy.datetime64("2024-03-05T10:00"),
        *(AFTER_MIDNIGHT_IN_CHINA, AFTER_MIDNIGHT_IN_CHINA + 0.5, str(AFTER_MIDNIGHT_IN_CHINA * 1000)),
    ],
    ids=repr,
)
def test_a_cell_gives_its_day(cell):
    day = read_date(cell)
    assert day == DAY and type(day) is datetime.date


@pytest.mark.parametrize(
    "cell",
    [None, "", True, float("nan"), 2024, 45356, [], "昨天", "3月5日", "2024年3月", "2024-02-30", "3/5/2024", 20241305],
    ids=repr,
)
def test_anything_else_is_refused_with_the_fix(cell):
    with pytest.raises(AtomicEventsError, match="is not a date. Write a whole day"):
        read_date(cell)
