"""Give a record's T arguments their `time`, reading the text from left to right."""

import datetime
import re
from functools import lru_cache
from typing import Any

from ..labels import Record
from ..record.fields import Time
from .evaluating import CYCLES, FUTURE, NEAREST, PAST, Context, Reading, day_of, evaluate
from .mentions import last_mention
from .numerals import fold
from .parsing import Expression, parse
from .periods import DAY, Period

Part = dict[str, Any]
_DIRECTIONS = {"asserted": PAST, "future": FUTURE, "intended": FUTURE, "required": FUTURE, "conditional": FUTURE}
_NO_CONTEXT = Context()
_YEAR = DAY * 366
_NEAR = 12  # How many characters before a phrase are searched for a cue.
_PLANNED = re.compile("(?:[将將拟擬][于於在从從自]|[定订訂][于於在]|[预預][计計定][于於在]?|[计計][划劃][于於在]?)$")
_NOT_A_DATE = re.compile(
    "每(?:个|個|逢|隔)?(?:[年月周週天日晚逢]|星期|工作日)[^，。；！？,;]*$|(?:每[个個逢]?|连续|連續|期限|为期|為期)$"
)
_EITHER_HOUR = re.compile("[1-6一二两兩三四五六][点點]|一[时時]")  # Alone, it may be in the afternoon, or no hour.
_CUT_START = re.compile(r"(?<=\d)\d")
_CUT_END = re.compile(r"(?<=\d)[\dA-Za-z%]|(?<=[时時点點])\d\d?分")
_SHORT = re.compile("分|秒|小[时時]|[钟鐘]")
_SENTENCE_END = re.compile("[。！？!?\n]")
_DONE = re.compile("[^，。；！？,;]{0,30}?[了过過被]")


def add_times(record: Record, date: datetime.date | None) -> None:
    """Replaces any `time` that the record has. A phrase that several events share has one time."""
    found: list[tuple[int, int, int, int, Part, Part]] = []
    for layer, events in enumerate((record["events"], record.get("embedded_events", ()))):
        for event in events:
            for argument in event["arguments"]:
                if argument["role"] == "T":
                    argument.pop("time", None)
                    if parse(record["text"][argument["start"] : argument["end"]]):
                        found.append((argument["start"], argument["end"], layer, len(found), argument, event))
    if not found:
        return
    reader = _Reader(record["text"], day_of(date), next(iter(record["events"]), None))
    place, time = None, None
    for start, end, layer, _, argument, event in sorted(found):
        if place != (start, end):
            place, time = (start, end), reader.read(start, end, event, embedded=layer == 1)
        if time:
            argument["time"] = time.copy()


class _Reader:
    """Keeps the date last named, and the date that the main events have reached."""

    def __init__(self, text: str, today: Period | None, first_event: Part | None) -> None:
        self.text, self.today, self.first_event = text, today, first_event
        self.named: Period | None = None
        self.named_end = 0  # The text before this has been searched for dates.
        self.story: Period | None = None
        self.story_end = 0  # 0 until a main event has named a date, even one that was not resolved.
        self.is_recent = False  # Some date was counted from the day of writing.

    def read(self, start: int, end: int, event: Part, embedded: bool) -> Time | None:
        phrase = self.text[start:end]
        expression = parse(phrase)
        if expression is None or _is_cut(self.text, start, end):
            return None
        chain = expression.first
        if chain is None:
            return _reading(phrase, _NO_CONTEXT).time
        if chain.basis == "fixed" and not expression.second and expression.form != "to_date":
            context: Context | None = _NO_CONTEXT
        else:
            context = self._context(expression, start, end, event)
        time, period = _reading(phrase, context) if context else Reading()
        # An hour that was not resolved, or a count of minutes, leaves the text on its day.
        stays = chain.basis in ("day", "within") or (chain.basis in ("counted", "ahead") and _SHORT.search(phrase))
        if chain.kind != "now" and chain.basis != "compared" and (period or not stays):
            self.named, self.named_end = period, max(end, self.named_end)
            if not embedded:
                self.story, self.story_end = period, end
                self.is_recent |= period is not None and chain.basis != "fixed" and chain.basis != "named"
        return time

    def _context(self, expression: Expression, start: int, end: int, event: Part) -> Context | None:
        """None where the text gives reason to doubt what the phrase is counted from."""
        assert expression.first
        basis, kind = expression.first.basis, expression.first.kind
        if basis in ("fixed", "today"):
            return Context(self.today)
        before = self.text[max(0, start - _NEAR) : start]
        direction = FUTURE if _PLANNED.search(before) else _DIRECTIONS.get(event["modality"], NEAREST)
        if basis in ("named", "compared"):
            named = self._last_named(start, direction)
            if basis == "compared" and named and self.today and named.end < self.today.start - _YEAR:
                return Context(self.today, direction, named) if self._in_sentence(start) else None
            return Context(self.today, direction, named)
        if basis == "within":
            soon = event["modality"] == "future" and not (self.story_end and self._in_sentence(start))
            return Context(self.today if soon else None)
        if basis in CYCLES and _NOT_A_DATE.search(before):
            return None
        if basis == "day":
            if _EITHER_HOUR.match(self.text, start):
                return None
            if self.story_end:
                return Context(named=self.story, follows_named=True)
            return Context(self.today) if kind == "clock" else None
        if self.today is None or (kind == "season" and not self.is_recent):
            return None
        if self.story and abs(self.story.start - self.today.start) > _YEAR:
            is_year = self.story.end - self.story.start >= _YEAR - DAY
            if self._in_sentence(start):
                return Context(named=self.story, follows_named=True) if basis in CYCLES and not is_year else None
            if self.story.start < self.today.start and not (is_year and self.is_recent):
                return None
        if basis == "ahead" and not self._is_ahead(start, end, event, direction):
            return None
        return Context(self.today, direction)

    def _is_ahead(self, start: int, end: int, event: Part, direction: int) -> bool:
        """三天后 counts from the day of writing only in a plan or an opening statement, and never within a story."""
        if self.story_end and self.story != self.today and self._in_sentence(end):
            return False
        if direction == FUTURE:
            return True
        is_soon = "年" not in self.text[start:end]  # 30年后 more often opens a story than a schedule.
        return is_soon and event is self.first_event and not _DONE.match(self.text, end)

    def _in_sentence(self, position: int) -> bool:
        near = position - self.story_end < 200
        return near and not _SENTENCE_END.search(self.text, self.story_end, position)

    def _last_named(self, position: int, direction: int) -> Period | None:
        if position > self.named_end:
            context = Context(self.today, direction, self.named)
            self.named = last_mention(fold(self.text[self.named_end : position]), context)
            self.named_end = position
        return self.named


@lru_cache(maxsize=4096)
def _reading(phrase: str, context: Context) -> Reading:
    expression = parse(phrase)
    return evaluate(expression, context) if expression else Reading()


def _is_cut(text: str, start: int, end: int) -> bool:
    """The phrase is part of a number, a Latin word or an hour, as 4/5 is of 4/5G, and 12时 of 12时40分."""
    return bool(_CUT_START.match(text, start) or _CUT_END.match(text, end))
