"""JSON text to values: a line at a time, or member by member from an array of any length."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

from .items import Problem
from .limits import MAX_LINE
from .lines import READ_ERRORS, find_fault, is_blank

Placed = tuple[str, Any]  # a value, or a `Problem`, after its place

_MAX_DEPTH = 100  # what can still be sent to a worker and written out
_TOO_DEEP = f"nests more than {_MAX_DEPTH} levels deep. Flatten the record."
_BETWEEN_VALUES = re.compile(r"[\s,\ufeff\x1a]*")
_LONGEST_TOKEN = 16  # a fault this near the end of what has been read may be a token that is cut in two


def _finite_or_null(literal: str) -> float | None:
    """Python and pandas write NaN and Infinity, which JSON lacks: passing them on would spoil our own output."""
    number = float(literal)
    return number if math.isfinite(number) else None


_DECODER = json.JSONDecoder(parse_float=_finite_or_null, parse_constant=_finite_or_null, strict=False)


def values_by_line(lines: Iterable[str], name: str) -> Iterator[Placed]:
    for number, line in enumerate(lines, 1):
        place = f"{name}:{number}"
        if fault := find_fault(line):
            yield place, Problem(place, fault)
        elif not is_blank(line):
            try:
                value = _DECODER.decode(line.rstrip(", \t\x1a"))
            except (ValueError, RecursionError) as error:
                yield place, Problem(place, _explain(error))
            else:
                yield place, Problem(place, _TOO_DEEP) if _is_too_deep(value, line) else value


def values_in_turn(blocks: Iterator[str], name: str) -> Iterator[Placed]:
    """The members of arrays, and values that stand outside any, wherever the lines break."""
    window = _Window(blocks)
    inside = False
    count = 0
    while first := window.next_character():
        if first == ("]" if inside else "["):
            inside = not inside
            window.at += 1
            continue
        count += 1
        place = f"{name}, object {count}"
        try:
            value, source = window.take_value()
        except (ValueError, RecursionError) as error:
            place = f"{name}:{window.line_of(getattr(error, 'pos', window.at))}"
            yield place, Problem(place, f"{_explain(error, window.columns)} The rest of the file was not read.")
            return
        fault = find_fault(source) or (_TOO_DEEP if _is_too_deep(value, source) else None)
        yield place, Problem(place, fault) if fault else value
    if inside:
        yield name, Problem(name, "ends inside its array, so it may have been cut short. Copy or export it again.")


class _TooLong(ValueError):
    pass


class _Window:
    """The stretch of a text that holds the next value."""

    def __init__(self, blocks: Iterator[str]) -> None:
        self.text = ""
        self.at = 0
        self.columns = 0  # how much of the window's first line lies before it
        self._lines = 0
        self._blocks = blocks
        self._failure: BaseException | None = None

    def line_of(self, offset: int) -> int:
        return self._lines + self.text.count("\n", 0, offset) + 1

    def next_character(self) -> str:
        while True:
            self.at = _BETWEEN_VALUES.match(self.text, self.at).end()  # type: ignore[union-attr]
            if len(self.text) - self.at > _LONGEST_TOKEN or not self._widen():
                if self._failure and self.at == len(self.text):
                    raise self._failure
                return self.text[self.at : self.at + 1]

    def take_value(self) -> tuple[Any, str]:
        while True:
            try:
                value, end = _DECODER.raw_decode(self.text, self.at)
            except json.JSONDecodeError as error:
                if len(self.text) - error.pos > _LONGEST_TOKEN and not error.msg.startswith("Unterminated"):
                    raise
                if len(self.text) - self.at > MAX_LINE:
                    raise _TooLong from None
                if not self._widen():
                    raise self._failure or error from None
            else:
                source, self.at = self.text[self.at : end], end
                return value, source

    def _widen(self) -> bool:
        """Drop what was used and double the rest, so that a long value is parsed only a few times."""
        added = []
        missing = max(1, len(self.text) - self.at)
        try:
            while missing > 0 and (block := next(self._blocks, None)) is not None:
                added.append(block)
                missing -= len(block)
        except READ_ERRORS as error:
            self._failure = error  # the values before the damage are still good
        if not any(added):
            return False
        self._lines += self.text.count("\n", 0, self.at)
        line_end = self.text.rfind("\n", 0, self.at)
        self.columns = self.at - line_end - 1 + (self.columns if line_end < 0 else 0)
        self.text, self.at = "".join([self.text[self.at :], *added]), 0
        return True


def _explain(error: Exception, columns_before: int = 0) -> str:
    if isinstance(error, json.JSONDecodeError):
        column = error.colno + (columns_before if error.lineno == 1 else 0)
        return f"is not valid JSON ({error.msg.removesuffix(' at')} at column {column}). Write one JSON object a line."
    if isinstance(error, _TooLong):
        return f"has a value of more than {MAX_LINE:,} characters. Write one JSON object a line, or an array of them."
    return _TOO_DEEP if isinstance(error, RecursionError) else "has a number of thousands of digits. Put it in quotes."


def _is_too_deep(value: Any, source: str) -> bool:
    if source.count("[") + source.count("{") <= _MAX_DEPTH:
        return False
    depth = 0
    level = [value]
    while level := [node for node in level if isinstance(node, dict | list)]:
        level = [child for node in level for child in (node.values() if isinstance(node, dict) else node)]
        depth += 1
    return depth > _MAX_DEPTH
