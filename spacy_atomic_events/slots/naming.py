"""Give arguments the names of the slots that they fill."""

from bisect import bisect_left

from ..labels import Record


def name_slots(record: Record) -> None:
    """An argument takes the name of the slot that covers most of it."""
    slots = record["slots"]
    starts = [slot["start"] for slot in slots]
    longest = max(slot["end"] - slot["start"] for slot in slots)
    for event in (*record["events"], *record.get("embedded_events", ())):
        for argument in event["arguments"]:
            near = slots[bisect_left(starts, argument["start"] - longest) : bisect_left(starts, argument["end"])]
            shares = [min(slot["end"], argument["end"]) - max(slot["start"], argument["start"]) for slot in near]
            if shares and max(shares) > 0:
                argument["slot"] = near[shares.index(max(shares))]["role"]
