"""CSV and TSV, with whichever separator makes sense of the header."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from .fields import find_field
from .items import Item, Problem
from .lines import MAX_LINE, READ_ERRORS, find_fault
from .tables import HEADER_ROWS, Header, count_filled, explain_no_header, find_header, is_empty_row

_SEPARATORS = ",\t;|，"
_QUOTING = 'Put the cell in "quotes", and double the quotes inside it.'


def looks_like_table(first_line: str, field: str) -> bool:
    rows = (cells for separator in ",\t;" for _, cells in _split([first_line], separator) if cells)
    return any(len(cells) > 1 and find_field(cells, field) for cells in rows)


def read_delimited(lines: Iterable[str], name: str, field: str, usual_separator: str) -> Iterator[Item]:
    lines = iter(lines)
    head: list[str] = []
    failure = None
    try:
        head.extend(islice(lines, HEADER_ROWS))
    except READ_ERRORS as error:
        failure = error  # the rows before the damage are still good
    yield from _read_rows(head, lines, name, field, usual_separator)
    if failure:
        raise failure


def _read_rows(head: list[str], rest: Iterator[str], name: str, field: str, usual_separator: str) -> Iterator[Item]:
    readings = {sep: [cells or [] for _, cells in _split(head, sep)] for sep in usual_separator + _SEPARATORS}
    headers = {sep: at for sep, rows in readings.items() if (at := find_header(rows, field)) is not None}
    if not headers:
        rows = [row for sep, rows in readings.items() if sep != "，" for row in rows]
        if not all(map(is_empty_row, readings[usual_separator])):
            yield Problem(name, find_fault("".join(head)) or explain_no_header(rows, field))
        return
    separator = max(headers, key=lambda sep: count_filled(readings[sep][headers[sep]]))
    header = Header(readings[separator][headers[separator]], field)

    for number, cells in islice(_split(chain(head, rest), separator), headers[separator] + 1, None):
        place = f"{name}:{number}"
        if cells is None:
            yield Problem(place, f"has a quote that is not closed at the end of its cell. {_QUOTING}")
        elif fault := find_fault("".join(cells)):
            yield Problem(place, fault)
        elif is_empty_row(cells):
            continue
        elif not is_empty_row(cells[header.width :]):
            cause = f"has {len(cells)} cells where the header has {header.width}, so a cell may hold {separator!r}."
            yield Problem(place, f"{cause} {_QUOTING}")
        elif len(cells) <= header.text_column:
            yield Problem(place, f"ends before the column {field!r}. Complete the row, or delete it.")
        else:
            yield header.to_document(cells, place)


def _split(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str] | None]]:
    """Each row's first line number and its cells, or None if its quotes are wrong.

    A quote left open swallows the lines after it, so after a bad row reading goes back to that row's second line.
    """
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    fresh = iter(lines)
    again: deque[str] = deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while (line := again.popleft() if again else next(fresh, None)) is not None:
            taken.append(line)
            yield line + "\n"

    number = 1
    while True:
        try:
            for cells in csv.reader(feed(), delimiter=separator, skipinitialspace=True, strict=True):
                yield number, cells
                number += len(taken)
                taken.clear()
            return
        except csv.Error:
            # Many programs write TSV with no quoting at all: there a quote is only a character.
            yield number, taken[0].split("\t") if separator == "\t" else None
            number += 1
            again.extendleft(reversed(taken[1:]))
            taken.clear()
