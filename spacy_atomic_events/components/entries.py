"""Our entries in `doc.user_data`: their keys, and which of them still count.

They have the keys that spaCy gives token and span extensions. So they serialise, retokenising leaves them alone,
and `Span.as_doc` and `Doc.from_docs` move them with the text. `Span.as_doc` also copies what lies outside the span,
so an entry counts only where its text still stands. A key's name ends in a mark of its contents, c, or
`Doc.from_docs` would let such strays replace true entries.

    ("._.", GRAPH + c, start, end)   [2, text, its start when written, JSON], for each sentence: see record/pieces.py
    ("._.", SLOT + c, start, end)    [2, text, name, ...]; one with no text says that slots were looked for
    ("._.", DATE + c, start, end)    [2, ISO date], over the whole text
    ("._.", ROLE + c, start, None)   [role, length], for a token whose role was set

Format 1 has other values under GRAPH, entries under CLAUSE (see format_1.py), and a ROLE for every token.
"""

from itertools import groupby
from operator import eq, itemgetter
from typing import Any
from zlib import crc32

from ..errors import AtomicEventsError
from .format_1 import Entry

VERSION = 2
# GRAPH keeps its name of format 1, so that an older release finds the version and says to upgrade.
GRAPH, CLAUSE, SLOT, DATE, ROLE = "atomic_phrase:", "atomic_clause:", "atomic_slot:", "atomic_date:", "atomic_role:"

Data = dict[Any, Any]  # spaCy annotates the keys as strings, but uses tuples itself
_PLACE = itemgetter(0, 1)


def key_of(name: str, contents: str, start: int, end: int) -> tuple[str, str, int, int]:
    return "._.", name + chr(0x4E00 + crc32(contents.encode()) % 0x5000), start, end


def name_of(key: object) -> str:
    """An extension's name less its last character, or nothing for any other key."""
    return key[1][:-1] if type(key) is tuple and len(key) == 4 and key[0] == "._." else ""


def clear(data: Data, *names: str) -> None:
    for key in [key for key in data if name_of(key) in names]:
        del data[key]


def find(data: Data, *names: str) -> dict[str, list[Entry]]:
    """The entries of each name, in text order."""
    found: dict[str, list[Entry]] = {name: [] for name in names}
    for key, value in data.items():
        if (name := name_of(key)) in found:
            require_readable(value[0])
            found[name].append((key[2], key[3], value))
    for entries in found.values():
        entries.sort(key=_PLACE)
    return found


def require_readable(version: int) -> None:
    if version > VERSION:
        raise AtomicEventsError(
            f"This Doc's event graph has format version {version}, and this release reads up to version "
            f"{VERSION}. Upgrade spacy-atomic-events."
        )


def standing(entries: list[Entry], text: str) -> list[tuple[int, int, Entry]]:
    """Each stretch of the text that an entry speaks for, in order. Whole entries come first, then the longest parts."""
    if len(entries) == 1 and entries[0][0] == 0 and entries[0][2][1] == text:
        return [(0, len(text), entries[0])]
    taken, found, partial = bytearray(len(text)), [], []
    for entry in entries:
        start, end, value = entry
        if start >= 0 and text[start:end] == value[1] and taken.find(1, start, end) < 0:
            taken[start:end] = b"\1" * (end - start)
            found.append((start, end, entry))
        elif end > 0 and start < len(text):
            partial.append(entry)
    runs = [(*_longest_run(entry, text), entry) for entry in partial if taken.find(0, max(entry[0], 0), entry[1]) >= 0]
    for low, high, entry in sorted(runs, key=lambda run: run[0] - run[1]):
        if (low := taken.find(0, low, high)) >= 0:
            high = stop if (stop := taken.find(1, low, high)) >= 0 else high
            taken[low:high] = b"\1" * (high - low)
            found.append((low, high, entry))
    return sorted(found, key=_PLACE)


def _longest_run(entry: Entry, text: str) -> tuple[int, int]:
    """Where the entry's text agrees with the Doc's. One character among others that differ is chance."""
    start, end, value = entry
    at, high = max(start, 0), min(end, len(text))
    best, shortest = (at, at), min(2, high - at)
    for same, run in groupby(map(eq, text[at:high], value[1][at - start :])):
        length = len(list(run))
        if same and length >= shortest and length > best[1] - best[0]:
            best = at, at + length
        at += length
    return best
