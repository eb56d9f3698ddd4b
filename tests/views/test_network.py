import io
import json
import subprocess
import sys

import networkx
import pytest

from spacy_atomic_events.io import graphml
from spacy_atomic_events.views.markup import visible
from spacy_atomic_events.views.network import ATTRIBUTES, document_attributes, to_networkx


def through_graphml(*records):
    body = "".join(graphml.render(record, number) for number, record in enumerate(records, 1))
    data = (graphml.HEADER + body + graphml.FOOTER).encode()
    return networkx.read_graphml(io.BytesIO(data), force_multigraph=True)


def labelled_edges(graph):
    label = dict(graph.nodes(data="label"))
    return sorted((label[source], kind, label[target]) for source, target, kind in graph.edges(data="label"))


def test_edges_run_from_events_to_arguments_and_linked_events(pivot):
    assert labelled_edges(to_networkx(pivot)) == [
        ("not:future:耽误", "A", "厂长"),
        ("not:future:耽误", "P", "生产"),
        ("检修", "A", "王工"),
        ("检修", "P", "锅炉"),
        ("派", "A", "厂长"),
        ("派", "P", "王工"),
        ("派", "T", "昨天"),
        ("派", "content", "检修"),
    ]


def test_a_shared_phrase_is_one_node_and_only_its_edge_is_inferred(pivot):
    graph = to_networkx(pivot)
    assert list(graph.in_edges("p0-2", data="inferred")) == [("e0", "p0-2", False), ("e2", "p0-2", True)]


def test_an_event_node_says_whether_it_happened(pivot):
    node = to_networkx(pivot).nodes["e2"]
    assert (node["text"], node["negated"], node["modality"]) == ("耽误", True, "future")


def test_a_phrase_keeps_two_roles_in_one_event(record):
    graph = to_networkx(record("{A 他}{Pred 自责}", ["1 A0 P0"]))
    assert labelled_edges(graph) == [("自责", "A", "他"), ("自责", "P", "他")]


def test_networkx_can_save_the_graph(report, tmp_path):
    networkx.write_graphml(to_networkx(report), tmp_path / "graph.graphml")
    assert labelled_edges(networkx.read_graphml(tmp_path / "graph.graphml")) == labelled_edges(to_networkx(report))


def test_missing_networkx_names_the_fix(short, monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match="pip install networkx"):
        to_networkx(short)


def test_views_import_neither_networkx_nor_spacy():
    modules = ("io.graphml", "io.html", "views.svg", "views.triples", "views.colors")
    code = "".join(f"import spacy_atomic_events.{module}\n" for module in modules)
    code += "import sys; print({'networkx', 'spacy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_graphml_holds_each_documents_graph_with_its_types(report, tangled):
    whole = through_graphml(report, tangled)
    for number, record in enumerate((report, tangled), 1):
        expected = networkx.relabel_nodes(to_networkx(record), f"d{number}.{{}}".format)
        networkx.set_node_attributes(expected, number, "document")
        found = whole.subgraph(expected)
        assert dict(found.nodes(data=True)) == dict(expected.nodes(data=True))
        assert all(found[source][target] == expected[source][target] for source, target in expected.edges())
        assert set(whole[f"d{number}"]) == {f"d{number}.e{i}" for i in range(len(record["events"]))}
    assert networkx.number_weakly_connected_components(whole) == 2


def test_graphml_keeps_a_document_with_no_event(record):
    node = through_graphml(record("标题\r\n\t正文", meta={"年份": 2026})).nodes["d1"]
    assert (node["text"], json.loads(node["meta"])) == ("标题\r\n\t正文", {"年份": 2026})


def test_graphml_of_no_documents_is_valid_and_has_a_version():
    graph = through_graphml()
    assert (len(graph), graph.graph["version"]) == (0, 1)


def test_markup_and_control_characters_stay_text_in_graphml(hostile):
    graph = through_graphml(hostile)
    text = graph.nodes["d1"]["text"]
    assert text == visible(hostile["text"])
    assert "</script>]]>&amp;␀␛\ufffd=1+1" in text
    for _, node in graph.subgraph(set(graph) - {"d1"}).nodes(data=True):
        assert text[node["start"] : node["end"]] == node["text"]


def test_every_field_reaches_the_graph(full):
    graph = to_networkx(full)
    assert {
        ("借", "circumstance:cause", "欠款"),
        ("借", "inherited:T", "昨天"),
        ("昨天被捕的商人王明", "embeds", "被捕"),
        ("被捕", "P", "商人王明"),
        ("收购", "source", "他"),
        ("他", "refers_to", "商人王明"),
    } <= set(labelled_edges(graph))
    assert labelled_edges(graph).count(("他", "name", "王明")) == 1
    assert [graph.nodes[f"e{i}"].get("happened") for i in range(5)] == [True, True, False, True, None]
    assert (graph.nodes["e3"]["key"], graph.nodes["e3"]["degree"]) == ("大", "很")
    assert graph.nodes["m0"]["kind"] == "embedded_event"
    assert graph["m0"]["p0-2"][0].items() >= {"time_from": "2025-01-07", "time_to": "2025-01-07"}.items()
    assert [graph.nodes[target]["text"] for _, target, kind in graph.edges(data="kind") if kind] == ["银行"]
    assert json.loads(graph.graph["frames"]) == full["frames"]


def test_every_attribute_is_declared_with_its_type(full):
    graph = to_networkx(full)
    found = {"node": [*graph.nodes.values(), document_attributes(full)], "edge": graph.edges.values()}
    assert {
        scope: {k: type(v) for item in items for k, v in item.items()} for scope, items in found.items()
    } == ATTRIBUTES


def test_the_graphs_of_two_documents_meet_only_at_names(full):
    first, second = to_networkx(full, "a."), to_networkx(full, "b.")
    assert set(first) & set(second) == {"name:王明", "name:海岳科技"}
    assert networkx.compose(first, second).in_degree("name:王明") == 2 * first.in_degree("name:王明") == 6
