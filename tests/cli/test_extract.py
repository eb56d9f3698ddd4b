"""The command from its arguments to its output, in this process."""

import csv
import json
from xml.etree import ElementTree

import pytest

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.extractor import Extractor

ONE, TWO = "他昨天去了北京。", "公司在上海发布了新产品，希望吸引年轻人。"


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


@pytest.mark.parametrize("name", ["b.csv", "b.graphml"])
def test_an_empty_input_says_so_and_empties_no_output(run, tmp_path, name):
    (tmp_path / "a.txt").write_text("\n\n")
    status, _, errors = run("a.txt", "--output", name)
    assert status == 0 and "no documents" in errors and (tmp_path / name).stat().st_size
    (tmp_path / name).write_text("old")
    status, _, errors = run("a.txt", "--output", name)
    assert status == 1 and "stays as it was" in errors and (tmp_path / name).read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.txt", name]


def test_an_unknown_suffix_gets_text_and_format_overrides_any(run, tmp_path):
    assert (
        run("--text", ONE, "--output", "run.log")[0]
        == run("--text", ONE, "--output", "a.svg", "--format", "text")[0]
        == 0
    )
    assert (tmp_path / "run.log").read_bytes() == (tmp_path / "a.svg").read_bytes() == run("--text", ONE)[1].encode()


def test_a_read_only_output_is_refused(run, tmp_path):
    (tmp_path / "a.csv").write_text("old")
    (tmp_path / "a.csv").chmod(0o444)
    status, _, errors = run("--text", ONE, "--output", "a.csv")
    assert status == 2 and "read-only" in errors and (tmp_path / "a.csv").read_text() == "old"


def test_an_earlier_output_in_an_input_folder_is_not_analysed(run, tmp_path):
    (tmp_path / "d").mkdir()
    (tmp_path / "d/a.txt").write_text(ONE, encoding="utf-8")
    assert run("d", "--output", "d/run1.jsonl") == (0, "", "")
    assert "run1.jsonl" in run("d", "--output", "d/run2.jsonl")[2]
    assert (tmp_path / "d/run2.jsonl").read_bytes() == (tmp_path / "d/run1.jsonl").read_bytes()


def test_text_in_a_named_encoding(run):
    typed = ONE.encode("gbk").decode("utf-8", "surrogateescape")
    assert run("--text", typed, "--encoding", "gbk") == run("--text", ONE)


def test_a_document_that_the_model_refuses_costs_no_other(run, monkeypatch):
    def refuse_one(self, texts, dates=None, each=Extractor.each):
        if "坏" in texts:
            raise AtomicEventsError("It is bad.")
        return each(self, texts, dates)

    monkeypatch.setattr(Extractor, "each", refuse_one)
    status, output, errors = run("--text", ONE, "--text", "坏", "--text", TWO, "--format", "jsonl")
    assert status == 1 and "It is bad." in errors
    assert [record["text"] for record in parse(output)] == [ONE, TWO]


def test_running_out_of_memory_is_one_line(run, monkeypatch):
    monkeypatch.setattr(Extractor, "each", lambda *_: bytes(1 << 62))
    status, output, errors = run("--text", ONE)
    assert (status, output, errors.count("\n")) == (2, "", 1) and "Out of memory" in errors


def test_dates_reach_the_times_and_a_bad_one_costs_no_row(run, tmp_path):
    def days(output):
        return [[a["time"]["from"] for e in r["events"] for a in e["arguments"] if "time" in a] for r in parse(output)]

    assert days(run("--text", ONE, "--date", "2024/12/18", "--format", "jsonl")[1]) == [["2024-12-17"]]
    (tmp_path / "a.csv").write_text(f"text,day\n{ONE},2024年3月5日\n{ONE},某天\n", encoding="utf-8")
    _, output, errors = run("a.csv", "--date-field", "day", "--format", "jsonl")
    assert days(output) == [["2024-03-04"], []] and "a.csv:3" in errors


def test_each_field_is_a_document(run, tmp_path):
    (tmp_path / "a.jsonl").write_text(json.dumps({"a": ONE, "b": TWO}))
    output = run("a.jsonl", "--field", "a", "--field", "b", "--format", "jsonl")[1]
    assert [record["text"] for record in parse(output)] == [ONE, TWO]


def test_a_dictionary_reaches_the_model(run, tmp_path):
    (tmp_path / "names.txt").write_text("去了北京 10 nz\n", encoding="utf-8")
    assert "[去 Pred]" in run("--text", ONE)[1]
    status, output, _ = run("--text", ONE, "--dictionary", "names.txt")
    assert status == 0 and "[去 Pred]" not in output


def test_a_filter_hides_documents_from_readers_but_keeps_their_records(run):
    arguments = ("--text", ONE, "--text", TWO, "--about", "北京")
    assert run(*arguments)[1] == run("--text", ONE)[1]
    assert [bool(record["events"]) for record in parse(run(*arguments, "--format", "jsonl")[1])] == [True, False]


@pytest.mark.parametrize("source", ["a.txt", "."])
def test_an_input_is_never_overwritten(run, tmp_path, source):
    (tmp_path / "a.txt").write_text(ONE, encoding="utf-8")
    status, _, errors = run(source, "--output", "./a.txt")
    assert status == 2 and "both an input and the output" in errors
    assert (tmp_path / "a.txt").read_text(encoding="utf-8") == ONE


@pytest.mark.parametrize("output_format", ["csv", "summary"])
def test_any_number_of_jobs_gives_the_same_run(run, tmp_path, output_format):
    texts = [None if i % 700 == 5 else f"他买了{i}本书。{TWO * (i % 3)}" for i in range(1_500)]
    (tmp_path / "a.jsonl").write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    alone = run("a.jsonl", "--format", output_format)
    assert alone[0] == 1 and "1,497" in alone[2] and "发布" in alone[1]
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
        (["--text", ONE, "--output", "a.svg"], "cannot write .svg"),
        (["--text", ONE, "--output", "a.XLS.gz"], "cannot write .xls"),
        (["--text", ONE, "--output", "a.jsonl.zst"], "cannot write .zst"),
        (["--text", ONE, "--output", "a.parquet.gz"], "Leave out .gz"),
        (["--text", ONE, "--output", "results/"], "names a folder"),
        (["--text", ONE, "--output", "."], "names a folder"),
        (["--text", ONE, "--resume"], "Give the --output"),
        (["--text", ONE, "--by", "shop"], "--format summary"),
        (["--text", ONE, "--format", "frames"], "--slots"),
        (["--text", ONE, "--about", " "], "Give a name"),
        (["--text", ONE, "--date", "2024-02-30"], "--date"),
        (["--text", ONE, "--date-field", "day"], "Give --date"),
        (["--text", ONE, "--dictionary", "missing.txt"], "missing.txt"),
        (["--text", ONE.encode("gbk").decode("utf-8", "surrogateescape")], "GBK"),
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
