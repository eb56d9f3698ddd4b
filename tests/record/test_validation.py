import pytest

import spacy_atomic_events
from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.record.notation import record_of
from spacy_atomic_events.record.validation import checked

TEXT = "昨天被捕的商人因欠款向银行借钱，商人的儿子将还款。"
LINES = ["被捕|T=昨天|P={商人}因", "借|A=昨天被捕的商人|C=欠款|R=银行|P=钱", "还款|future|A=商人的儿子|R=儿子"]


@pytest.fixture
def labelled():
    return record_of(TEXT, LINES) | {"mentions": [{"type": "body", "start": 11, "end": 13}]}


def test_every_training_field_is_kept(labelled):
    assert checked(labelled) == labelled


def test_what_is_not_labelled_stays_unknown(labelled):
    for event in labelled["events"]:
        del event["modality"], event["circumstances"]
    del labelled["embedded_events"], labelled["mentions"]
    assert checked(labelled) == labelled


def test_our_own_output_passes(full):
    for record in (full, *spacy_atomic_events.extract([TEXT, "他说：“我不去。”\n<b>她</b>笑了。"])):
        clean = checked(record)
        assert len(clean["events"]) == len(record["events"]) > 0
        assert "happened" not in clean["events"][0]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("events", 0, "modality"), "maybe", "modality 'maybe'. Use asserted, future"),
        (("events", 0, "arguments", 1, "kind"), "friend", "kind 'friend'. Use party"),
        (("events", 0, "arguments", 0, "kind"), "party", "only a P"),
        (("events", 0, "circumstances", 0, "type"), ["cause"], "Use amount, means, cause"),
        (("events", 0, "circumstances"), "欠款", "not a list"),
        (("embedded_events", 0, "arguments", 0, "end"), 99, "no stretch"),
        (("embedded_events", 0, "predicate"), {"start": 13, "end": 14}, "two events"),
        (("mentions", 0, "type"), "ORG", "Use person, body, place"),
        (("events",), None, 'no "events"'),
    ],
)
def test_a_bad_label_is_named_with_its_fix(labelled, path, value, message):
    owner = labelled
    for key in path[:-1]:
        owner = owner[key]
    owner[path[-1]] = value
    with pytest.raises(AtomicEventsError, match=message):
        checked(labelled)
