"""What folders hold besides plain files: links, pipes, foreign names and earlier outputs."""

import os
import sys

import pytest

from spacy_atomic_events.cli import main
from spacy_atomic_events.io.readers import Document, Problem, Reader, find_sources

ONE = "他去了北京。"
linux = pytest.mark.skipif(sys.platform != "linux", reason="Needs Linux's links, pipes and names.")


def read(path):
    sources, problems = find_sources([str(path)])
    items = [*problems, *Reader(cite=True).read(sources)]
    return [item for item in items if isinstance(item, Document)], [item for item in items if isinstance(item, Problem)]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.txt").write_text(ONE, encoding="utf-8")
    return tmp_path / "in"


@linux
def test_a_link_to_a_folder_is_followed_but_not_in_a_circle(folder, tmp_path):
    (tmp_path / "other").mkdir()
    (tmp_path / "other/b.txt").write_text(ONE, encoding="utf-8")
    (folder / "link").symlink_to(tmp_path / "other")
    (tmp_path / "other/back").symlink_to(folder)
    documents, [notice] = read(folder)
    assert len(documents) == 2 and notice.expected and notice.place.endswith("back")


@linux
def test_a_pipe_is_skipped_and_a_broken_link_is_a_failure(folder):
    os.mkfifo(folder / "pipe.txt")
    (folder / "gone.txt").symlink_to(folder / "nowhere")
    [_], [pipe, gone] = read(folder)
    assert pipe.expected and "pipe" in pipe.reason and not gone.expected


@linux
@pytest.mark.parametrize("name, shown", [("今日新闻".encode("gbk"), "今日新闻"), (b"\xff\xff\xff", r"\xff\xff\xff")])
def test_a_name_that_is_not_utf8_becomes_valid_unicode(folder, name, shown):
    (folder / "资料").mkdir()
    (folder / "a.txt").rename(folder / "资料" / os.fsdecode(name + b".txt"))
    [document], _ = read(folder)
    assert document.meta["file"].endswith(f"资料/{shown}.txt")


@pytest.mark.parametrize("suffix", [".jsonl", ".jsonl.gz", ".csv", ".html", ".txt"])
def test_an_earlier_output_is_not_taken_for_input(folder, suffix):
    assert main(["extract", "--text", ONE, "--output", str(folder / f"run{suffix}")]) == 0
    [_], [notice] = read(folder)
    assert notice.expected and "earlier run" in notice.reason
    assert not any("earlier run" in problem.reason for problem in read(folder / f"run{suffix}")[1])


def test_a_users_file_with_a_version_is_input(folder):
    (folder / "b.jsonl").write_text(f'{{"version":1,"text":"{ONE}"}}\n', encoding="utf-8")
    (folder / "c.csv").write_bytes(f"\ufeffid,user,score,review,version\r\n1,a,5,{ONE},2\r\n".encode())
    assert len(read(folder)[0]) == 3
