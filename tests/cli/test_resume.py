"""Stopping and going on, in this process. Real kills and a full disk are in test_process.py."""

import json
import os
import random
import signal

import pytest

from spacy_atomic_events.cli import batches, resuming
from spacy_atomic_events.io.readers import Problem, Reader

TEXTS = [None if i == 2 else f"张三于2020年{i % 12 + 1}月在北京买了{i}本书。" for i in range(24)]


@pytest.fixture(autouse=True)
def source(tmp_path, monkeypatch):
    monkeypatch.setattr("spacy_atomic_events.cli.extract.BATCH_CHARACTERS", 100)
    path = tmp_path / "a.jsonl"
    path.write_text("".join(json.dumps({"text": text, "id": 2**70 + i}) + "\n" for i, text in enumerate(TEXTS)))
    return path


@pytest.fixture
def stop(run, monkeypatch):
    """Run until SIGTERM comes, at the given document."""

    def stop(*arguments, at=12):
        def render(self, batch, render=batches.Renderer.__call__):
            if batch.first_number >= at:
                signal.raise_signal(signal.SIGTERM)
            return render(self, batch)

        with monkeypatch.context() as patch:
            patch.setattr(batches.Renderer, "__call__", render)
            status, _, errors = run("a.jsonl", *arguments)
        assert status == 143
        return errors

    return stop


@pytest.mark.parametrize(
    "name, options",
    [
        *((f"b.{suffix}", []) for suffix in ("txt", "jsonl.gz", "tsv", "html", "graphml", "graphml.gz", "parquet")),
        *((f"{name}.csv", ["--format", name]) for name in ("timeline", "summary")),
    ],
)
def test_every_format_resumes_to_the_same_bytes(run, stop, tmp_path, name, options):
    if name.endswith("parquet"):
        pytest.importorskip("pyarrow")
    status, _, errors = run("a.jsonl", "--output", name, *options)
    unbroken = (tmp_path / name).read_bytes()
    (tmp_path / name).write_text("old")
    assert "--resume" in stop("--output", name, *options, at=6)
    stop("--output", name, "--resume", *options, at=15)
    assert (tmp_path / name).read_text() == "old"
    resumed = run("a.jsonl", "--output", name, "--resume", *options)
    assert (resumed[0], resumed[2].splitlines()[-1]) == (status, errors.splitlines()[-1])
    assert (tmp_path / name).read_bytes() == unbroken
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.jsonl", name]


@pytest.mark.parametrize("seed", range(12))
def test_damaged_working_files_cost_only_time(run, stop, tmp_path, seed):
    unbroken = run("a.jsonl", "--format", "csv")[1].encode()
    stop("--output", "b.csv")
    chance = random.Random(seed)
    path = tmp_path / ("b.csv.partial", "b.csv.resume")[seed % 2]
    data = path.read_bytes()
    at = chance.randrange(len(data) if seed > 3 else 50)
    path.write_bytes(data[:at] + (b"" if seed % 4 < 2 else bytes(9) + data[at + 9 :]))
    run("a.jsonl", "--output", "b.csv", "--resume")
    assert (tmp_path / "b.csv").read_bytes() == unbroken


@pytest.mark.parametrize(
    "options", [["--min-confidence", "0.5"], ["--format", "tsv"], ["--date", "2024-01-01"], ["--model", "paper"]]
)
def test_other_options_are_refused_and_the_work_is_kept(run, stop, options):
    stop("--output", "b.csv")
    status, _, errors = run("a.jsonl", "--output", "b.csv", "--resume", *options)
    assert status == 2 and f"{options[0]} changed" in errors
    assert "going on after" in run("a.jsonl", "--output", "b.csv", "--resume")[2]


def test_files_count_by_their_content(run, stop, source, tmp_path):
    names = tmp_path / "names.txt"
    names.write_text("张三\n", encoding="utf-8")
    arguments = ("--output", "b.csv", "--dictionary", "names.txt", "--resume")
    stop(*arguments)
    for path, cause in ((source, "the input changed"), (names, "--dictionary changed")):
        data = path.read_bytes()
        path.write_bytes(data[:-1] + b" ")
        status, _, errors = run("a.jsonl", *arguments)
        assert status == 2 and cause in errors
        path.write_bytes(data)
        os.utime(path, (0, 0))
    assert "going on after" in run("a.jsonl", *arguments)[2]


def test_without_resume_short_work_is_dropped_aloud_and_long_work_is_not(run, stop, tmp_path, monkeypatch):
    stop("--output", "b.csv")
    assert "are dropped" in stop("--output", "b.csv")
    monkeypatch.setattr(resuming, "_PRECIOUS", 0)
    status, _, errors = run("a.jsonl", "--output", "b.csv")
    assert status == 2 and "Add --resume" in errors
    (tmp_path / "b.csv.partial").unlink()
    assert run("a.jsonl", "--output", "b.csv")[0] == 1


def test_a_stop_before_any_result_leaves_nothing(stop, source, tmp_path):
    assert stop("--output", "b.csv", at=1) == ""
    assert list(tmp_path.iterdir()) == [source]


def test_a_signal_that_a_library_swallows_still_stops_the_run(run, tmp_path, monkeypatch):
    def read(self, sources):
        try:
            signal.raise_signal(signal.SIGTERM)
        except BaseException:
            yield Problem("a.xlsx", "is a damaged workbook.")

    monkeypatch.setattr(Reader, "read", read)
    (tmp_path / "b.csv").write_text("old")
    assert run("a.jsonl", "--output", "b.csv") == (143, "", "")
    assert (tmp_path / "b.csv").read_text() == "old"
