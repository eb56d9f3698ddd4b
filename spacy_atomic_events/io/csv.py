"""CSV for spreadsheets: one row an event."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ..labels import Record
from ..text.plain import plain_text
from . import cells
from .columns import Sentences, dates, deals, distinct, labelled, slots_by_event, with_inherited
from .jsonl import to_json

VERSION = 1
# Programs read these by position, so a new column goes last.
COLUMNS = (
    "document", "event", "agents", "predicate", "patients", "times", "locations", "negated", "modality",
    "confidence", "inferred", "links", "slots", "sentence", "start", "end", "meta", "version",
    "party", "circumstances", "embedded", "date_from", "date_to", "duration",
    "agent_names", "patient_names", "location_names", "refers_to", "happened", "source", "inherited", "key", "degree",
    "agent_heads", "patient_heads", "time_heads", "location_heads",
)  # fmt: skip
_PHRASES = {
    "A": ("agents", "agent_heads"),
    "P": ("patients", "patient_heads"),
    "T": ("times", "time_heads"),
    "L": ("locations", "location_heads"),
}
_NAMES = {"A": "agent_names", "P": "patient_names", "L": "location_names"}

HEADER = cells.header(COLUMNS)
FOOTER = ""


def render(record: Record, number: int, *, embedded: bool = False, separator: str = ",") -> str:
    meta = to_json(record["meta"]) if record.get("meta") else None
    blank = dict.fromkeys(COLUMNS) | {"document": number, "meta": meta, "version": VERSION}
    return cells.lines(((blank | row).values() for row in _rows(record, embedded)), separator)


def _rows(record: Record, embedded: bool) -> Iterator[dict[str, Any]]:
    sentences = Sentences(record)
    links = defaultdict(list)
    for link in record["links"]:
        links[link["source"]].append(f"{link['type']}:{link['target'] + 1}")
    slots = slots_by_event(record)
    events = record["events"] + (record.get("embedded_events", []) if embedded else [])
    for i, event in enumerate(events):
        row = _describe(event)
        if i in slots:
            # A deal's slot is more exact than the argument around it.
            roles = {slot.partition(":")[0] for slot in slots[i]}
            row["slots"] = distinct(slots[i] + [slot for slot in row["slots"] if slot.partition(":")[0] not in roles])
        row.update(event=i + 1, embedded=i >= len(record["events"]), links=links.get(i))
        row["sentence"] = sentences.around(event["predicate"])
        yield row
    for index, group in deals(record):
        if index is None:  # a row of its own, since no slot may be lost
            start, end = group[0]["start"], group[0]["end"]
            yield {"slots": labelled(group), "sentence": sentences.around(group[0]), "start": start, "end": end}


def _describe(event: dict[str, Any]) -> dict[str, Any]:
    predicate, arguments = event["predicate"], event["arguments"]
    row: dict[str, Any] = defaultdict(list)
    for argument in arguments:
        (phrases, heads), text = _PHRASES[argument["role"]], argument["text"]
        row[phrases].append(text)
        row[heads].append(plain_text(argument.get("head", argument)["text"]))
        if argument.get("inferred"):
            row["inferred"].append(text)
        if argument.get("kind") == "party":
            row["party"].append(text)
        if argument.get("slot"):
            row["slots"].append(f"{argument['slot']}:{text}")
        if "refers_to" in argument:
            row["refers_to"].append(f"{text}:{argument['refers_to']['text']}")
    for argument in with_inherited(event):
        if "names" in argument:
            column = _NAMES[argument["role"]]
            row[column] = distinct(row[column] + argument["names"])
        if "time" in argument and "duration" not in row:
            row["date_from"], row["date_to"], row["duration"] = dates(event)
    for name in ("negated", "modality", "confidence", "happened", "key"):
        row[name] = event.get(name)
    row.update(predicate=plain_text(predicate["text"]), start=predicate["start"], end=predicate["end"])
    for name, kind in (("circumstances", "type"), ("inherited", "role")):
        if event.get(name):
            row[name] = labelled(event[name], kind)
    for name in ("source", "degree"):
        if name in event:
            row[name] = event[name]["text"]
    return row
