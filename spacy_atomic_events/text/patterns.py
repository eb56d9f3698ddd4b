"""The shapes of markup, by kind.

Each is bounded, or stops where its next attempt would begin, so a search is linear.
"""

from .edits import HAN, SPACE
from .lazy import pattern

_BLOCKS = (
    "address|article|aside|blockquote|body|br|caption|center|dd|details|div|dl|dt|figcaption|figure|footer|form|h[1-6]"
    "|head|header|hr|html|li|main|nav|ol|option|p|pre|section|summary|table|tbody|td|tfoot|th|thead|title|tr|ul"
)
_INLINES = (
    "a|abbr|audio|b|big|button|cite|code|del|em|font|i|iframe|img|input|ins|kbd|label|link|mark|meta|nobr|q|ruby|s"
    "|small|source|span|strike|strong|sub|sup|time|tt|u|var|video|wbr"
)
_VALUE = r"""\s{0,9}=\s{0,9}(?:"[^"<]*"|'[^'<]*'|[^\s"'<>]+)"""
_ATTRIBUTES = rf"(?:(?:\s+[a-z][a-z0-9:_-]*(?:{_VALUE})?){{1,40}}(?<=[\"'])|(?:\s+[a-z][a-z0-9:_-]*{_VALUE}){{0,40}})"
_TAG_END = rf"(?:{_ATTRIBUTES}(?: [a-z]+)??\s*/?>|\s?/?&gt;)"
_TAG_START = "(?:<|&lt;)/?"
_TARGET = r"\]\((?:[a-z]+:|[#/.]|www\.|[\w-]{1,80}[./])(?:[^()\n]|\([^()\n]{0,80}\)){0,2000}\)"
_NAME = r"[\w·-]{1,30}"
_FACE = "\\^_＾∩≧≦▽∇ω╯╰╥﹏ﾟ゜дД・･•´｀`￣▔⊙◕‿◡ಥಠ눈๑ㅂ☆♡✪°□ー＿〒≖¬˘ˊˋε∀"
_ARMS = "\\\\╮╭╯╰ヽヾノﾉ┐┌┑┍づっ︵┻━✧♪ゞ٩۶وง~～"
_KINDS = {
    "hidden": r"(?is:<(?P<element>script|style|rt|rp)\b(?:(?!<(?P=element)).)*?</(?P=element)>"
    r"|<!--(?:(?!<!--).)*?-->|<[!?](?:doctype|xml)[^<>]*>|<!\[CDATA\[|\]\]>)"
    rf"|(?<=[{HAN}。，”])<sup>[\d,-]{{1,9}}</sup>|!\[[^\[\]\n]{{0,200}}{_TARGET}|{_TARGET}",
    "block": rf"(?i:{_TAG_START}(?:{_BLOCKS}){_TAG_END})|```[a-z]*(?=\s|$)",
    "tag": rf"(?i:{_TAG_START}(?:{_INLINES}|[a-z]+:[a-z]+){_TAG_END}|</[a-z][a-z0-9-]*>"
    rf"|<(?P<other>[a-z][a-z0-9-]{{0,30}})(?:(?=\s[^<>=]{{1,30}}=|\s?/>){_TAG_END}|>(?=[^<]*</(?P=other)>)))",
    "entity": r"&(?:amp;)?(?:#[0-9]{1,7};|#[xX][0-9a-fA-F]{1,6};|[a-zA-Z][a-zA-Z0-9]{1,30};|nbsp)",
    "link": rf"\[(?!\[?\d{{1,3}}\])(?=[^\[\]\n]{{1,200}}{_TARGET})",
    "citation": r"[\[［【](?:\^\w{1,20}|[注註] ?\d{1,3}|[1-9]\d{0,2}(?: ?[-–,，、~] ?\d{1,3}){0,9})[\]］】]"
    r"(?!第?\d{0,6} ?[号號])(?::\d{1,4}(?:-\d{1,4})?(?![\d年月]))?"
    rf"|(?<=[{HAN}”])(?<![米里见見])[¹²³⁰⁴-⁹①-⑳]{{1,3}}(?=[，。；,;])",
    "emoticon": rf"\[(?:[{HAN}]{{1,5}}[A-Za-z]{{0,4}}\d?|[A-Za-z]{{1,12}}[{HAN}]{{0,3}}|citation needed)\]"
    rf"|[(（](?=[^()（）\n]{{0,14}}[{_FACE}])(?![^()（）\n]{{0,14}}(?:[A-Za-z]{{2}}|[ぁ-ヺ]{{3}}|\d|°[CFNSEW]))"
    rf"(?:[^()（）\n{HAN}]|[皿口益]){{2,15}}[)）](?:[{_ARMS}]| (?=[┻︵])|[oO/](?![A-Za-z0-9])){{0,12}}"
    r"|(?<![A-Za-z0-9])(?:\^[_.oOω-]{0,5}\^|[T>＞→←@=-]_{1,5}[T<＜→←@=-]|-\.-|=[.。 ]="
    r"|>\.<(?![a-z/])|T[\^.]T|QAQ|[Oo]rz"
    r"|[:;]-?[)]|:-?[(DP](?=\s|$))(?![A-Za-z0-9])",
    "emphasis": r"(?<![A-Za-z0-9])(?P<mark>(?<!\*)\*{1,3}(?!ST)|(?<!_)_{1,3})"
    r"(?=(?P<stressed>[^\s*_][^*_]{0,300})(?P=mark))"
    r"|(?P<long_mark>\*\*(?<![\d*]\*\*)|\*\*(?![\d*])(?<!\*\*\*)|`)"
    r"(?=(?P<code>[^\s*`](?s:.{0,300}?))(?P=long_mark))"
    rf"|(?<!~)~~(?=(?P<struck>[{HAN}]{{1,4}})~~[{HAN}][^~]{{0,40}}(?:[。！？]|$))",
    "url": r"(?<![A-Za-z0-9@.])(?:(?i:https?|ftp)://|www\.)[!#-'*+\--;=?-Z\\^-z|~]*[A-Za-z0-9/=_#-]",
    "reply": rf"(?://[{SPACE}]?|回[复覆復][{SPACE}]?)@{_NAME}[{SPACE}]?[:：]|//@{_NAME}|(?<!\w)@{_NAME}[:：]",
    "mention": rf"[@＠](?!了)(?![A-Za-z0-9-]{{1,60}}\.[A-Za-z0-9])(?![\d.]+[%元\W]){_NAME}",
    "hashtag": r"(?<![A-Za-z0-9#])[#＃](?![\s\d]{1,4}[#＃和与、]|\s)[^#＃\n，。；]{1,40}(?<!\s)[#＃]"
    rf"|(?<![\w#])#[{HAN}]\w{{0,19}}(?=\s|$)",
    "radical": "[\u2e80-\u2fd5]",
    "dot": "．",
}
MARKUP = pattern("|".join(f"(?P<{kind}>{shape})" for kind, shape in _KINDS.items()))
# Where a pattern may begin. The search for one class of characters is many times faster than for the patterns.
OPENINGS = "<&!\\[\\]［【`(（^T>＞→←@＠=QOo:;*_~hHfw/回#＃．¹²³⁰⁴-⁹①-⑳\u2e80-\u2fd5\\-"
# After one of those characters, this rules out its everyday uses.
IS_RARE = (
    r"(?<![(（](?=[^\W_ˊˋ\u0370-\u30ffﾟ눈ㅂ皿口益oOT]))(?<![:;](?![-)(DP]))(?<![hHf](?![tT][tTp]))(?<!w(?!ww\.))"
    r"(?<![T-](?![-_^.]))(?<![QOo](?!AQ|rz))(?<!回(?![复覆復]))(?<!/(?!/))(?<!!(?!\[))"
)
OPENING = pattern(f"[{OPENINGS}]{IS_RARE}")
LEFT_ARM = pattern(rf"(?:[{_ARMS}Σ]|(?<![A-Za-z0-9])[oO]){{1,3}}$")
