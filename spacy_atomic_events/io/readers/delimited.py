"""CSV and TSV, with whichever separator makes sense of the header."""

from collections.abc import Iterator
from itertools import chain, islice

from .items import Item, Problem
from .lines import READ_ERRORS, find_fault, is_blank
from .quoting import Dialect, split_rows
from .request import Options, Request
from .tables import (
    HEADER_CHARACTERS,
    HEADER_ROWS,
    Header,
    Row,
    count_filled,
    explain_no_header,
    is_empty_row,
    names_text,
    rate_headers,
)

_SEPARATORS = ",\t;|"
_CHINESE_COMMA = "，"  # typed by hand as a separator, but far more often part of the text
_QUOTING = 'Put the cell in "quotes", and double the quotes inside it.'
_LONGEST_NAME = 40


def looks_like_table(first_line: str, options: Options) -> bool:
    if options.fields:
        return True
    rows = (row for separator in ",\t;" for row in _rows([first_line], separator))
    return any(len(row) > 1 and names_text(row, options) and all(map(_is_name, row)) for row in rows)


def read_delimited(request: Request, usual_separator: str) -> Iterator[Item]:
    lines = request.lines()
    head: list[str] = []
    length = filled = 0
    failure = None
    try:
        while filled < HEADER_ROWS and length < HEADER_CHARACTERS and (line := next(lines, None)) is not None:
            head.append(line)
            length += len(line) + 1
            filled += not is_blank(line.strip(_SEPARATORS))
    except READ_ERRORS as error:
        failure = error  # the rows before the damage are still good
    readings = {separator: _rows(head, separator) for separator in usual_separator + _SEPARATORS + _CHINESE_COMMA}
    if found := _find_header(readings, request.options):
        separator, at = found
        yield from _read_rows(request, head, lines, separator, at)
    elif filled or length >= HEADER_CHARACTERS:
        rows = [row for separator in _SEPARATORS for row in readings[separator]]
        yield Problem(request.name, find_fault("".join(head)) or explain_no_header(rows, request.options))
    if failure:
        raise failure


def _is_name(cell: str) -> bool:
    return len(cell) <= _LONGEST_NAME and not any(mark in cell for mark in "。！？")


def _rows(lines: list[str], separator: str) -> list[Row]:
    return [row.cells or [] for row in split_rows(lines, Dialect(separator, padded=True))]


def _find_header(readings: dict[str, list[Row]], options: Options) -> tuple[str, int] | None:
    """The separator, and the header's place among the rows that it gives."""
    fits = {(sep, at): n for sep, rows in readings.items() for at, n in rate_headers(rows, options).items()}
    names = {(sep, at): count_filled(readings[sep][at]) for sep, at in fits}
    first = min((at for _, at in fits), default=0)
    fits = {(sep, at): n for (sep, at), n in fits.items() if sep != _CHINESE_COMMA or at == first}
    # Every row fits under a lone name if the separator is wrong, so a title is told by the header that follows it.
    for sep, at in list(fits):
        below = next((i for i, row in enumerate(readings[sep]) if i > at and not is_empty_row(row)), None)
        wider = [key for key in fits if names[key] > 1 and (key[1] == at or (key[1] == below and fits[key]))]
        if names[sep, at] == 1 and wider:
            del fits[sep, at]
    return max(fits, key=lambda key: (fits[key], -key[1], names[key]), default=None)


def _read_rows(request: Request, head: list[str], rest: Iterator[str], separator: str, at: int) -> Iterator[Item]:
    *above, (first, names, _) = islice(split_rows(head, Dialect(separator, padded=True)), at + 1)
    header = Header(names or [], request.options)
    yield from header.notices([row.cells or [] for row in above], request.name)

    line = head[first - 1]
    padded = separator in line and line.count(separator + " ") == line.rstrip(separator).count(separator)
    rows = split_rows(chain(head[first - 1 :], rest), Dialect(separator, padded, header.width))
    last_column = max(header.text_columns)
    for number, cells, doubtful_lines in islice(rows, 1, None):
        place = f"{request.name}:{first - 1 + number}"
        if cells is None:
            yield Problem(place, f"has a quote that is not closed at the end of its cell. {_QUOTING}")
        elif fault := find_fault("".join(cells)):
            yield Problem(place, fault)
        elif is_empty_row(cells) or header.is_repeated_in(cells):
            continue
        elif not is_empty_row(cells[header.width :]):
            cause = f"has {len(cells)} cells where the header has {header.width}, so a cell may hold {separator!r}."
            yield Problem(place, f"{cause} {_QUOTING}")
        elif len(cells) <= last_column:
            field = header.text_columns[last_column]
            yield Problem(place, f"ends before the column {field!r}. Complete the row, or delete it.")
        else:
            if doubtful_lines:
                cause = f"quotes join {doubtful_lines} lines that look like rows, and they are read as one."
                yield Problem(place, f"{cause} If they are rows, double those quotes and quote the cells.", True)
            yield from header.to_documents(cells, place)
