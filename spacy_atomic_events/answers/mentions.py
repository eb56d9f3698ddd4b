"""A document's names: the encoder's mentions made whole, and the short forms that the text declares."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from ..labels import Record
from ..record.fields import Mention
from .shapes import BEFORE_BODY, BODY, BODY_END, LEGAL_END, LONGEST_NAME, PERSON, PLACE, REST_OF_BODY, is_proper

_DECLARATION = re.compile(r"\((?:[^()]{0,24}?(?:简称|下称|以下称|下文称)为?:?([^()]{1,40})|(“[^()]{1,40}”))\)")
_SHORT_FORM = re.compile(r'[^“”"\'、,;/ 或]+')
_TICKER = re.compile(r"\((?:[^()]{0,5}:)?\d{5,6}(?:[.,][a-z股吧]+)?\)")
_ST = re.compile(r"\*?st$")


class Name(NamedTuple):
    start: int
    end: int
    type: str


class Names:
    """`text` is folded. `ending` finds a name by its last offset, and `types` by its spelling."""

    def __init__(self, record: Record, text: str, mentions: Sequence[Mention]) -> None:
        self.text, self._record = text, record
        self.has_mentions = bool(mentions)
        self.ending: dict[int, Name] = {}
        self.types: dict[str, str] = {}
        self.full_names: dict[str, Name] = {}
        self._span_ends: list[int] | None = None
        for name in self._joined(mentions):
            self.add(name)
        if "(" in text:
            self._read_tickers()
            self._read_declarations()

    def add(self, name: Name) -> Name:
        self.ending[name.end] = name
        self.types.setdefault(self.text[name.start : name.end], name.type)
        return name

    def in_full(self, name: Name) -> Name:
        return self.full_names.get(self.text[name.start : name.end], name)

    def written(self, name: Name) -> str:
        return self._record["text"][name.start : name.end]

    def _joined(self, mentions: Sequence[Mention]) -> list[Name]:
        """四川省 + 汶川县 is one place, and 北京 + 蓝海 + 科技有限公司 one body."""
        text = self.text
        found: list[Name] = []
        for start, end, kind in sorted([(m["start"], m["end"], m["type"]) for m in mentions]):
            if found and start <= (last := found[-1]).end + 1:
                if end <= last.end:
                    continue
                if kind == last.type == PERSON:
                    joins = "·" in text[last.end - 1 : start + 1]
                else:
                    joins = start <= last.end and kind != PERSON and (last.type == PLACE or kind == last.type)
                    joins = joins and not LEGAL_END.search(text, last.start, last.end)
                if joins or start < last.end:
                    start = found.pop().start
            rest = REST_OF_BODY.match(text, end)
            if rest and rest.end() > end and (kind != PERSON or rest.end() - end < 11):
                end, kind = rest.end(), BODY
            if kind == BODY:
                if text[start - 1 : start] in "t*" and (prefix := _ST.search(text, max(0, start - 3), start)):
                    start = prefix.start()
                if not is_proper(text[start:end]):
                    continue
            if end - start <= LONGEST_NAME:
                found.append(Name(start, end, kind))
        return found

    def _read_tickers(self) -> None:
        for match in _TICKER.finditer(self.text):
            end = match.start()
            known = self.ending.get(end)
            if known and known.type == BODY and 3 <= end - known.start <= 6:
                continue
            start = self._body_start(end)
            if end - start > 6 and not BODY_END.search(self.text, start, end):
                start = end - 4  # most short names on the mainland's exchanges
                if self.text.find(self.text[start:end], max(0, start - 200), start) < 0:
                    continue
            if is_proper(self.text[start:end]):
                self.add(Name(start, end, BODY))

    def _read_declarations(self) -> None:
        for match in _DECLARATION.finditer(self.text):
            end = match.start()
            name = self.ending.get(end)
            if BODY_END.search(self.text, max(0, end - 8), end):
                start = self._body_start(end)
                if not name or start < name.start and name.start - start < 7:
                    name = self.add(Name(start, end, BODY)) if is_proper(self.text[start:end]) else None
            if name:
                for short in _SHORT_FORM.findall(match[1] or match[2]):
                    self.full_names[short] = name
                    if is_proper(short):
                        self.types[short] = name.type

    def _body_start(self, end: int) -> int:
        """Where a name that ends here begins, going by the phrases and the words before it."""
        spans = self._record["spans"]
        if self._span_ends is None:
            self._span_ends = [span["end"] for span in spans]
        at = bisect_right(self._span_ends, end - 3)
        floor = spans[at]["start"] if at < len(spans) and spans[at]["start"] < end - 2 else -1
        if floor < 0:
            floor = self._span_ends[at - 1] if at else 0
            floor += self.text[floor] in "向对为由将和与在了"
        return body_start(self.text, max(floor, end - LONGEST_NAME), end)


def body_start(text: str, floor: int, end: int) -> int:
    start = floor
    for match in BEFORE_BODY.finditer(text, floor, end - 2):
        start = match.end()
    closing = text.rfind(")", start, end - 1)
    if closing >= 0 and not 0 < closing - text.rfind("(", start + 1, closing) <= min(5, closing - start):
        start = closing + 1
    opening = text.rfind("(", start, end)
    return opening + 1 if opening >= 0 and text.find(")", opening, end) < 0 else start
