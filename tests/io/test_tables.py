"""CSV, TSV and xlsx, as people and spreadsheets write them."""

import datetime
import gzip

import openpyxl
import pytest

from spacy_atomic_events.io.readers import Document, Problem, Reader, Source

ONE, TWO = "他没去北京，因为下雨。", '她说:"好, 走吧"'
QUOTED = '"她说:""好, 走吧"""'
CSV = f"id,text\n1,{ONE}\n2,{QUOTED}\n"
DOCUMENTS = [(ONE, {"id": "1"}), (TWO, {"id": "2"})]


def read(path, **options):
    items = list(Reader(**options).read([Source(path)]))
    documents = [(item.text, item.meta) for item in items if isinstance(item, Document)]
    return documents, [item for item in items if isinstance(item, Problem)]


def write(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def write_workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


FORMS = {
    "clean": CSV,
    "Excel's UTF-8": "\ufeff" + CSV.replace("\n", "\r\n"),
    "Excel's GBK": CSV.encode("gbk"),
    "Excel's Unicode text": f"id\ttext\r\n1\t{ONE}\r\n2\t{QUOTED}\r\n".encode("utf-16"),
    "gzip": gzip.compress(CSV.encode()),
    "semicolons": f"sep=;\nid;text\n1;{ONE}\n2;{QUOTED}\n",
    "spaces after commas": f"id, text\n1, {ONE}\n2, {QUOTED}\n",
    "title": "三月的新闻\n\n" + CSV,
    "title that is the column's name": "Text,\n" + CSV,
    "export details": "导出时间,2025-03-01\n操作员,小王\n,\n" + CSV,
    "group names": "编号,内容\n" + CSV,
    "header's case and spaces": CSV.replace("id,text", "id ,TEXT "),
    "empty rows": CSV.replace("\n", "\n,\n  \n"),
    "trailing separators": CSV.replace("\n", ",\n"),
    "column order": f"text,id\n{ONE},1\n{QUOTED},2",
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_table(tmp_path, form):
    assert read(write(tmp_path / "a.csv", FORMS[form])) == (DOCUMENTS, [])


def test_tsv_without_quoting(tmp_path):
    path = write(tmp_path / "a.tsv", f'id\ttext\n1\t"好"，他说\n2\t"走吧\n3\t{ONE}\n')
    assert [text for text, _ in read(path)[0]] == ['"好"，他说', '"走吧', ONE]


def test_one_column_is_not_split_at_chinese_commas(tmp_path):
    assert read(write(tmp_path / "a.csv", f"正文\n{ONE}\n"), field="正文") == ([(ONE, {})], [])


def test_long_and_multiline_cells(tmp_path):
    long = ONE * 20_000
    documents, [problem] = read(write(tmp_path / "a.csv", f'id,text\r\n1,"他来了\r\n她走了"\r\n2,{long}\r\n3\r\n'))
    assert [text for text, _ in documents] == ["他来了\n她走了", long]
    assert problem.place.endswith("a.csv:5")


def test_unnamed_and_repeated_columns_are_kept(tmp_path):
    documents, _ = read(write(tmp_path / "a.csv", f",text,tag,tag\n007,{ONE},a,b\n"))
    assert documents == [(ONE, {"column 1": "007", "tag": "a", "tag (column 4)": "b"})]


@pytest.mark.parametrize(
    "row, cause",
    [
        ('9,"他来了'.encode(), "quote that is not closed"),
        ("9,他来了,她走了".encode(), "3 cells where the header has 2"),
        ("共两条".encode(), "ends before the column"),
        (b"9,caf\xe9 ", "not valid in the file's encoding"),
    ],
)
def test_a_bad_row_is_named_and_the_rest_is_read(tmp_path, row, cause):
    documents, [problem] = read(write(tmp_path / "a.csv", CSV.encode().replace(b"text\n", b"text\n" + row + b"\n")))
    assert documents == DOCUMENTS
    assert problem.place.endswith("a.csv:2") and cause in problem.reason


@pytest.mark.parametrize(
    "header, cause", [("新闻\n编号;留言", "seems to be '编号', '留言'"), ("text,text", "2 columns named 'text'")]
)
def test_an_unusual_or_doubled_column_is_never_guessed(tmp_path, header, cause):
    documents, [problem] = read(write(tmp_path / "a.csv", f"{header}\n1;{ONE}\n"))
    assert documents == [] and cause in problem.reason


def test_workbook_values(tmp_path):
    rows = [
        ["三月的新闻"],
        [],
        [None, "Text", "n", "when"],
        [None, ONE, 1, datetime.date(2025, 3, 1)],
        [],
        [None, "他来了_x000D_\n她走了", 2.5, datetime.datetime(2025, 3, 1, 8, 30)],
        [None, None, True],
    ]
    assert read(write_workbook(tmp_path / "a.xlsx", news=rows)) == (
        [
            (ONE, {"n": 1, "when": "2025-03-01"}),
            ("他来了\r\n她走了", {"n": 2.5, "when": "2025-03-01T08:30:00"}),
            ("", {"n": True, "when": None}),
        ],
        [],
    )


def test_every_visible_sheet_with_the_column_is_read(tmp_path):
    path = write_workbook(
        tmp_path / "a.xlsx",
        notes=[["说明"]],
        a=[["text"], [ONE]],
        hidden=[["text"], ["旧的"]],
        b=[["text"], [TWO]],
        c=[],
    )
    documents, [notice] = read(path)
    assert documents == [(ONE, {}), (TWO, {})]
    assert notice.expected and notice.place.endswith("a.xlsx[notes]")


def test_a_workbook_without_the_column_is_a_failure(tmp_path):
    _, [problem] = read(write_workbook(tmp_path / "a.xlsx", a=[["编号", "留言"], [1, ONE]]))
    assert not problem.expected and "'留言'" in problem.reason and "--field" in problem.reason


def test_a_workbook_is_known_by_its_content(tmp_path):
    data = write_workbook(tmp_path / "a.xlsx", a=[["text"], [ONE]]).read_bytes()
    assert read(write(tmp_path / "b.csv", data)) == ([(ONE, {})], [])
    assert read(write(tmp_path / "c.xlsx.gz", gzip.compress(data))) == ([(ONE, {})], [])
    assert "damaged workbook" in read(write(tmp_path / "d.xlsx", data[:-200]))[1][0].reason
    assert "not an xlsx" in read(write(tmp_path / "e.xlsx", CSV))[1][0].reason
