"""Find the date last named in a stretch of text, whether or not it is a T."""

import re

from .evaluating import Context, evaluate
from .parsing import LONGEST, longest
from .periods import Period

_NUMERAL = "0-9零一二两三四五六七八九十廿卅百千"
# Where a date may begin. It is narrower than the grammar, since a bare 2018, 十一 or 3/4 is seldom a date.
_START = re.compile(
    rf"[{_NUMERAL}元正腊]{{1,8}} ?[年月日]|[12]\d{{3}}[-/.]\d\d?[-/.]\d|(?:民国|公元|农历)[{_NUMERAL}元正腊]"
    "|(?<![目之以此提然最随说证表聪文过失如至])(?:大?[前后]|[今去明昨同当次翌])[年月天日晚]"
    "|[上下本这]{1,2}个?(?:月|周|星期|礼拜)|(?:周|星期|礼拜)[一二三四五六日天]"
    "|[第前]?[一二三四1-4]季度|[上下]半年|元旦|春节|除夕|[国中端][庆秋午]节"
)


def last_mention(text: str, context: Context) -> Period | None:
    """`context.named` if the folded text names no date, and None if its last date cannot be resolved."""
    position = 0
    while found := _START.search(text, position):
        limit = min(len(text), found.start() + LONGEST)
        expression, end = longest(text, found.start(), limit)
        basis = expression.first.basis if expression and expression.first else None
        if basis in ("counted", "ahead", "within") or (basis is None and found[0][-1] == "年"):
            context = context._replace(named=None)  # 三年后 may count from anywhere, and 天祐四年 is an unknown year.
        elif expression and basis != "compared":
            context = context._replace(named=evaluate(expression, context).period)
        position = max(end, found.end())
    return context.named
