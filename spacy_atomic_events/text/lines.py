"""Hard-wrapped lines are joined, while headings, list items and table cells stay apart."""

import re

from .cues import lacks_a_subject, runs_on
from .edits import BREAK, HAN, Edit
from .lazy import pattern

NARROW = 15  # characters: a shorter line needs more than its length to be taken as wrapped
PAGE = 20  # from here to twice this, the usual width of a page, lines may be ragged
WIDEST = 100  # no page is wider, so a longer line is a paragraph

_LINE = pattern(r"([^\r\n]*)(?:\r{0,2}\n|\r|$)")
_BULLET = pattern(r"(?:#{1,6} +|(?:> ?)+|[-+*] +(?:\[[ xX]\] )?|\d{1,3}[.)] +|[·○] +|[•●◆◇■□▪►▶★※\uf06c\uf0b7] *)+")
_NUMBERED = pattern(
    r"\d{1,3}(?:[、)）]|[.．](?!\d))|\d{1,2}(?:\.\d{1,2}){1,3} |[一二三四五六七八九十]{1,3}[、.．]"
    r"|[A-Za-z][.、)）](?![A-Za-z])"
    r"|[(（](?:\d{1,2}|[一二三四五六七八九十]{1,3}|[a-z])[)）]|[①-⒛]"
    r"|第[\d一二三四五六七八九十百]{1,5}[章节節条條][ \u3000]|【"
)
_FIELD = pattern(rf"[{HAN}]{{1,5}}[:：]")
_RULE = pattern(r"[-=*_|: ]{3,}")
_ENDED = pattern(rf"(?:[。！？!?…]|(?<![0-9A-Za-z])\.)[”’」』\"）)]*$|{BREAK}$|】$")
_HEADING = pattern(
    r"(?:通知|通告|公告|[简簡]介|概[况況述要]|摘要|前言|引言|背景|[总總]结|提示|[说說]明|[声聲]明|[报報]告|新[闻聞]|快[讯訊])$"
)
_WHOLE_CLAUSE = pattern(r"了\w{2,}$")
_PUNCTUATED = pattern("[，。；！？,;!?]")


class _Line:
    """`start` and `end` leave out the white space around the line."""

    def __init__(self, match: re.Match[str]) -> None:
        raw = match[1]
        self.text = text = raw.strip(" \t\xa0\u3000")
        self.indent = raw.find(text)
        self.start = match.start() + self.indent
        self.end = self.start + len(text)
        self.bullet = bullet[0] if (bullet := _BULLET.match(text)) else ""
        self.is_rule = bool(_RULE.fullmatch(text))
        self.is_row = len(text) > 2 and text[0] == text[-1] == "|"
        self.stands_alone = not text or self.is_rule or self.is_row or self.bullet.startswith("#")
        self.is_item = bool(self.bullet.strip("> ") or _NUMBERED.match(text))
        self.columns = len(text.encode("gb18030", "replace"))  # two for a wide character
        self.is_punctuated = bool(_PUNCTUATED.search(text))
        self.is_ended = bool(_ENDED.search(text[-6:]))

    def share_of(self, other: "_Line") -> float:
        """Some programs wrap by characters, and some by columns."""
        return max(len(self.text) / len(other.text), self.columns / other.columns)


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
    if following.text[0] in "，。、；：！？”》）」』,;)" and line.text[-1] != BREAK:
        return True
    cuts_a_number = line.text[-1].isdigit() and following.text[0].isdigit() and len(line.text) >= NARROW
    if (following.is_item and not (cuts_a_number and not line.is_item)) or _ENDED.search(
        line.text, max(len(line.text) - 6, 0)
    ):
        return False
    if line.text[-1] in "，,、“《（(「『" or runs_on(text, line.end, following.start):
        return True
    if following.indent > line.indent and not line.is_item or len(line.text) > WIDEST:
        return False
    if _FIELD.match(following.text) and (_FIELD.match(line.text) or len(line.text) < NARROW):
        return False
    after = lines[i + 2] if i + 2 < len(lines) else following
    is_prose = following.is_punctuated or after.is_punctuated
    fullness = min(line.share_of(following), line.share_of(lines[i - 1]) if continues else 1)
    if continues or (line.is_punctuated and (is_prose or len(line.text) >= NARROW)):
        return fullness >= (0.5 if PAGE <= len(line.text) <= 2 * PAGE else 0.8)
    if len(line.text) >= NARROW:
        return fullness >= 0.85 and ((is_prose and not line.is_item) if len(line.text) < PAGE else is_prose)
    return _is_narrow_wrap(line, following, after)


def _is_narrow_wrap(line: _Line, following: _Line, after: _Line) -> bool:
    """A short line without punctuation is more often a heading, unless it is as long as those below it."""
    if line.is_item or line.text[-1] in ":：" or _HEADING.search(line.text):
        return False
    if following.is_punctuated and lacks_a_subject(following.text, 0):
        return True
    if following.is_ended:
        return len(line.text) >= len(following.text) - 1 and not _WHOLE_CLAUSE.search(line.text)
    if following.is_punctuated:
        return len(line.text) >= len(following.text)
    return len(line.text) == len(following.text) >= len(after.text) - 1 and after.is_punctuated
