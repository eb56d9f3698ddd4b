"""Hard-wrapped lines are joined, while headings, list items and table cells stay apart."""

import re

from .cues import runs_on
from .edits import BREAK, HAN, Edit

NARROW = 15  # characters: a shorter line needs more than its length to be taken as wrapped
WIDEST = 100  # no page is wider, so a longer line is a paragraph

_LINE = re.compile(r"([^\r\n]*)(?:\r{0,2}\n|\r|$)")
_BULLET = re.compile(r"(?:#{1,6} +|(?:> ?)+|[-+*] +(?:\[[ xX]\] )?|\d{1,3}[.)] +|[•·●○◆◇■□▪►▶★※\uf06c\uf0b7] *)+")
_NUMBERED = re.compile(
    r"\d{1,3}(?:[、)）]|[.．](?!\d))|\d{1,2}(?:\.\d{1,2}){1,3} |[一二三四五六七八九十]{1,3}[、.．]"
    r"|[A-Za-z][.、)）](?![A-Za-z])"
    r"|[(（](?:\d{1,2}|[一二三四五六七八九十]{1,3}|[a-z])[)）]|[①-⒛]"
    r"|第[\d一二三四五六七八九十百]{1,5}[章节節条條][ \u3000]|【"
)
_FIELD = re.compile(rf"[{HAN}]{{1,5}}[:：]")
_RULE = re.compile(r"[-=*_|: ]{3,}")
_ENDED = re.compile(rf"(?:[。！？!?…]|(?<![0-9A-Za-z])\.)[”’」』\"）)]*$|{BREAK}$|】$")
_HEADING = re.compile(
    r"(?:通知|通告|公告|[简簡]介|概[况況述要]|摘要|前言|引言|背景|[总總]结|提示|[说說]明|[声聲]明|[报報]告|新[闻聞]|快[讯訊])$"
)
_WHOLE_CLAUSE = re.compile(r"了\w{2,}$")
_PUNCTUATED = re.compile("[，。；！？,;!?]").search


class _Line:
    """`start` and `end` leave out the white space around the line."""

    def __init__(self, match: re.Match[str]) -> None:
        raw = match[1]
        self.text = text = raw.strip(" \t\xa0\u3000")
        self.indent = raw.find(text)
        self.start = match.start() + self.indent
        self.end = self.start + len(text)
        bullet = _BULLET.match(text)
        self.bullet = (
            bullet[0] if bullet and not (text[0] in "·○" and self.indent == 0 and " " not in bullet[0]) else ""
        )
        self.is_rule = bool(_RULE.fullmatch(text))
        self.is_row = len(text) > 2 and text[0] == text[-1] == "|"
        self.stands_alone = not text or self.is_rule or self.is_row or self.bullet.startswith("#")
        self.is_item = bool(self.bullet.strip("> ") or _NUMBERED.match(text))
        self.columns = len(text.encode("gb18030", "replace"))  # two for a wide character


def find_wraps(text: str) -> list[Edit]:
    """Edits that join wrapped lines, and leave out Markdown's bullets, rules and table bars."""
    lines = [_Line(match) for match in _LINE.finditer(text)]
    edits: list[Edit] = []
    joined = False
    for i, line in enumerate(lines):
        if line.is_rule:
            edits.append((line.start, line.end, BREAK))
        elif line.is_row:
            edits += [(line.start + at, line.start + at + 1, BREAK) for at, c in enumerate(line.text) if c == "|"]
        elif line.bullet:
            edits.append((line.start, line.start + len(line.bullet), ""))
        joined = i + 1 < len(lines) and _is_wrapped(text, lines, i, joined)
        if joined:
            sides = line.text[-1] + lines[i + 1].text[0]
            edits.append((line.end, lines[i + 1].start, " " if sides.isascii() and sides.isalpha() else ""))
    return edits


def _is_wrapped(text: str, lines: list[_Line], i: int, continues: bool) -> bool:
    """Whether the next line goes on with line `i`, which itself `continues` the one before or not."""
    line, following = lines[i], lines[i + 1]
    if line.stands_alone or following.stands_alone or following.text[0] == BREAK:
        return False
    if following.text[0] in "，。、；！？”》）」』" and line.text[-1] != BREAK:
        return True
    if following.is_item or _ENDED.search(line.text, max(len(line.text) - 6, 0)):
        return False
    if line.text[-1] in "，,、“《（(「『" or runs_on(text, line.end, following.start):
        return True
    if following.indent > line.indent and not line.is_item or len(line.text) > WIDEST:
        return False
    if _FIELD.match(following.text) and (_FIELD.match(line.text) or len(line.text) < NARROW):
        return False
    after = lines[i + 2] if i + 2 < len(lines) else following
    others = [following, *([lines[i - 1]] if continues else [])]
    fullness = min(max(len(line.text) / len(other.text), line.columns / other.columns) for other in others)
    if len(line.text) >= NARROW:
        if _PUNCTUATED(line.text) or continues:
            return fullness >= (0.5 if 20 <= len(line.text) <= 40 else 0.8)
        is_prose = _PUNCTUATED(following.text) or _PUNCTUATED(after.text) or len(line.text) >= 20 and not line.is_item
        return fullness >= 0.85 and bool(is_prose) and (len(line.text) >= 20 or not line.is_item)
    if continues or _PUNCTUATED(line.text):
        return fullness >= 0.8 and (continues or bool(_PUNCTUATED(following.text) or _PUNCTUATED(after.text)))
    if line.is_item or line.text[-1] in ":：" or _HEADING.search(line.text):
        return False
    if _PUNCTUATED(following.text):
        is_last = bool(_ENDED.search(following.text[-6:]))
        return len(line.text) >= len(following.text) - is_last and not (is_last and _WHOLE_CLAUSE.search(line.text))
    return len(line.text) == len(following.text) >= len(after.text) - 1 and bool(_PUNCTUATED(after.text))
