"""`read_time` on phrases alone. The day of writing is Wednesday 2024-12-18."""

import datetime
import re
import subprocess
import sys
from pathlib import Path

import pytest

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.times import read_time

TODAY = datetime.date(2024, 12, 18)


def table(rows):
    """Each row is phrases, then `=`, then a day or two, with `-` for an open end."""
    for row in rows.strip().splitlines():
        phrases, ends = (side.split() for side in row.split("="))
        first, last = (None if end == "-" else end for end in (ends[0], ends[-1]))
        yield from ((phrase, {"from": first, "to": last}) for phrase in phrases)


FIXED = """
2024-03-05 2024/3/5 2024.3.5 20240305 ２０２４年３月５日 二〇二四年三月五号 两千零二十四年3月五日 = 2024-03-05
2024年3月5日（星期二） 早在2024年3月5日 公告日(2024年3月5日) 民國113年3月5日 = 2024-03-05
25/3/2024 3/25/2024 = 2024-03-25
二〇一九年十月 2019-10 2019年10月份 10/2019 = 2019-10-01 2019-10-31
民国108年 2019 2019年度 2019年大选期间 令和元年 = 2019-01-01 2019-12-31
顺治七年（1650年） 顺治七年 = 1650-01-01 1650-12-31
2019年下半年 2019H2 = 2019-07-01 2019-12-31
2019年第三季度 2019Q3 2019年三季度 = 2019-07-01 2019-09-30
2019年前三季度 2019年1－9月 2019年前9个月 = 2019-01-01 2019-09-30
2020年2月下旬 2020年2月底 = 2020-02-21 2020-02-29
2019年冬 = 2019-12-01 2020-02-29
20世纪80年代 1980年代 = 1980-01-01 1989-12-31
十九世纪 = 1800-01-01 1899-12-31
2024年第1周 = 2024-01-01 2024-01-07
2024年5月的第二个星期日 2024年母亲节 = 2024-05-12
2024年中秋节 农历2024年八月十五 2024年农历8月15日 = 2024-09-17
2025年除夕 2024年腊月廿九 = 2025-01-28
2023年闰二月初一 = 2023-03-22
2024年清明节 = 2024-04-04
2024年五一劳动节 = 2024-05-01
2024年冬至 = 2024-12-21
2019年4月12-19日 从2019年4月12日到19日 2019年4月12日起至2019年4月19日止 2019年4月12日起八天 = 2019-04-12 2019-04-19
2019年11月至3月 2019年11月至次年3月 = 2019-11-01 2020-03-31
2007年与2009年之间 2007-2009年 = 2007-01-01 2009-12-31
自2019年以来 2019年起 2019年之后 2019年至今 = 2019-01-01 -
截至2019年6月30日 2019年6月30日之前 = - 2019-06-30
2020-06-08-21:40 2020年6月8日晚9点40分许 2020年6月8日晚上差二十分十点 = 2020-06-08T21:40
2020-06-08T21:40:05 2020年6月8日21时40分5秒 = 2020-06-08T21:40:05
2020年6月8日下午两点到四点 = 2020-06-08T14:00 2020-06-08T16:00
2020年6月8日23时至1时 = 2020-06-08T23:00 2020-06-09T01:00
2020年6月8日10时至9日 = 2020-06-08T10:00 2020-06-09T23:59
"""
RELATIVE = """
今天 目前 本周三 18号 = 2024-12-18
大前天 三天前 上周日 = 2024-12-15
上周五 上個禮拜五 上星期5 = 2024-12-13
下下周二 12月31日 今年最后一天 = 2024-12-31
周一 本周一 星期一，12月16日 = 2024-12-16
三季度以来 = 2024-07-01 -
今天早些时候 = 2024-12-18
周一至五 = 2024-12-16 2024-12-20
周末 这个周末 = 2024-12-21 2024-12-22
元旦 1月1日 两周后 = 2025-01-01
2月29日 = 2024-02-29
下个月 一个月后 = 2025-01-01 2025-01-31
上季度 = 2024-07-01 2024-09-30
三年前 = 2021-01-01 2021-12-31
98年3月 九八年三月 = 1998-03-01 1998-03-31
上世纪九十年代 90年代 = 1990-01-01 1999-12-31
去年同期 去年今天 = 2023-12-18
过去三年 近三年 三年来 = 2021-12-18 2024-12-18
未来两天 = 2024-12-19 2024-12-20
三天内 = 2024-12-18 2024-12-21
至今 截至目前 = - 2024-12-18
去年至今 = 2023-01-01 2024-12-18
明天上午 = 2024-12-19T06:00 2024-12-19T11:59
昨晚八九点 = 2024-12-17T20:00 2024-12-17T21:00
昨晚12点 今天凌晨12点 北京时间18日零时 = 2024-12-18T00:00
中午一点半 当地时间18日13时30分（北京时间19日0时30分） = 2024-12-18T13:30
春节 大年初一 正月初一 = 2025-01-29
"""


@pytest.mark.parametrize(("phrase", "time"), list(table(FIXED)))
def test_a_full_date_needs_no_day_of_writing(phrase, time):
    assert read_time(phrase) == time


@pytest.mark.parametrize(("phrase", "time"), list(table(RELATIVE)))
def test_a_relative_date_needs_the_day_of_writing(phrase, time):
    assert read_time(phrase, TODAY) == time
    assert "from" not in (read_time(phrase) or {})


@pytest.mark.parametrize(
    "row",
    [
        *("三天 P3D", "两周 P2W", "一年半 P1Y6M", "半小时 PT30M", "8天20小时 P8DT20H", "一个星期又三天 P10D"),
        *("1.5小时 PT1H30M", "90日 P90D", "三天内 P3D", "生效之日起十日内 P10D", "130年 P130Y"),
    ],
)
def test_durations(row):
    phrase, duration = row.split()
    assert read_time(phrase) == {"duration": duration}


@pytest.mark.parametrize(
    "phrase",
    [
        *("近日", "最近", "事故发生后", "几天前", "前两天", "三四天", "十多年前", "每周三", "每个工作日早上", "4/5G"),
        *("之前六月", "2008年出生的他上大学时", "2019年辞职后住院期间", "三天不吃饭时"),
        *("2月30日", "2023年2月29日", "13月", "25点", "10点61分", "2024年闰三月", "2020年至2019年", "雍正二十年"),
        *("1/2/2020", "2008-09", "2000年前", "108年5月", "15日后", "8小时前", "同年", "次日", "公元前221年", ""),
    ],
)
def test_vague_impossible_and_ambiguous_phrases_have_no_time(phrase):
    assert read_time(phrase, TODAY) is None


def test_a_result_can_be_changed_without_changing_the_next():
    read_time("2019年")["from"] = None
    assert read_time("2019年")["from"] == "2019-01-01"


@pytest.mark.parametrize("arguments", [(2019,), (None,), ("昨天", "soon")])
def test_bad_arguments_are_explained(arguments):
    with pytest.raises(AtomicEventsError):
        read_time(*arguments)


def test_the_grammar_and_the_lunar_calendar_load_only_when_needed():
    code = """
import sys
from spacy_atomic_events.times import read_time
assert "spacy_atomic_events.times.grammar" not in sys.modules
assert read_time("2024-03-05") and "lunar_python" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_manual_gives_true_examples():
    manual = (Path(__file__).parents[2] / "docs" / "dates.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| [^|]+ \| (\S+) \| (\d{4}-\S+|null) \| (\d{4}-\S+) \|$", manual, re.MULTILINE)
    assert rows
    for phrase, first, last in rows:
        assert read_time(phrase, TODAY) == {"from": None if first == "null" else first, "to": last}
