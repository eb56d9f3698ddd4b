"""A line of a register tells of the person who opens it: 周海，男，1965年出生，孙梅，女，1970年出生。"""

import re
from bisect import bisect_left, bisect_right

from ..labels import Record
from .folding import fold_document
from .people import SEX, entries_of
from .subjects import entry_phrase, subject_of

_AFTER_A_NAME = re.compile(f"(?:先生|女士|同志)?({SEX.pattern})")
_LINE_END = re.compile(rf"[。!?\n]|{SEX.pattern}|$")


def mend_registers(record: Record) -> None:
    """For a record fresh from the model. An entry's events, until one has a subject of its own, take its name as A."""
    if "男" not in record["text"] and "女" not in record["text"]:
        return
    text = fold_document(record["text"])
    entries = [(start, *sex.span(1)) for start, end in entries_of(text) if (sex := _AFTER_A_NAME.match(text, end))]
    if not entries:
        return
    spans, events = record["spans"], record["events"]
    predicates = [event["predicate"]["start"] for event in events]
    starts, ends = [span["start"] for span in spans], [span["end"] for span in spans]
    fixed = _fixed_offsets(record)
    added: list[Record] = []
    dropped: set[int] = set()
    for start, end, told_from in entries:
        line_end = _LINE_END.search(text, told_from - 1)
        assert line_end is not None
        told = _without_own_subject(events[bisect_left(predicates, end) : bisect_left(predicates, line_end.end())], end)
        over = spans[bisect_right(ends, start) : bisect_left(starts, end)]
        if not told or not fixed.isdisjoint(range(start, end)):
            continue
        name = entry_phrase(record, start, end)
        if [(span["role"], span["start"], span["end"]) for span in over] != [("A", start, end)]:
            if any(not fixed.isdisjoint(range(span["start"], span["end"])) for span in over):
                continue
            dropped.update(span["start"] for span in over)
            added.append(name)
        for event in told:
            agents = [
                part for part in event["arguments"] if (part["role"], part["start"], part["end"]) == ("A", start, end)
            ]
            others = [part for part in event["arguments"] if part["role"] != "A"]
            agent = agents[0] if agents else {**name, "inferred": True} if event is not told[0] else dict(name)
            event["arguments"] = sorted([agent, *others], key=lambda part: part["start"])
    if added:
        _replace_spans(record, dropped, added)


def _without_own_subject(events: list[Record], name_end: int) -> list[Record]:
    for number, event in enumerate(events):
        subject = subject_of(event)
        if subject and subject["start"] >= name_end:
            return events[:number]
    return events


def _fixed_offsets(record: Record) -> set[int]:
    """Those of predicates and circumstances. A phrase that holds one is left as it is."""
    events = (*record["events"], *record.get("embedded_events", ()))
    parts = [part for event in events for part in (event["predicate"], *event.get("circumstances", ()))]
    return {offset for part in parts for offset in range(part["start"], part["end"])}


def _replace_spans(record: Record, dropped: set[int], added: list[Record]) -> None:
    """`dropped` are the starts of the phrases that ran over or into a name."""
    new = [{field: name[field] for field in ("role", "start", "end", "text")} for name in added]
    kept = [span for span in record["spans"] if span["start"] not in dropped]
    record["spans"] = sorted(kept + new, key=lambda span: span["start"])
    names = {("A", name["start"], name["end"]) for name in added}
    for event in record["events"]:
        event["arguments"] = [
            part
            for part in event["arguments"]
            if part["start"] not in dropped or (part["role"], part["start"], part["end"]) in names
        ]
