"""Run the examples of docs/output.md as they are written."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from spacy_atomic_events.answers.happened import add_happened
from spacy_atomic_events.labels import LINK_TYPES, MODALITIES
from spacy_atomic_events.record.schema import json_schema
from spacy_atomic_events.views.colors import ROLE_COLORS

PAGE = (Path(__file__).parents[2] / "docs" / "output.md").read_text(encoding="utf-8")
MANUAL, QUERIES = PAGE.split("## Queries with pandas")


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def run(text):
    names = {}
    exec("\n".join(blocks(text, "python")), names)
    return names


def keys(value):
    if isinstance(value, dict):
        return set(value) | keys(list(value.values()))
    return set().union(*map(keys, value)) if isinstance(value, list) else set()


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def query(*records):
    for record in records:
        add_happened(record)
    lines = "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)
    Path("events.jsonl").write_text(lines, encoding="utf-8")
    return run(QUERIES)


def test_the_queries_answer_their_questions(record, report, long):
    denial = record(
        "{A 公司}没有{Pred 出售}{P 专利}，也不会{Pred 收购}{P 对手}。", ["1 A0 P2 not", "3 A0 P4 not future"]
    )
    names = query(report, record("标题"), long, denial)
    assert len(names["events"]) == 18
    assert names["sales"].to_numpy().tolist() == [["公司", "两处厂房", "上月"]]
    assert names["deals"].to_numpy().tolist() == [["海岳科技", "蓝湾软件"]]
    assert names["busiest"].head(2).to_dict() == {"公司": 4, "市政府": 3}
    assert names["causes"][["A_cause", "predicate_cause", "A_effect", "predicate_effect"]].to_numpy().tolist() == [
        ["连日暴雨", "冲毁", "市政府", "派"]
    ]


def test_the_queries_work_with_no_links_times_or_places(short):
    names = query(short)
    assert names["events"][["A", "predicate", "P", "T", "L"]].to_numpy().tolist() == [["他", "去", "北京", "", ""]]
    assert names["causes"].empty and names["sales"].empty


def test_every_label_is_documented():
    assert [label for label in (*ROLE_COLORS, *MODALITIES, *LINK_TYPES) if f"| `{label}` |" not in PAGE] == []


def test_every_field_is_documented():
    schema = json_schema()
    fields = {field for shape in (schema, *schema["$defs"].values()) for field in shape["properties"]}
    assert [field for field in fields if f"`{field}`" not in PAGE] == []


def test_the_examples_run_on_the_bundled_model(capsys):
    names = run(MANUAL)
    record = names["record"]
    predicates = [event["predicate"]["text"] for event in record["events"]]
    assert predicates
    drawn = ElementTree.parse("graph.svg").iterfind(".//{*}g[@class='predicate']")
    assert [group.findtext("{*}text") for group in drawn] == predicates
    assert ROLE_COLORS["Pred"] in names["markup"]
    assert predicates[0] in capsys.readouterr().out

    (example,) = blocks(PAGE, "json")
    assert keys(json.loads(example)) <= keys(record)
    assert [key for key in keys(record) if f"`{key}`" not in PAGE] == []
