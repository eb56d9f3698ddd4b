"""The address, pages, and the keyboard."""

from .records import loan, make_record, news, roads

FOCUSED = "() => document.activeElement.id || document.activeElement.dataset.key || document.activeElement.className"


def first_on_screen(page):
    return page.run("() => document.elementFromPoint(innerWidth - 100, 100).closest('article').dataset.number")


def test_the_address_holds_the_filters_and_the_place(visit):
    page = visit(news() * 40)
    page.enter("#search", "特朗普")
    page.press_button("is negated")
    page.press_button("next")
    page.click("[data-number='211'] a")
    page.wait_for("location.hash.endsWith('at=211')")
    before = page.count, page.shown
    page.reload()
    assert ((page.count, page.shown), first_on_screen(page)) == (before, "211")
    assert page.each("#search", "e.value") + page.texts("#filters [aria-pressed=true]") == ["特朗普", "negated"]

    page.run("() => document.querySelector('[data-number=\"247\"]').scrollIntoView()")
    page.wait_for("location.hash.endsWith('at=247')")
    page.reload()
    assert first_on_screen(page) == "247"


def test_back_undoes_a_filter(page):
    page.press_button("is negated")
    page.press_button("name 特朗普")
    page.run("() => history.back()")
    page.wait_for("!location.hash.includes('name')")
    assert page.shown == [4, 9]


def test_a_link_to_a_document_and_a_mangled_address(visit):
    page = visit(news() * 40, "#d301")
    assert first_on_screen(page) == "301"
    page = visit(news(), "#is=nonsense&has=x&confidence=lots&from=soon&tab=constructor&at=-1&page=1e9&open=%&q=%")
    assert page.each("#search", "e.value") == ["%"]
    assert page.shown == [2]


def test_pages_hold_every_sentence_once_even_of_one_long_document(visit):
    sentences = [f"第{i}句。" for i in range(130)]
    page, seen = visit([make_record("".join(sentences)), loan()]), []
    for _ in range(2):
        seen += page.texts(".text")
        page.press_button("next")
    assert seen + page.texts(".text") == [*sentences, loan()["text"]]
    assert page.each("#pages button", "e.disabled") == [False, True]


def test_keys_alone_reach_the_search_box_the_results_and_the_confidences(visit):
    page = visit([*news()[:3], roads()])
    page.click("[data-number='4'] .predicate")
    page.press("/")
    page.type("银行")
    assert (page.run(FOCUSED), page.each("#search", "e.value")) == ("search", ["银行"])
    page.press("Enter")
    for _ in range(10):
        if page.run(FOCUSED) != "predicate":
            page.press("Tab")
    assert page.texts(".text .lit") == ["昨天被捕的商人", "欠款", "银行", "借", "300万元"]
    page.press("Enter")
    assert page.texts(".details dd")[:2] == [
        "Confidence 55% · asserted · happened",
        "Confidence 80% · head word 商人 · DATE 昨天",
    ]


def test_a_switch_keeps_the_focus(page):
    page.press_button("is negated")
    assert page.run(FOCUSED) == "is negated"
    page.press("Enter")
    assert (page.run(FOCUSED), page.count) == ("is negated", "9 documents · 22 events")


def test_page_down_skips_nothing(visit):
    page = visit([roads()] * 3)
    page.resize(1280, 500)
    page.click("#count")
    top, bottom = page.run("() => [scrollY, scrollY + innerHeight]")
    page.press("PageDown")
    page.wait_for(f"scrollY > {top} + 300 && window.last === (window.last = scrollY)")
    pinned = page.each("#top, main > :not(#side) *", "/sticky|fixed/.test(getComputedStyle(e).position) ? e.id : null")
    assert [name for name in pinned if name is not None] == ["top"]
    assert page.run("() => scrollY + document.getElementById('top').offsetHeight") <= bottom
