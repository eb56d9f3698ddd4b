"""The search box and the filters."""

EVERY = list(range(1, 10))


def test_searches(page):
    for query, expected in {
        "特朗普": [4, 5],
        "特朗普 会议": [4],
        '"特朗普"': [4, 5],
        "“特朗普 没有”": [4],
        '"特朗普 会议"': [],
        "Time": [6],
        "ｔｉｍｅ杂志": [6],
        "A 股": [6],
        "A股": [6],
        "location": [],
        "6月份": [5],
        '"3.5 亿元"': [2],
        "𠮷田😀": [5],
        "10:30": [6],
        "创业者小传": [1],
        "2024-12-18 工厂": [1],
        "2024-12-19": [2],
        str(2**70): [6],
        "股票": [8],
        "agent:特朗普": [4],
        "P：特朗普": [5],
        '受事:"A 股"': [6],
        "agent:陈明 predicate:卖掉": [1],
        "agent:知情人士 predicate:收购": [],
        "location:": [1, 9],
        "party:银行": [3],
        "patient:银行": [3],
        "is:negated": [4, 9],
        "is:future buyer:远山": [2],
        "buyer:白鹭": [],
        ".*(\\": [],
        '""': EVERY,
        "": EVERY,
    }.items():
        page.enter("#search", query)
        assert page.shown == expected, query


def test_what_finds_nothing_is_named(page):
    for query, notice in {
        "is:negatd": "“is:negatd” is not a filter. These are: is:happened,",
        "特朗普 agnet:特朗普": "“agnet:特朗普” is not a filter. These are: predicate:, agent:,",
        "特朗普 拜登": "“拜登” is in no document.",
        "特朗普 蛋糕": "Nothing matches.",
    }.items():
        page.enter("#search", query)
        assert [text[: len(notice)] for text in page.texts(".notice")] == [notice]
    page.enter("#search", "10:30")
    assert page.texts(".notice") == []


def test_a_switch_works_beside_typed_words_and_switches_off(page):
    page.press_button("is negated")
    page.click("#search")
    page.type("特朗普")
    assert (page.count, page.texts("#filters [aria-pressed=true]")) == (
        "1 of 9 documents · 1 of 22 events",
        ["negated"],
    )
    page.press_button("is negated")
    assert (page.shown, page.texts("#filters [aria-pressed=true]")) == ([4, 5], [])


def test_switches_of_one_group_add_up_and_other_groups_narrow(page):
    page.press_button("is future")
    assert page.texts(".predicate b") == ["收购", "调集"]
    page.press_button("is conditional")
    assert page.texts(".predicate b") == ["收购", "调集", "好转"]
    page.press_button("has amount")
    assert page.texts(".predicate b") == ["收购"]
    page.press_button("clear")
    page.press_button("is not-happened")
    assert page.texts(".predicate b") == ["收购", "出席"]
    page.click(".chosen")
    page.press_button("is embedded")
    assert page.texts(".predicate b") == ["被捕"]


def test_the_confidence_slider(page):
    for percent, kept in [(55, 22), (60, 21), (90, 21), (95, 0)]:
        page.enter("#confidence", percent)
        assert page.count.endswith(f" {kept} of 22 events")


def test_hits_are_marked_and_counted_and_the_rest_can_be_shown(page):
    page.enter("#search", "6月份")
    assert page.texts(".text mark") == page.texts(".phrase mark") == ["6 月份"]
    page.enter("#search", "工厂 小传")
    assert (page.texts("mark"), page.texts("article header .note")) == (["小传", "工厂", "工厂"], ["1 of 3 events"])
    assert page.texts(".opener") == ["Show all: 2 more sentences, 2 more events"]
    page.click(".opener")
    assert page.texts(".predicate b") == ["创办", "卖掉", "移居"]
    assert page.texts(".match ~ .predicate b") == ["卖掉"]
    page.click(".opener")
    assert page.texts(".predicate b") == ["卖掉"]


def test_an_unfinished_spelling_is_not_searched_for(page):
    compose = """([value, event]) => Object.assign(document.getElementById("search"), {value})
      .dispatchEvent(new InputEvent(event, {isComposing: event === "input"}))"""
    page.run(compose, ["dan'gao", "input"])
    assert page.shown == EVERY
    page.run(compose, ["蛋糕", "compositionend"])
    assert page.shown == [7]
