"""Workbooks and Word files, written here as XML so as to hold what openpyxl would not write."""

import datetime
import gzip
import io
import random
import tracemalloc
import zipfile

import pytest

from spacy_atomic_events.io.readers import Document, Reader, Source, cells, office, workbook

ONE, TWO = "他去了北京。", "她买了书。"
USUAL = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STRICT = "http://purl.oclc.org/ooxml/officeDocument/relationships"


def archive(main, content, related, standard=USUAL):
    """`related` has each other part's kind and content."""

    def relations(targets):
        rows = (
            f'<Relationship Id="r{i}" Type="{standard}/{kind}" Target="{to}"/>' for i, (kind, to) in enumerate(targets)
        )
        return f"<Relationships>{''.join(rows)}</Relationships>"

    folder, name = main.split("/")
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("_rels/.rels", relations([("officeDocument", main)]))
        file.writestr(main, content)
        targets = [(kind, f"part{i}.xml") for i, (kind, _) in enumerate(related)]
        file.writestr(f"{folder}/_rels/{name}.rels", relations(targets))
        for i, (_, part) in enumerate(related):
            file.writestr(f"{folder}/part{i}.xml", part)
    return data.getvalue()


def xlsx(*sheets, strings=(), formats=(), settings="", standard=USUAL):
    listed = "".join(f'<sheet name="s{i}" r:id="r{i}"/>' for i in range(len(sheets)))
    parts = [("worksheet", f"<worksheet><sheetData>{rows}</sheetData></worksheet>") for rows in sheets]
    parts.append(("sharedStrings", f"<sst>{''.join(f'<si>{string}</si>' for string in strings)}</sst>"))
    codes = "".join(f'<numFmt numFmtId="164" formatCode="{code}"/>' for code in formats if isinstance(code, str))
    used = "".join(f'<xf numFmtId="{164 if isinstance(code, str) else code}"/>' for code in (0, *formats))
    parts.append(("styles", f"<styleSheet><numFmts>{codes}</numFmts><cellXfs>{used}</cellXfs></styleSheet>"))
    book = f'<workbook xmlns:r="{standard}"><workbookPr {settings}/><sheets>{listed}</sheets></workbook>'
    return archive("xl/workbook.xml", book, parts, standard)


def row(*values):
    made = (value if value.startswith("<c") else f'<c t="inlineStr"><is><t>{value}</t></is></c>' for value in values)
    return f"<row>{''.join(made)}</row>"


def docx(body, *related):
    return archive("word/document.xml", f"<w:document><w:body>{body}</w:body></w:document>", related)


def run(text):
    return f"<w:r><w:t>{text}</w:t></w:r>"


def paragraph(text):
    return f"<w:p>{run(text)}</w:p>"


def test_strict_open_xml(texts):
    assert texts("a.xlsx", xlsx(row("text") + row(ONE), standard=STRICT)) == [ONE]


@pytest.mark.parametrize(
    "written, text",
    [
        ("<t>pic_x005F_x2160_b.png</t>", "pic_x2160_b.png"),
        ("<t>好_xD83D__xDC4D_</t>", "好👍"),
        ("<t>好_xD83D_</t>", "好\ufffd"),
        ("<r><t>他</t></r><r><rPr><b/></rPr><t>没来</t></r><rPh><t>ta</t></rPh>", "他没来"),
    ],
)
def test_strings_are_as_typed(texts, written, text):
    rows = row("text") + row('<c t="s"><v>0</v></c>') + row(f'<c t="inlineStr"><is>{written}</is></c>')
    assert texts("a.xlsx", xlsx(rows, strings=[written])) == [text, text]


@pytest.mark.parametrize(
    "code, number, shown",
    [
        ("000000", 725, "000725"),
        ("0.00", 1.5, 1.5),
        (14, 20250708, 20250708),
        (14, 45356, "2024-03-05"),
        (31, 45356, "2024-03-05"),
        ("yyyy&quot;年&quot;m&quot;月&quot;", 45356.5, "2024-03-05T12:00:00"),
        ("h:mm", 0.25, "06:00:00"),
        (0, 12345678901234567, 12345678901234567),
    ],
)
def test_numbers_are_as_shown(items, code, number, shown):
    rows = row("text", "n") + row(ONE, f'<c s="1"><v>{number}</v></c>')
    assert items("a.xlsx", xlsx(rows, formats=[code]))[0][0].meta == {"n": shown}


@pytest.mark.parametrize("settings, year", [("", 2020), ('date1904="1"', 2024)])
def test_a_date_cell_dates_its_document(items, settings, year):
    rows = row("text", "日期") + row(ONE, '<c s="1"><v>44000</v></c>')
    [document], _ = items("a.xlsx", xlsx(rows, formats=[14], settings=settings), date_field="日期")
    assert isinstance(document.date, datetime.datetime) and document.date.year == year


@pytest.mark.parametrize("bad", [row("text", "text"), "<row>", row('<c t="s"><v>9</v></c>'), row('<c r="ZZZZZ1"/>')])
def test_a_bad_sheet_is_named_and_the_others_are_read(items, bad):
    documents, [problem] = items("a.xlsx", xlsx(row("text") + row(ONE), bad, row("text") + row(TWO)))
    assert [document.text for document in documents] == [ONE, TWO]
    assert problem.place == "a.xlsx[s1]" and not problem.expected


def test_formulas_without_values_are_counted(items):
    rows = row("text") + row('<c t="str"><f>B1</f><v>来了</v></c>') + row("<c><f>B2</f><v/></c>")
    [document], [notice] = items("a.xlsx", xlsx(rows))
    assert document.text == "来了" and "read as empty: 1" in notice.reason


def test_a_workbook_with_no_rows_says_so(items):
    documents, [notice] = items("a.xlsx", xlsx(""))
    assert documents == [] and "no text" in notice.reason


@pytest.mark.parametrize("signal", [KeyboardInterrupt, SystemExit, MemoryError])
@pytest.mark.parametrize(
    "owner, step", [(office._Parser, "_end"), (zipfile.ZipExtFile, "read"), (cells, "from_excel"), (cells, "_unescape")]
)
def test_a_signal_is_not_taken_for_damage(items, monkeypatch, signal, owner, step):
    def interrupt(*_):
        raise signal

    data = xlsx(row("text", "n") + row(ONE, '<c s="1"><v>44000</v></c>'), formats=[14])
    monkeypatch.setattr(owner, step, interrupt)
    with pytest.raises(signal):
        items("a.xlsx", data)


def test_a_long_workbook_takes_flat_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_STRINGS_IN_MEMORY", 100_000)
    rows = row("text") + "".join(row(f'<c t="s"><v>{i}</v></c>') for i in range(1000))
    path = tmp_path / "a.xlsx"
    path.write_bytes(xlsx(rows, strings=[f"<t>{i}{ONE * 1000}</t>" for i in range(1000)]))
    tracemalloc.start()
    count = sum(isinstance(item, Document) for item in Reader().read([Source(path)]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 1000 and peak < 4_000_000


@pytest.mark.parametrize("name, make", [("a.xlsx", xlsx), ("a.docx", docx)])
def test_a_zip_bomb_is_refused_before_it_is_parsed(items, name, make):
    _, [problem] = items(name, make("<a/>" * 8_000_000))
    assert "zip bomb" in problem.reason


@pytest.mark.parametrize(
    "content", ['<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "<a>" * 5000 + "</a>" * 5000], ids=["entities", "depth"]
)
def test_xml_that_office_never_writes_is_refused(items, content):
    _, [problem] = items("a.docx", archive("word/document.xml", content, []))
    assert "damaged" in problem.reason


def test_changed_bytes_give_the_right_text_or_a_problem(items):
    randomness = random.Random(0)
    for data in (xlsx(row("text") + row(ONE)), docx(paragraph(ONE))):
        for _ in range(150):
            changed = bytearray(data)
            changed[randomness.randrange(4, len(data))] = randomness.randrange(256)
            documents, problems = items("a.xlsx", bytes(changed))
            assert [document.text for document in documents] == [ONE] or problems


def test_word_paragraphs_as_they_are_shown(texts):
    box = f"<w:txbxContent>{paragraph('文本框')}</w:txbxContent>"
    body = (
        f"<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>{run('他')}<w:ins>{run('没有')}</w:ins>"
        f"<w:del><w:r><w:delText>已经</w:delText></w:r></w:del><w:hyperlink>{run('去北京')}</w:hyperlink></w:p><w:p/>"
        f"<w:tbl><w:tr><w:tc>{paragraph(TWO)}</w:tc></w:tr></w:tbl>"
        f"<w:p>{run('前')}<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback><w:r><w:br/></w:r>"
        f"<w:r><w:instrText>PAGE</w:instrText></w:r><w:ruby><w:rt>{run('hòu')}</w:rt>{run('后')}</w:ruby></w:p>"
    )
    notes = ("footnotes", f"<w:footnotes>{paragraph('脚注')}</w:footnotes>")
    assert texts("a.docx", docx(body, notes)) == ["他没有去北京", TWO, "文本框", "前\n后", "脚注"]


def test_word_whole_cited_and_piped(items, texts):
    data = docx(paragraph(ONE) + paragraph(TWO))
    assert texts("a.docx", data, whole_file=True) == [f"{ONE}\n\n{TWO}"]
    assert items("a.docx", data, cite=True)[0][1].meta == {"file": "a.docx", "paragraph": 2}
    assert texts("-", gzip.compress(data)) == [ONE, TWO]


def test_what_cannot_be_read_is_named(items):
    assert "embeds another file" in items("a.docx", docx("", ("aFChunk", "")))[1][0].reason
    assert "cannot be read" in items("a.pptx", archive("ppt/presentation.xml", "<a/>", []))[1][0].reason
