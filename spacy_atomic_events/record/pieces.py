"""Cut a record into its sentences, move and trim the pieces, and join them again.

A piece holds a record's lists, with the record's own offsets. Its links count its own events.
"""

from bisect import bisect_right
from typing import Any

from ..labels import Record

LISTS = ("spans", "clauses", "events", "links", "sentences", "embedded_events", "mentions")
_EVENTS, _STRETCHES = ("events", "embedded_events"), ("clauses", "sentences")

Part = dict[str, Any]


def split(record: Record) -> list[tuple[int, int, Record]]:
    """A start, an end and a piece for each sentence; or one for the whole text, if a cut would part an event."""
    lists = {key: record[key] for key in LISTS if key in record}
    whole = [(0, len(record["text"]), lists)]
    if len(record.get("sentences", ())) < 2:
        return whole
    starts = [0, *(sentence["start"] for sentence in record["sentences"][1:])]
    ends = [*starts[1:], len(record["text"])]
    pieces: list[Record] = [{key: [] for key in lists} for _ in starts]
    homes = []  # each event's piece, and its number there
    for key, items in lists.items():
        for item in items if key != "links" else ():
            parts = (
                (item["predicate"], *item["arguments"], *item.get("circumstances", ())) if key in _EVENTS else (item,)
            )
            i = bisect_right(starts, parts[0]["start"]) - 1
            for part in parts:
                if part["start"] < starts[i] or part["end"] > ends[i]:
                    return whole
            if key == "events":
                homes.append((i, len(pieces[i][key])))
            pieces[i][key].append(item)
    for link in lists.get("links", ()):
        (i, source), (j, target) = homes[link["source"]], homes[link["target"]]
        if i != j:
            return whole
        pieces[i]["links"].append({**link, "source": source, "target": target})
    return list(zip(starts, ends, pieces, strict=True))


def join(record: Record, piece: Record) -> None:
    """Add the piece to the record's lists. It is not copied."""
    if before := len(record["events"]):
        for link in piece.get("links", ()):
            link["source"] += before
            link["target"] += before
    for key, items in piece.items():
        record.setdefault(key, []).extend(items)


def put_in_order(record: Record) -> None:
    """Sort what `join` was given out of text order."""
    events = record["events"]
    order = sorted(range(len(events)), key=lambda i: events[i]["predicate"]["start"])
    select_events(record, order)
    record["links"].sort(key=lambda link: link["source"])
    for key in ("spans", "clauses"):
        record[key].sort(key=lambda part: part["start"])


def select_events(record: Record, kept: list[int]) -> None:
    """Keep the events of these numbers, and renumber whatever counts them. A frame outlives its event."""
    number = {old: new for new, old in enumerate(kept)}
    record["events"] = [record["events"][i] for i in kept]
    record["links"] = [
        {**link, "source": number[link["source"]], "target": number[link["target"]]}
        for link in record.get("links", ())
        if link["source"] in number and link["target"] in number
    ]
    for frame in record.get("frames", ()):
        frame["event"] = number.get(frame["event"])


def move(part: Part, shift: int) -> None:
    """Add to every offset in a piece, or in any part of one."""
    if "start" in part:
        part["start"] += shift
        part["end"] += shift
    for value in part.values():
        for inner in value if isinstance(value, list) else (value,):
            if isinstance(inner, dict):
                move(inner, shift)


def trim(piece: Record, text: str, low: int, high: int) -> None:
    """Keep what lies within `text[low:high]`, and that much of a clause or a sentence."""

    def inside(part: Part) -> bool:
        return low <= part["start"] and part["end"] <= high

    if "events" in piece:
        select_events(piece, [i for i, event in enumerate(piece["events"]) if inside(event["predicate"])])
    for key in piece.keys() - {"links"}:
        if key in _EVENTS:
            piece[key] = [event for event in piece[key] if inside(event["predicate"])]
            for event in piece[key]:
                for name in event.keys() & {"arguments", "circumstances"}:
                    event[name] = list(filter(inside, event[name]))
        elif key in _STRETCHES:
            cut = (_stripped(text, max(part["start"], low), min(part["end"], high)) for part in piece[key])
            piece[key] = [part for part in cut if part["start"] < part["end"]]
        else:
            piece[key] = list(filter(inside, piece[key]))


def _stripped(text: str, start: int, end: int) -> Part:
    own = text[start : max(start, end)]
    return {"start": end - len(own.lstrip()), "end": start + len(own.rstrip())}
