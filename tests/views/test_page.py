"""The HTML page and the SVG picture, in headless Chromium."""

import shutil

import pytest

from spacy_atomic_events.io import html
from spacy_atomic_events.views.markup import visible
from spacy_atomic_events.views.svg import to_svg

playwright = pytest.importorskip("playwright.sync_api", reason="the browser tests need `pip install playwright`")

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="the browser tests need chromium on PATH")

# Labels that overlap, leave the picture or leave the shape behind them, as the browser has drawn them.
LABEL_FAULTS = """svg => {
  const faults = [];
  const labels = [...svg.querySelectorAll("text")].map(text => {
    const box = text.getBoundingClientRect();
    // A font's line box is much taller than its glyphs, which fit in one em.
    const middle = (box.top + box.bottom) / 2, half = text.getAttribute("font-size") / 2;
    return {text, left: box.left, right: box.right, top: middle - half, bottom: middle + half};
  });
  const within = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top && a.bottom <= b.bottom;
  labels.forEach((a, i) => {
    const name = a.text.textContent, shape = a.text.parentNode.querySelector("rect");
    if (!within(a, svg.getBoundingClientRect())) faults.push(`${name} is cut off`);
    if (shape && !within(a, shape.getBoundingClientRect())) faults.push(`${name} leaves its box`);
    for (const b of labels.slice(0, i)) {
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        faults.push(`${name} overlaps ${b.text.textContent}`);
    }
  });
  return labels.length ? faults : ["nothing is drawn"];
}"""


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu", "--disable-quic"])
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Open markup from a file, offline. Any error in the page, or request for another file, fails the test."""
    page = browser.new_page(offline=True, viewport={"width": 1100, "height": 800})
    page.set_default_timeout(120_000)
    problems = []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: problems.append(message.text))
    page.on("request", lambda request: request.is_navigation_request() or problems.append(request.url))

    def go(markup, name="page.html"):
        (tmp_path / name).write_bytes(markup.encode())
        page.goto((tmp_path / name).as_uri())
        return page

    yield go
    page.close()
    assert problems == []


def page_of(*records):
    return html.HEADER + "".join(html.render(record, i) for i, record in enumerate(records, 1)) + html.FOOTER


def lit_words(page):
    return page.locator("mark.lit").all_text_contents()


def shown(page):
    """The first two characters of each sentence that the filter leaves."""
    return [text.strip()[:2] for text in page.locator("section:not([hidden]) > p").all_text_contents()]


def test_roles_have_their_own_colours(visit, long):
    colours = visit(page_of(long)).eval_on_selector_all(
        "mark", "marks => marks.map(mark => [mark.className, getComputedStyle(mark).backgroundColor])"
    )
    assert len({colour for _, colour in colours}) == len(dict(colours)) == 5


def test_pointing_at_an_event_lights_up_its_words_and_no_others(visit, pivot):
    page = visit(page_of(pivot, pivot))
    page.hover("#d1 .predicate:has-text('检修')")
    assert lit_words(page) == ["王工", "检修", "锅炉"]
    dimmed, lit = (
        mark.evaluate("mark => getComputedStyle(mark).backgroundColor")
        for mark in page.locator("#d1 mark.Pred").all()[:2]
    )
    assert dimmed != lit
    page.hover("#d1 .predicate:has-text('耽误')")
    assert lit_words(page) == ["厂长", "耽误", "生产"]
    page.hover("h1")
    assert page.locator(".lit, .focused").count() == 0


def test_pointing_at_a_shared_word_lights_up_all_its_events(visit, pivot):
    page = visit(page_of(pivot))
    page.hover("mark:has-text('王工')")
    page.wait_for_selector("svg")
    assert page.locator(".predicate.lit > text").all_text_contents() == ["派", "检修"]


def test_filtering(visit, short, pivot, report, record):
    page = visit(page_of(short, pivot, report, record("{A NASA}{T 10:30}{Pred 抵达}{L 月球}", ["2 A0 T1 L3"])))
    everything = shown(page)
    assert len(everything) == 8
    for query, expected in {
        "北京": ["他没"],
        "蓝湾": ["海岳", "蓝湾"],
        "蓝湾 周二": ["海岳"],
        "agent:蓝湾": ["蓝湾"],
        "P：蓝湾": ["海岳"],
        "location": ["NA"],
        "time:": ["厂长", "海岳", "为筹", "NA"],
        "is:negated": ["他没", "厂长", "蓝湾"],
        "is:question": ["分析"],
        "buyer:海岳": ["海岳"],
        "agent:王工 predicate:检修": ["厂长"],
        "agent:王工 predicate:派": [],
        "ｎａｓａ": ["NA"],
        "10:30": ["NA"],
        ".*(": [],
        "": everything,
    }.items():
        page.fill("#filter", query)
        assert shown(page) == expected, query
        assert page.is_visible("#nothing") == (not expected)


def test_a_role_filter_lights_its_events_again_after_pointing(visit, short, pivot):
    page = visit(page_of(short, pivot))
    page.fill("#filter", "agent:王工")
    assert (page.text_content("#count"), page.is_visible("#d1")) == ("1 of 2 documents", False)
    page.hover("#d2 .predicate:has-text('耽误')")
    page.hover("h1")
    assert lit_words(page) == ["王工", "检修", "锅炉"]
    page.fill("#filter", "")
    assert (page.text_content("#count"), lit_words(page)) == ("2 documents", [])


def test_the_legend_toggles_a_filter_and_the_checkbox_hides_graphs(visit, short, pivot):
    page = visit(page_of(short, pivot))
    page.click("#legend .T")
    assert shown(page) == ["厂长"]
    page.click("#legend .T")
    assert shown(page) == ["他没", "厂长"]
    page.wait_for_selector("#d1 svg")
    page.uncheck("#graphs")
    assert (page.is_visible("#d1 svg"), page.is_visible("#d1 mark.Pred")) == (False, True)


def test_a_sentence_stays_in_view_beside_the_end_of_its_graph(visit, long):
    page = visit(page_of(long))
    page.hover(".predicate:has-text('通过')")
    bar, word = page.locator("nav").bounding_box(), page.locator("mark >> nth=0").bounding_box()
    assert page.evaluate("scrollY") > 0
    assert word["y"] >= bar["y"] + bar["height"]
    assert "重型货车" in lit_words(page)


@pytest.mark.parametrize("name", ["short", "long", "report", "tangled", "hostile"])
def test_no_label_overlaps_another_or_is_cut_off(visit, request, name):
    record = request.getfixturevalue(name)
    assert visit(to_svg(record), "graph.svg").locator("svg").evaluate(LABEL_FAULTS) == []
    figures = visit(page_of(record)).locator("figure").all()
    assert figures
    for figure in figures:
        figure.scroll_into_view_if_needed()
        assert figure.locator("svg").evaluate(LABEL_FAULTS) == []


def test_on_a_phone_only_the_graph_scrolls_sideways(visit, long):
    page = visit(page_of(long))
    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_selector("svg")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.eval_on_selector("figure", "figure => figure.scrollWidth > figure.clientWidth")


def test_markup_and_control_characters_stay_text(visit, hostile):
    page = visit(page_of(hostile))
    assert "</text>说" in page.text_content("svg")
    assert (page.title(), page.locator("script").count()) == ("Atomic events", 1)
    assert page.text_content("section > p") == visible(hostile["text"])
    (attack,) = hostile["meta"]
    assert page.locator("dt, dd").all_text_contents() == [visible(attack)] * 4
    page.fill("#filter", "agent:</script>]]>")
    assert page.text_content("#count") == "1 of 1 document"


def test_empty_documents_and_an_empty_run(visit, record):
    assert visit(page_of()).text_content("#count") == "0 documents"
    page = visit(page_of(record("", meta={"id": None})), "blank.html")
    assert page.inner_text("#d1").split() == ["1", "idnull", "no", "events"]


def test_printing_draws_the_graphs_that_were_never_on_screen(visit, long):
    page = visit(page_of(*[long] * 6))
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("svg").count() == 6


def test_a_thousand_documents(visit, report, pivot):
    page = visit(page_of(*[report] * 999, pivot))
    assert page.text_content("#count") == "1,000 documents"
    page.wait_for_selector("#d1 svg")
    assert page.locator("svg").count() < 20
    page.fill("#filter", "锅炉")
    assert page.text_content("#count") == "1 of 1,000 documents"
    page.hover("#d1000 .predicate:has-text('检修')")
    assert lit_words(page) == ["王工", "检修", "锅炉"]
