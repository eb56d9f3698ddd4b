"""CSV with a row a deal, and a column for each kind of slot."""

import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from ..labels import Record
from ..slots.acquisition import ACQUIRED, AMOUNT, BUYER, RATE
from ..text.plain import plain_text
from . import cells, jsonl
from .columns import Sentences, Slot, dates, deals, distinct, with_inherited

VERSION = 1
_FIRST = ("document", "event", "predicate")
_LAST = (
    "date_from",
    "date_to",
    "happened",
    "negated",
    "modality",
    "source",
    "sentence",
    "start",
    "end",
    "meta",
    "version",
)
_ACQUISITION = (BUYER, ACQUIRED, AMOUNT, RATE)
_NAMELESS = (AMOUNT, RATE)


def gather(records: Iterable[Record], output: BinaryIO) -> str | None:
    """A user's model has its own kinds of slot, so the rows wait on disk until the header is known."""
    roles: set[str] = set()
    with tempfile.TemporaryFile() as waiting:
        for number, record in enumerate(records, 1):
            for row in _rows(record, number):
                roles.update(row["slots"])
                waiting.write(jsonl.render(row, number).encode())
        order = _ACQUISITION if roles <= set(_ACQUISITION) else sorted(roles)
        columns = [
            (role, kind) for role in order for kind in ("slots", "names") if kind == "slots" or role not in _NAMELESS
        ]
        output.write(cells.encode(cells.header([*_FIRST, *(_title(*column) for column in columns), *_LAST])))
        waiting.seek(0)
        for row in map(jsonl.from_json, waiting):
            slots = (row[kind].get(role) for role, kind in columns)
            output.write(cells.encode(cells.lines([[*map(row.get, _FIRST), *slots, *map(row.get, _LAST)]])))
    return None if roles else "there are no deals. They are made of the slots that extract's --slots finds."


def _title(role: str, kind: str) -> str:
    title = f"slot_{role}" if role in _FIRST + _LAST else role
    return title if kind == "slots" else f"{title}_names"


def _rows(record: Record, number: int) -> Iterator[dict[str, Any]]:
    found = deals(record)
    if not found:
        return
    sentences = Sentences(record)
    named = _named_at(record)
    meta = jsonl.to_json(record["meta"]) if record.get("meta") else ""
    for index, slots in found:
        row: dict[str, Any] = {"document": number, "meta": meta, "version": VERSION}
        row.update(slots=defaultdict(list), names=defaultdict(list))
        for slot in slots:
            role = slot["role"]
            row["slots"][role] = distinct([*row["slots"][role], slot["text"]])
            row["names"][role] = distinct(row["names"][role] + _names(slot, named))
        anchor = slots[0]
        if index is not None:
            event = record["events"][index]
            anchor = event["predicate"]
            row["date_from"], row["date_to"], _ = dates(event)
            row.update({name: event.get(name) for name in ("happened", "negated", "modality")})
            row.update(
                event=index + 1, predicate=plain_text(anchor["text"]), source=event.get("source", {}).get("text")
            )
        in_order = sorted([anchor, *slots], key=lambda phrase: phrase["start"])
        sentence = " ".join(distinct(map(sentences.around, in_order)))
        yield row | {"sentence": sentence, "start": anchor["start"], "end": anchor["end"]}


def _named_at(record: Record) -> dict[int, list[dict[str, Any]]]:
    """For each offset, the phrases with names that cover it."""
    events = record["events"] + record.get("embedded_events", [])
    phrases = {(a["start"], a["end"]): a for event in events for a in with_inherited(event) if "names" in a}
    found = defaultdict(list)
    for (start, end), phrase in phrases.items():
        for at in range(start, end):
            found[at].append(phrase)
    return found


def _names(slot: Slot, named: dict[int, list[dict[str, Any]]]) -> list[str]:
    """A name that a phrase does not spell out (for 该公司, or a short form) goes to the slot that begins it."""
    return [
        name
        for at in range(slot["start"], slot["end"])
        for phrase in named.get(at, ())
        for name in phrase["names"]
        if name in slot["text"] or (name not in phrase["text"] and at == phrase["start"])
    ]
