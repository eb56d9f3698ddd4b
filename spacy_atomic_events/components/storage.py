"""Write what the models give on a `Doc`, and read it back. entries.py has the format."""

import datetime
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import orjson

from ..labels import RECORD_VERSION, Record
from ..record import pieces
from ..record.defaults import with_defaults
from ..times import read_date
from . import format_1
from .doc_text import text_of
from .entries import CLAUSE, DATE, GRAPH, ROLE, SLOT, VERSION, Data, clear, find, key_of, name_of, standing

if TYPE_CHECKING:
    from spacy.tokens import Doc, Token

ROLES_KEY, CLAUSES_KEY, SLOTS_KEY = "atomic_roles", "event_clauses", "event_roles"
_SPACE = re.compile(r"\s+")

# The role of each character, for the Docs whose tokens' roles have been read.
_roles: "WeakKeyDictionary[Doc, list[str]]" = WeakKeyDictionary()


def _data(doc: "Doc") -> Data:
    return doc.user_data


def write_record(doc: "Doc", record: Record) -> None:
    """Replaces the Doc's graph and its tokens' roles. Slots and the date stay."""
    data, text = _data(doc), record["text"]
    if data:
        clear(data, GRAPH, CLAUSE, ROLE)
    _roles.pop(doc, None)
    for start, end, piece in pieces.split(with_defaults(record)):
        own = text[start:end]
        data[key_of(GRAPH, own, start, end)] = [VERSION, own, start, orjson.dumps(piece)]


def write_slots(doc: "Doc", slots: Iterable[tuple[int, int, str]]) -> None:
    """Slots as (start, end, name). From then on the Doc's record has "slots", even if there are none."""
    data, slots = _data(doc), list(slots)
    clear(data, SLOT)
    data[key_of(SLOT, "", 0, 0)] = [VERSION, ""]
    text = text_of(doc) if slots else ""
    for start, end, name in slots:
        data.setdefault(key_of(SLOT, text[start:end], start, end), [VERSION, text[start:end]]).append(name)


def read_record(doc: "Doc") -> Record:
    """A new copy of what was written, "mentions" included. It has none of the fields that later stages add."""
    return read_data(_data(doc), text_of(doc))


def read_data(data: Data, text: str) -> Record:
    """The same, from a Doc's `user_data` and its text."""
    record: Record = {"version": RECORD_VERSION, "text": text, "spans": [], "clauses": [], "events": [], "links": []}
    found = find(data, GRAPH, CLAUSE, SLOT)
    current = [entry for entry in found[GRAPH] if entry[2][0] == VERSION]
    for low, high, (start, end, (_, _, written_at, contents)) in standing(current, text):
        piece = orjson.loads(contents)
        if start != written_at:
            pieces.move(piece, start - written_at)
        if low != start or high != end:
            pieces.trim(piece, text, low, high)
        pieces.join(record, piece)
    if found[CLAUSE] or len(current) < len(found[GRAPH]):
        old = [entry for entry in found[GRAPH] if entry[2][0] == 1]
        pieces.join(record, format_1.read_piece(text, old, found[CLAUSE]))
        pieces.put_in_order(record)
    if found[SLOT]:
        record["slots"] = [
            {"role": name, "start": start, "end": end, "text": entry[1]}
            for start, end, entry in found[SLOT]
            if start >= 0 and text[start:end] == entry[1]
            for name in entry[2:]
        ]
    return record


def get_role(token: "Token") -> str:
    """The role of the token's first character. White space has none, even within a phrase."""
    doc = token.doc
    roles = _roles.get(doc)
    if roles is None:
        record = read_record(doc)
        roles = _roles[doc] = ["N"] * len(record["text"])
        stretches = [(span["start"], span["end"] - span["start"], span["role"]) for span in record["spans"]]
        stretches += [(space.start(), len(space[0]), "N") for space in _SPACE.finditer(record["text"])]
        for start, length, role in stretches + roles_set(doc, record["text"]):
            roles[start : start + length] = [role] * length
    return roles[token.idx]


def set_role(token: "Token", role: str) -> None:
    write_role(token.doc, token.text, token.idx, role)


def write_role(doc: "Doc", word: str, start: int, role: str) -> None:
    _data(doc)["._.", ROLE + word[0], start, None] = [role, len(word)]
    if (roles := _roles.get(doc)) is not None:
        roles[start : start + len(word)] = [role] * len(word)


def roles_set(doc: "Doc", text: str) -> list[tuple[int, int, str]]:
    """The start, length and role of each token whose role was set."""
    return sorted(
        (key[2], value[1], value[0])
        for key, value in _data(doc).items()
        if name_of(key) == ROLE and 0 <= key[2] < len(text) and text[key[2]] == key[1][-1]
    )


def set_date(doc: "Doc", value: datetime.date | str | None) -> None:
    day = None if value is None else read_date(value).isoformat()
    clear(_data(doc), DATE)
    if day:
        _data(doc)[key_of(DATE, day, 0, _length(doc))] = [VERSION, day]


def get_date(doc: "Doc") -> str | None:
    """A slice keeps its Doc's date. Joined Docs have one only if all of them had the same."""
    if not (entries := find(_data(doc), DATE)[DATE]):
        return None
    reached = 0
    for start, end, (_, day) in entries:
        if day != entries[0][2][1] or start > reached + 2:  # spaces may stand between joined Docs
            return None
        reached = max(reached, end)
    return day if reached >= _length(doc) else None


def _length(doc: "Doc") -> int:
    return doc[-1].idx + len(doc[-1]) if len(doc) else 0
