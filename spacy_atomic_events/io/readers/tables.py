"""Rows to documents, for CSV and workbooks alike: find the header, then take the text's column."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...errors import AtomicEventsError
from .fields import find_field, list_names
from .items import Document
from .lines import is_blank

# How far down the header may stand, below a title or an export's details.
HEADER_ROWS = 50

Row = Sequence[Any]


def count_filled(row: Row) -> int:
    return sum(not _is_empty(cell) for cell in row)


def find_header(rows: Sequence[Row], field: str) -> int | None:
    """The first row that names `field`. One with no other name may be a title, and gives way to one that has."""
    naming = [i for i, row in enumerate(rows) if find_field(row, field)]
    return min(naming, key=lambda i: count_filled(rows[i]) == 1, default=None)


def explain_no_header(rows: Iterable[Row], field: str) -> str:
    likeliest = max(rows, key=count_filled, default=())
    return (
        f"has no column {field!r} (its header seems to be {list_names(likeliest)}). "
        "Name the text's column with --field, or add a header row."
    )


class Header:
    def __init__(self, row: Row, field: str) -> None:
        self.text_column, *others = find_field(row, field)
        if others:
            raise AtomicEventsError(f"has {len(others) + 1} columns named {field!r}. Rename all but the text's.")
        self.width = len(row)
        self._names: dict[int, str] = {}
        for column, cell in enumerate(row):
            if column != self.text_column and not _is_empty(cell):
                name = str(cell).strip()
                self._names[column] = f"{name} (column {column + 1})" if name in self._names.values() else name

    def to_document(self, row: Row, place: str) -> Document:
        cells = [*row, *[None] * (self.width - len(row))]
        meta = {
            self._names.get(column) or f"column {column + 1}": cell
            for column, cell in enumerate(cells)
            if column in self._names or (column != self.text_column and not _is_empty(cell))
        }
        text = cells[self.text_column]
        return Document("" if text is None else str(text), meta, place)


def is_empty_row(row: Row) -> bool:
    return all(map(_is_empty, row))


def _is_empty(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and is_blank(cell))
