"""What is drawn of an event, and that all of it can be read at any width."""

import pytest

from spacy_atomic_events.io import html
from spacy_atomic_events.record.filtering import drop_unsure

from .records import deal, endless, hostile, loan, make_record, news, page_of, released, roads, tangled

# Boxes that leave the screen, hide part of their text or overlap another.
FAULTS = """() => {
  const boxes = [...document.querySelectorAll(".text, .predicate, .role, .link, .phrase, td")]
    .filter(e => !e.matches("td *, td:has(> :empty)") && getComputedStyle(e).position !== "absolute")
    .map(e => ({e, box: e.getBoundingClientRect()}));
  const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
  boxes.forEach(({e, box}, i) => {
    if (!box.width || box.left < 0 || box.right > innerWidth) faults.push(`${e.textContent} is off the screen`);
    if (e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 4) faults.push(`cut: ${e.textContent}`);
    for (const {e: other, box: b} of boxes.slice(0, i)) {
      if (box.left < b.right - 1 && b.left < box.right - 1 && box.top < b.bottom - 1 && b.top < box.bottom - 1)
        faults.push(`${e.textContent} overlaps ${other.textContent}`);
    }
  });
  return boxes.length ? faults : ["nothing is drawn"];
}"""


def test_the_fields_of_an_event_are_drawn(page):
    def parts(number):
        return page.each(f"[data-number='{number}'] li", "[...e.children].map(c => c.textContent).join('|')")

    assert parts(1)[3:] == [
        "agent|他陈明",
        "time|2012年3月2012-03",
        "patient|工厂",
        "agentfrom context|他陈明",
        "location|杭州",
    ]
    assert parts(2)[1:5] == ["source|知情人士", "agentbuyer|远山科技", "time|明天2024-12-19", "amount|3.5亿元"]
    assert parts(3)[1:3] == ["cause|欠款", "party|银行"]
    assert page.texts(".predicate")[3:13] == [
        *["称", "收购future", "否认", "收购did not happen", "借", "被捕embedded"],
        *["出席negated", "见", "报道", "太甜"],
    ]
    assert page.texts(".link")[:2] == ["content of 称", "content of 否认"]
    assert page.texts(".inner") == ["被捕"]
    assert page.texts("[data-number='5'] .run") == ["𠮷田😀", "6 月份", "见", "特朗普"]
    assert page.texts("[data-number='5'] .event") == ["见agent𠮷田😀time6 月份patient特朗普"]
    colours = page.each("[data-number='9'] .run", "[e.dataset.role, getComputedStyle(e).backgroundColor]")
    assert len({colour for _, colour in colours}) == len(dict(colours)) == 5


def test_a_wide_page_has_a_line_for_each_phrase_and_link(visit):
    page = visit([roads()])
    page.settle()
    lines = sum(len(event["arguments"]) for event in roads()["events"]) + len(roads()["links"])
    assert page.each(".graph path", "e.getTotalLength() > 20") == [True] * lines
    assert page.texts(".shared .phrase") == ["市政府"] * 2
    page.press_button("graphs")
    assert (page.texts(".graph"), page.texts(".text")) == ([], [roads()["text"]])


def test_pointing_lights_up_an_event_and_its_words(visit):
    page = visit([roads()])
    page.point(".event[data-events='3'] .predicate")
    assert page.texts(".text .lit") == ["省路桥集团第二工程队", "抢修", "受损路段"]
    page.point(".text [data-events='2 3']")
    assert page.texts(".event.lit .predicate b") == ["派", "抢修"]
    page.point("#search")
    assert page.texts(".lit, .focused") == []


@pytest.mark.parametrize("width", [320, 390, 800, 1280])
def test_everything_can_be_read(visit, width):
    page = visit([*news(), tangled(), endless(), hostile()], width=width)
    assert page.texts(".text")[-2] == endless()["text"]
    assert page.run(FAULTS) == []
    for tab in ("dates", "deals"):
        page.press_button(f"tab {tab}")
        assert page.run(FAULTS) == []


def test_a_phone_has_large_controls_and_its_panels_in_drawers(visit):
    page = visit(news() * 2, width=390)
    assert page.each(".panel", "e.offsetHeight") == [0] * 4
    for panel in ("filters", "names", "sayings", "timeline"):
        page.press_button(f"drawer {panel}")
        assert page.each(".panel", "e.offsetHeight > 0 && e.id").count(False) == 3
        heights = page.each("#top input, #save, main :is(button, input, a)", "e.offsetHeight")
        assert min(filter(None, heights)) >= 44
        assert page.run("() => document.documentElement.scrollWidth") <= 390


def test_a_long_column_is_folded(visit):
    page = visit([loan() | {"meta": {"body": "正文" * 500}}])
    assert page.texts(".meta dd") == ["正文" * 20 + "…"]
    page.click("summary")
    page.wait_for("document.querySelector('.meta p')")
    assert page.texts(".meta p") == ["正文" * 500]


def test_records_of_the_first_release(visit):
    page = visit([released(record) for record in news()])
    assert page.count == "9 documents · 21 events"
    assert page.each("#names, #timeline", "e.hidden") == [True, True]
    assert "happened" not in page.texts("#filters button")
    page.enter("#search", "acquired:白鹭")
    assert page.texts(".text") == ["蓝海集团否认收购了白鹭传媒。"]
    page.press_button("tab deals")
    assert page.texts("td")[:2] == ["蓝海集团", "白鹭传媒"]


def test_an_empty_input_and_an_empty_document_are_said(visit):
    assert visit([]).texts(".notice")[0].startswith("This page has no documents: the input was empty")
    assert visit([make_record(" ")]).texts("article .note") == ["no events", "This document has no text."]


def test_thinning_is_said(visit):
    thinned = loan()
    drop_unsure(thinned, 0.6)
    (notice,) = visit([deal(), thinned]).texts(".notice")
    assert notice.startswith("Events and phrases under 60% confidence were left out")
    (notice,) = visit([loan() | {"events": []}]).texts(".notice")
    assert notice.endswith("left out at least 1 event.")


def test_a_file_that_is_cut_short_shows_its_whole_records_and_says_so(visit):
    page = visit(page_of(news()).removesuffix(html.FOOTER)[:-50])
    assert page.shown == list(range(1, 9))
    assert page.texts(".notice")[0].startswith("This file is cut short")
