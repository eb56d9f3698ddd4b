import pytest

from spacy_atomic_events.answers.happened import add_happened
from spacy_atomic_events.answers.inheritance import add_inherited
from spacy_atomic_events.answers.names import add_names
from spacy_atomic_events.record.notation import places, record_of


def _answered(text, *lines, person="", body="", place=""):
    """A record from the labels' notation, with the given names as its mentions, after the stages."""
    record = record_of(text, list(lines))
    for event in record["events"] + record["embedded_events"]:
        for phrase in (event["predicate"], *event["arguments"], *event["circumstances"]):
            phrase["text"] = text[phrase["start"] : phrase["end"]]
    mentions = [
        {"start": start, "end": end, "text": name, "type": kind}
        for kind, names in (("person", person), ("body", body), ("place", place))
        for name in names.split()
        for start, end in places(text, name)
    ]
    add_happened(record)
    add_names(record, mentions)
    add_inherited(record)
    return record


@pytest.fixture
def answered():
    return _answered
