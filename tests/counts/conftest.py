import pytest

from spacy_atomic_events.record.notation import record_of


def _made(text, *lines, **meta):
    """A record as the release stored it, with no `key`, from the labels' notation."""
    record = record_of(text, list(lines))
    for event in record["events"] + record["embedded_events"]:
        for phrase in (event["predicate"], *event["arguments"]):
            phrase["text"] = text[phrase["start"] : phrase["end"]]
    return {**record, "meta": meta} if meta else record


@pytest.fixture
def made():
    return _made
