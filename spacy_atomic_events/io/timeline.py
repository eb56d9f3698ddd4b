"""The dated events in order: lines to read on a terminal, and CSV anywhere else."""

from collections.abc import Iterable
from operator import itemgetter
from typing import BinaryIO

from ..answers.timeline import Row, order_of, rows_of
from ..labels import Record
from ..text.plain import plain_text
from . import cells
from .columns import slots_by_event
from .printable import one_line
from .text import HAPPENED, describe_time

VERSION = 1
COLUMNS = (
    "from", "to", "time", "agents", "predicate", "patients", "parties", "locations", "negated", "modality", "happened",
    "slots", "sentence", "document", "event", "start", "end", "meta", "version",
)  # fmt: skip
_LABELLED = {"party": "parties", "L": "locations", "slots": "slots"}


def gather(records: Iterable[Record], output: BinaryIO) -> str | None:
    """Only the finished lines wait in memory to be sorted. Documents and events count from 1, as in CSV."""
    terminal = output.isatty()
    found = []
    for number, record in enumerate(records, 1):
        slots = slots_by_event(record)
        for row in rows_of(record, number):
            row.update(slots=slots.get(row["event"]), event=row["event"] + 1, version=VERSION)
            row["predicate"] = plain_text(row["predicate"])
            line = _describe(row) if terminal else cells.lines([map(row.get, COLUMNS)])
            found.append((order_of(row), cells.encode(line)))
    found.sort(key=itemgetter(0))
    output.write(b"" if terminal else cells.header(COLUMNS).encode())
    output.writelines(line for _, line in found)
    return None if found else "no event has a date. Times such as 昨天 need extract's --date or --date-field."


def _describe(row: Row) -> str:
    notes = ["negated"] if row["negated"] else []
    notes += [row["modality"]] if row["modality"] != "asserted" else []
    if row["happened"] is not True and not notes:
        notes.append(HAPPENED[row["happened"]])
    predicate = row["predicate"] + (f" ({', '.join(notes)})" if notes else "")
    parts = [describe_time(row), "、".join(row["agents"]), predicate, "、".join(row["patients"])]
    parts += [f"{label}: {'、'.join(row[name])}" for label, name in _LABELLED.items() if row[name]]
    place = ":".join(str(row["meta"][key]) for key in ("file", "line") if key in row["meta"])
    source = f"{row['sentence']} ({place or 'document ' + str(row['document'])})"
    return f"{one_line('  '.join(filter(None, parts)))}\n    {one_line(source)}\n"
