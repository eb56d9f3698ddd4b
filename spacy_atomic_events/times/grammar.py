"""The grammar of dates, one rule a line.

A date is a chain of rules, each of which narrows the period before it: 去年, 三月, 五日, 下午, 三点. A rule gives

- what it may follow: the kinds of period, or one of the `Basis` names if it opens a chain. `year?` follows a year
  that may be left out, which makes the date partial;
- its pattern, over folded text, with `{name}` for one of `WORDS`;
- the kind of period that it gives, its meaning, and any constants that the meaning takes before the groups.

The first rule that matches is taken. framing.py has what may stand around a chain.
"""

from collections.abc import Iterable
from typing import Any, Literal

from . import amounts, names
from . import meanings as m
from .lunar import TERMS

Basis = Literal[
    "fixed",  # Nothing: 2019年.
    "today",  # The document's date: 昨天.
    "counted",  # The same, unless a story has moved away from it: 三天前.
    "ahead",  # The same, and only for what is to come: 三天后.
    "within",  # The same, and otherwise a duration: 三天内.
    "named",  # The date last named in the text: 次日.
    "compared",  # That date, or else the document's: 去年同期.
    "year",  # A unit that was left out: 3月5日, 5日, 周一, 下午三点.
    "month",
    "week",
    "day",
]


def _any_of(*tables: Iterable[str]) -> str:
    return "|".join(sorted((name for table in tables for name in table), key=len, reverse=True))


_DIGIT = "[一二三四五六七八九]"
_SMALL = rf"\d\d?(?!\d)|(?:[二三四五]?十|[廿卅零]){_DIGIT}?(?!{_DIGIT})|[一二两三四五六七八九](?!十)"
TO = r" ?(?:-{1,2}|~|至|到) ?"
WORDS = {
    "n": rf" ?({_SMALL}) ?",
    "a_n": rf" ?(?:{_SMALL}) ?",
    "digit": _DIGIT,
    "figure": "[零一二三四五六七八九]",
    "yyyy": r" ?(1\d{3}|2[01]\d\d|[一二][零一二三四五六七八九]{3}|[一二两]千[零一二三四五六七八九十百]{0,5})(?!\d) ?",
    "count": r" ?(\d{1,4}|[零一二两三四五六七八九十百千]{1,7}|元) ?",
    "tens": r" ?([1-9]0|[二三四五六七八九][十零]) ?",
    "nth": rf"(?:第|(?=最后|首)) ?({_SMALL}|最后一?|首) ?个?",
    "to": TO,
    "then": rf"{TO}(?:{_SMALL}) ?",  # The first number of 1-9月 takes the unit of the second.
    "step": "(上{1,3}|下{1,3}|这|本)一?个?",
    "week": "(?:周|星期|礼拜)",
    "weekday": r"([一二三四五六日天]|[1-7](?![\d点时:]))",
    "hour": rf" ?([01]?\d|2[0-4]|二?十{_DIGIT}?|[零一二两三四五六七八九]) ?",
    "lunar": "(?:农历|阴历|旧历)",
    "amount": f"({amounts.AMOUNT})",
    "finer": rf"(?=的?(?:(?:{_SMALL}| \d\d? )月|[元正腊]月|[上下]半年|[初底末春夏秋冬]|[一二三四1-4]季|[第Q]))",
    "holiday": f"({_any_of(names.HOLIDAYS, names.WEEKDAY_HOLIDAYS, names.LUNAR_FESTIVALS)})",
    "no_unit": rf"(?![月日号点时年个天分周世多小:]|{TO}(?:{_SMALL})[月日号点])",  # 十一 is not always a holiday.
    "no_count": r"(?!两|(?<![月至到])一日|[4-9]\d|3[2-9])",  # 两日 and 90日 are durations.
    "term": f"({_any_of(TERMS)})",
    "day_part": f"({_any_of(names.DAY_PARTS)})",
    "solar_era": f"({_any_of(names.SOLAR_ERAS)})",
    "lunar_era": f"({_any_of(names.LUNAR_ERAS)})",
}

RULES: tuple[tuple[Any, ...], ...] = (
    # Dates that need no context.
    ("fixed", "{yyyy}年{n}月{n}[日号]", "day", m.date),
    ("fixed", r"([12]\d{3})[-/. ](\d\d?)[-/. ](\d\d?)(?:(?!\d)|(?=\d\d:))[日号]?", "day", m.date),
    ("fixed", r"((?:19|20)\d\d)([01]\d)([0-3]\d)(?!\d)", "day", m.date),
    ("fixed", r"(\d\d?)[-/.](\d\d?)[-/.]([12]\d{3})(?!\d)", "day", m.year_last),
    ("fixed", r"20(?:00[-/]01|01[-/]02|02[-/]03|03[-/]04|04[-/]05|05[-/]06)(?!\d)", "year", m.unsure),  # A season?
    ("fixed", r"20(?:06[-/]07|07[-/]08|08[-/]09|09[-/]10|10[-/]11|11[-/]12)(?!\d)", "year", m.unsure),
    ("fixed", r"((?:19|20)\d\d)[-/.](0?[1-9]|1[0-2])(?![\d年])月?", "month", m.year_and_month),
    ("fixed", r"(0?[1-9]|1[0-2])[-/]((?:19|20)\d\d)(?![\d年])", "month", m.month_and_year),
    ("fixed", r"(?:1\d00|[一两]千)年[以之]?[前后来]|2000年[前来]", "year", m.unsure),  # Or so many years ago.
    ("fixed", r"(?:公元|西元)?(1\d\d0|20\d0|[一二][零九八][零一二三四五六七八九]零) ?年代", "decade", m.decade),
    ("fixed", "(?:公元|西元|公历|阳历)?{yyyy}年(?:年?度|全年)?", "year", m.year),
    ("fixed", "(?:公元|西元){count}年", "year", m.year),
    ("fixed", r"([2-9]\d[1-9]|[2-9]\d0(?=年\d)|[二三四五六七八九]{digit}{digit})年(?![以之]?[前后来])", "year", m.year),
    ("fixed", r"((?:19|20)\d\d|[一二][零九][零一二三四五六七八九]{2})(?![\d.]| ?[个天秒分小周])", "year", m.year),
    ("fixed", "{lunar}{yyyy}年", "lunar_year", m.year),
    ("fixed", "(?:中华)?{solar_era}{count}年", "year", m.era_year),
    ("fixed", "[明清]?{lunar_era}{count}年", "lunar_year", m.era_year),
    ("fixed", "(?:公元)?{n}世纪", "century", m.century),
    # Dates from the document's date.
    ("today", "(大{0,2}[前后]|[今昨明本])[天日]|([今昨明])(?:儿个?|(?=[早晨晚夜]))", "day", m.stepped, "day"),
    ("today", "([去明前后])年的?(?:今[天日]|这个?时候|此时)", "day", m.anniversary, "day"),
    ("today", "([去明前后今])年的?(?:[本同]|这个)月", "month", m.anniversary, "month"),
    ("today", "今明两天", "span", amounts.coming, 0, "一天"),
    ("today", "年内", "year", m.stepped, "year"),
    ("compared", "(?:[去上]年|(前)年)同期", "span", m.same_time),
    ("today", "(前)(?=[晚夜])", "day", m.stepped, "day"),
    (
        "today",
        "现在|目前|当前|如今|现今|此刻|眼下|当下|现时|即日|刚才|刚刚|^现$|(?<=[至迄])今(?![年早晨晚夜春夏秋冬])",
        "now",
        m.same,
    ),
    ("today", "(大{0,2}[前后]|[今去明本来])年度?|([今去明])(?=[春夏秋冬])", "year", m.stepped, "year"),
    ("today", "([上下这])一?个?年度?", "year", m.stepped, "year"),
    ("today", "{step}月份?", "month", m.stepped, "month"),
    ("today", "{step}{week}", "week", m.stepped, "week"),
    ("today", "{step}季度?", "quarter", m.stepped, "quarter"),
    ("today", "{step}世纪", "century", m.stepped, "century"),
    ("today", "{tens}年代", "decade", m.short_decade),
    ("today", r"(0\d|零{figure}|一[零三四五六七八九]|(?!八九)[八九]{figure}|[89][1-9]) ?年", "year", m.short_year),
    ("today", r"(\d\d|{digit}{figure}) ?年{finer}", "year", m.short_year),
    ("today", r"(\d\d)(?={to}\d\d年{finer})", "year", m.short_year),
    # Dates from the date last named.
    ("named", "(?:[当同该是]|[那同]一?)[天日]|[当同那](?=[晚夜])", "day", m.moved, "day", 0),
    ("named", "[次翌隔][日天]|第[二2][天日]|后一[天日]|[次翌](?=[晨早晚])", "day", m.moved, "day", 1),
    ("named", "前一[天日]|前一(?=[晚夜])|头一?天", "day", m.moved, "day", -1),
    ("named", "([当同该次翌])一?个?月", "month", m.stepped, "month"),
    ("named", "([同该是次翌隔])一?年|那一?年(?=.)|当年(?=.)", "year", m.stepped, "year"),
    ("named", "第[二2]年", "year", m.moved, "year", 1),
    ("named", "前一年", "year", m.moved, "year", -1),
    ("named", "([当同该次])周", "week", m.stepped, "week"),
    # Counts from the document's date. 3月前 and 5日前 are "before", and are read further down.
    ("ahead", r"\d\d?日[以之]?后", "day", m.unsure),
    ("counted", r"(?!{a_n}[月季]|\d\d?日){amount}[以之]?前", "day", amounts.shifted, -1),
    ("ahead", "(?!{a_n}[月季]){amount}[以之]?后|再?过{amount}", "day", amounts.shifted, 1),
    ("counted", "前两[天年]", "span", m.unsure),  # "The other day".
    ("counted", "前{a_n}个?月|之[前后]{a_n}月", "span", m.unsure),  # The year's first months, or the last few.
    ("counted", "近.{1,4}(?:小时|钟)", "span", m.unsure),  # "Nearly", and not "the last".
    ("counted", "(?:过去|最近|近|之前)的?{amount}[以之]?[来内里中间]?", "span", amounts.last),
    ("counted", r"[上前](?!半|\d\d+年|.{1,2}个?季){amount}[内里中]?", "span", amounts.last),
    ("counted", r"(?!{a_n}[月日季]){amount}以?来", "span", amounts.last),
    ("counted", "(?:未来|今后)的?{amount}[以之]?[内里中间]?", "span", amounts.coming, 1),
    ("ahead", "(?:接下来|之后|[后下](?!半))的?{amount}[以之]?[内里中间]?", "span", amounts.coming, 1),
    ("within", "(?!{a_n}[月季]){amount}[以之]?内", "span", amounts.coming, 0),
    ("counted", "上一?个?(?:小时|钟头)", "span", m.same),
    ("ahead", "下一?个?(?:小时|钟头)", "span", m.same),
    # Parts of a century and of a year.
    ("century", "{tens}年代", "decade", m.decade),
    ("century", "[前头]十年", "decade", m.decade, "0"),
    ("century decade", "(初|中|末)[期叶]?|(早|前|晚|后)期", "span", m.edge),
    ("year", "{lunar}", "lunar_year", m.same),
    ("year", "(八)月(十五)(?<=[零一二三四五六七八九十千0-9]年八月十五)[日号]?", "day", m.month_and_day),
    ("year?", "(?:五一|六一|十一|三八)(?:国际)?(劳动节|儿童节|国庆|妇女节)节?", "day", m.holiday),
    ("year? lunar_year", "{lunar}?{holiday}{no_unit}(?:佳?节)?", "day", m.holiday),
    ("year?", "{term}节?", "day", m.term),
    ("year? lunar_year", "{lunar}?(闰?)([正冬腊])月", "lunar_month", m.moon),
    ("year?", "{lunar}(闰?){n}月", "lunar_month", m.moon),
    ("year?", "(闰){n}月|(){n}月(?=初{digit}|初十|廿{digit}(?![日号]))", "lunar_month", m.moon),
    ("year? lunar_year", "(?:大年|年)(?=初{digit}|初十)", "lunar_month", m.moon, "", "1"),
    ("lunar_year", "(闰?){n}月", "lunar_month", m.moon),
    ("year? half quarter", "(?:公历|阳历)?(?:{n}|(元))(?:月份?|(?={then}月))", "month", m.month),
    ("year?", r"(0?[1-9]|1[0-2])/(\d\d?)(?![\d/])[日号]?", "day", m.month_and_day),
    ("year?", r"(0\d|1[0-2])-(\d\d)(?![-\d日号月点时年个])", "day", m.month_and_day),
    ("year?", r"(\d\d?)[.·](\d\d?)[日号]", "day", m.month_and_day),
    ("year?", "([上下])半年度?", "half", m.half),
    ("year", "H([12])", "half", m.nth, "half"),
    ("year?", "第?([一二三四1-4首])(?:季度?|(?={to}第?.季))|[Qq]([1-4])(?:季度)?", "quarter", m.nth, "quarter"),
    ("year?", "前{n}个?季度?", "span", m.first_parts, "quarter"),
    ("year?", "([春夏秋冬])[天季]", "season", m.season),
    ("year", "([春夏秋冬])", "season", m.season),
    ("year?", "年(初|中|底|末|终)", "span", m.edge),
    ("year?", "(最后)一个季度", "quarter", m.nth, "quarter"),
    ("year", "{nth}季度", "quarter", m.nth, "quarter"),
    ("year quarter", "{nth}月", "month", m.nth, "month"),
    ("year", "前{n}个?月", "span", m.first_parts, "month"),
    ("year", "最?后{n}个?月", "span", m.last_parts, "month"),
    # Parts of a month and of a week.
    ("year month", "{nth}{week}{weekday}", "day", m.weekday_of),
    ("year month", "{nth}{week}", "week", m.nth, "week"),
    ("year quarter month", "{nth}天", "day", m.nth, "day"),
    ("month", "[前头]{n}天", "span", m.first_parts, "day"),
    ("month", "最?后{n}天", "span", m.last_parts, "day"),
    ("month? lunar_month", "{no_count}{n}(?:[日号]|(?={then}[日号]))", "day", m.nth, "day"),
    ("lunar_month", "初{n}日?", "day", m.nth, "day"),
    ("month lunar_month", "{n}(?![月年点时个:])", "day", m.nth, "day"),
    ("month? lunar_month", "([上中下])旬|月(初|中|底|末)", "span", m.edge),
    ("year half quarter season month lunar_month", "(初|中|底|末|伊始)期?", "span", m.edge),
    ("week?", "{week}{weekday}", "day", m.weekday),
    ("week?", "(?<=[周期拜].[至到~-])([一二三四五六日])(?![月日点])", "day", m.weekday),
    ("week?", "周末", "span", m.weekend),
    ("week", "{weekday}", "day", m.weekday),
    ("week", "初", "span", m.first_parts, "day", "2"),
    ("week", "末", "span", m.weekend),
    # Parts of a day.
    ("day", r",? ?\(?(?:[本上下]?{week}[一二三四五六日天]|[今昨明][天日]|当天|当日|全天|这天|那天)\)?", "day", m.same),
    ("day", r"\((?:{a_n}月)?{a_n}[日号]\)|整天|这个?时候|此时", "day", m.same),
    ("day?", "{day_part}(?!些)(?:时分)?", "day_part", m.day_part),
    ("day_part", "大?约", "day_part", m.same),
    ("day? day_part", r"[-T]?(\d\d?) ?: ?(\d\d)(?::(\d\d))?(?!\d)[时分]?", "clock", m.clock),
    ("day? day_part", "({digit})、?({digit}|(?<=九)十)[点时]钟?(?<!十.[点时])", "clock", m.two_hours),
    ("day? day_part", "差(?:(一刻)|{n}分){hour}点", "clock", m.minutes_to),
    ("day? day_part", "{hour}点差(?:(一刻)|{n}分)", "clock", m.hour_less),
    ("day? day_part", "{hour}[点时](半|[一三13]刻)钟?", "clock", m.clock),
    ("day? day_part", "{hour}[点时](?:过|零(?=\\d))?{n}分(?:{n}秒|钟)?", "clock", m.clock),
    ("day? day_part", r"{hour}[点时](\d\d|[二三四五]?十{digit}?|零{digit})(?![\d点时个])", "clock", m.clock),
    ("day? day_part", "{hour}(?:[点时](?:多|过(?!.))?[钟整]?|(?={then}[点时]))", "clock", m.clock),
)
