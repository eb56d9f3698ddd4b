import pytest

from spacy_atomic_events.answers.registers import mend_registers
from spacy_atomic_events.record.notation import record_of

LINE = "周海，男，1965年出生，湖南人，孙梅，女，回族，1970年出生，毕业于南方大学。"


def agents_after_mending(text, *lines):
    record = record_of(text, list(lines))
    mend_registers(record)
    spans = [(span["start"], span["end"], span["role"]) for span in record["spans"]]
    assert all(one[1] <= other[0] for one, other in zip(spans, spans[1:], strict=False))
    parts = [event["arguments"] for event in record["events"]]
    assert {(a["start"], a["end"], a["role"]) for own in parts for a in own} <= set(spans)
    return [[text[a["start"] : a["end"]] for a in own if a["role"] == "A"] for own in parts]


@pytest.mark.parametrize("agent", ["", "|A=周海", "|A=孙梅", "|A=湖南人~回族", "|A=周海|A=孙梅"])
def test_each_entry_is_the_agent_of_its_events(agent):
    lines = "1965年{出生}|T=1965年", f"1970年{{出生}}|T=1970年{agent}", f"毕业{agent}"
    assert agents_after_mending(LINE, *lines) == [["周海"], ["孙梅"], ["孙梅"]]


def test_an_entry_ends_at_another_subject():
    text = "周海，男，1965年出生，父亲经商，常年出差。"
    assert agents_after_mending(text, "出生", "经商|A=父亲", "出差|A=父亲") == [["周海"], ["父亲"], ["父亲"]]


def test_an_entry_ends_with_its_sentence():
    assert agents_after_mending("周海，男，1965年出生。下雨了。", "出生", "下雨") == [["周海"], []]
