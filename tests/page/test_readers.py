"""Readers with another language, a touch screen, a printer or a screen reader. In Chromium alone."""

import os
import re
from importlib.resources import files
from pathlib import Path

import pytest

from .records import loan, news

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}


def test_both_languages_have_the_same_labels():
    english, chinese = (
        re.findall(r'^  "?([\w:-]+?)"?: ', files("spacy_atomic_events.io.html").joinpath(name).read_text("utf-8"), re.M)
        for name in ("script/english.js", "script/chinese.js")
    )
    assert english == chinese != []


def test_a_chinese_browser_gets_chinese_labels(chromium_page):
    page = chromium_page(news()[1:5], "#is=negated+not-happened", locale="zh-TW")
    assert (page.run("() => document.documentElement.lang"), page.count) == ("zh", "1 / 4 篇文档 · 1 / 8 个事件")
    page.press_button("clear")
    page.click(".predicate")
    words = page.page.inner_text("body")
    for tab in ("dates", "deals"):
        page.press_button(f"tab {tab}")
        words += page.page.inner_text("body")
    words += page.download("#save").decode()
    assert set(re.findall("[A-Za-z]+", words)) == {"CSV"}


def test_a_tap_shows_the_confidence(chromium_page):
    page = chromium_page([loan()], **PHONE)
    page.page.tap(".predicate")
    assert page.page.inner_text(".details dd").startswith("Confidence 55%")


def test_print_has_every_page_and_says_what_is_filtered(chromium_page):
    page = chromium_page(news() * 15, "#q=特朗普&is=asserted")
    page.page.emulate_media(media="print")
    page.run("() => dispatchEvent(new Event('beforeprint'))")
    assert len(page.shown) == 30
    printed = " ".join(page.page.inner_text("body").split())
    assert printed.startswith("Atomic events 30 of 135 documents · 30 of 330 events Search: 特朗普 asserted #4")
    page.run("() => dispatchEvent(new Event('afterprint'))")
    assert len(page.shown) == 20


@pytest.mark.parametrize("options", [{"color_scheme": "light"}, {"color_scheme": "dark", "locale": "zh-CN", **PHONE}])
def test_axe_finds_nothing(chromium_page, options):
    axe = os.environ.get("ATOMIC_EVENTS_AXE") or pytest.skip("set ATOMIC_EVENTS_AXE to the path of axe.min.js")
    page = chromium_page(news()[:4], "#q=了&has=P&open=2", **options)
    page.run(Path(axe).read_text("utf-8"))
    scan = "async () => (await axe.run()).violations.map(v => [v.id, v.impact, v.nodes.map(node => node.html)])"
    page.click(".predicate")
    for tab, drawer in [("", "filters"), ("dates", "timeline"), ("deals", "names")]:
        if tab:
            page.press_button(f"tab {tab}")
        if "viewport" in options:
            page.press_button(f"drawer {drawer}")
        assert page.run(scan) == []
