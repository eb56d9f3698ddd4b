"""Keep the part of a record that the model is sure of."""

from ..labels import Record


def drop_unsure(record: Record, min_confidence: float) -> None:
    """Remove events and arguments below the confidence, and the links of those events. `spans` stay."""
    kept = [i for i, event in enumerate(record["events"]) if event["confidence"] >= min_confidence]
    number = {old: new for new, old in enumerate(kept)}
    record["events"] = [record["events"][i] for i in kept]
    for event in record["events"]:
        event["arguments"] = [argument for argument in event["arguments"] if argument["confidence"] >= min_confidence]
    record["links"] = [
        {**link, "source": number[link["source"]], "target": number[link["target"]]}
        for link in record["links"]
        if link["source"] in number and link["target"] in number
    ]
