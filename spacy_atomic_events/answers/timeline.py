"""The dated events of many documents, in order."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import AtomicEventsError
from ..labels import Record
from ..text.plain import plain_text
from .selecting import Topic
from .sentences import sentence_ranges

Row = dict[str, Any]


def timeline(records: Iterable[Record], about: str | None = None) -> list[Row]:
    """A row for each event with a resolved time, the earliest first. docs/answers.md lists a row's fields."""
    topic = None if about is None else Topic(about)
    rows: list[Row] = []
    for number, record in enumerate([records] if isinstance(records, dict) else records):
        if not isinstance(record, dict) or "events" not in record:
            raise AtomicEventsError(
                f"A timeline is made of records, and item {number} is a {type(record).__name__} that is not one. "
                "Give it what extract(texts) returns."
            )
        rows += rows_of(record, number, topic)
    return sorted(rows, key=order_of)


def order_of(row: Row) -> str:
    return row["from"] or row["to"]


def rows_of(record: Record, document: int, topic: Topic | None = None) -> Iterator[Row]:
    """One document's rows, in the text's order."""
    sentences = None
    for number, event in enumerate(record["events"]):
        arguments = [*event["arguments"], *event.get("inherited", ())]
        dated = [a for a in arguments if "time" in a and (a["time"].get("from") or a["time"].get("to"))]
        if not dated or topic and not topic.is_in(event):
            continue
        when, predicate = _narrowest(dated), event["predicate"]
        sentences = sentences or sentence_ranges(record)
        start, end = sentences[max(0, bisect_right(sentences, predicate["start"], key=lambda s: s[0]) - 1)]
        yield {
            "from": when["time"].get("from"),
            "to": when["time"].get("to"),
            "time": plain_text(when["text"]),
            "agents": _named(a for a in arguments if a["role"] == "A"),
            "predicate": plain_text(predicate["text"]),
            "patients": _named(a for a in arguments if a["role"] == "P" and "kind" not in a),
            "parties": _named(a for a in arguments if a["role"] == "P" and "kind" in a),
            "locations": _named(a for a in arguments if a["role"] == "L"),
            "negated": event["negated"],
            "modality": event["modality"],
            "happened": event.get("happened"),
            "sentence": record["text"][start:end],
            "document": document,
            "event": number,
            "start": predicate["start"],
            "end": predicate["end"],
            "meta": record.get("meta", {}),
        }


def _narrowest(dated: list[Record]) -> Record:
    """Of 2016年 and 3月5日, the day. Otherwise the first."""
    best = dated[0]
    for other in dated[1:]:
        (low, high), (other_low, other_high) = _ends(best), _ends(other)
        if low <= other_low and other_high <= high and (low, high) != (other_low, other_high):
            best = other
    return best


def _ends(argument: Record) -> tuple[str, str]:
    """As text that sorts: a day ends after each of its hours."""
    return argument["time"].get("from") or "", (argument["time"].get("to") or "") + "~"


def _named(arguments: Iterable[Record]) -> list[str]:
    return [name for argument in arguments for name in argument.get("names") or [plain_text(argument["text"])]]
