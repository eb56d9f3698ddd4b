"""Rows for spreadsheets, with users' text kept from being run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from .jsonl import to_json
from .printable import one_line

_CELL_LIMIT = 32_767  # Excel's, in UTF-16 units: a longer cell spills into the next row
_AS_THEY_ARE = frozenset((int, float, type(None)))
_FORMULA = re.compile(r"[\s\u200b-\u200f\u2060\ufeff]*[=+\-@＝＋－＠]")


def header(columns: Sequence[str], separator: str = ",") -> str:
    return "\ufeff" + lines([columns], separator)  # without the mark, Excel reads the file in the system's code page


def lines(rows: Iterable[Iterable[Any]], separator: str = ",") -> str:
    """Every table is written here, so that no string escapes the guard."""
    written = io.StringIO()
    csv.writer(written, delimiter=separator).writerows(
        [value if type(value) in _AS_THEY_ARE else _cell(value) for value in row] for row in rows
    )
    return written.getvalue()


def encode(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


def _cell(value: Any) -> str:
    kind = type(value)
    if kind is bool:
        return "true" if value else "false"
    if not value:
        return ""
    text = value if kind is str else " | ".join(value) if kind is list else to_json(value)
    if text.isalnum() and len(text) < _CELL_LIMIT // 2:  # as most are
        return text
    text = one_line(text)
    if _FORMULA.match(text):
        text = "'" + text
    if len(text) > _CELL_LIMIT // 2 and len(units := text.encode("utf-16-le", "surrogatepass")) > 2 * _CELL_LIMIT:
        text = units[: 2 * (_CELL_LIMIT - 1)].decode("utf-16-le", "ignore") + "…"
    return text
