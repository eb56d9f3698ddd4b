"""Keep the part of a record that the model is sure of."""

from ..labels import Record
from .pieces import select_events


def drop_unsure(record: Record, min_confidence: float) -> None:
    """Remove the events, and the parts of events, that are below the confidence, and the links of those events.

    `spans` and `slots` stay. A frame whose event goes has none. `source` stays, or a claim would read as a fact.
    """

    def sure(part: Record) -> bool:
        return part["confidence"] >= min_confidence

    record["min_confidence"] = max(min_confidence, record.get("min_confidence", 0.0))
    select_events(record, [i for i, event in enumerate(record["events"]) if sure(event)])
    if "embedded_events" in record:
        record["embedded_events"] = list(filter(sure, record["embedded_events"]))
    for event in (*record["events"], *record.get("embedded_events", ())):
        for key in event.keys() & {"arguments", "circumstances", "inherited"}:
            event[key] = list(filter(sure, event[key]))
        if event.get("inherited") == []:
            del event["inherited"]
