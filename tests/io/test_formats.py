"""The text, JSONL and CSV formats."""

import csv
import io
import json

import pytest

from spacy_atomic_events.io import csv as csv_format
from spacy_atomic_events.io import jsonl, text


def make_record(agent="小王", before="", after="", meta=None):
    sentence = f"{agent}没去北京，想买书。"
    whole = before + sentence + after

    def phrase(words):
        start = whole.index(words, len(before))
        return {"start": start, "end": start + len(words), "text": words}

    def argument(role, words, **extra):
        return {"role": role, **phrase(words), "confidence": 0.9, "head": phrase(words), **extra}

    def event(predicate, negated, modality, *arguments):
        return {
            "predicate": phrase(predicate),
            "negated": negated,
            "modality": modality,
            "confidence": 0.875,
            "arguments": list(arguments),
        }

    spans = [("A", agent), ("Pred", "去"), ("P", "北京"), ("Pred", "买"), ("P", "书")]
    return {
        "version": 1,
        "text": whole,
        "spans": [{"role": role, **phrase(words)} for role, words in spans],
        "clauses": [{"start": 0, "end": len(whole)}],
        "events": [
            event("去", True, "asserted", argument("A", agent), argument("P", "北京")),
            event("买", False, "intended", argument("A", agent, inferred=True, slot="buyer"), argument("P", "书")),
        ],
        "links": [{"type": "contrast", "source": 0, "target": 1}],
        "meta": meta or {},
    }


def to_rows(record):
    data = (csv_format.HEADER + csv_format.render(record, 7) + csv_format.FOOTER).encode()
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_text():
    assert text.render(make_record(before="标题\n\n", meta={"id": 3}), 1) == (
        '# {"id":3}\n'
        "标题\n"
        "[小王 A]没[去 Pred][北京 P]，想[买 Pred][书 P]。\n"
        "  1. 去 (negated, 0.88)  A: 小王  P: 北京  contrast → 2\n"
        "  2. 买 (intended, 0.88)  A: 小王 (buyer, inferred)  P: 书\n\n"
    )


def test_text_cannot_control_the_terminal():
    shown = text.render(make_record("\x1b[2J小\x9b王\x07", meta={"a": "\x9b"}), 1)
    assert all(line.isprintable() for line in shown.split("\n"))


@pytest.mark.parametrize("meta", [{"note": '引"号\n\0'}, {"id": 2**70}, {"cut": "好\ud83d"}])
def test_jsonl_is_one_line_that_reads_back(meta):
    record = make_record(meta=meta)
    line = jsonl.render(record, 1)
    assert json.loads(line.encode()) == record
    assert line.count("\n") == 1 and "北京" in line


def test_csv_has_a_row_for_each_event():
    first, second = to_rows(make_record(before="下雨了！", after="天晴了。", meta={"id": "007"}))
    assert first == {
        "document": "7", "event": "1", "agents": "小王", "predicate": "去", "patients": "北京", "times": "",
        "locations": "", "negated": "true", "modality": "asserted", "confidence": "0.875", "inferred": "",
        "links": "contrast:2", "slots": "", "sentence": "小王没去北京，想买书。", "start": "7", "end": "8",
        "meta": '{"id":"007"}', "version": "1",
    }  # fmt: skip
    assert (second["negated"], second["inferred"], second["slots"]) == ("false", "小王", "buyer:小王")


@pytest.mark.parametrize("agent", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1+1", "\r\0 =1+1", "＝1+1", "\u200b=1+1"])
def test_csv_cells_are_never_formulas(agent):
    _, row = to_rows(make_record(agent))
    assert [row[column][0] for column in ("agents", "inferred", "sentence")] == ["'"] * 3
    assert agent[-2:] in row["agents"]


def test_csv_keeps_markup_and_drops_control_characters():
    row, _ = to_rows(make_record('<script>"a",]]>\0b\r\nc'))
    assert row["agents"] == '<script>"a",]]> b  c'


def test_csv_cells_fit_excel():
    row, _ = to_rows(make_record(before="啊" * 50_000, meta={"note": "😀" * 20_000}))
    assert len(row["sentence"]) < 500 and row["sentence"].endswith("想买书。")
    assert len(row["meta"].encode("utf-16-le")) <= 2 * 32_767 and row["meta"].endswith("😀…")
