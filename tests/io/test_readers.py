"""Plain text, JSON, gzip, folders and standard input."""

import gzip
import io
import json
import sys

import pytest

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.io.readers import Document, Problem, Reader, find_sources

ONE, TWO = "他昨天没去北京。", "公司发布了新产品。"
JSONL = f'{{"id": 1, "text": "{ONE}"}}\n{{"id": 2, "text": "{TWO}"}}\n'
OBJECTS = [(ONE, {"id": 1}), (TWO, {"id": 2})]


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Writes a file, or standard input if it is named "-", and gives its (text, meta) pairs and its problems."""
    monkeypatch.chdir(tmp_path)

    def read(name, content, **options):
        data = content.encode() if isinstance(content, str) else content
        if name == "-":
            monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
        else:
            (tmp_path / name).write_bytes(data)
        items = list(Reader(**options).read(find_sources([name])[0]))
        documents = [(item.text, item.meta) for item in items if isinstance(item, Document)]
        return documents, [str(item) for item in items if isinstance(item, Problem)]

    return read


@pytest.mark.parametrize(
    "content",
    [
        f"{ONE}\n{TWO}",
        f"{ONE}\r\n{TWO}\r\n",
        f"{ONE}\r{TWO}\r",
        f"\ufeff{ONE}\n\ufeff{TWO}\n",
        f"\n{ONE}\n \u3000\u200b\t\n\n{TWO}\n\n\x1a",
    ],
)
def test_plain_text_is_a_document_a_line(read, content):
    assert read("a.txt", content) == ([(ONE, {}), (TWO, {})], [])


def test_text_is_passed_on_unchanged(read):
    text = "\u3000\u3000他 没\u200b去\u2028北京 \x0c"
    assert read("a.txt", text + "\n") == ([(text, {})], [])


def test_whole_file(read):
    assert read("a.txt", f"{ONE}\r\n\r\n{TWO}\r\n", whole_file=True) == ([(f"{ONE}\n\n{TWO}", {"file": "a.txt"})], [])


def test_citing_counts_blank_lines(read):
    assert read("a.txt", f"\n{ONE}\n", cite=True) == ([(ONE, {"file": "a.txt", "line": 2})], [])


@pytest.mark.parametrize("name", ["a.txt", "a.jsonl", "a.csv", "a", "-"])
def test_an_empty_file_has_no_documents(read, name):
    assert read(name, "") == ([], [])


@pytest.mark.parametrize(
    "name, content",
    [
        ("a.jsonl", JSONL),
        ("A.JSONL", JSONL.replace("text", "Text")),
        ("a.jsonl", JSONL.replace("\n", "\r\n  \r\n").encode("gbk")),
        ("a.jsonl.gz", gzip.compress(JSONL.encode("utf-16"))),
        ("a.json", json.dumps([{"text": ONE, "id": 1}, {"text": TWO, "id": 2}])),
        ("a.jsonl", json.dumps([{"text": ONE, "id": 1}, {"text": TWO, "id": 2}], indent=2)),
        ("part-00000", JSONL),
        ("-", "\n" + JSONL),
        ("-", gzip.compress(JSONL.encode())),
    ],
    ids=range(9),
)
def test_json_objects(read, name, content):
    assert read(name, content) == (OBJECTS, [])


@pytest.mark.parametrize("name, options", [("text", {}), ("正文", {"field": "正文"})])
def test_a_table_on_standard_input(read, name, options):
    assert read("-", f"id\t{name}\n7\t{ONE}\n", **options) == ([(ONE, {"id": "7"})], [])


@pytest.mark.parametrize("text", ["[快讯]他来了", "{笑}他来了", "text"])
def test_standard_input_is_otherwise_plain(read, text):
    assert read("-", text) == ([(text, {})], [])


def test_other_fields_pass_through(read):
    meta = {"text": 1, "id": 2**70, "tags": [{"a": None}], "score": 0.1 + 0.2}
    assert read("a.jsonl", json.dumps({"正文": ONE, **meta}), field="正文") == ([(ONE, meta)], [])


def test_numbers_that_json_lacks_become_null(read):
    documents, _ = read("a.jsonl", '{"text": "", "a": NaN, "b": -Infinity, "c": 1e999}')
    assert documents == [("", {"a": None, "b": None, "c": None})]


@pytest.mark.parametrize(
    "line, cause",
    [
        ('{"text": "他', "not valid JSON"),
        ("```", "not valid JSON"),
        ('"他来了"', "not a JSON object"),
        ('{"body": "他来了"}', "no field 'text' (it has 'body')"),
        ('{"text": null}', "is null"),
        ('{"text": 12}', "is a number"),
        ('{"text": "", "n": ' + "9" * 5000 + "}", "thousands of digits"),
        ('{"text": "", "a": ' + "[" * 400 + "]" * 400 + "}", "levels deep"),
        ("[" * 200_000, "levels deep"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_record_is_named_and_the_rest_is_read(read, line, cause):
    documents, [problem] = read("a.jsonl", JSONL.replace("\n", f"\n{line}\n", 1))
    assert documents == OBJECTS
    assert problem.startswith("a.jsonl:2: ") and cause in problem


def test_a_broken_first_line_does_not_take_the_file_with_it(read):
    documents, [problem] = read("a.jsonl", "{\n" + JSONL)
    assert documents == OBJECTS
    assert problem.startswith("a.jsonl:1: ")


def test_a_broken_array_names_the_line(read):
    _, [problem] = read("a.json", '[\n{"text": "他来了"},\n{"text": }\n]')
    assert problem.startswith("a.json:3: is not valid JSON")


@pytest.mark.parametrize("name, header", [("a.txt.gz", ""), ("a.csv.gz", "text\n")])
@pytest.mark.parametrize("count", [20, 20_000])
def test_a_truncated_gzip_file_gives_the_lines_before_the_cut(read, name, header, count):
    texts = [f"他买了{i}本书。" for i in range(count)]
    documents, [problem] = read(name, gzip.compress((header + "\n".join(texts)).encode())[:-20])
    assert len(documents) > count // 2
    assert [text for text, _ in documents] == texts[: len(documents)]
    assert "truncated or damaged gzip" in problem


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"%PDF-1.7\n", "PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "Office"),
        (b"PK\x03\x04 cut short", "zip archive"),
        (b"\x7fELF" + bytes(range(256)) * 400, "binary"),
    ],
    ids=range(4),
)
def test_a_binary_file_gets_one_line(read, content, cause):
    documents, [problem] = read("a.txt", content)
    assert documents == []
    assert problem.startswith("a.txt: ") and cause in problem


def test_folders_are_read_in_order_without_hidden_and_foreign_files(tmp_path):
    for name in ["b.txt", "a.CSV", "sub/c.jsonl.gz", ".git/d.txt", ".e.txt", "~$f.xlsx", "photo.png"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    sources, [notice] = find_sources([str(tmp_path)])
    assert [source.path.name for source in sources] == ["a.CSV", "b.txt", "c.jsonl.gz"]
    assert notice.expected and "photo.png" in notice.reason


def test_wrong_names_are_refused_at_once(tmp_path):
    with pytest.raises(AtomicEventsError, match="folder has no .txt"):
        find_sources([str(tmp_path)])
    with pytest.raises(AtomicEventsError, match="missing.txt.*Check the path"):
        find_sources([str(tmp_path / "missing.txt")])


def test_a_file_that_cannot_be_opened_does_not_stop_the_next(tmp_path):
    for name in ("a.txt", "b.txt"):
        (tmp_path / name).write_text(ONE, encoding="utf-8")
    sources, _ = find_sources([str(tmp_path)])
    (tmp_path / "a.txt").unlink()
    reader = Reader()
    problem, document = reader.read(sources)
    assert "cannot be read" in problem.reason and document.text == ONE
    assert reader.position == len(ONE.encode())
