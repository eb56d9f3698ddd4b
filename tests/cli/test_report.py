"""`atomic-events report`, over what `extract` stored."""

import json
import subprocess
import sys

import pytest

from spacy_atomic_events.io.formats import FORMATS

TEXTS = ["蓝海集团昨天以3亿元收购了星河科技。", "蓝海集团没有收购远山公司。", "工厂2020年发生爆炸。"]
ANALYSIS = ["a.jsonl", "--date", "2024-12-18", "--slots", "acquisition"]


@pytest.fixture
def stored(run, tmp_path):
    lines = [json.dumps({"text": text, "shop": i % 2}) + "\n" for i, text in enumerate(TEXTS * 2)]
    (tmp_path / "a.jsonl").write_text("".join(lines))
    assert run(*ANALYSIS, "--output", "stored.jsonl")[0] == 0
    return tmp_path / "stored.jsonl"


@pytest.mark.parametrize(
    "name, options",
    [
        *((name, []) for name in FORMATS),
        ("csv", ["--about", "蓝海", "--happened", "--embedded"]),
        ("jsonl", ["--min-confidence", "0.95"]),
        ("summary", ["--by", "shop"]),
    ],
)
def test_a_report_is_what_extract_would_have_written(command, run, stored, tmp_path, name, options):
    if name == "parquet":
        pytest.importorskip("pyarrow")
    assert run(*ANALYSIS, "--format", name, "--output", "direct", *options)[0] == 0
    assert command("report", stored.name, "--format", name, "--output", "later", *options)[0] == 0
    assert (tmp_path / "later").read_bytes() == (tmp_path / "direct").read_bytes()


def test_a_filter_takes_the_slots_of_an_event_with_it(command, stored):
    for name in ("csv", "frames", "text"):
        output = command("report", stored.name, "--format", name, "--happened")[1]
        assert "3亿元" in output and "远山" not in output


def test_records_of_the_first_release_get_the_fields_that_need_no_model(command, tmp_path):
    def phrase(start, end):
        return {"start": start, "end": end, "text": "他2020年没来。"[start:end]}

    time = {"role": "T", **phrase(1, 6), "confidence": 0.9, "head": phrase(1, 6)}
    event = {"predicate": phrase(7, 8), "negated": True, "modality": "asserted", "confidence": 0.9, "arguments": [time]}
    record = {"version": 1, "text": "他2020年没来。", "spans": [], "clauses": [], "events": [event], "links": []}
    (tmp_path / "old.jsonl").write_text(json.dumps(record))
    [event] = json.loads(command("report", "old.jsonl", "--format", "jsonl")[1])["events"]
    assert (event["happened"], event["arguments"][0]["time"]["from"]) == (False, "2020-01-01")


def test_a_line_cut_short_is_reported_and_costs_no_others(command, stored, tmp_path):
    (tmp_path / "cut.jsonl").write_bytes(stored.read_bytes() + stored.read_bytes()[:40])
    status, output, errors = command("report", "cut.jsonl")
    assert status == 1 and "cut.jsonl:7" in errors and output == command("report", stored.name)[1]


@pytest.mark.parametrize("name", ["text", "frames", "parquet"])
def test_a_record_altered_deep_inside_is_one_line(command, stored, tmp_path, name):
    if name == "parquet":
        pytest.importorskip("pyarrow")
    record = json.loads(stored.read_bytes().splitlines()[0])
    (tmp_path / "b.jsonl").write_text(json.dumps(record | {"frames": [3]}))
    status, _, errors = command("report", "b.jsonl", "--format", name, "--output", "out")
    assert (status, errors.count("\n")) == (2, 1) and "wrong type" in errors and not (tmp_path / "out").exists()


def test_text_that_was_never_analysed_is_refused_and_empties_nothing(command, stored):
    before = stored.read_bytes()
    status, _, errors = command("report", "a.jsonl", "--output", stored.name)
    assert status == 1 and "atomic-events extract" in errors and stored.read_bytes() == before


def test_no_extractor_is_loaded(stored):
    arguments = ["-X", "importtime", "-m", "spacy_atomic_events", "report", "--format", "summary"]
    done = subprocess.run([sys.executable, *arguments], input=stored.read_bytes(), capture_output=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert "argparse" in imported and not imported & {"spacy", "spacy_atomic_events.extractor"}
