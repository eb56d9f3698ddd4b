"""Lines of CSV or TSV to rows of cells, where a stray quote must not swallow the rows after it."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from .limits import MAX_LINE


class Dialect(NamedTuple):
    separator: str
    padded: bool = False  # a space follows each separator, and is no part of the cell
    width: int = 0  # the header's cells, once it is known


class Split(NamedTuple):
    number: int  # of the row's first line
    cells: list[str] | None  # None if its quotes are wrong
    doubtful_lines: int = 0  # how many lines it spans, if each of them looks like a row of its own


def split_rows(lines: Iterable[str], dialect: Dialect) -> Iterator[Split]:
    """After a row with wrong quotes, the lines that it swallowed are read again.

    A quote that opens in one of them would end as badly, so all but the last are read alone, which keeps time linear.
    """
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    fresh = iter(lines)
    again: deque[str] = deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        length = 0
        while (line := again.popleft() if again else next(fresh, None)) is not None:
            length = length + len(line) if taken else 0
            taken.append(line)
            if length > MAX_LINE:
                return
            yield line + "\n"

    number = 1
    while True:
        try:
            for cells in _reader(feed(), dialect):
                if len(taken) == 1 or not _look_like_rows(taken, dialect):
                    yield Split(number, cells)
                elif dialect.separator == "\t":
                    yield from (Split(number + i, line.split("\t")) for i, line in enumerate(taken))
                else:
                    yield Split(number, cells, len(taken) if all(line[:1].isdigit() for line in taken) else 0)
                number += len(taken)
                taken.clear()
            return
        except csv.Error:
            if len(taken) > 1:
                again.append(taken.pop())
            for line in taken:
                yield Split(number, _split_alone(line, dialect))
                number += 1
            taken.clear()


def _reader(lines: Iterable[str], dialect: Dialect) -> Any:
    return csv.reader(lines, delimiter=dialect.separator, skipinitialspace=dialect.padded, strict=True)


def _split_alone(line: str, dialect: Dialect) -> list[str] | None:
    try:
        return next(_reader([line + "\n"], dialect))
    except csv.Error:
        # Many programs write TSV with no quoting at all: there a quote is only a character.
        return line.split("\t") if dialect.separator == "\t" else None


def _look_like_rows(lines: list[str], dialect: Dialect) -> bool:
    """Each has the header's columns. Lines that all begin with a tab are a cell's indented paragraphs."""
    separator = dialect.separator
    filled = [line for line in lines if line]
    return (
        dialect.width > 1
        and all(line.count(separator) == dialect.width - 1 for line in filled)
        and (filled[0].startswith(separator) or not all(line.startswith(separator) for line in filled[1:]))
    )
