"""Rows to documents, for CSV and workbooks alike: find the header, then take the text's columns."""

import datetime
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ...errors import AtomicEventsError
from .fields import DEFAULT_FIELD, announce_field, find_field, list_names, name_field, usual_fields
from .items import Document, Problem
from .lines import is_blank
from .request import Options

# How far down the header may stand, below a title or an export's details: in rows, and in characters.
HEADER_ROWS = 50
HEADER_CHARACTERS = 500_000

_TITLE_ROWS = 5  # more rows than these above the header may be data
_SENTENCE = re.compile("[。！？]")
_NUMBER = re.compile(r"\s*\d[\d.:/ -]*")

Row = Sequence[Any]


def count_filled(row: Row) -> int:
    return sum(not _is_empty(cell) for cell in row)


def is_empty_row(row: Row) -> bool:
    return all(map(_is_empty, row))


def names_text(row: Row, options: Options) -> bool:
    """Whether a row could be the header, by the names in it."""
    return any(find_field(row, field) for field in options.fields) if options.fields else bool(usual_fields(row))


def rate_headers(rows: Sequence[Row], options: Options) -> dict[int, int]:
    """For each row that may be the header, how many rows below it fit under it.

    A title may hold the column's name, and so may a row of data. Fewer rows fit under either than under the header.
    """
    widths = [_width(row) for row in rows]
    return {
        at: sum(0 < width <= widths[at] and (width > 1 or widths[at] == 1) for width in widths[at + 1 :])
        for at, row in enumerate(rows)
        if names_text(row, options) and not (_is_guess(row, options) and _is_unlikely(rows, widths, at))
    }


def explain_no_header(rows: Iterable[Row], options: Options) -> str:
    likeliest = max(rows, key=count_filled, default=())
    return (
        f"has no column {list_names(options.fields or [DEFAULT_FIELD])} (its header seems to be "
        f"{list_names(likeliest)}). Name the text's column with --field, or add a header row."
    )


class Header:
    def __init__(self, row: Row, options: Options) -> None:
        self.width = len(row)
        self._row = row
        self._guessed = not options.fields
        fields = options.fields or usual_fields(row)[:1]
        self.text_columns = {self._find(field, "--field"): field for field in fields}
        self._date_column = self._find(options.date_field, "--date-field") if options.date_field else None
        self._names: dict[int, str] = {}
        taken = set()
        for column, cell in enumerate(row):
            if column not in self.text_columns and not _is_empty(cell):
                name = str(_to_json(cell)).strip()
                self._names[column] = f"{name} (column {column + 1})" if name in taken else name
                taken.add(name)

    def notices(self, above: Sequence[Row], place: str) -> Iterator[Problem]:
        """What the user may not expect: the choice of a column, and rows `above` the header that are no title."""
        if self._guessed:
            yield from announce_field(self._row, place)
        skipped = [row for row in above if not is_empty_row(row)]
        if len(skipped) > _TITLE_ROWS or any(_SENTENCE.search(str(cell)) for row in skipped for cell in row):
            reason = f"the header is taken to be {list_names(self._row)}; rows skipped above it: {len(skipped)}."
            yield Problem(place, f"{reason} If they are data, put the header first.", expected=True)

    def is_repeated_in(self, row: Row) -> bool:
        """As it is where files were joined, or on each page of a report."""
        return row == self._row and count_filled(row) > 1

    def to_documents(self, row: Row, place: str) -> Iterator[Document]:
        cells = [*row, *[None] * (self.width - len(row))]
        meta = {
            self._names.get(column) or f"column {column + 1}": _to_json(cell)
            for column, cell in enumerate(cells)
            if column in self._names or (column not in self.text_columns and not _is_empty(cell))
        }
        date = None if self._date_column is None else cells[self._date_column]
        for column, field in self.text_columns.items():
            document = Document("" if cells[column] is None else str(_to_json(cells[column])), meta, place, date)
            yield name_field(document, field) if len(self.text_columns) > 1 else document

    def _find(self, field: str, option: str) -> int:
        found = find_field(self._row, field)
        if not found:
            raise AtomicEventsError(f"has no column {field!r} (it has {list_names(self._row)}). Correct {option}.")
        if len(found) > 1:
            raise AtomicEventsError(f"has {len(found)} columns named {field!r}. Rename all but one.")
        return found[0]


def _is_guess(row: Row, options: Options) -> bool:
    return not options.fields and not find_field(row, DEFAULT_FIELD)


def _is_unlikely(rows: Sequence[Row], widths: list[int], at: int) -> bool:
    """Whether a usual name stands in a row of data, in a title, or as a label over the default name."""
    row = rows[at]
    if widths[at] in widths[:at] and any(_NUMBER.fullmatch(str(cell)) or _SENTENCE.search(str(cell)) for cell in row):
        return True
    below = next((i for i in range(at + 1, len(rows)) if widths[i]), at)
    is_title = count_filled(row) == 1 and widths[below] > len(row)
    return is_title or find_field(rows[below], DEFAULT_FIELD) == find_field(row, usual_fields(row)[0])


def _width(row: Row) -> int:
    return next((column for column in range(len(row), 0, -1) if not _is_empty(row[column - 1])), 0)


def _to_json(cell: object) -> object:
    if type(cell) is str:
        return cell
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat().removesuffix("T00:00:00")
    return str(cell) if isinstance(cell, datetime.timedelta) else cell


def _is_empty(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and is_blank(cell))
