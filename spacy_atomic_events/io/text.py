"""The format for reading: the text with its phrases in brackets, then a line for each event."""

from collections import defaultdict
from typing import Any

from ..text.plain import plain_text
from .columns import deals
from .jsonl import to_json
from .printable import one_line

HEADER = ""
FOOTER = ""

_META_WIDTH = 120
HAPPENED = {True: "happened", False: "did not happen", None: "left open"}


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
        lines.append(_line(f"{i + 1}. {_describe_predicate(event)}", *_describe_phrases(event), *links[i]))
    if not record["events"]:
        lines.append("  no events")
    for event in record.get("embedded_events", ()):
        lines.append(_line(f"embedded: {_describe_predicate(event)}", *_describe_phrases(event)))
    lines.extend(_describe_slots(record))
    return "\n".join(lines) + "\n\n"


def _line(*parts: str) -> str:
    return "  " + one_line("  ".join(parts))


def _bracket(record: dict[str, Any]) -> str:
    text = record["text"]
    parts = []
    end = 0
    for span in record["spans"]:
        parts.append(f"{text[end : span['start']]}[{span['text']} {span['role']}]")
        end = span["end"]
    return "".join(parts) + text[end:]


def _describe_predicate(event: dict[str, Any]) -> str:
    """`happened` and `key` are shown only where they say more than the negation and the modality do."""
    predicate, negated = plain_text(event["predicate"]["text"]), event["negated"]
    notes = ["negated"] if negated else []
    if event["modality"] != "asserted":
        notes.append(event["modality"])
    implied = {not negated} if event["modality"] == "asserted" else {None, False if negated else None}
    if "happened" in event and event["happened"] not in implied:
        notes.append(HAPPENED[event["happened"]])
    if "key" in event and event["key"] != ("not:" if negated else "") + predicate:
        notes.append(f"key {event['key']}")
    return f"{predicate} ({', '.join([*notes, format(event['confidence'], '.2f')])})"


def _describe_phrases(event: dict[str, Any]) -> list[str]:
    parts = [_describe_argument(argument["role"], argument) for argument in event["arguments"]]
    parts += [_describe_argument(argument["role"], argument, "inherited") for argument in event.get("inherited", ())]
    parts += [f"{phrase['type']}: {phrase['text']}" for phrase in event.get("circumstances", ())]
    return parts + [_describe_argument(name, event[name]) for name in ("degree", "source") if name in event]


def _describe_argument(label: str, argument: dict[str, Any], origin: str | None = None) -> str:
    text = argument["text"]
    names = argument.get("names") or [argument.get("refers_to", argument)["text"]]
    notes: list[Any] = [
        argument.get("kind"),
        argument.get("slot"),
        origin or (argument.get("inferred") and "inferred"),
        names != [text] and "= " + "、".join(names),
        "time" in argument and describe_time(argument["time"]),
    ]
    return f"{label}: {text}" + (f" ({', '.join(filter(None, notes))})" if any(notes) else "")


def describe_time(time: dict[str, Any]) -> str:
    if "duration" in time:
        return time["duration"]
    start, end = time.get("from"), time.get("to")
    if start and end:
        return start if start == end else f"{start} to {end}"
    return f"from {start}" if start else f"until {end}"


def _describe_slots(record: dict[str, Any]) -> list[str]:
    """A line a deal, with the number of its event."""
    return [
        _line(*(f"{slot['role']}: {slot['text']}" for slot in slots), "" if event is None else f"(event {event + 1})")
        for event, slots in deals(record)
    ]
