"""The command from its arguments to its output, in this process."""

import csv
import json
import os
from xml.etree import ElementTree

import pytest

from spacy_atomic_events.cli import main
from spacy_atomic_events.extractor import Extractor

ONE, TWO = "他昨天去了北京。", "公司在上海发布了新产品，希望吸引年轻人。"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", dict(os.environ))  # the command sets thread counts

    def run(*arguments):
        try:
            status = main(["extract", *arguments])
        except SystemExit as exit:
            status = exit.code
        return status, *capsys.readouterr()

    return run


def parse(output):
    return [json.loads(line) for line in output.splitlines()]


def describe(record):
    return [
        (event["predicate"]["text"], event["negated"], [(a["role"], a["text"]) for a in event["arguments"]])
        for event in record["events"]
    ]


def test_text_is_the_default_format(run):
    status, output, errors = run("--text", ONE)
    assert (status, errors) == (0, "")
    assert output.startswith("[他 A]") and "[去 Pred]" in output and "\n  1. " in output


@pytest.mark.parametrize(
    "options, settings",
    [
        ([], {}),
        (["--model", "paper"], {"model": "paper"}),
        (["--min-confidence", "0.99"], {"min_confidence": 0.99}),
        (["--slots", "acquisition"], {"slots": "acquisition"}),
    ],
)
def test_jsonl_is_the_extractors_record_with_meta(run, tmp_path, options, settings):
    texts = [ONE, "", TWO, "甲公司以三亿元收购了乙公司。"]
    (tmp_path / "a.jsonl").write_text("".join(json.dumps({"id": i, "body": t}) + "\n" for i, t in enumerate(texts)))
    status, output, _ = run("a.jsonl", "--field", "body", "--format", "jsonl", *options)
    assert status == 0
    assert parse(output) == [{**r, "meta": {"id": i}} for i, r in enumerate(Extractor(**settings).records(texts))]


def test_untidy_text_gives_the_same_events(run, tmp_path):
    lines = [ONE, f"\u3000\u3000{ONE} ", "他 昨天 去 了 北京 。", "他昨天\u200b去了\ufeff北京。"]
    (tmp_path / "a.txt").write_bytes("\r\n\r\n".join(lines).encode("gb18030"))
    clean, *others = records = parse(run("a.txt", "--format", "jsonl")[1])
    assert [record["text"] for record in records] == lines
    assert describe(clean) and [describe(record) for record in others] == [describe(clean)] * 3


def test_encoding_overrides(run, tmp_path):
    (tmp_path / "a.txt").write_bytes("扳".encode("gbk"))
    assert run("a.txt")[0] == 1
    assert parse(run("a.txt", "--encoding", "GB2312", "--format", "jsonl")[1])[0]["text"] == "扳"


def test_documents_from_several_files_say_where_they_stood(run, tmp_path):
    (tmp_path / "a.txt").write_text(f"{ONE}\n\n{TWO}\n", encoding="utf-8")
    (tmp_path / "b.txt").write_text(ONE, encoding="utf-8")
    (tmp_path / "photo.png").touch()
    places = [tuple(record["meta"].values()) for record in parse(run("a.txt", "--format", "jsonl", "b.txt")[1])]
    assert places == [("a.txt", 1), ("a.txt", 3), ("b.txt", 1)]
    status, output, errors = run(".", "--whole-file", "--format", "jsonl")
    assert [record["meta"] for record in parse(output)] == [{"file": "a.txt"}, {"file": "b.txt"}]
    assert status == 0 and "photo.png" in errors


def test_the_outputs_extension_chooses_the_format(run, tmp_path):
    for name in ("a.csv", "a.html", "a.graphml"):
        assert run("--text", ONE, "--text", "<script>=1+1]]>\x01来了", "--output", name) == (0, "", "")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [(row["document"], row["agents"], row["predicate"]) for row in csv.DictReader(file)]
    assert ("1", "他", "去") in rows
    assert (tmp_path / "a.html").read_text(encoding="utf-8").rstrip().endswith("</html>")
    assert ElementTree.parse(tmp_path / "a.graphml").getroot().tag.endswith("graphml")


def test_bad_records_are_reported_and_the_rest_is_written(run, tmp_path):
    lines = [json.dumps({"text": text}) for text in (ONE, "\ud800", "啊" * 1_000_001, TWO)]
    (tmp_path / "a.jsonl").write_text("\n".join([*lines, "{oops"]))
    status, _, errors = run("a.jsonl", "--output", "b.jsonl")
    assert status == 1
    assert [record["text"] for record in parse((tmp_path / "b.jsonl").read_text(encoding="utf-8"))] == [ONE, TWO]
    *problems, summary = errors.splitlines()
    assert [problem.split(": ")[0] for problem in problems] == ["a.jsonl:2", "a.jsonl:3", "a.jsonl:5"]
    assert "written: 2" in summary and "skipped: 3" in summary


def test_a_run_that_reads_nothing_keeps_the_old_output(run, tmp_path):
    (tmp_path / "a.txt").write_bytes(bytes(range(256)))
    (tmp_path / "b.csv").write_text("old")
    status, _, errors = run("a.txt", "--output", "b.csv")
    assert status == 1 and errors.count("\n") == 1 and "binary" in errors
    assert (tmp_path / "b.csv").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.txt", "b.csv"]


@pytest.mark.parametrize("source", ["a.txt", "."])
def test_an_input_is_never_overwritten(run, tmp_path, source):
    (tmp_path / "a.txt").write_text(ONE, encoding="utf-8")
    status, _, errors = run(source, "--output", "./a.txt")
    assert status == 2 and "both an input and the output" in errors
    assert (tmp_path / "a.txt").read_text(encoding="utf-8") == ONE


@pytest.mark.parametrize("output_format", ["jsonl", "csv"])
def test_any_number_of_jobs_gives_the_same_run(run, tmp_path, output_format):
    texts = [None if i % 700 == 5 else f"他买了{i}本书。{TWO * (i % 3)}" for i in range(1_500)]
    (tmp_path / "a.jsonl").write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    alone = run("a.jsonl", "--format", output_format)
    assert alone[0] == 1 and "1499" in alone[1]
    assert run("a.jsonl", "--format", output_format, "--jobs", "3") == alone


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([ONE], "put --text before it"),
        (["--text", ONE, "a.txt"], "either --text or files"),
        (["--text", ONE, "--jobs", "0"], "1 or more"),
        (["--text", ONE, "--min-confidence", "nan"], "from 0 to 1"),
        (["--text", ONE, "--encoding", "hex"], "no encoding"),
        (["--text", ONE, "--encoding", "punycode"], "no encoding"),
        (["--text", ONE, "--form", "csv"], "unrecognized arguments: --form"),
        (["--text", ONE, "--output", "a.xlsx"], ".csv"),
        (["--text", ONE, "--output", "missing/a.csv"], "Cannot write"),
        (["--text", ONE, "--format", "csv", "--model", "missing"], "missing"),
        (["--text", ONE, "--output", "a.csv", "--model", "missing", "--jobs", "2"], "missing"),
    ],
)
def test_mistakes_name_their_cause_and_write_nothing(run, tmp_path, arguments, cause):
    status, output, errors = run(*arguments)
    assert (status, output) == (2, "")
    assert cause in errors
    assert list(tmp_path.iterdir()) == []
