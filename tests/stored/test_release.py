"""What commit 922ebd7 saved opens, and gives what it gave then. Its names still work."""

import json
import runpy
import sys
from importlib.metadata import entry_points

import pytest
import spacy
from spacy.tokens import DocBin
from spacy.training import Example
from spacy.util import registry
from thinc.api import Adam

import spacy_atomic_events
from spacy_atomic_events import extract

REGISTERED = {
    "tokenizers": ["Segmenter"],
    "architectures": ["TextEncoder"],
    "misc": ["HybridHMM", "HierarchicalHMM"],
    "readers": ["RoleCorpus"],
    "scorers": ["event_scorer", "clause_scorer", "role_scorer"],
}
FACTORIES = ["atomic_event_tagger", "event_clause_splitter", "event_role_extractor", "atomic_pos_tagger"]


@pytest.fixture(scope="module")
def old(release):
    results = json.loads((release / "results.json").read_text("utf-8"))
    return results | {"texts": [record["text"] for record in results["records"]]}


def in_fields_of(old, new):
    """`new` without the fields that `old` lacks, other than those that the release wrote only sometimes."""
    if isinstance(old, dict):
        return {key: in_fields_of(old.get(key), new[key]) for key in new if key in (*old, "inferred", "slot")}
    if isinstance(old, list) and len(old) == len(new):
        return list(map(in_fields_of, old, new))
    return new


def assert_same_records(old, records):
    # Another platform's exponentials may round a confidence the other way.
    wanted = json.loads(json.dumps(old["records"]), parse_float=lambda own: pytest.approx(float(own), abs=0.0011))
    assert in_fields_of(old["records"], list(records)) == wanted


def assert_same_docs(old, docs):
    assert_same_records(old, [doc._.event_graph.to_dict() for doc in docs])
    for doc, tokens, spans, triples in zip(docs, old["tokens"], old["spans"], old["triples"], strict=True):
        assert [[token.text, token.tag_, token._.atomic_role] for token in doc] == tokens
        assert {key: [[own.start, own.end, own.label_] for own in doc.spans[key]] for key in spans} == spans
        assert list(map(list, doc._.event_graph.triples())) == triples


def test_the_old_results_show_the_old_rules(old):
    arguments = [own for record in old["records"] for event in record["events"] for own in event["arguments"]]
    assert any(own["role"] == "P" and own["start"] == 0 for own in arguments)  # a passive's subject
    assert any("inferred" in own for own in arguments) and any("slot" in own for own in arguments)
    assert {"condition", "contrast"} <= {link["type"] for record in old["records"] for link in record["links"]}


def test_spacy_loads_a_pipeline(release, old):
    assert_same_docs(old, list(spacy.load(release / "pipeline").pipe(old["texts"])))


def test_extract_takes_it_as_the_model(release, old):
    assert_same_records(old, extract(old["texts"], model=release / "pipeline"))


def test_extract_takes_its_slots(release, old):
    found = [record["slots"] for record in extract(old["texts"], slots=release / "pipeline")]
    assert in_fields_of(old["slots"], found) == old["slots"]


def test_it_is_the_same_when_saved_again(release, old, tmp_path):
    spacy.load(release / "pipeline").to_disk(tmp_path)
    assert_same_records(old, extract(old["texts"], model=tmp_path))


def test_a_doc_bin_opens(release, old):
    assert_same_docs(old, list(DocBin().from_disk(release / "docs.spacy").get_docs(spacy.blank("zh").vocab)))


def test_it_can_be_fine_tuned_on_its_own_docs(release, old, tmp_path):
    nlp = spacy.load(release / "pipeline")
    docs = DocBin().from_disk(release / "docs.spacy").get_docs(nlp.vocab)
    examples, optimizer = [Example(nlp.make_doc(doc.text), doc) for doc in docs], Adam(0.001)
    before, after = (nlp.update(examples, sgd=optimizer)["atomic_event_tagger"] for _ in range(2))
    assert 0 < after < before
    nlp.to_disk(tmp_path)
    tuned = list(extract(old["texts"], model=tmp_path))
    assert in_fields_of(old["records"], tuned) != old["records"]
    assert in_fields_of(old["records"][0]["spans"], tuned[0]["spans"]) == old["records"][0]["spans"]


def test_public_and_registered_names():
    for name in ("Argument", "AtomicEventsError", "Event", "EventGraph", "Link", "Triple", "extract", "load"):
        assert callable(getattr(spacy_atomic_events, name))
    nlp = spacy.blank("zh")
    for name in FACTORIES:
        assert callable(nlp.add_pipe(name))
    for kind, names in REGISTERED.items():
        for name in names:
            assert callable(registry.get(kind, f"spacy_atomic_events.{name}.v1"))


@pytest.mark.parametrize(
    ("group", "name"),
    [
        ("console_scripts", "atomic-events"),
        ("spacy_tokenizers", "spacy_atomic_events.Segmenter.v1"),
        ("spacy_displacy_colors", "atomic_roles"),
        *(("spacy_factories", name) for name in FACTORIES),
    ],
)
def test_entry_points(group, name):
    assert entry_points(group=group)[name].load()


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
@pytest.mark.parametrize("module", ["", ".training", ".training.distillation", ".training.fewfc"])
def test_modules_that_run(module, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["program", "--help"])
    with pytest.raises(SystemExit) as stop:
        runpy.run_module(f"spacy_atomic_events{module}", run_name="__main__")
    assert not stop.value.code
    assert "usage:" in capsys.readouterr().out


def test_spark():
    pytest.importorskip("pyspark")
    from spacy_atomic_events.spark import with_events

    assert callable(with_events)
