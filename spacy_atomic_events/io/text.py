"""The format for reading: the text with its phrases in brackets, then a line for each event."""

from collections import defaultdict
from typing import Any

from .jsonl import to_json
from .printable import one_line

HEADER = ""
FOOTER = ""

_META_WIDTH = 120


def render(record: dict[str, Any], number: int) -> str:
    lines = []
    if record.get("meta"):
        meta = one_line(to_json(record["meta"]))
        lines.append("# " + (meta if len(meta) <= _META_WIDTH else meta[: _META_WIDTH - 1] + "…"))
    lines.extend(filter(None, map(one_line, _bracket(record).split("\n"))))

    links = defaultdict(list)
    for link in record["links"]:
        links[link["source"]].append(f"{link['type']} → {link['target'] + 1}")
    for i, event in enumerate(record["events"]):
        parts = [f"{i + 1}. {_describe_predicate(event)}", *map(_describe_argument, event["arguments"]), *links[i]]
        lines.append("  " + one_line("  ".join(parts)))
    if not record["events"]:
        lines.append("  no events")
    if record.get("slots"):
        lines.append("  " + one_line("  ".join(f"{slot['role']}: {slot['text']}" for slot in record["slots"])))
    return "\n".join(lines) + "\n\n"


def _bracket(record: dict[str, Any]) -> str:
    text = record["text"]
    parts = []
    end = 0
    for span in record["spans"]:
        parts.append(f"{text[end : span['start']]}[{span['text']} {span['role']}]")
        end = span["end"]
    return "".join(parts) + text[end:]


def _describe_predicate(event: dict[str, Any]) -> str:
    notes = ["negated"] if event["negated"] else []
    if event["modality"] != "asserted":
        notes.append(event["modality"])
    notes.append(f"{event['confidence']:.2f}")
    return f"{event['predicate']['text']} ({', '.join(notes)})"


def _describe_argument(argument: dict[str, Any]) -> str:
    notes = [note for note in (argument.get("slot"), argument.get("inferred") and "inferred") if note]
    return f"{argument['role']}: {argument['text']}" + (f" ({', '.join(notes)})" if notes else "")
