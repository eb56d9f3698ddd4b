"""What is labelled reaches the encoder's lessons through a saved Doc, and what is not stays unknown."""

import json
import re

import numpy as np
import pytest
import spacy
from spacy.tokens import DocBin

from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.components.examples import gold_record
from spacy_atomic_events.components.rehearsal import Rehearsal
from spacy_atomic_events.encoder.heads import HEADS, PARTY
from spacy_atomic_events.encoder.lessons import Labels, label_columns
from spacy_atomic_events.record.notation import read_notation, record_of
from spacy_atomic_events.training.annotations import read_annotations, read_labels
from spacy_atomic_events.training.corpus import write_docbin

TEXT = "昨天被捕的商人因欠款可能向银行借300万元，但没有成功。"
EVENTS = ["被捕|T=昨天|P=商人", "借|possible|A=昨天~商人|C=欠款|R=银行|P=300万元|contrast>成功", "成功|not"]
FULL = record_of(TEXT, EVENTS) | {"mentions": [{"type": "body", "start": 13, "end": 15}]}
COLUMNS = label_columns(HEADS)


def without(record, *keys):
    if isinstance(record, list):
        return [without(item, *keys) for item in record]
    return {k: without(v, *keys) for k, v in record.items() if k not in keys} if isinstance(record, dict) else record


def written(tmp_path, *lines, name="own.txt", encoding="utf-8"):
    (tmp_path / name).write_text("\n".join(own if isinstance(own, str) else json.dumps(own) for own in lines), encoding)
    return tmp_path / name


def through_docs(path):
    write_docbin(read_annotations([path]), saved := path.with_suffix(".spacy"))
    write_docbin(read_annotations([saved]), saved)  # importing again loses nothing either
    return [gold_record(doc) for doc in DocBin().from_disk(saved).get_docs(spacy.blank("zh").vocab)]


def assert_same_labels(record, back):
    old, new = (Labels.from_record(without(own, "words", "tags"), HEADS) for own in (record, back))
    np.testing.assert_equal(vars(new), vars(old))


@pytest.mark.parametrize(
    ("left_out", "unknown"),
    [
        ((), ""),
        (("mentions",), "mentions"),
        (("modality",), "modality"),
        (("embedded_events", "circumstances", "kind"), "inner circumstance"),
        (("events", "embedded_events", "links"), "inner circumstance negated modality"),
        (("events", "embedded_events", "links", "mentions"), "inner circumstance negated modality mentions"),
    ],
)
def test_a_record_comes_back_with_its_labels_and_no_others(tmp_path, left_out, unknown):
    [back] = through_docs(written(tmp_path, record := without(FULL, *left_out)))
    assert_same_labels(record, back)
    assert back["guessed"] == ["words", "tags"]
    characters = Labels.from_record(back, HEADS).characters
    assert {name for name, at in COLUMNS.items() if np.isnan(characters[:, at]).all()} == {
        *unknown.split(),
        "clause_start",
    }


def test_the_guides_examples_come_back(root, tmp_path):
    examples = re.findall(r"```text\n(@.*?)```", (root / "docs/labelling.md").read_text("utf-8"), re.S)
    records = list(read_notation(path := written(tmp_path, *examples)))
    assert len(records) > 4
    for record, back in zip(records, through_docs(path), strict=True):
        assert_same_labels(record, back)


def test_a_sentence_without_brackets_says_nothing_of_events(tmp_path):
    assert not any("events" in record for record in through_docs(written(tmp_path, "[他 A][来 Pred]了", "你好")))


def test_spans_may_be_left_to_the_events(tmp_path):
    [(_, record)] = read_labels([written(tmp_path, without(FULL, "spans"))])
    assert record["spans"] == FULL["spans"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "gb18030", "utf-16"])
def test_the_notation_in_any_encoding(tmp_path, encoding):
    path = written(tmp_path, "", f"@{TEXT}", *(f"  {line}\r" for line in EVENTS), "@ 你好", encoding=encoding)
    (first, record), (second, empty) = read_labels([path])
    assert (first, second[-2:], record["events"], empty["events"]) == (f"{path}:2", ":6", FULL["events"], [])


def test_brackets_that_begin_with_an_at_are_brackets(tmp_path):
    [(_, record)] = read_labels([written(tmp_path, "@小明[我 A][到 Pred]了")])
    assert record["text"] == "@小明我到了"


def test_each_fault_of_the_notation_is_named_by_its_line(tmp_path):
    lines = [
        "我的标注",
        "@ 他来了。",
        "来|A=他|maybe",
        "@ 他来了又走了。",
        "走|A=他",
        "来|A=他",
        "@ 她来了。",
        "来|A=她",
    ]
    with pytest.raises(
        AtomicEventsError, match=r"(?s)txt:1: stands before.*txt:3: 'maybe'.*txt:4: .*out of order.*3 of 4"
    ):
        read_labels([written(tmp_path, *lines)])


def test_slots_are_checked_and_kept_from_the_steps_for_events(tmp_path):
    with pytest.raises(AtomicEventsError, match="own.txt:1: .*does not fit"):
        read_labels([written(tmp_path, {"text": "罚款", "slots": [{"role": "金额", "start": 1, "end": 9}]})])
    with pytest.raises(AtomicEventsError, match="own.txt:1: has slots"):
        read_annotations([written(tmp_path, "罚款[五万元 金额]")])


@pytest.fixture
def events(nlp):
    return nlp.get_pipe("atomic_event_tagger").events


def test_the_starting_encoder_fills_only_what_is_unknown(events, tmp_path):
    [record] = through_docs(written(tmp_path, "[工人修 A][理 Pred]机器"))
    passage = events.reader.read(record["text"])
    [lesson] = Rehearsal(events, 0).lessons(record, passage)
    np.testing.assert_equal(
        lesson.units[:, COLUMNS["role"]], Labels.from_record(record, HEADS).characters[:, COLUMNS["role"]]
    )
    own = 1 / (1 + np.exp(-events.encoder.encode(passage).scores("word_start")[:, 0]))
    own[[0, 3, 4]] = 1
    np.testing.assert_allclose(lesson.units[:, COLUMNS["word_start"]][:, 0], own, atol=0.002)
    assert not np.isnan(lesson.units[:, COLUMNS["mentions"]]).any() and np.isnan(lesson.edges).all()


def test_labels_without_parties_do_not_teach_that_there_are_none(events):
    record = without(record_of("他向银行借了钱。", ["借|A=他|R=银行|P=钱"]), "embedded_events", "circumstances", "kind")
    [lesson] = Rehearsal(events, 0).lessons(record, events.reader.read(record["text"]))
    shares = lesson.edges[:, [HEADS["edge"].labels.index(name) for name in ("P", PARTY)]]
    np.testing.assert_allclose(shares.sum(1), [0, 1, 1], atol=0.002)
    assert shares[1:].argmax(1).tolist() == [1, 0]


def test_as_much_is_rehearsed_as_is_asked(events):
    for amount in (0, 0.5, 2):
        rehearsal = Rehearsal(events, amount)
        lessons = rehearsal.lessons(FULL, events.reader.read(TEXT))
        drawn = sum(len(own.rows) for _ in range(20) for own in rehearsal.reminders(lessons))
        assert 0 <= drawn - 20 * amount * len(lessons[0].rows) < (100 if amount else 1)
    with pytest.raises(AtomicEventsError, match="from 0 to 100"):
        Rehearsal(events, -1)
