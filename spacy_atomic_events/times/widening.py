"""Where the grammar reads a longer expression around a T, make that the T."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache

from ..labels import Record
from .numerals import fold, variants
from .parsing import alphabet, longest
from .replacing import Part, Place, phrases_of, replace_times

_REACH = 24  # Characters looked at on each side.
_NUMERALS = frozenset("0123456789零一二两三四五六七八九十百千")
# A date that the model may have missed altogether.
_FULL_DATE = re.compile(r"[于於在] ?(?=[12１２]\d{3} ?[-/.年] ?\d\d? ?[-/.月] ?\d)")
# The commonest neighbours that are in the grammar's alphabet, yet add nothing to a phrase.
_IDLE = re.compile(r"[ 在于於从自的为、是]?\|(?:[ 的、]|[在公不大开成生是这].?)?")
# Endings that begin no other word. After any other (中 of 中国, 一 of 一定), a phrase or a clause must begin.
_FIRM_END = re.compile(
    r"(?:[\d一二三四五六七八九十][年月日号点时分秒]|[-/.:]\d\d|[点月][半钟份]|[上中下]午|[上中下]旬|[早晚]上|凌晨|季度"
    r"|半年|[以之][前后来]|[年月][底末]|(?:周|星期)[二三四五六])$"
)
# Words whose last character would also begin an expression, and words that only look like an hour.
_FALSE_START = re.compile(
    "[马网线以加晚早路身会场面史际本实则市赶碰遇送]上|[以剩留线旗地之手眼私如余拿写创定]下|[日基成资版根原文样]本"
    "|[目之以此提日空当向面]前|[以之此随然最前落背]后|[说证表声聪文透发]明|[过失除]去|[如至迄]今|[相合共不认]同"
    "|[扩加重最巨强]大|[将未以原本后近出起带]来|[附接靠将]近|[多首再每本此这一]次|[相应担适]当|[经通不超]过|[但就还也都]是"
)
_FALSE_END = re.compile(
    "(?<![午上晨晚早十])一[点时]$|[天晚][早晚]$|开始$|[时间里中内多整]$(?<![\\d一二三四五六七八九十]时)(?<![晚早夜]间)"
)
# A T does not begin with its preposition.
_LEFT_OUT = re.compile("[ 在于自从由到至直已是]|大?约|大概|早在|此前|.{2,5}时间")
# 后, 上 and 近 before an amount belong to the words before them as often as not.
_BEFORE_AMOUNT = re.compile("之?[上下前后近过](?!去|一?个?[年月周天日星礼季世晚上下]|半年)")


def widen_times(record: Record) -> None:
    """For a record fresh from the model. Whatever lay wholly inside a widened T is removed."""
    text = record["text"]
    places = [(span["start"], span["end"]) for span in record["spans"] if span["role"] == "T"]
    for event in record.get("embedded_events", ()):
        places += [(phrase["start"], phrase["end"]) for phrase in event["arguments"] if phrase["role"] == "T"]
    options = [(place, wider) for place in places if (wider := _wider(text, *place))] if places else []
    dates = _missed_dates(text, places) if _FULL_DATE.search(text) else []
    if options or dates:
        _widen(record, sorted(options), dates)


def _widen(record: Record, options: list[tuple[Place, list[Place]]], dates: list[Place]) -> None:
    layout = _Layout(record, [place for _, wider in options for place in wider] + dates)
    widened: dict[Place, Place] = {}
    reached = 0
    for place, wider in options:
        chosen = next((new for new in wider if new[0] >= reached and layout.allows(place, new)), None)
        if chosen:
            widened[place], reached = chosen, chosen[1]
    taken = {position for start, end in widened.values() for position in range(start, end)}
    added = {date: event for date in dates if taken.isdisjoint(range(*date)) and (event := layout.owner(date))}
    if widened or added:
        replace_times(record, widened, added)


def _wider(text: str, start: int, end: int) -> list[Place]:
    """The longer expressions around a phrase, the longest first."""
    letters = _letters()
    left, right = start, end
    while left and start - left < _REACH and text[left - 1] in letters:
        left -= 1
    while right - end < _REACH and text[right : right + 1] in letters:
        right += 1
    if start - left < 2 and right - end < 3 and _IDLE.fullmatch(f"{text[left:start]}|{text[end:right]}"):
        return []
    return [(left + a, left + b) for a, b in _expressions(text[left:right], start - left, end - left)]


@cache
def _letters() -> frozenset[str]:
    return alphabet() | variants(alphabet())


@lru_cache(maxsize=4096)
def _expressions(window: str, start: int, end: int) -> list[Place]:
    text = fold(window)
    return [(left, right) for left in range(start + 1) for right in _ends(text, left, start, end)]


def _ends(text: str, left: int, start: int, end: int) -> Iterator[int]:
    if left < start and (_LEFT_OUT.match(text, left) or _BEFORE_AMOUNT.match(text, left) or _in_number(text, left)):
        return
    limit = len(text)
    while limit >= end and (left, limit) != (start, end):
        limit = longest(text, left, limit)[1]
        if limit < end or (left, limit) == (start, end):
            return
        if limit == end or not (text[limit - 1] == " " or _in_number(text, limit) or _FALSE_END.search(text[:limit])):
            yield limit
        limit -= 1


def _in_number(text: str, position: int) -> bool:
    pair = text[position - 1 : position + 1]
    return position > 0 and len(pair) == 2 and _NUMERALS.issuperset(pair) and pair[0].isascii() == pair[1].isascii()


def _missed_dates(text: str, places: list[Place]) -> list[Place]:
    dates, starts = [], {start for start, _ in places}
    for found in _FULL_DATE.finditer(text):
        if (start := found.end()) not in starts:
            window = fold(text[start : start + 2 * _REACH])
            if end := next((end for end in _ends(window, 0, 0, 1) if _FIRM_END.search(window, 0, end)), None):
                dates.append((start, start + end))
    return dates


class _Layout:
    """The record's phrases, by the characters that they cover in and just after the places in question."""

    def __init__(self, record: Record, places: list[Place]) -> None:
        self.text = record["text"]
        self.events = {event["predicate"]["start"]: event for event in record["events"]}
        self.covering: dict[int, set[tuple[int, int, str]]] = defaultdict(set)
        positions = sorted({position for start, end in places for position in range(start, end + 1)})
        for start, end, role in phrases_of(record):
            if start <= positions[-1] and end > positions[0]:
                for position in positions[bisect_left(positions, start) : bisect_left(positions, end)]:
                    self.covering[position].add((start, end, role))

    def allows(self, old: Place, new: Place) -> bool:
        (old_start, old_end), (start, end) = old, new
        for first, last, role in self.covering[start] | self.covering[end - 1] | self.covering[old_start]:
            if first <= old_start and old_end <= last and (first, last) != old:
                if start < first or last < end or (first, last) == new:
                    return False  # An embedded T stays inside its phrase.
            elif first < end < last or (first < start < last and not self._can_trim(first, last, start, role)):
                return False
        if start < old_start and start and _FALSE_START.fullmatch(fold(self.text[start - 1 : start + 1])):
            return False
        return end == old_end or self._can_end(start, end)

    def _can_trim(self, first: int, last: int, start: int, role: str) -> bool:
        """A phrase gives up several characters, or one that follows a pronoun."""
        return role in "AP" and (last - start > 1 or self.text[start - 1] in "我你您他她们們")

    def _can_end(self, start: int, end: int) -> bool:
        after = fold(self.text[end : end + 1])
        if after.isascii() and (after.isalnum() or after == "%") and self.text[end - 1].isdigit():
            return False
        if _FIRM_END.search(fold(self.text[start:end])):
            return True
        if any(role == "Pred" for _, _, role in self.covering[end - 1]) and self.text[end - 1] in "来來起止":
            return False
        return not after.isalnum() or after in "将在就才已" or any(first == end for first, _, _ in self.covering[end])

    def owner(self, date: Place) -> Part | None:
        """The event that a date without a T belongs to: the next one in its clause, if that has no T."""
        start, end = date
        for first, last, role in set().union(*(self.covering[position] for position in range(start, end))):
            if first < start or end < last or role == "T":
                return None
        for position in range(end, min(end + _REACH, len(self.text))):
            if self.text[position] in "，。；！？,;!?的\n":
                break
            if event := self.events.get(position):
                return None if any(argument["role"] == "T" for argument in event["arguments"]) else event
        return None
