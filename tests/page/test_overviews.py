"""Names, the summary, the timeline, deals and the saved CSV."""

import csv
import io
from collections import Counter

from spacy_atomic_events.counts.sayings import sayings
from spacy_atomic_events.views.markup import visible

from .records import ATTACK, days, hostile, make_record, news


def saved(page):
    content = page.download("#save")
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def test_choosing_a_name_shows_its_events(page):
    assert page.texts("#names .bar") == ["陈明 3", "特朗普 2", "远山科技 2"]
    page.press_button("name 陈明")
    assert page.texts(".predicate b") == ["创办", "卖掉", "移居"]
    page.press_button("name 远山科技")
    assert (page.texts(".predicate b"), page.texts(".text mark")) == (["创办", "收购"], ["远山科技"] * 2)
    page.press_button("name 远山科技")
    page.press_button("is negated")
    assert page.texts("#names .bar") == ["特朗普 1"]


def test_a_long_list_of_names_grows_on_request(visit):
    page = visit([make_record(f"甲{i}来了。", [f"来|A=甲{i}"], {f"甲{i}": {"names": [f"甲{i}"]}}) for i in range(12)])
    assert len(page.texts("#names .bar")) == 8
    page.press_button("more names")
    assert len(page.texts("#names .bar")) == 12


def test_the_summary_counts_documents_and_a_row_shows_its_events(visit):
    twice = make_record("味道不错。味道不错。", ["{不错}。味|A={味道}不错。味", "。味道{不错}|A=。{味道}"])
    records = [make_record("服务员迟到了。", ["迟到|A=服务员"]), twice, make_record("味道不错。", ["不错|A=味道"])]
    expected = Counter(label for record in records for label in {label for _, label in sayings(record)}).most_common()
    page = visit(records)
    assert page.texts("#sayings .bar") == [f"{label} {count}" for label, count in expected]
    assert page.each("#sayings .bar", "+e.style.getPropertyValue('--share')") == [1, 0.5]
    page.click("#sayings .bar")
    assert page.count == "2 of 3 documents · 3 of 4 events"


def test_the_timeline_zooms_in_on_a_period(visit):
    dates = [f"2024-{month:02}-{day:02}" for month in (2, 3, 7) for day in range(1, 8)] + ["1999-12-31"]
    times = [days(date) for date in dates] + [days("2024-01-01", "2024-12-31"), {"time": {"duration": "P3D"}}]
    page = visit([make_record("他那时来了。", ["来|A=他|T=那时"], {"那时": time}) for time in times])
    assert page.texts("#periods .bar") == ["1999-12 1", "2024-02 7", "2024-03 7", "2024-07 7"]
    assert page.texts("#periods .note") == ["1 event without a date · 1 event over longer periods"]
    page.press_button("period 2024-02")
    assert page.each("#range input", "e.value") == ["2024-02-01", "2024-02-29"]
    assert page.shown == list(range(1, 8))
    page.press_button("period 2024-02-03")
    assert page.shown == [3]
    page.press_button("period 2024-02-03")
    page.enter("#search", "for 3 days")
    assert page.shown == [24]


def test_events_by_date_within_a_range(page):
    page.press_button("tab dates")
    dates = ["2005", "2012-03", "2024-12-03 06:00 – 12:00", "2024-12-17", "2024-12-19"]
    assert page.texts("td:first-child") == dates
    page.enter("#from", "2012-03-01")
    page.enter("#to", "2024-12-03")
    assert page.texts("td:first-child") == dates[1:3]
    page.click("td a")
    page.wait_for("document.querySelector('article')")
    assert page.texts(".predicate b") == ["卖掉", "表示"]


def test_deals(page):
    page.press_button("tab deals")
    assert page.texts("th") == ["buyer", "acquired", "share", "amount", "Date", "Whether", "Document"]
    planned = ["远山科技", "星河软件", "60%", "3.5亿元", "2024-12-19", "left openfuture", "#2"]
    denied = ["蓝海集团", "白鹭传媒", "", "", "", "did not happen", "#2"]
    assert page.texts("td") == planned + denied
    page.press_button("is not-happened")
    assert page.texts("td") == denied


def test_the_csv_has_the_events_in_view_on_every_page(visit):
    rows = saved(visit(news() * 30, "#q=远山科技"))
    assert [row["predicate"] for row in rows] == ["创办", "收购"] * 30
    assert {key: value for key, value in rows[1].items() if value} == {
        "document": "2",
        "agent": "远山科技",
        "predicate": "收购",
        "patient": "星河软件60%的股权",
        "time": "明天",
        "amount": "3.5亿元",
        "source": "知情人士",
        "modality": "future",
        "whether": "left open",
        "first day": "2024-12-19",
        "last day": "2024-12-19",
        "names": "远山科技",
        "confidence": "0.9",
        "slots": "buyer:远山科技 | amount:3.5亿元 | acquired:星河软件 | share:60%",
        "sentence": "知情人士称，远山科技明天将以3.5亿元收购星河软件60%的股权。",
    }
    assert rows[0]["meta:title"] == "创业者小传"


def test_text_stays_text_in_the_page_and_the_csv(visit):
    page, attack = visit([hostile(), hostile()]), visible(ATTACK)
    assert page.texts(".text") == [visible(hostile()["text"])] * 2
    assert page.texts(".meta dt")[0] == page.texts(".meta dd")[0] == page.texts("#names .label")[0] == attack
    page.click(".predicate")
    page.click("#names .bar")
    page.enter("#search", "agent:</script><!--")
    assert page.shown == [1, 2]
    page.press_button("tab deals")
    assert page.texts("td")[0] == attack
    assert page.run("() => [document.title, document.scripts.length]") == ["Atomic events", 2]
    row, _ = saved(page)
    assert (row["agent"], row[f"meta:{attack}"]) == (attack, attack)
    assert (row["patient"], row["meta:@sum"], row["meta:code"]) == ("'=1+1", "' -2+3", "'000001")
