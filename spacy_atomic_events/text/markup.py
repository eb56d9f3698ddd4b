"""What is in a text but not of its sentences: HTML, Markdown, citation marks, links, @names and emoticons.

Every pattern is bounded, or stops where its next attempt would begin, so the search is linear.
"""

import html
import re

from .characters import RADICALS, is_full_stop, usual_stop
from .cues import is_argument, lacks_a_subject
from .edits import BREAK, HAN, SPACE, WORD, Edit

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
    r"(?!第?\d{0,6} ?[号號])(?::\d{1,4}(?:-\d{1,4})?(?![\d年月]))?",
    "emoticon": rf"\[(?:[{HAN}]{{1,5}}|[A-Za-z]{{1,12}}|(?:good|ok|OK|doge)?[{HAN}]{{1,3}}\d|citation needed)\]"
    rf"|[(（](?=[^()（）\n]{{0,14}}[{_FACE}])(?![^()（）\n]{{0,14}}(?:[A-Za-z]{{2}}|[ぁ-ヺ]{{3}}|\d|°[CFNSEW]))"
    rf"(?:[^()（）\n{HAN}]|[皿口益]){{2,15}}[)）](?:[{_ARMS}]| (?=[┻︵])|[oO/](?![A-Za-z0-9])){{0,12}}"
    r"|(?<![A-Za-z0-9])(?:\^[_.oOω-]{0,5}\^|[T>＞→←@=-]_{1,5}[T<＜→←@=-]|-\.-|=[.。 ]="
    r"|>\.<(?![a-z/])|T[\^.]T|QAQ|[Oo]rz"
    r"|[:;]-?[)]|:-?[(DP](?=\s|$))(?![A-Za-z0-9])",
    "emphasis": r"(?<![A-Za-z0-9*_])(?P<mark>\*{1,3}(?!ST)|_{1,3})(?=(?P<stressed>[^\s*_][^*_]{0,300})(?P=mark))"
    r"|(?P<long_mark>\*\*(?<![\d*]\*\*)|\*\*(?![\d*])(?<!\*\*\*)|`)"
    r"(?=(?P<code>[^\s*`](?s:.{0,300}?))(?P=long_mark))"
    rf"|(?<!~)~~(?=(?P<struck>[{HAN}]{{1,4}})~~[{HAN}][^~]{{0,40}}(?:[。！？]|$))",
    "url": r"(?<![A-Za-z0-9@.])(?:(?i:https?|ftp)://|www\.)[!#-'*+\--;=?-Z\\^-z|~]*[A-Za-z0-9/=_#-]",
    "reply": rf"(?://[{SPACE}]?|回[复覆復][{SPACE}]?)@{_NAME}[{SPACE}]?[:：]|//@{_NAME}|(?<!\w)@{_NAME}[:：]",
    "mention": rf"[@＠](?!了)(?![A-Za-z0-9-]{{1,60}}\.[A-Za-z0-9])(?![\d.]+[%元\W]){_NAME}",
    "hashtag": r"(?<![A-Za-z0-9#])[#＃](?![\s\d]{1,4}[#＃和与、]|\s)[^#＃\n，。；]{1,40}[#＃]"
    rf"|(?<![\w#])#[{HAN}]\w{{0,19}}(?=\s|$)",
    "radical": "[\u2e80-\u2fd5]",
    "dot": "．",
}
_MARKUP = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
# Where a pattern may begin. The search for one class of characters is many times faster than for the patterns.
_OPENINGS = "<&!\\[\\]［【`(（^T>＞→←@＠=QOo:;*_~hHfw/回#＃．\u2e80-\u2fd5-"
_OPENING = re.compile(f"[{_OPENINGS}]")
_LEFT_ARM = re.compile(rf"(?:[{_ARMS}Σ]|(?<![A-Za-z0-9])[oO]){{1,3}}$")
_IS_A_CLAUSE = re.compile("[了着著是的]|[没沒]有")
_SURNAMES = frozenset(
    "王李张張刘劉陈陳杨楊黄黃赵趙吴吳周徐孙孫马馬朱胡郭何林罗羅郑鄭梁谢謝宋唐许許韩韓冯馮邓鄧曹彭肖田董袁潘蒋蔡余杜叶程苏魏吕丁沈姚卢姜崔某"
)
_LONGEST_BARE_NAME = 8


def find_markup(text: str, keeps_ends: bool = False) -> list[Edit]:
    """With `keeps_ends`, the text is a phrase: a link, @name or hashtag at either end is a part of it."""
    return _Search(text, keeps_ends).run()


class _Search:
    def __init__(self, text: str, keeps_ends: bool) -> None:
        self.text, self.keeps_ends = text, keeps_ends
        self.edits: list[Edit] = []
        self.closers: dict[int, int] = {}  # the start and end of each mark that closes an emphasis
        self.padded: int | None = None  # the edit that opened the latest emphasis, if a space comes before it
        self.stop = usual_stop(text) if "．" in text else ""

    def run(self) -> list[Edit]:
        text, at = self.text, 0
        while opening := _OPENING.search(text, at):
            at = opening.start()
            if at in self.closers:
                self._close(at, self.closers.pop(at))
            elif match := _MARKUP.match(text, at):
                self._take(match)
            at = max(at + 1, self._reached())
        return self.edits

    def _reached(self) -> int:
        return self.edits[-1][1] if self.edits else 0

    def _take(self, match: re.Match[str]) -> None:
        text, kind, (start, end), add = self.text, match.lastgroup, match.span(), self.edits.append
        if kind in ("block", "reply"):
            add((start, end, BREAK))
        elif kind == "tag" and "/" in match[0][:5]:
            self._close(start, end)
        elif kind in ("tag", "link"):
            self._open(start, end)
        elif kind == "emphasis":
            inside = match["stressed"] or match["code"] or match["struck"]
            is_product = end - start == len(inside) == 1 and inside not in "不没沒未"  # 长*宽*高
            hides_names = (
                text[start] == "*" and start and _SURNAMES.issuperset(text[start - 1] + inside[-1])
            )  # 张**和李**
            if not (is_product or hides_names):
                self._open(start, end)
                self.closers[end + len(inside)] = end + len(inside) + end - start
        elif kind == "entity":
            character = html.unescape(match[0].replace("&amp;", "&") if match[0] != "&amp;" else match[0])
            if len(character) <= 1:
                add((start, end, RADICALS.get(character, character)))
        elif kind == "emoticon":
            arm = _LEFT_ARM.search(text, max(start - 3, self._reached()), start) if text[start] in "(（" else None
            add((arm.start() if arm else start, end, ""))
        elif kind == "mention":
            self._mention(start, end)
        elif kind in ("url", "hashtag"):
            self._name(start, end)
        elif kind == "radical":
            add((start, end, RADICALS.get(match[0], match[0])))
        elif kind == "dot":
            if is_full_stop(text, start, self.stop):
                add((start, end, "。"))
        elif match[0].startswith("]("):
            self._close(start, end)
        else:
            add((start, end, ""))

    def _open(self, start: int, end: int) -> None:
        if start > self._reached() and self.text[start - 1] == " ":
            self.padded = len(self.edits)
        self.edits.append((start, end, ""))

    def _close(self, start: int, end: int) -> None:
        """Spaces on both sides of an emphasis are there to set it off, and part no clauses."""
        if self.padded is not None and self.text[end : end + 1] == " ":
            low, high, _ = self.edits[self.padded]
            sides = self.text[low - 2 : low - 1] + self.text[end + 1 : end + 2]
            if start - high <= 12 and sides.isalpha() and all(not side.isascii() for side in sides):
                self.edits[self.padded] = low - 1, high, ""
                end += 1
            self.padded = None
        self.edits.append((start, end, ""))

    def _mention(self, start: int, end: int) -> None:
        """Where no space ends the name, it may run into its sentence (@小明去了北京), and only the @ is left out."""
        text = self.text
        if latin := re.match(rf"[A-Za-z0-9_-]{{3,}}(?=[{HAN}]{{3}})", text[start + 1 : end]):
            end = start + 1 + latin.end()
        elif _IS_A_CLAUSE.search(text, start + 2, end) or (
            not text[end : end + 1].isspace()
            and text[end : end + 1] != "@"
            and (end - start > _LONGEST_BARE_NAME or end - start > 4 and self._is_in_a_clause(start))
        ):
            if not self.keeps_ends:
                self.edits.append((start, start + 1, ""))
            return
        self._name(start, end)

    def _is_in_a_clause(self, start: int) -> bool:
        return start == 0 or self.text[start - 1] in "，。！？；,\n" or is_argument(self.text, start, len(self.text))

    def _name(self, start: int, end: int) -> None:
        text = self.text
        if (self.keeps_ends and (start == 0 or end == len(text))) or is_argument(text, start, end):
            self.edits.append((start, end, WORD))
            if text[end : end + 1] == " " and not self.keeps_ends and lacks_a_subject(text, end):
                self.edits.append((end, end + 1, ""))
        else:
            self.edits.append((start, end, ""))
