"""How a record lives on a `Doc`.

Everything is a plain list in `doc.user_data`, under the keys that spaCy gives token and span extensions,
with offsets relative to the key. So it serialises, and `Span.as_doc` and `Doc.from_docs` move it with the
text. `Span.as_doc` also copies what lies outside the span, so an entry counts only where its text still stands.
A key's name ends in the text's first character, c, or `Doc.from_docs` would let such strays replace true entries.

    ("._.", ROLE + c, start, None)    [role, length], for every token
    ("._.", CLAUSE + c, start, end)   [version, text]
    ("._.", PHRASE + c, start, end)   [version, text, role], and for a predicate also
                                      negated, modality, confidence, arguments, links
    an argument                       [role, start, end, confidence, head start, head end, inferred]
    a link                            [type, the target's start]
    ("._.", SLOT + c, start, end)     [version, text, name, ...]
"""

from collections.abc import Iterable
from itertools import repeat
from typing import TYPE_CHECKING, Any

from ..errors import AtomicEventsError
from ..labels import RECORD_VERSION, Record

if TYPE_CHECKING:
    from spacy.tokens import Doc, Token

VERSION = 1
ROLE, CLAUSE, PHRASE, SLOT = "atomic_role:", "atomic_clause:", "atomic_phrase:", "atomic_slot:"
_PIECES = 16  # how many tokens back to look for the one that a token was split from


def _data(doc: "Doc") -> dict[Any, Any]:
    return doc.user_data  # spaCy annotates the keys as strings, but uses tuples itself


def _role_key(token: "Token") -> tuple[str, str, int, None]:
    return "._.", ROLE + token.text[0], token.idx, None


def get_role(token: "Token") -> str:
    data, doc = _data(token.doc), token.doc
    if entry := data.get(_role_key(token)):
        return entry[0]
    for i in range(token.i - 1, max(-1, token.i - _PIECES), -1):
        if entry := data.get(_role_key(doc[i])):
            return entry[0] if token.idx < doc[i].idx + entry[1] else "N"
    return "N"


def set_role(token: "Token", role: str) -> None:
    _data(token.doc)[_role_key(token)] = [role, len(token)]


def write_roles(doc: "Doc", text: str, starts: list[int], roles: list[str], lengths: list[int]) -> None:
    keys = zip(repeat("._."), [ROLE + text[start] for start in starts], starts, repeat(None))
    _data(doc).update(zip(keys, map(list, zip(roles, lengths, strict=True)), strict=True))


def clear(doc: "Doc", *names: str) -> None:
    for key in [key for key in doc.user_data if _name_of(key) in names]:
        del doc.user_data[key]


def write_record(doc: "Doc", record: Record) -> None:
    clear(doc, CLAUSE, PHRASE)
    data, text, events = _data(doc), record["text"], record.get("events", ())
    for clause in record.get("clauses", ()):
        start, end = clause["start"], clause["end"]
        data["._.", CLAUSE + text[start], start, end] = [VERSION, text[start:end]]
    for span in record["spans"]:
        start, end = span["start"], span["end"]
        data["._.", PHRASE + text[start], start, end] = [VERSION, text[start:end], span["role"]]
    links: list[list[Any]] = []
    for event in events:
        at = event["predicate"]["start"]
        arguments = []
        for argument in event["arguments"]:
            head = argument.get("head", argument)
            arguments.append(
                [
                    argument["role"],
                    argument["start"] - at,
                    argument["end"] - at,
                    argument.get("confidence", 1.0),
                    head["start"] - at,
                    head["end"] - at,
                    argument.get("inferred", False),
                ]
            )
        links.append([])
        facts = event.get("negated", False), event.get("modality", "asserted"), event.get("confidence", 1.0)
        data["._.", PHRASE + text[at], at, event["predicate"]["end"]] += *facts, arguments, links[-1]
    for link in record.get("links", ()):
        source, target = (events[link[end]]["predicate"]["start"] for end in ("source", "target"))
        links[link["source"]].append([link["type"], target - source])


def write_slots(doc: "Doc", slots: Iterable[tuple[int, int, str]]) -> None:
    """Typed roles as (start, end, name). `read_record` lists them, and gives their names to the arguments."""
    clear(doc, SLOT)
    text = doc.text
    for start, end, name in slots:
        entry = _data(doc).setdefault(("._.", SLOT + text[start], start, end), [VERSION, text[start:end]])
        entry.append(name)


def read_record(doc: "Doc") -> Record:
    text = doc.text
    stored = _entries(doc, text)
    record: Record = {"version": RECORD_VERSION, "text": text, "spans": [], "clauses": [], "events": [], "links": []}
    record["clauses"] = [{"start": start, "end": end} for start, end in stored[CLAUSE]]
    phrases = stored[PHRASE]
    number: dict[int, int] = {}
    for (at, end), entry in phrases.items():
        record["spans"].append({"role": entry[2], "start": at, "end": end, "text": entry[1]})
        if len(entry) > 3:
            number[at] = len(number)
            negated, modality, confidence, arguments = entry[3:7]
            record["events"].append(
                {
                    "predicate": {"start": at, "end": end, "text": entry[1]},
                    "negated": negated,
                    "modality": modality,
                    "confidence": confidence,
                    "arguments": [
                        _argument(text, at, *row) for row in arguments if (at + row[1], at + row[2]) in phrases
                    ],
                }
            )
    for (at, _), entry in phrases.items():
        for kind, shift in entry[7] if len(entry) > 3 else ():
            if at + shift in number:
                record["links"].append({"type": kind, "source": number[at], "target": number[at + shift]})
    if stored[SLOT]:
        record["slots"] = [
            {"role": name, "start": start, "end": end, "text": entry[1]}
            for (start, end), entry in stored[SLOT].items()
            for name in entry[2:]
        ]
    return record


def _argument(
    text: str, at: int, role: str, start: int, end: int, confidence: float, first: int, last: int, inferred: bool
) -> dict[str, Any]:
    argument = {
        "role": role,
        "start": at + start,
        "end": at + end,
        "text": text[at + start : at + end],
        "confidence": confidence,
        "head": {"start": at + first, "end": at + last, "text": text[at + first : at + last]},
    }
    if inferred:
        argument["inferred"] = True
    return argument


def _entries(doc: "Doc", text: str) -> dict[str, dict[tuple[int, int], list[Any]]]:
    """By name and in text order, the entries whose text stands where their key says."""
    found: dict[str, list[Any]] = {CLAUSE: [], PHRASE: [], SLOT: []}
    for key, entry in _data(doc).items():
        if (name := _name_of(key)) in found:
            if entry[0] > VERSION:
                raise AtomicEventsError(
                    f"This Doc's event graph has format version {entry[0]}, and this release reads up to version "
                    f"{VERSION}. Upgrade spacy-atomic-events."
                )
            start, end = key[2:]
            if start >= 0 and text[start:end] == entry[1]:
                found[name].append(((start, end), entry))
            elif name == CLAUSE:  # a slice keeps its part of a clause
                low, high = max(start, 0), min(end, len(text))
                if low < high and text[low:high] == entry[1][low - start : high - start]:
                    found[name].append(((low, high), entry))
    return {name: dict(sorted(entries, key=lambda entry: entry[0])) for name, entries in found.items()}


def _name_of(key: object) -> str:
    """An extension's name less its last character, or nothing for any other key."""
    return key[1][:-1] if type(key) is tuple and len(key) == 4 and key[0] == "._." else ""
