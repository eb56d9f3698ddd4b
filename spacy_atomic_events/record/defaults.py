"""Give a record of labels, which may hold bare offsets, the fields that a model's record has."""

from typing import Any

from ..labels import Record

Part = dict[str, Any]


def with_defaults(record: Record) -> Record:
    """A model's record as it is. Of labels, a copy in which all is certain and a phrase is its own head."""
    if _is_full(record):
        return record
    text = record["text"]

    def phrase(part: Part) -> Part:
        return {**part, "text": text[part["start"] : part["end"]]}

    def argument(part: Part) -> Part:
        head = part.get("head", {"start": part["start"], "end": part["end"]})
        return {**phrase(part), "confidence": part.get("confidence", 1.0), "head": phrase(head)}

    def event(given: Part) -> Part:
        full = {"predicate": None, "negated": False, "modality": "asserted", "confidence": 1.0, **given}
        full.update(predicate=phrase(given["predicate"]), arguments=list(map(argument, given["arguments"])))
        if "circumstances" in given:
            full["circumstances"] = [{"confidence": 1.0, **phrase(part)} for part in given["circumstances"]]
        return full

    fillers = {"spans": phrase, "mentions": phrase, "events": event, "embedded_events": event}
    return record | {key: list(map(fill, record[key])) for key, fill in fillers.items() if key in record}


def _is_full(record: Record) -> bool:
    for span in (*record["spans"], *record.get("mentions", ())):
        if "text" not in span:
            return False
    for event in (*record.get("events", ()), *record.get("embedded_events", ())):
        if "confidence" not in event:
            return False
        for argument in event["arguments"]:
            if "head" not in argument:
                return False
    return True
