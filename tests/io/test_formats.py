"""The writers, on records made by hand."""

import csv
import io
import json
import re
import sys
from functools import partial
from xml.etree import ElementTree

import pytest

from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.io import jsonl, summary, text
from spacy_atomic_events.io.formats import FORMATS, Writer
from spacy_atomic_events.io.printable import width


def make_record(agent="小王", before="", after="", meta=None):
    sentence = f"{agent}没去北京，想买书。"
    whole = before + sentence + after

    def phrase(words):
        start = whole.index(words, len(before))
        return {"start": start, "end": start + len(words), "text": words}

    def argument(role, words, **extra):
        return {"role": role, **phrase(words), "confidence": 0.9, "head": phrase(words), **extra}

    def event(predicate, negated, modality, *arguments):
        return {
            "predicate": phrase(predicate),
            "negated": negated,
            "modality": modality,
            "confidence": 0.875,
            "arguments": list(arguments),
        }

    spans = [("A", agent), ("Pred", "去"), ("P", "北京"), ("Pred", "买"), ("P", "书")]
    return {
        "version": 1,
        "text": whole,
        "spans": [{"role": role, **phrase(words)} for role, words in spans],
        "clauses": [{"start": 0, "end": len(whole)}],
        "events": [
            event("去", True, "asserted", argument("A", agent), argument("P", "北京")),
            event("买", False, "intended", argument("A", agent, inferred=True, slot="buyer"), argument("P", "书")),
        ],
        "links": [{"type": "contrast", "source": 0, "target": 1}],
        "meta": meta or {},
    }


@pytest.fixture
def deal():
    """A record with every field."""
    whole = "据记者说，蓝海集团很大。它昨天因扩张以3亿元向王五收 购亏损的星河科技。价格为9元。"

    def phrase(words, **extra):
        start = whole.index(words)
        return {"start": start, "end": start + len(words), "text": words, **extra}

    def argument(role, words, head=None, **extra):
        return {"role": role, **phrase(words), "confidence": 0.9, "head": phrase(head or words), **extra}

    def event(predicate, key, *arguments, **extra):
        fixed = {"negated": False, "modality": "asserted", "confidence": 0.5, "circumstances": [], "happened": True}
        return {"predicate": phrase(predicate), **fixed, "arguments": list(arguments), "key": key, **extra}

    yesterday = argument("T", "昨天", time={"from": "2025-01-07", "to": "2025-01-07"})
    buying = event(
        "收 购",
        "收购",
        argument("A", "它", names=["蓝海集团"], refers_to=phrase("蓝海集团"), slot="buyer"),
        argument("P", "王五", kind="party", names=["王五"]),
        argument("P", "亏损的星河科技", "科技", names=["星河科技"]),
        circumstances=[phrase("扩张", type="cause", confidence=0.9)],
        happened=None,
        source=argument("A", "记者"),
        inherited=[yesterday],
    )
    slots = [phrase("它", role="buyer"), phrase("3亿元", role="amount"), phrase("星河科技", role="acquired")]
    loose = phrase("9元", role="amount")
    return {
        "version": 1,
        "text": whole,
        "spans": [],
        "clauses": [],
        "sentences": [{"start": 0, "end": 12}, {"start": 12, "end": 36}, {"start": 36, "end": len(whole)}],
        "events": [event("大", "巨大", argument("A", "蓝海集团", names=["蓝海集团"]), degree=phrase("很")), buying],
        "embedded_events": [event("亏损", "亏损", argument("A", "星河科技"))],
        "links": [],
        "slots": [*slots, loose],
        "frames": [{"event": 1, "slots": slots}, {"event": None, "slots": [loose]}],
        "meta": {"id": 2**70},
    }


class Terminal(io.BytesIO):
    def isatty(self):
        return True


def write(name, *records, into=io.BytesIO, **options):
    """The output, which must be the same whether the records are rendered here or by workers."""
    writer, direct, joined = Writer(name, options), into(), into()
    writer.write(records, direct)
    writer.join([writer.render(record, number) for number, record in enumerate(records, 1)], joined)
    assert direct.getvalue() == joined.getvalue()
    return direct.getvalue()


def to_rows(*records, name="csv", **options):
    data = write(name, *records, **options)
    assert data.startswith(b"\xef\xbb\xbf")
    lines = io.StringIO(data.decode("utf-8-sig"), newline="")
    return list(csv.DictReader(lines, delimiter="\t" if name == "tsv" else ","))


def filled(row):
    return {column: cell for column, cell in row.items() if cell and column not in ("meta", "version", "document")}


def test_text():
    assert text.render(make_record(before="标题\n\n", meta={"id": 3}), 1) == (
        '# {"id":3}\n'
        "标题\n"
        "[小王 A]没[去 Pred][北京 P]，想[买 Pred][书 P]。\n"
        "  1. 去 (negated, 0.88)  A: 小王  P: 北京  contrast → 2\n"
        "  2. 买 (intended, 0.88)  A: 小王 (buyer, inferred)  P: 书\n\n"
    )


def test_text_cannot_control_the_terminal():
    shown = text.render(make_record("\x1b[2J小\x9b王\x07", meta={"a": "\x9b"}), 1)
    assert all(line.isprintable() for line in shown.split("\n"))


@pytest.mark.parametrize("meta", [{"note": '引"号\n\0'}, {"id": 2**70}, {"cut": "好\ud83d"}])
def test_jsonl_is_one_line_that_reads_back(meta):
    record = make_record(meta=meta)
    line = jsonl.render(record, 1)
    assert json.loads(line.encode()) == record
    assert line.count("\n") == 1 and "北京" in line


def test_csv_has_a_row_for_each_event():
    first, second = to_rows(make_record(before="下雨了！", after="天晴了。", meta={"id": "007"}))
    assert list(first.items())[:18] == list({
        "document": "1", "event": "1", "agents": "小王", "predicate": "去", "patients": "北京", "times": "",
        "locations": "", "negated": "true", "modality": "asserted", "confidence": "0.875", "inferred": "",
        "links": "contrast:2", "slots": "", "sentence": "小王没去北京，想买书。", "start": "7", "end": "8",
        "meta": '{"id":"007"}', "version": "1",
    }.items())  # fmt: skip
    assert (second["negated"], second["inferred"], second["slots"]) == ("false", "小王", "buyer:小王")


@pytest.mark.parametrize("agent", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1+1", "\r\0 =1+1", "＝1+1", "\u200b=1+1"])
def test_csv_cells_are_never_formulas(agent):
    _, row = to_rows(make_record(agent))
    assert [row[column][0] for column in ("agents", "inferred", "sentence")] == ["'"] * 3
    assert agent[-2:] in row["agents"]


def test_csv_keeps_markup_and_drops_control_characters():
    row, _ = to_rows(make_record('<script>"a",]]>\0b\r\nc'))
    assert row["agents"] == '<script>"a",]]> b  c'


def test_csv_cells_fit_excel():
    row, _ = to_rows(make_record(before="啊" * 50_000, meta={"note": "😀" * 20_000}))
    assert len(row["sentence"]) < 500 and row["sentence"].endswith("想买书。")
    assert len(row["meta"].encode("utf-16-le")) <= 2 * 32_767 and row["meta"].endswith("😀…")


def test_text_shows_every_field(deal):
    assert text.render(deal, 1).splitlines()[2:-1] == [
        "  1. 大 (key 巨大, 0.50)  A: 蓝海集团  degree: 很",
        "  2. 收购 (left open, 0.50)  A: 它 (buyer, = 蓝海集团)  P: 王五 (party)  P: 亏损的星河科技 (= 星河科技)"
        "  T: 昨天 (inherited, 2025-01-07)  cause: 扩张  source: 记者",
        "  embedded: 亏损 (0.50)  A: 星河科技",
        "  buyer: 它  amount: 3亿元  acquired: 星河科技  (event 2)",
        "  amount: 9元",
    ]


@pytest.mark.parametrize("name", ["csv", "tsv"])
def test_tables_have_every_field_and_every_slot(deal, name):
    big, buying, loose = to_rows(deal, name=name)
    assert (big["degree"], big["key"], big["happened"]) == ("很", "巨大", "true")
    assert filled(buying) == {
        "event": "2", "agents": "它", "predicate": "收购", "patients": "王五 | 亏损的星河科技", "negated": "false",
        "modality": "asserted", "confidence": "0.5", "slots": "buyer:它 | amount:3亿元 | acquired:星河科技",
        "sentence": "它昨天因扩张以3亿元向王五收 购亏损的星河科技。", "start": "25", "end": "28", "party": "王五",
        "circumstances": "cause:扩张", "embedded": "false", "date_from": "2025-01-07", "date_to": "2025-01-07",
        "agent_names": "蓝海集团", "patient_names": "王五 | 星河科技", "refers_to": "它:蓝海集团", "source": "记者",
        "inherited": "T:昨天", "key": "收购", "agent_heads": "它", "patient_heads": "王五 | 科技",
    }  # fmt: skip
    assert filled(loose) == {"slots": "amount:9元", "sentence": "价格为9元。", "start": "39", "end": "41"}
    inner = to_rows(deal, name=name, embedded=True)[2]
    assert (inner["event"], inner["predicate"], inner["embedded"]) == ("3", "亏损", "true")


def test_frames_have_a_row_a_deal(deal):
    buying, loose = to_rows(deal, name="frames")
    assert filled(buying) == {
        "event": "2", "predicate": "收购", "buyer": "它", "buyer_names": "蓝海集团", "acquired": "星河科技",
        "acquired_names": "星河科技", "amount": "3亿元", "date_from": "2025-01-07", "date_to": "2025-01-07",
        "negated": "false", "modality": "asserted", "source": "记者", "start": "25", "end": "28",
        "sentence": "它昨天因扩张以3亿元向王五收 购亏损的星河科技。",
    }  # fmt: skip
    assert (loose["amount"], loose["event"], loose["meta"]) == ("9元", "", jsonl.to_json(deal["meta"]))


def test_frames_have_columns_for_a_users_own_slots(deal):
    deal["slots"][0]["role"], deal["slots"][1]["role"] = "=winner", "event"
    row, _ = to_rows(deal, name="frames")
    assert (row["'=winner"], row["slot_event"], row["event"]) == ("它", "3亿元", "2")


def test_a_timeline_is_in_order_and_leads_back(deal):
    earlier = json.loads(json.dumps(deal).replace("2025-01-07", "1999-01-01"))
    rows = to_rows(deal, make_record(), earlier, name="timeline")
    assert [(row["from"], row["document"], row["event"]) for row in rows] == [
        ("1999-01-01", "3", "2"),
        ("2025-01-07", "1", "2"),
    ]
    assert (rows[0]["agents"], rows[0]["predicate"]) == ("蓝海集团", "收购") and "amount:3亿元" in rows[0]["slots"]
    event, source = write("timeline", deal, into=Terminal).decode().splitlines()
    assert event.startswith("2025-01-07  蓝海集团  收购 (left open)  星河科技") and source.endswith("(document 1)")


@pytest.mark.parametrize("name", ["csv", "tsv", "timeline", "frames", "summary"])
def test_no_table_has_a_formula(deal, name):
    hostile = json.loads(re.sub("蓝海|它|记者|据|很|收 ?购|王五|价格", lambda m: "=" * len(m[0]), jsonl.to_json(deal)))
    hostile["meta"] = {"shop": "@x"}
    cells = [cell for row in to_rows(hostile, hostile, name=name, by="shop") for cell in row.values()]
    assert any(cell.startswith("'=") for cell in cells) and not any(cell.startswith(("=", "@")) for cell in cells)


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_takes_no_records_and_those_of_the_first_release(name):
    if name == "parquet":
        pytest.importorskip("pyarrow")
    assert len(write(name, make_record())) >= len(write(name))


def test_parquet_holds_the_whole_record(deal):
    parquet = pytest.importorskip("pyarrow.parquet")

    def without_nulls(value):
        if isinstance(value, dict):
            return {key: without_nulls(part) for key, part in value.items() if part is not None}
        return list(map(without_nulls, value)) if isinstance(value, list) else value

    records = [deal, make_record()]
    rows = parquet.read_table(io.BytesIO(write("parquet", *records))).to_pylist()
    assert without_nulls([row | {"meta": json.loads(row["meta"])} for row in rows]) == without_nulls(records)


def test_parquet_names_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(AtomicEventsError, match="pip install pyarrow"):
        Writer("parquet", {}).check(to_terminal=False)


def test_graphml_joins_documents_at_their_names_and_gives_neo4j_its_types(deal):
    networkx = pytest.importorskip("networkx")
    deal["events"][0]["arguments"][0]["names"].append('"/><node id="name.\n</node>\n')
    data = write("graphml", deal, deal)
    root = ElementTree.fromstring(data)
    ids = [node.get("id") for node in root.iterfind(".//{*}node")]
    assert len(ids) == len(set(ids))
    assert all(edge.find("{*}data[@key='label']").text for edge in root.iterfind(".//{*}edge"))

    graph = networkx.read_graphml(io.BytesIO(data), force_multigraph=True)
    [name] = [node for node, values in graph.nodes.items() if values == {"kind": "name", "label": "蓝海集团"}]
    assert {graph.nodes[phrase]["document"] for phrase in graph.predecessors(name)} == {1, 2}
    assert {"A", "inherited:T", "circumstance:cause", "source"} <= {label for *_, label in graph.edges(data="label")}


@pytest.mark.parametrize("room", [30, 60, 120])
def test_a_summary_fits_a_terminal_and_its_bars_line_up(deal, monkeypatch, room):
    monkeypatch.setenv("COLUMNS", str(room))
    *lines, _, total = write("summary", deal, deal, make_record("iPhone\x1b"), into=Terminal).decode().splitlines()
    assert len({width(line.partition("#")[0]) for line in lines}) == 1 and width("a北e\u0301") == 4
    assert all(width(line) < room and line.isprintable() for line in lines)
    assert lines[0].count("#") > lines[-1].count("#") > 0 and "3 documents" in total


def test_a_summary_by_month_reads_the_date_field(deal):
    records = [deal | {"meta": {"写于": day}} for day in ("2024-03-05", "2024/4/1")]
    rows = to_rows(*records, name="summary", by="month", date_field="写于")
    assert {(row["group"], row["document"]) for row in rows} == {("2024-03", "1"), ("2024-04", "2")}


def test_a_summary_says_that_it_dropped_rows(deal, monkeypatch):
    monkeypatch.setattr(summary, "Summary", partial(summary.Summary, most_rows=2))
    records = [deal, make_record()]
    assert "dropped" in Writer("summary", {}).write(records, io.BytesIO())
    assert int(to_rows(*records, name="summary")[0]["undercount"]) > 0
