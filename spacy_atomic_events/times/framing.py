"""The words that stand around a chain of the grammar's rules, or between two, as patterns."""

from .amounts import AMOUNT
from .grammar import TO

# Before a chain.
FROM = "自从|自|从|由"
UP_TO = "截至到?|截止[到至]?|直[到至]|不[晚迟]于|早于|[到至迄]"
LATER_THAN = "不早于|晚于"
AT = "(?:早|此前)?[在于]|已经?|大?约|大概"
ZONE = r"[^\W\d年月日天]{2,5}时间[, ]?"
WEEKDAY = "(?:周|星期).(?=[, ]?[^到至~-]{1,4}月),?"
OPENING = f"(?:(?P<until>{UP_TO})|(?P<since>{LATER_THAN})|{FROM})? ?(?:{AT}|{ZONE}|{WEEKDAY}){{0,3}}"

# Between two chains.
JOINT = f"(?:左右|许)?(?:(?:起|开始|[以之]后)?(?:一直|直)?{TO}|[以之]后(?=.{{2,12}}[以之]前)|[和与](?=.{{2,20}}间))"

# After a chain. A group's name is the form of the expression.
FORMS = (
    f"(?:起|开始)的?(?P<lasting>{AMOUNT})之?内?",
    "(?P<to_date>(?:起|以来)?(?:[至迄]今(?![天日年早晚晨])|到(?:现在|目前))(?:为止)?)",
    "(?P<so_far>[以之]来)",
    "(?P<since>[以之]?后|起|开始|往后)",
    "(?P<until>[以之]?前(?!后)|为?止)",
)
ABOUT = "左右|前后|许|多(?!年)|整"
DURING = "期间|之间|之际|的?时候|[早晚]些时候|年?间|时(?!间)|之?内|[里中的](?!.)"
CLOSING = f"(?:{'|'.join(FORMS)})?(?:{ABOUT})?(?:{DURING})? ?"

# Whole phrases that are no chain: 整整三天 and 生效之日起十日内; 顺治七年(1650年)三月 and 公告日(2019年9月4日).
DURATION = (
    f"(?!.*年[^个半]+月)(?:在|大?约|短短|整整|仅仅?|长达|为期|(?:任意)?连续|历时|时隔|持续(?:时间)?约?)?({AMOUNT})"
    f"(?:左右|整)?(?:之久|的?时间)?[内里中间]?|.+[起后]的?({AMOUNT})[以之]?内"
)
GLOSSED = (
    r"[^()]+年\((\d{3,4})年?(?:\)[春夏秋]?(?:[正一二三四五六七八九十]月.{0,4})?)?"
    r"|[^()]+[日天]\(([^()时]+[日号])\)?|([^()]+)\([^()]{2,5}时间[^()]+\)?"
)
# A date that opens a clause of time: 2017年大选期间. With 的 or another time, it may not be the clause's own.
DATED_CLAUSE = (
    r"(.{1,20}?(?:[年月日天午晚代]|\d[时分])(?:左右|许)?)"
    r"(?![初中底末份度来起至到]|以来|开始)[^\d年月日天周午晚前后的]{2,}(?:时|的?时候|期间|之际)"
)
