"""Excel workbooks: every visible sheet that has the text's column."""

import datetime
import io
import math
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain, islice
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from ...errors import AtomicEventsError
from .items import Item, Problem
from .tables import HEADER_ROWS, Header, Row, explain_no_header, find_header, is_empty_row


def read_workbook(stream: io.BufferedIOBase, name: str, field: str) -> Iterator[Item]:
    with _guarded():
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    other_sheets: dict[str, list[Row]] = {}
    found = False
    with closing(book):
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            place = f"{name}[{sheet.title}]"
            rows = _read_rows(sheet)
            head = list(islice(rows, HEADER_ROWS))
            at = find_header(head, field)
            if at is None:
                if not all(map(is_empty_row, head)):
                    other_sheets[place] = head
                continue
            found = True
            header = Header(head[at], field)
            for number, row in enumerate(chain(head[at + 1 :], rows), at + 2):
                if not is_empty_row(row):
                    yield header.to_document(row, f"{place}:{number}")
    for place, head in other_sheets.items():
        reason = f"skipped, since it has no column {field!r}." if found else explain_no_header(head, field)
        yield Problem(place, reason, expected=found)


def _read_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some exporters declare a size of one cell
    rows = sheet.iter_rows(values_only=True)
    while True:
        with _guarded():
            row = next(rows, None)
        if row is None:
            return
        yield [_to_json_value(cell) for cell in row]


def _to_json_value(cell: object) -> object:
    if isinstance(cell, str):
        return unescape(cell)  # Excel writes a carriage return as _x000D_
    if isinstance(cell, datetime.datetime | datetime.date | datetime.time):
        return cell.isoformat().removesuffix("T00:00:00")
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    return cell if cell is None or isinstance(cell, int) else str(cell)


@contextmanager
def _guarded() -> Iterator[None]:
    """openpyxl warns of styles that do not concern us, and lets any error of its zip and XML parsers through."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except Exception:
        raise AtomicEventsError(
            "is a damaged workbook, or a zip archive of another kind. Save it as xlsx, CSV or plain text, or unpack it."
        ) from None
