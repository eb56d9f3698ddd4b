"""A worksheet's XML to rows of values, each as it was typed or is shown."""

import datetime
import math
import re
from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from typing import IO, Any

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_excel, from_ISO8601

from ...errors import AtomicEventsError
from .limits import MAX_LINE
from .office import DAMAGED, Tag

Number = int | float
Style = Callable[[Number], object] | None

# Built into Chinese, Japanese and Korean Excel, so a file gives only their numbers: 31 is yyyy"年"m"月"d"日".
_EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}
_PADDED = re.compile(r"0{2,40}(_.| )?")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")


class SharedStrings:
    """The texts that cells refer to by number. They are most of a workbook, so they wait in a file."""

    def __init__(self, tags: Iterable[Tag], file: IO[bytes]) -> None:
        self._file = file
        self._ends = array("q", [0])
        phonetic = False
        for tag, content in tags:
            if tag == "rPh":
                phonetic = not isinstance(content, str)
            elif isinstance(content, str):
                if tag == "t" and not phonetic:
                    file.write(_unescape(content).encode())
                elif tag == "si":
                    self._ends.append(file.tell())

    def __getitem__(self, number: int) -> str:
        start, end = self._ends[abs(number)], self._ends[abs(number) + 1]
        if end - start > MAX_LINE:
            raise AtomicEventsError(f"has a cell of more than {MAX_LINE:,} bytes. Split it.")
        self._file.seek(start)
        return self._file.read(end - start).decode()


def read_styles(tags: Iterable[Tag], epoch: datetime.datetime) -> dict[str, Style]:
    """How each style shows a number, by the style's own number."""
    codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
    codes |= {str(number): "yyyy-mm-dd" for number in _EAST_ASIAN_DATES}
    used = []
    section = ""
    for tag, content in tags:
        if tag in ("numFmts", "cellXfs"):
            section = "" if isinstance(content, str) else tag
        elif isinstance(content, dict):
            if (section, tag) == ("numFmts", "numFmt"):
                codes[content.get("numFmtId", "")] = content.get("formatCode", "")[:255]
            elif (section, tag) == ("cellXfs", "xf"):
                used.append(content.get("numFmtId", ""))
    styles = {number: _to_style(codes.get(number, ""), epoch) for number in set(used)}
    return {str(i): styles[number] for i, number in enumerate(used)}


class Sheet:
    def __init__(self, strings: SharedStrings, styles: dict[str, Style]) -> None:
        self.uncalculated = 0  # formulas that were saved without a value
        self._strings = strings
        self._styles = styles

    def rows(self, tags: Iterable[Tag]) -> Iterator[tuple[int, list[Any]]]:
        """Each row that has a value, after its number."""
        try:
            yield from self._rows(tags)
        except AtomicEventsError:
            raise
        except (ValueError, IndexError):  # a row, column or string that cannot exist
            raise AtomicEventsError(DAMAGED) from None

    def _rows(self, tags: Iterable[Tag]) -> Iterator[tuple[int, list[Any]]]:
        row: list[Any] = []
        cell: dict[str, str] = {}
        pieces: list[str] = []
        number = column = length = 0
        phonetic = formula = False
        for tag, content in tags:
            if not isinstance(content, str):
                if tag == "c":
                    cell, pieces, formula = content, [], False
                    letters = cell.get("r", "").rstrip("0123456789")
                    column = column_index_from_string(letters) if letters else column + 1
                elif tag == "row":
                    number, row, column, length = int(content.get("r", number + 1)), [], 0, 0
                elif tag == "rPh":
                    phonetic = True
            elif tag == "v" or (tag == "t" and not phonetic):
                pieces.append(content)
                length += len(content)
            elif tag == "c":
                if text := "".join(pieces):
                    row.extend([None] * (column - len(row)))
                    value = row[column - 1] = self._value(text, cell)
                    length += len(value) if cell.get("t") == "s" else 0  # type: ignore[arg-type]
                elif formula and cell.get("t") != "str":
                    self.uncalculated += 1
            elif tag == "row" and row:
                yield number, row
            elif tag == "f":
                formula = True
            elif tag == "rPh":
                phonetic = False
            if length > MAX_LINE:
                raise AtomicEventsError(f"has more than {MAX_LINE:,} characters in row {number}. Split the row.")

    def _value(self, text: str, cell: dict[str, str]) -> object:
        kind = cell.get("t", "n")
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return text in ("1", "true")
        with suppress(ValueError, OverflowError):
            if kind == "d":
                return from_ISO8601(text)
            if kind == "n":
                number = int(text) if text.lstrip("-").isdigit() else float(text)
                if not math.isfinite(number):
                    return None
                style = self._styles.get(cell.get("s", "0"))
                return style(number) if style else number
        return _unescape(text)


def _to_style(code: str, epoch: datetime.datetime) -> Style:
    if _PADDED.fullmatch(code):
        return partial(_to_code, code.count("0"))
    return partial(_to_date, epoch, is_timedelta_format(code)) if is_date_format(code) else None


def _to_code(digits: int, number: Number) -> object:
    """A stock or postal code, which keeps its leading zeros by its format."""
    return f"{int(number):0{digits}}" if number == int(number) else number


def _to_date(epoch: datetime.datetime, duration: bool, number: Number) -> object:
    try:
        return from_excel(number, epoch, duration)
    except (OverflowError, ValueError):
        return number  # such as 20240301, typed into a column of dates


def _unescape(text: str) -> str:
    """Excel writes a carriage return as _x000D_, and may write an emoji as two such units of UTF-16."""
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
