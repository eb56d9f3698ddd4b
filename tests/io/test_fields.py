"""Which row is the header, which field is the text, and what quotes and spaces do to a row."""

import csv
import io
import json

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from spacy_atomic_events.io.readers import quoting

ONE, TWO = "他去了北京。", "她买了书。"


@pytest.mark.parametrize("name", ["正文", "内容", "评论内容", "Content"])
@pytest.mark.parametrize("file", ["a.csv", "a.jsonl", "-"])
def test_a_usual_name_is_taken_and_said_once(items, file, name):
    content = f"id,{name}\n1,{ONE}\n2,{TWO}\n"
    if file == "a.jsonl":
        content = "\n".join(json.dumps({name: text}) for text in (ONE, TWO))
    documents, [notice] = items(file, content)
    assert [document.text for document in documents] == [ONE, TWO]
    assert notice.expected and name.lower() in notice.reason


def test_the_default_name_comes_first_and_other_usual_ones_are_named(items):
    [document], problems = items("a.csv", f"内容,text\n{ONE},{TWO}\n")
    assert (document.text, problems) == (TWO, [])
    [document], [notice] = items("a.csv", f"评论内容,正文\n{ONE},{TWO}\n")
    assert document.text == TWO and "not from '评论内容'" in notice.reason


def test_a_record_without_its_text_does_not_offer_another_field(items):
    documents, [_, problem] = items("a.jsonl", '{"正文": "来了"}\n{"comment": "好"}')
    assert len(documents) == 1 and "no field '正文'" in problem.reason


@pytest.mark.parametrize("field", [None, "内容"])
@pytest.mark.parametrize("header, row", [("id,内容", "7,{}"), ("内容", "{}"), ("内容\tid", "{}\t7")])
@pytest.mark.parametrize("text", ["形式，内容，结构都很好。", "形式，内容，结构", "内容", "形式|内容|结构"])
@pytest.mark.parametrize("at", [0, 1])
def test_the_columns_name_in_a_row_does_not_make_it_the_header(texts, field, header, row, text, at):
    given = [ONE, TWO]
    given.insert(at, text)
    assert texts("a.csv", "\n".join([header, *map(row.format, given)]), field=field) == given


def test_text_as_a_value_is_not_the_header(texts):
    assert texts("a.csv", "type,content\ntext,他来了\ntext,她走了\n") == ["他来了", "她走了"]


def test_a_usual_name_in_a_row_of_data_is_not_guessed_at(items):
    documents, [problem] = items("a.csv", f"id,留言\n1,{ONE}\n2,内容\n3,{TWO}\n")
    assert documents == [] and "--field" in problem.reason


def test_sentences_above_the_header_are_reported(items):
    documents, [notice] = items("a.csv", f"1,{ONE}\nid,text\n2,{TWO}\n")
    assert len(documents) == 1 and "skipped above it: 1" in notice.reason


def test_joined_files_and_a_long_gap_above_the_header(texts):
    assert texts("a.csv", ",\n" * 80 + f"id,text\n1,{ONE}\nid,text\n2,{TWO}\n") == [ONE, TWO]


def test_leading_spaces_are_text_unless_the_header_has_them(texts):
    assert texts("a.csv", f"id,text\n1,  {ONE}\n") == [f"  {ONE}"]
    assert texts("a.tsv", f"text\n {ONE}\n") == [f" {ONE}"]
    assert texts("a.csv", f"id, text\n1, {ONE}\n") == [ONE]


def test_stray_quotes_in_tsv_do_not_join_rows(texts):
    given = ['"新品到了', ONE, '屏幕有27"', TWO]
    assert texts("a.tsv", "id\ttext\n" + "".join(f"{i}\t{text}\n" for i, text in enumerate(given))) == given


@pytest.mark.parametrize("cell", [f"{ONE}\n{TWO}", f"{ONE}\n\t{TWO}"])
def test_a_quoted_cell_of_tsv_may_have_several_lines(texts, cell):
    assert texts("a.tsv", f'id\ttext\n1\t"{cell}"\n') == [cell]


def test_quotes_that_join_numbered_rows_of_csv_are_reported(items):
    [_], [notice] = items("a.csv", f'id,text\n1,"新品到了\n2,{ONE}\n3,屏幕有27"\n')
    assert notice.expected and "3 lines" in notice.reason


def test_an_open_quote_does_not_spoil_a_later_cell_of_several_lines(items):
    documents, [problem] = items("a.csv", f'id,text\n1,"他说\n2,{ONE}\n3,"{ONE}\n{TWO}"\n')
    assert [(document.text, document.place) for document in documents] == [
        (ONE, "a.csv:3"),
        (f"{ONE}\n{TWO}", "a.csv:4"),
    ]
    assert problem.place == "a.csv:2"


def test_quotes_that_never_close_take_linear_work(texts, monkeypatch):
    parsed = []
    reader = quoting._reader
    monkeypatch.setattr(quoting, "_reader", lambda lines, how: reader((parsed.append(1) or x for x in lines), how))
    assert texts("a.tsv", "title\ttext\n" + f'他说好"\t"{ONE}\n' * 1500) == [f'"{ONE}'] * 1500
    assert len(parsed) < 4 * 1500


@seed(0)
@settings(max_examples=100, deadline=None, database=None)
@given(st.lists(st.lists(st.text('他a ",\n', max_size=6), min_size=2, max_size=2), max_size=5))
def test_what_csv_writes_is_read_back(rows):
    written = io.StringIO()
    csv.writer(written, lineterminator="\n").writerows(rows)
    lines = written.getvalue().split("\n")[:-1]
    assert [row.cells for row in quoting.split_rows(lines, quoting.Dialect(",", width=2))] == rows


@pytest.mark.parametrize(
    "name, content",
    [("a.csv", f"s1,field,s2\n{ONE},x,{TWO}\n"), ("a.jsonl", json.dumps({"s1": ONE, "field": "x", "s2": TWO}))],
)
def test_several_fields(items, name, content):
    documents, problems = items(name, content, field=["s1", "s2"])
    assert [(document.text, document.meta) for document in documents] == [
        (ONE, {"field (input)": "x", "field": "s1"}),
        (TWO, {"field (input)": "x", "field": "s2"}),
    ]
    assert problems == []
    assert "'s3'" in items(name, content, field=["s1", "s3"])[1][0].reason


@pytest.mark.parametrize(
    "record, field, meta",
    [
        ({"data": {"text": ONE, "id": 1}}, "data.text", {"data": {"id": 1}}),
        ({"data.text": ONE, "data": {"text": TWO}}, "data.text", {"data": {"text": TWO}}),
        ({"turns": [{}, {"said": ONE}]}, "turns.1.said", {"turns": [{}, {}]}),
    ],
)
def test_a_dotted_path(items, record, field, meta):
    [document], _ = items("a.jsonl", json.dumps(record), field=field)
    assert (document.text, document.meta) == (ONE, meta)


def test_a_path_through_an_array(items):
    content = json.dumps({"code": 0, "data": {"rows": [{"id": 1, "text": ONE}, {"id": 2, "text": TWO}]}}, indent=1)
    assert "'data.rows.text'" in items("a.json", content)[1][0].reason
    documents, _ = items("a.json", content, field="data.rows.text", date_field="data.rows.id")
    assert [(document.text, document.date) for document in documents] == [(ONE, 1), (TWO, 2)]
    assert documents[1].meta == {"code": 0, "data": {"rows": {"id": 2}}}


def test_nested_names_are_offered_as_paths(items):
    assert "'data.text'" in items("a.jsonl", json.dumps({"data": {"text": ONE}}))[1][0].reason


def test_the_date_is_given_raw_and_stays_in_meta(items):
    [document], _ = items("a.csv", f"text,日期\n{ONE},2024/3/5\n", date_field="日期")
    assert (document.date, document.meta) == ("2024/3/5", {"日期": "2024/3/5"})
    documents, _ = items("a.jsonl", '{"text": "", "a": {"at": 20240305}}\n{"text": ""}', date_field="a.at")
    assert [document.date for document in documents] == [20240305, None]
    documents, [problem] = items("a.csv", f"text,时间\n{ONE},x\n", date_field="日期")
    assert documents == [] and "'时间'" in problem.reason and "--date-field" in problem.reason
