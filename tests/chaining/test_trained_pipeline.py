"""Our components beside spaCy's own `ner` and `parser`, trained briefly on UD, on spacy-pkuseg's words."""

import runpy
from pathlib import Path

import pytest
import spacy

from spacy_atomic_events.training.pkuseg import train_pkuseg

UD = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "ud_pipeline.py"))
THEIRS = ["parser", "ner", "entity_ruler"]
OURS = ["event_clause_splitter", "atomic_event_tagger"]
THEIR_ANNOTATION = ["ORTH", "TAG", "POS", "HEAD", "DEP", "ENT_IOB", "ENT_TYPE", "SENT_START"]
OWN_TEXTS = ["2021年5月3日，两名工程师在上海修好了机器。 他们昨天  回到北京。", "", " ", "好", "Hello world 😀"]


@pytest.fixture(scope="module")
def folder(corpora, tmp_path_factory):
    """Someone else's saved pipeline."""
    folder = tmp_path_factory.mktemp("ud")
    ud = UD["train"](corpora, parser_epochs=3, ner_epochs=2, ner_sentences=800)
    words = [[token.text for token in doc] for doc in UD["trees"](ud.vocab, corpora, "dev")]
    train_pkuseg(words, folder / "pkuseg", iterations=2)
    nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"segmenter": "pkuseg"}}})
    nlp.tokenizer.initialize(pkuseg_model=str(folder / "pkuseg"))
    nlp.add_pipe("atomic_pos_tagger")
    for name in THEIRS:
        nlp.add_pipe(name, source=ud)
    nlp.to_disk(folder / "pipeline")
    return folder / "pipeline"


@pytest.fixture(scope="module")
def texts(corpora):
    sentences = [doc.text for doc in UD["trees"](spacy.blank("zh").vocab, corpora, "test")[:120]]
    return OWN_TEXTS + ["".join(sentences[i : i + 2]) for i in range(0, len(sentences), 2)]


@pytest.fixture(scope="module", params=["default", "paper"])
def runs(request, folder, texts):
    """The same texts without our components, with them last, and with them before the parser and the entities."""
    nlp = spacy.load(folder)
    docs = {"without": list(nlp.pipe(texts))}
    for order, place in (("last", {"last": True}), ("first", {"before": "parser"})):
        for name in OURS:
            nlp.add_pipe(name, config={"weights": request.param}, **place)
        docs[order] = list(nlp.pipe(texts))
        for name in OURS:
            nlp.remove_pipe(name)
    return docs


def arguments(docs):
    return [argument for doc in docs for event in doc._.event_graph.events for argument in event.arguments]


@pytest.mark.parametrize("order", ["first", "last"])
def test_their_annotation_is_undisturbed(runs, order):
    # The ruler's label and one of the ner's: which ones so short a training learns varies by machine.
    assert {"DATE"} < {entity.label_ for doc in runs["without"] for entity in doc.ents}
    for alone, chained in zip(runs["without"], runs[order], strict=True):
        assert chained.to_array(THEIR_ANNOTATION).tolist() == alone.to_array(THEIR_ANNOTATION).tolist()


@pytest.mark.parametrize("order", ["first", "last"])
def test_arguments_list_the_entities_inside_them(runs, order):
    found = arguments(runs[order])
    assert sum(bool(argument.entities) for argument in found) > 10
    for argument in found:
        assert list(argument.entities) == list(argument.span.ents)


@pytest.mark.parametrize("order", ["first", "last"])
def test_heads_follow_the_parse(runs, order):
    governed = 0
    for argument in arguments(runs[order]):
        span = argument.span
        assert span.start <= argument.head.i < span.end
        tops = [token for token in span if token.head == token or not span.start <= token.head.i < span.end]
        if len(span) > 1 and len(tops) == 1 and tops[0].pos_ in ("NOUN", "PROPN") and tops[0].dep_ in ("nsubj", "obj"):
            assert argument.head == tops[0]
            governed += 1
    assert governed > 5


def test_last_in_the_pipeline_no_phrase_cuts_an_entity_or_a_sentence(runs):
    for doc in runs["last"]:
        for span in doc.spans["atomic_roles"]:
            assert not any(entity.start < edge < entity.end for entity in doc.ents for edge in (span.start, span.end))
            assert not any(token.is_sent_start for token in span[1:])


def test_a_date_is_one_time(runs):
    doc = runs["last"][0]
    times = [argument for argument in arguments([doc]) if argument.role == "T"]
    assert any(entity.label_ == "DATE" for argument in times for entity in argument.entities)


def test_the_pos_tagger_keeps_a_parse_and_its_sentences(folder, texts):
    nlp = spacy.load(folder)
    columns = ["HEAD", "DEP", "SENT_START", "ENT_IOB", "ENT_TYPE"]
    for doc in nlp.pipe(texts, disable=["atomic_pos_tagger"]):
        before = doc.to_array(columns).tolist()
        assert nlp.get_pipe("atomic_pos_tagger")(doc).to_array(columns).tolist() == before
