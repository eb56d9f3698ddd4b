"""`token._.atomic_role` and the Doc's `event_graph`, `event_date` and `event_data`, registered on import."""

from typing import Any

from spacy.tokens import Doc, Token

from ..errors import AtomicEventsError
from . import storage
from .entries import VERSION, require_readable
from .event_graph import EventGraph
from .shown import follow_spans
from .storage import CLAUSES_KEY, ROLES_KEY, SLOTS_KEY

__all__ = ["CLAUSES_KEY", "ROLES_KEY", "SLOTS_KEY"]


def get_graph(doc: Doc) -> EventGraph:
    follow_spans(doc)
    return EventGraph(doc)


def get_data(doc: Doc) -> dict[str, Any]:
    """All that is stored, as values that `Doc.to_json` takes."""
    record = storage.read_record(doc)
    roles = [list(row) for row in storage.roles_set(doc, record["text"])]
    return {"format": VERSION, "record": record, "date": storage.get_date(doc), "roles": roles}


def set_data(doc: Doc, data: dict[str, Any]) -> None:
    text = doc.text
    if isinstance(data, dict) and isinstance(data.get("format"), int):
        require_readable(data["format"])
    if not isinstance(data, dict) or data.keys() != {"format", "record", "date", "roles"}:
        raise AtomicEventsError("This is not a Doc's event_data. Give the value that doc._.event_data gave.")
    if (record := data["record"])["text"] != text:
        raise AtomicEventsError("This event_data is of another text. Give it to a Doc of the text that it came from.")
    storage.write_record(doc, record)
    if "slots" in record:
        storage.write_slots(doc, [(slot["start"], slot["end"], slot["role"]) for slot in record["slots"]])
    for start, length, role in data["roles"]:
        storage.write_role(doc, text[start : start + length], start, role)
    storage.set_date(doc, data["date"])
    follow_spans(doc)


Token.set_extension("atomic_role", getter=storage.get_role, setter=storage.set_role, force=True)
Doc.set_extension("event_graph", getter=get_graph, force=True)
Doc.set_extension("event_date", getter=storage.get_date, setter=storage.set_date, force=True)
Doc.set_extension("event_data", getter=get_data, setter=set_data, force=True)
