"""Reads the graph of a Doc that was saved in format 1, whose offsets are relative to each entry's key.

("._.", "atomic_clause:" + c, start, end)   [1, text]
("._.", "atomic_phrase:" + c, start, end)   [1, text, role], and for a predicate also
                                            negated, modality, confidence, arguments, links
an argument                                 [role, start, end, confidence, head start, head end, inferred]
a link                                      [type, the target's start]
"""

from typing import Any

from ..labels import Record

Entry = tuple[int, int, Any]  # a key's start and end, and its value


def read_piece(text: str, phrase_entries: list[Entry], clause_entries: list[Entry]) -> Record:
    """The entries must be in text order. One counts only where its text still stands."""
    piece: Record = {"spans": [], "clauses": [], "events": [], "links": []}
    for start, end, entry in clause_entries:
        low, high = max(start, 0), min(end, len(text))  # a slice keeps its part of a clause
        if low < high and text[low:high] == entry[1][low - start : high - start]:
            piece["clauses"].append({"start": low, "end": high})
    phrases = {(at, end): entry for at, end, entry in phrase_entries if at >= 0 and text[at:end] == entry[1]}
    number: dict[int, int] = {}
    for (at, end), entry in phrases.items():
        piece["spans"].append({"role": entry[2], "start": at, "end": end, "text": entry[1]})
        if len(entry) > 3:
            number[at] = len(number)
            negated, modality, confidence, arguments = entry[3:7]
            piece["events"].append(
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
                piece["links"].append({"type": kind, "source": number[at], "target": number[at + shift]})
    return piece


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
