"""A document's names: the encoder's, and those that its layout marks (a ticker, 以下简称, 公告)."""

import re
from bisect import bisect_right
from collections.abc import Sequence

from ..labels import Record
from ..record.fields import Mention
from .dictionary import is_common_word
from .mending import Name, follows_a_member, mended
from .people import DOTTED, entries_of
from .shapes import (
    BODY,
    BODY_SUFFIXES,
    LEGAL_FORMS,
    LONGEST_NAME,
    PERSON,
    TRADES,
    body_start,
    is_proper,
)

_DECLARATION = re.compile(r"\((?:[^()]{0,24}?(?:简称|下称|下文称)为?:?([^()]{1,40})|(“[^()]{1,40}”))\)")
_SHORT_FORM = re.compile(r"""[^“”"'、,;/ 或]+""")
_TICKER = re.compile(r"\((?:[^()]{0,5}:)?\d{5,6}(?:[.,-][a-z股吧]+)?\)")
_ANNOUNCER = re.compile(
    r"(?:^|[,。;:\s据])([一-鿿]{4}a?|\*?st[一-鿿]{2}[ab]?)(?:[\d年月日]{2,}[晚早午间]*)?(?:发布了?|的)?公告"
)
_NO_ANNOUNCER = re.compile("[的日晚在于了据]|公司|发布|披露|此前|最新")


class Names:
    """`text` is folded. `starting` and `ending` find a name by its offsets, and `types` by its spelling."""

    def __init__(self, record: Record, text: str, mentions: Sequence[Mention]) -> None:
        self.text, self._record = text, record
        self.ending: dict[int, Name] = {}
        self.starting: dict[int, Name] = {}
        self.types: dict[str, str] = {}
        self.finals: set[str] = set()  # the last characters of the names
        self.full_names: dict[str, Name] = {}
        self.entries = dict(entries_of(text))
        self._span_ends: list[int] = []
        for name in mended(text, mentions) if mentions else ():
            self.add(name)
        if self.entries or "·" in text:
            self._read_entries()
        if "公告" in text:
            self._read_announcers()
        if "(" in text:
            self._read_tickers()
            self._read_declarations()
        for spelling in self.types:
            self.finals.add(spelling[-1])

    def add(self, name: Name) -> Name:
        start, end, kind = self.starting[name[0]] = self.ending[name[1]] = name
        self.types.setdefault(self.text[start:end], kind)
        self.finals.add(self.text[end - 1])
        return name

    def overrule(self, name: Name) -> Name:
        """Add a name in place of those that overlap it."""
        start, end, kind = name
        for at in range(start + 1, end + 12):
            if (other := self.ending.get(at)) and other[0] < end:
                del self.ending[at]
                self.types.pop(self.text[other[0] : at], None)
        self.types[self.text[start:end]] = kind
        return self.add(name)

    def in_full(self, name: Name) -> Name:
        return self.full_names.get(self.text[name[0] : name[1]], name) if self.full_names else name

    def _read_entries(self) -> None:
        text = self.text
        for start, end in self.entries.items():
            self.overrule((start, end, PERSON))
            if end - start == 3 and not is_common_word(text[start + 1 : end]):
                self.types.setdefault(text[start + 1 : end], PERSON)  # the given name alone
            self.types.update((part, PERSON) for part in text[start:end].split("·") if len(part) > 1)
        if "·" in text:
            for match in DOTTED.finditer(text):
                self.types.setdefault(match[0].rpartition("·")[2], PERSON)

    def _read_announcers(self) -> None:
        for match in _ANNOUNCER.finditer(self.text):
            name = match[1]
            is_phrase = is_common_word(name[:2]) and is_common_word(name[2:]) and not name.endswith(TRADES)
            if not is_phrase and is_proper(name) and not _NO_ANNOUNCER.search(name):
                self.overrule((*match.span(1), BODY))

    def _read_tickers(self) -> None:
        text = self.text
        for match in _TICKER.finditer(text):
            end = match.start()
            start = self._body_start(end)
            if end - start > 4 and not text.endswith(LEGAL_FORMS, start, end):
                # A headline often runs into the text, and begins with the same name.
                repeated = [at for at in range(max(start, end - 6), end - 2) if text.startswith(text[at:end])]
                known = self.ending.get(end)
                start = repeated[0] if repeated else start if end - start <= 5 else known[0] if known else end
            if is_proper(text[start:end]):
                self.overrule((start, end, BODY))

    def _read_declarations(self) -> None:
        text = self.text
        for match in _DECLARATION.finditer(text):
            end = match.start()
            name = self.ending.get(end)
            if text.endswith(BODY_SUFFIXES, 0, end):
                start = self._body_start(end)
                if not name or name[0] - start < 9 and not follows_a_member(text, name, start):
                    name = self.overrule((start, end, BODY)) if is_proper(text[start:end]) else None
            for short in _SHORT_FORM.findall(match[1] or match[2]):
                if name and (joined := text.find("和" + short, name[0] + 2, end)) > 0:
                    name = self.overrule((joined + 1, end, BODY))
                if name:
                    self.full_names[short] = name
                    if is_proper(short):
                        self.types[short] = name[2]

    def _body_start(self, end: int) -> int:
        """Where a name that ends here begins, going by the phrases and the words before it."""
        spans = self._record["spans"]
        self._span_ends = self._span_ends or [span["end"] for span in spans]
        at = bisect_right(self._span_ends, end - 3)
        if at < len(spans) and spans[at]["start"] < end - 2:
            floor = spans[at]["start"]
        else:
            floor = self._span_ends[at - 1] if at else 0
            floor += self.text[floor] in "向对为由将和与在了"
        return body_start(self.text, max(floor, end - LONGEST_NAME), end)
