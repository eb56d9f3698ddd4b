"""JSON that is not a value a line, and the memory that large JSON takes."""

import gzip
import json
import tracemalloc

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from spacy_atomic_events.io.readers import Document, Reader, Source, json_values

ONE, TWO = "他去了北京。", "她买了书。"
OBJECTS = [{"text": ONE}, {"text": TWO}]


@pytest.mark.parametrize("name", ["a.json", "-"])
@pytest.mark.parametrize(
    "content",
    [
        json.dumps([ONE, TWO]),
        json.dumps([ONE, TWO], indent=1),
        "\ufeff" + json.dumps(OBJECTS) + "\n",
        "\n".join(json.dumps(member, indent=2) for member in OBJECTS),
        "\n".join(json.dumps([member]) for member in OBJECTS),
        "[" + ",\n".join(map(json.dumps, OBJECTS)) + "]",
        "[\n" + "".join(json.dumps(member) + ",\n" for member in OBJECTS) + "]",
        "".join(json.dumps(member) + ",\n" for member in OBJECTS),
    ],
    ids=range(8),
)
def test_layouts(texts, name, content):
    assert texts(name, content) == [ONE, TWO]


@pytest.mark.parametrize("cut, cause", [(1, "cut short"), (5, "not valid JSON")])
def test_a_cut_array_gives_the_members_before_the_cut(items, cut, cause):
    documents, [problem] = items("a.json", json.dumps(OBJECTS)[:-cut])
    assert documents[0].text == ONE and cause in problem.reason and not problem.expected


def test_a_cut_gzip_file_gives_the_members_before_the_cut(items):
    documents, [problem] = items(
        "a.json.gz", gzip.compress(json.dumps([f"第{i}个" for i in range(500)]).encode())[:-20]
    )
    assert len(documents) > 400 and "gzip" in problem.reason


def test_a_fault_far_into_one_line_is_placed(items):
    good = json.dumps(OBJECTS * 2000)[:-1]
    documents, [problem] = items("a.json", good + ', {"text": }]')
    assert len(documents) == 4000 and f"column {len(good) + 12}" in problem.reason


def test_an_endless_value_is_refused(items, monkeypatch):
    monkeypatch.setattr(json_values, "MAX_LINE", 1000)
    _, [problem] = items("a.json", json.dumps(["x" * 500_000]))
    assert "more than 1,000 characters" in problem.reason


def test_half_a_surrogate_pair_does_not_reach_meta(items):
    [document], _ = items("a.jsonl", r'{"text": "", "user": {"name": ["\u4ed6\ud83d"]}}')
    assert document.meta == {"user": {"name": ["他\ufffd"]}}


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=6,
)


@seed(0)
@settings(max_examples=60, deadline=None, database=None)
@given(st.lists(st.dictionaries(st.text(), VALUES, max_size=3) | st.text(), max_size=4), st.integers(1, 9))
def test_members_do_not_depend_on_where_blocks_end(members, size):
    source = json.dumps(members)
    blocks = (source[i : i + size] for i in range(0, len(source), size))
    assert [value for _, value in json_values.values_in_turn(blocks, "a")] == members


@pytest.mark.parametrize("opening, between, closing", [("[", ", ", "]"), ("", "\n", "")], ids=["array", "lines"])
def test_memory_is_flat(tmp_path, opening, between, closing):
    path = tmp_path / "a.json"
    path.write_text(opening + between.join([json.dumps({"text": ONE, "html": "x" * 100_000})] * 220) + closing)
    tracemalloc.start()
    count = sum(isinstance(item, Document) for item in Reader().read([Source(path)]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert count == 220 and peak < 3_000_000
