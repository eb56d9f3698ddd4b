"""A document's names: those that its layout marks, and the encoder's mentions, made whole."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache

from ..labels import Record
from ..record.fields import Mention
from .dictionary import is_common_word, look_up
from .people import DOTTED, PEOPLE, entries_of, is_foreign, is_person
from .shapes import (
    BODY,
    BODY_SUFFIXES,
    HAS_REST_OF_BODY,
    LEGAL_FORMS,
    LONGEST_NAME,
    PERSON,
    PLACE,
    REST_OF_BODY,
    TRADES,
    body_start,
    is_no_place,
    is_proper,
)

Name = tuple[int, int, str]  # start, end and type

_DECLARATION = re.compile(r"\((?:[^()]{0,24}?(?:简称|下称|下文称)为?:?([^()]{1,40})|(“[^()]{1,40}”))\)")
_SHORT_FORM = re.compile(r"""[^“”"'、,;/ 或]+""")
_TICKER = re.compile(r"\((?:[^()]{0,5}:)?\d{5,6}(?:[.,-][a-z股吧]+)?\)")
_NOUN_TRADES = frozenset(TRADES) - {"投资", "控股", "股份", "建设", "发展", "信息"}
_ANNOUNCER = re.compile(
    r"(?:^|[,。;:\s据])([一-鿿]{4}a?|\*?st[一-鿿]{2}[ab]?)(?:[\d年月日]{2,}[晚早午间]*)?(?:发布了?|的)?公告"
)
_NO_ANNOUNCER = re.compile("[的日晚在于了据]|公司|发布|披露|此前|最新")
_ST = re.compile(r"\*?s?t?$")
_MALFORMED = re.compile(
    r"[,。、;:“”《》!?\n的]|[ぁ-ヿ]|^[^(]*\)|\([^)]*$|[人者奖讯电]$(?<![光风水火核机家国华]电)(?<![通腾资视]讯)"
)


class Names:
    """`text` is folded. `starting` and `ending` find a name by its offsets, and `types` by its spelling."""

    def __init__(self, record: Record, text: str, mentions: Sequence[Mention]) -> None:
        self.text, self._record = text, record
        self.ending: dict[int, Name] = {}
        self.starting: dict[int, Name] = {}
        self.types: dict[str, str] = {}
        self.full_names: dict[str, Name] = {}
        self.entries = dict(entries_of(text))
        self._span_ends: list[int] = []
        if mentions:
            self._join(mentions)
        self._read_entries()
        if "公告" in text:
            self._read_announcers()
        if "(" in text:
            self._read_tickers()
            self._read_declarations()

    def add(self, name: Name) -> Name:
        start, end, kind = self.starting[name[0]] = self.ending[name[1]] = name
        self.types.setdefault(self.text[start:end], kind)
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

    def _join(self, mentions: Sequence[Mention]) -> None:
        """四川省 + 汶川县 is one place, and 北京 + 蓝海 + 科技有限公司 one body."""
        text = self.text
        found: list[Name] = []
        given: list[Name] = [(mention["start"], mention["end"], mention["type"]) for mention in mentions]
        for start, end, kind in sorted(given):
            if found and start <= found[-1][1] + 1:
                last_start, last_end, last_kind = found[-1]
                if end <= last_end:
                    continue
                if kind == PERSON or last_kind == PERSON:
                    joins = "·" in text[last_end - 1 : start + 1]
                else:
                    joins = start <= last_end and last_kind in (PLACE, kind)
                if start < last_end or joins and not text.endswith(LEGAL_FORMS, 0, last_end):
                    start = found.pop()[0]
            if HAS_REST_OF_BODY.search(text, end - 1, end + 20):
                rest = REST_OF_BODY.match(text, end)
                if rest and end < rest.end() < end + (11 if kind == PERSON else LONGEST_NAME):
                    end, kind = rest.end(), BODY
            if kind == BODY and end - start <= 3:
                if text[end : end + 2] in _NOUN_TRADES:
                    end += 2
                elif end - start == 3 and is_person(text[start:end]) and not is_foreign(text[start:end]):
                    kind = PERSON
            elif kind == PERSON and end - start == 4 and is_person(text[start : end - 1]):
                end -= text[end - 1] in "拟称说等所回在于是与和的"
            if start and text[start - 1] in "*st" and (prefix := _ST.search(text, max(0, start - 3), start)):
                start = prefix.start() if "st" in text[prefix.start() : start + 2] else start
            found.append((start, end - (text[end - 1] in "(,、。"), kind))
        for name in found:
            if _is_well_formed(text[name[0] : name[1]], name[2]):
                self.add(name)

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
                if not name or 0 < name[0] - start < 9:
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


@lru_cache(maxsize=1 << 14)
def _is_well_formed(name: str, kind: str) -> bool:
    if not 1 < len(name) <= LONGEST_NAME or _MALFORMED.search(name):
        return False
    if len(name) > 2 and kind != BODY and look_up(name)[0] == "word":
        return False
    if kind == PERSON:
        return is_person(name) or not is_common_word(name) and not name.endswith(PEOPLE)
    return is_proper(name) if kind == BODY else not is_common_word(name) and not is_no_place(name)
