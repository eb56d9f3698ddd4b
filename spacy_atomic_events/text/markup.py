"""What is in a text but not of its sentences: HTML, Markdown, citation marks, links, @names and emoticons."""

import html
import re

from .characters import RADICALS, is_full_stop, usual_stop
from .cues import is_argument, lacks_a_subject
from .edits import BREAK, HAN, WORD, Edit
from .lazy import pattern
from .patterns import LEFT_ARM, MARKUP, OPENING

_LATIN_NAME = pattern(f"[A-Za-z0-9_-]{{3,}}(?=[{HAN}]{{3}})")
_IS_A_CLAUSE = pattern("[了着著是的]|[没沒]有")
_SURNAMES = frozenset(
    "王李张張刘劉陈陳杨楊黄黃赵趙吴吳周徐孙孫马馬朱胡郭何林罗羅郑鄭梁谢謝宋唐许許韩韓冯馮邓鄧曹彭肖田董袁潘蒋蔡余杜叶程苏魏吕丁沈姚卢姜崔某"
)
_PADDED = pattern(f"(?<=[{HAN}]) ")
_PADDING = pattern(f" [{HAN}]")
_BRACKETS = ("()", "（）", "【】", "<>")
_LONGEST_PADDED = 12
_LONGEST_BARE_NAME = 8


def find_markup(text: str, keeps_ends: bool = False) -> list[Edit]:
    """With `keeps_ends`, the text is a phrase: a link, @name or hashtag at either end is a part of it."""
    return _Search(text, keeps_ends).run()


class _Search:
    def __init__(self, text: str, keeps_ends: bool) -> None:
        self.text, self.keeps_ends = text, keeps_ends
        self.edits: list[Edit] = []
        self.closers: dict[int, int | None] = {}  # where each closing mark starts and ends; None if it is text
        self.padded: int | None = None  # the edit that opened the latest emphasis, if a space comes before it
        self.stop = usual_stop(text) if "．" in text else ""

    def run(self) -> list[Edit]:
        text, at = self.text, 0
        while opening := OPENING.search(text, at):
            at = opening.start()
            if at in self.closers:
                if end := self.closers.pop(at):
                    self._close(at, end)
            elif match := MARKUP.match(text, at):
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
            self._emphasis(start, end, match["stressed"] or match["code"] or match["struck"])
        elif kind == "entity":
            character = html.unescape(match[0].replace("&amp;", "&") if match[0] != "&amp;" else match[0])
            if len(character) <= 1:
                add((start, end, RADICALS.get(character, character)))
        elif kind == "emoticon":
            arm = LEFT_ARM.search(text, max(start - 3, self._reached()), start) if text[start] in "(（" else None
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

    def _emphasis(self, start: int, end: int, inside: str) -> None:
        text, closer = self.text, end + len(inside)
        is_product = end - start == len(inside) == 1 and inside not in "不没沒未"  # 长*宽*高
        hides_names = start and text[start] == "*" and _SURNAMES.issuperset(text[start - 1] + inside[-1])  # 张**和李**
        if is_product or hides_names:
            self.closers[closer] = None
        else:
            self._open(start, end)
            self.closers[closer] = closer + end - start

    def _open(self, start: int, end: int) -> None:
        is_padded = start > self._reached() and _PADDED.match(self.text, start - 1)
        self.padded = len(self.edits) if is_padded else None
        self.edits.append((start, end, ""))

    def _close(self, start: int, end: int) -> None:
        """Spaces that only set off a short emphasis part no clauses."""
        text = self.text
        space = bool(_PADDING.match(text, end))
        if self.padded is not None and start - self.edits[self.padded][1] <= _LONGEST_PADDED:
            if space or text[end : end + 1] in "，。！？；":
                low, high, _ = self.edits[self.padded]
                self.edits[self.padded] = low - 1, high, ""
                end += space
        elif space and lacks_a_subject(text, end):
            end += 1
        self.padded = None
        self.edits.append((start, end, ""))

    def _mention(self, start: int, end: int) -> None:
        """Where no space ends the name, it may run into its sentence (@小明去了北京), and only the @ is left out."""
        text = self.text
        if latin := _LATIN_NAME.match(text, start + 1, end):
            end = latin.end()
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
        elif start > self._reached() and text[start - 1] + text[end : end + 1] in _BRACKETS:
            self.edits.append((start - 1, end + 1, ""))
        else:
            self.edits.append((start, end, ""))
