import datetime

from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.times import parsing, read_date, read_time

checked = settings(max_examples=200, deadline=None, derandomize=True)
DIGITS = "〇一二三四五六七八九"
PIECES = """
2019年 9999年 公元1年 98年 去年 同年 上世纪 80年代 3月 十二月 下个月 31日 5号 上周 周五 周末 昨天 晚上 凌晨 12点
24时 半 9:30 23:59:59 上半年 三季度 初 底 中旬 冬 第5周 最后一天 元旦 三天 半小时 一个半月 前 后 内 过去 未来
从 到 至今 以来 截至 起 -
"""
phrases = st.lists(st.sampled_from(PIECES.split()), min_size=1, max_size=3).map("".join)


def chinese(number):
    tens, ones = divmod(number, 10)
    return (DIGITS[tens] if tens > 1 else "") + ("十" if tens else "") + (DIGITS[ones] if ones else "")


def styles(day):
    year, month, nth = day.year, day.month, day.day
    spelt = "".join(DIGITS[int(digit)] for digit in str(year))
    yield from (f"{day:%Y-%m-%d}", f"{day:%Y%m%d}", f"{year}/{month}/{nth}", f"{year}.{month}.{nth}")
    yield from (f"{year}年{month}月{nth}日", f"{year} 年 {month:02} 月 {nth:02} 号", f"{year}年{chinese(month)}月{nth}")
    yield from (f"{spelt}年{chinese(month)}月{chinese(nth)}{unit}" for unit in ("日", "號", ""))
    yield from (f"民国{year - 1911}年{month}月{nth}日", f"民国{year - 1911}年{chinese(month)}月{chinese(nth)}日")
    yield f"{year}年{month}月{nth}日".translate({digit: digit + 0xFEE0 for digit in range(48, 58)})


@checked
@given(st.dates(datetime.date(1912, 1, 1), datetime.date(2099, 12, 31)))
def test_any_day_reads_back_in_every_style(day):
    for phrase in styles(day):
        assert read_time(phrase) == {"from": str(day), "to": str(day)}, phrase
        assert read_date(phrase) == day, phrase


def test_every_day_of_a_year_reads_back_without_its_year():
    for offset in range(366):
        day = datetime.date(2024, 1, 1) + datetime.timedelta(offset)
        for phrase in (f"{day.month}月{day.day}日", f"{chinese(day.month)}月{chinese(day.day)}日", f"{day.day}号"):
            assert read_time(phrase, day + datetime.timedelta(3)) == {"from": str(day), "to": str(day)}, phrase


@checked
@given(st.dates(datetime.date(1950, 1, 1), datetime.date(2050, 1, 1)), st.integers(1, 99), st.integers(0, 6))
def test_relative_days_agree_with_the_calendar(today, count, weekday):
    assert read_time(f"{chinese(count)}天前", today)["from"] == str(today - datetime.timedelta(count))
    day = datetime.date.fromisoformat(read_time("下周" + "一二三四五六日"[weekday], today)["from"])
    assert day.isocalendar()[:2] == (today + datetime.timedelta(7)).isocalendar()[:2] and day.weekday() == weekday


@settings(checked, max_examples=1000)
@given(phrases | st.tuples(phrases, phrases).map("到".join), st.dates())
def test_from_is_never_after_to(phrase, today):
    time = read_time(phrase, today)
    if time and "duration" not in time:
        assert time["from"] or time["to"]
        assert not (time["from"] and time["to"]) or time["from"] <= time["to"]


@checked
@given(st.text() | st.text(sorted(parsing.alphabet()), max_size=12), st.none() | st.dates())
def test_no_string_raises(text, today):
    time = read_time(text, today)
    assert time is None or set(time) in ({"from", "to"}, {"duration"})
    try:
        assert isinstance(read_date(text), datetime.date)
    except AtomicEventsError as error:
        assert len(str(error)) < 250


def test_a_long_string_never_reaches_the_grammar(monkeypatch):
    monkeypatch.setattr(parsing, "fold", None)
    assert [read_time(piece * 10_000) for piece in ("1", "上", "一天", "2019年")] == [None] * 4
