"""HTML, Markdown, subtitles and PDF."""

import gzip
import os
import sys

import pytest

from spacy_atomic_events.io.readers import web

ONE, TWO = "他没有去北京。", "她买了书。"


@pytest.mark.parametrize(
    "page",
    [
        "<p>他<b>没有</b>去<a href='/?a>b'>北京</a>。<p>&nbsp;她买了&#20070;。",
        f"<div>{ONE}<br><br>\u3000\u3000{TWO}</div>",
        f"<table><tr><td>{ONE}<td>{TWO}</table>",
        f"<style>p{{}}</style><script>s='<p>登录'</script><!-- <p>注释 -->{ONE}<svg><svg></svg>图</svg><hr>{TWO}",
        f"<p>他没有\n   去北京。</p><![if x]><![bad[ ]]><p>{TWO}",
        f"<ruby>他<rp>(<rt>tā<rp>)</ruby>没有去北京。<svg/><li>{TWO}",
        f'<meta charset="gb2312"><p>{ONE}</p>{TWO}'.encode("gbk"),
    ],
    ids=range(7),
)
def test_html(texts, page):
    assert texts("a.html", page) == [ONE, TWO]


def test_a_page_on_standard_input_and_its_title(items):
    [document], _ = items("-", f"<!DOCTYPE html>\n<title> 今日\n新闻 </title><p>{ONE}")
    assert (document.text, document.meta) == (ONE, {"title": "今日 新闻"})


@pytest.mark.parametrize("opening", ["<!-- ", "<script>", "<template>", "<a " * 5000], ids=range(4))
def test_text_hidden_by_an_unclosed_tag_is_reported(items, opening):
    [document], [problem] = items("a.html", f"<p>{ONE}</p>{opening}{TWO}")
    assert document.text == ONE and "ends inside" in problem.reason


def test_a_page_over_the_limit_is_refused(items, monkeypatch):
    monkeypatch.setattr(web, "MAX_LINE", 100)
    assert "more than 100 characters" in items("a.html", ONE * 100)[1][0].reason


@pytest.mark.parametrize(
    "source",
    [
        f"---\ntitle: 新闻\n---\n# 他**没有**去[北京](http://example.com/a)。\n> {TWO}",
        f"1. {ONE}\n2. 她买了`书`。![图](a.png)",
        f"他没有\n去北京。\n\n```python\nprint('你好')\n```\n\n    {TWO}",
        f"| {ONE} |\n|---|\n| {TWO} |",
        f"**他没有去北京。**<br>{TWO}",
        f"他**没有去北京。**\n\n[甲]: http://example.com\n\n<div>{TWO}</div>",
    ],
    ids=range(6),
)
def test_markdown(texts, source):
    assert texts("a.md", source) == [ONE, TWO]


def test_markdown_bold_that_touches_chinese_punctuation(texts):
    assert texts("a.md", "他读了**《家》**一书。") == ["他读了《家》一书。"]


def test_stars_that_hide_digits_are_kept(texts):
    assert texts("a.md", "他拨打了138****1234和139****5678。") == ["他拨打了138****1234和139****5678。"]


@pytest.mark.parametrize(
    "name, content",
    [
        ("a.srt", f"1\n0:00:01,5 --> 0:00:02,0\n<i>{ONE}</i>\n\n2\n0:00:03,0 --> 0:00:04,0\n{{\\an8}}{TWO}\n"),
        ("a.srt", f"1\r\n0:00:01,5 --> 0:00:02,0\r\n\r\n{ONE}\r\n2\r\n0:00:03,0-->0:00:04,0\r\n{TWO}".encode("utf-16")),
        (
            "-",
            f"WEBVTT\nKind: captions\n\nNOTE 注释\n\nfirst\n0:00:01.5 --> 0:00:02.0 align:start\n<v 小王>{ONE}\n\n"
            f"NOTE\n注释\n\n00:03.000 --> 00:04.000\n她<00:03.500>买了书。\n",
        ),
        (
            "a.ass",
            f"[Events]\nDialogue: 0,0:00:01.5,0:00:02.0,Default,,0,0,0,,{{\\b1}}{ONE}\\N\n"
            f"Comment: 0,0:00:01.5,0:00:02.0,Default,,0,0,0,,注释\n"
            f"Dialogue: 0,0:00:03.0,0:00:04.0,Default,,0,0,0,,{TWO}",
        ),
    ],
    ids=range(4),
)
def test_a_document_a_cue(items, name, content):
    documents, problems = items(name, content)
    assert ([document.text for document in documents], problems) == ([ONE, TWO], [])
    assert documents[0].meta == {"start": "0:00:01.5", "end": "0:00:02.0"}


def test_a_cue_keeps_its_lines_together(texts):
    assert texts("a.srt", "1\n0:01 --> 0:02\n他没有\n去北京\n\n2\n0:03 --> 0:04\n110\n") == ["他没有\n去北京", "110"]


def test_text_that_is_no_subtitles_is_reported(items):
    documents, [problem] = items("a.srt", ONE)
    assert documents == [] and not problem.expected


def pdf(*pages):
    """Each page is its lines, or None for a picture. The font is one that every reader of Chinese PDF knows."""
    font = (
        "<</Type/Font/Subtype/Type0/BaseFont/STSong-Light/Encoding/UniGB-UCS2-H/DescendantFonts[<</Type/Font"
        "/Subtype/CIDFontType0/BaseFont/STSong-Light/CIDSystemInfo<</Registry(Adobe)/Ordering(GB1)/Supplement 2>>>>]>>"
    )
    kids = " ".join(f"{3 + 2 * i} 0 R" for i in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>"]
    for i, lines in enumerate(pages):
        shown = " ".join(f"<{line.encode('utf-16-be').hex()}> Tj T*" for line in lines or ())
        content = f"BT /F 12 Tf 20 TL 50 700 Td {shown} ET" if lines else "0 0 99 99 re f"
        objects.append(
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources<</Font<</F{font}>>>>/Contents {4 + 2 * i} 0 R>>"
        )
        objects.append(f"<</Length {len(content)}>>stream\n{content}\nendstream")
    body = "".join(f"{i} 0 obj\n{content}\nendobj\n" for i, content in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode()


@pytest.fixture
def pdfium():
    pytest.importorskip("pypdfium2", reason="needs the pdf extra")


@pytest.mark.parametrize("name, pack", [("a.pdf", bytes), ("-", gzip.compress)])
def test_a_document_a_page(pdfium, items, name, pack):
    documents, problems = items(name, pack(pdf([ONE], [TWO])))
    assert [(document.text, document.meta) for document in documents] == [(ONE, {"page": 1}), (TWO, {"page": 2})]
    assert problems == []


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems allow only Unicode in names.")
def test_a_pdf_named_in_gbk(pdfium, texts):
    assert texts(os.fsdecode("年度报告.pdf".encode("gbk")), pdf([ONE])) == [ONE]


def test_a_sentence_over_a_page_break_stays_whole_without_the_margins(pdfium, texts):
    data = pdf(["年度报告", ONE, "公告显示甲公司并未", "第1页"], ["年度报告", f"收购乙公司。{TWO}", "第2页"])
    assert texts("a.pdf", data) == [f"{ONE}\n公告显示甲公司并未\n收购乙公司。", TWO]


def test_a_line_of_latin_letters_does_not_make_the_others_look_short(pdfium, texts):
    data = pdf(["The company announced a deal", "公告显示他们并未", "否认但甲公司并未"], [f"收购乙公司。{TWO}"])
    assert texts("a.pdf", data)[1] == TWO


def test_scans_and_damage_are_reported(pdfium, items):
    documents, [problem] = items("a.pdf", pdf(None))
    assert documents == [] and "OCR" in problem.reason and not problem.expected
    assert items("a.pdf", pdf([ONE], None, [TWO]))[1][0].expected
    assert "damaged" in items("a.pdf", b"%PDF-1.7\n")[1][0].reason


def test_pdf_without_its_extra(items, monkeypatch):
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    assert "pip install pypdfium2" in items("a.pdf", pdf([ONE]))[1][0].reason
