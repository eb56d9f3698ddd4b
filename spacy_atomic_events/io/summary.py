"""What is said most: a table with bars on a terminal, and CSV anywhere else."""

import shutil
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import BinaryIO

from ..counts.summary import Row, Summary
from ..labels import Record
from . import cells
from .printable import fit, one_line, width

VERSION = 1
_COLUMNS = ("saying", "documents", "share", "sentence", "document", "undercount", "version")
_GROUPED_COLUMNS = ("group", *_COLUMNS[:3], "score", *_COLUMNS[3:])

_SHOWN, _SHOWN_OF_A_GROUP = 30, 10  # rows on a terminal
_SAYING, _BAR, _LEAST_SENTENCE = 28, 16, 10  # columns on a terminal


def gather(
    records: Iterable[Record], output: BinaryIO, *, by: str | None = None, date_field: str | None = None
) -> str | None:
    summary = Summary(by, date_field=date_field)
    for record in records:
        summary.add(record)
    rows = summary.rows()
    for row in rows:
        row.update(document=row["document"] + 1, undercount=summary.undercount, version=VERSION)  # from 1, as in CSV
    if output.isatty():
        output.writelines(cells.encode(line + "\n") for line in _draw(rows, summary))
    else:
        columns = _GROUPED_COLUMNS if by else _COLUMNS
        output.write(cells.header(columns).encode())
        output.writelines(cells.encode(cells.lines([map(row.get, columns)])) for row in rows)
    if summary.dropped:
        return (
            f"{summary.dropped:,} rare rows were dropped to bound memory, "
            f"so a count may be up to {summary.undercount:,} too low."
        )
    return None if rows else "no event says anything to count."


def _draw(rows: list[Row], summary: Summary) -> Iterator[str]:
    shown = 0
    for group, members in groupby(rows, lambda row: row.get("group")):
        top = list(members)[: _SHOWN_OF_A_GROUP if summary.by else _SHOWN]
        shown += len(top)
        if summary.by:
            yield one_line(f"{summary.by}: {group or '(none)'}")
        yield from _table(top, shutil.get_terminal_size().columns)
        yield ""
    rest = " For all of them, add --output summary.csv." if shown < len(rows) else ""
    yield f"{shown:,} of {len(rows):,} rows, from {summary.documents:,} documents.{rest}"


def _table(rows: list[Row], room: int) -> Iterator[str]:
    """Bars are drawn with "#": a Chinese terminal may give a block character two columns, and another gives it one."""
    most = max(row["documents"] for row in rows)
    first = min(max(width(one_line(row["saying"])) for row in rows), _SAYING, room // 3)
    second, third = len(f"{most:,}"), min(_BAR, room // 6)
    for row in rows:
        saying = fit(one_line(row["saying"]), first)
        bar = "#" * max(1, round(third * row["documents"] / most))
        line = (
            f"{saying}{' ' * (first - width(saying))}  {row['documents']:{second},} {row['share']:6.1%}  {bar:{third}}"
        )
        place = f" ({row['document']})"
        left = room - width(line) - len(place) - 3
        yield f"{line}  {fit(one_line(row['sentence']), left)}{place}" if left >= _LEAST_SENTENCE else line.rstrip()
