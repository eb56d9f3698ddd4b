"""Reading the command's own JSONL back."""

import gzip
import json

import pytest

from spacy_atomic_events.io.readers import Source
from spacy_atomic_events.io.readers.records import read_records

EVENT = {
    "predicate": {"start": 1, "end": 2, "text": "来"},
    "negated": False,
    "modality": "asserted",
    "confidence": 0.9,
    "arguments": [{"role": "A", "start": 0, "end": 1, "text": "他"}],
}
RECORD = {"version": 1, "text": "他来了", "spans": [], "clauses": [], "events": [EVENT], "links": [], "meta": {}}
LINE = json.dumps(RECORD, ensure_ascii=False) + "\n"


def read(tmp_path, data):
    (tmp_path / "a.jsonl").write_bytes(data)
    return list(read_records([Source(tmp_path / "a.jsonl")]))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_records_come_back(tmp_path, encoding, pack):
    assert read(tmp_path, pack(f"{LINE}\r\n{LINE}".encode(encoding))) == [RECORD, RECORD]


def test_a_long_id_is_not_rounded(tmp_path):
    record = {**RECORD, "meta": {"ids": [2**70 + 1]}}
    assert read(tmp_path, json.dumps(record).encode()) == [record]


@pytest.mark.parametrize(
    "line, cause",
    [
        (LINE[:40], "not a whole JSON object"),
        ('{"text": "他来了"}', "extract --format jsonl"),
        (json.dumps({**RECORD, "version": 2}), "Upgrade"),
        (json.dumps({**RECORD, "events": [{}]}), "field missing"),
        (json.dumps({**RECORD, "text": None}), "wrong type"),
    ],
)
def test_a_bad_line_is_named_and_the_rest_is_read(tmp_path, line, cause):
    problem, record = read(tmp_path, f"{line}\n{LINE}".encode())
    assert record == RECORD and problem.place.endswith("a.jsonl:1") and cause in problem.reason


def test_a_file_of_another_kind_does_not_flood_the_terminal(tmp_path):
    problems = read(tmp_path, "他来了\n".encode() * 1000)
    assert len(problems) == 11 and "rest was not read" in problems[-1].reason
