import subprocess
import sys

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc, Span
from spacy.training import Example

import spacy_atomic_events
from spacy_atomic_events import AtomicEventsError, bundled, extract
from spacy_atomic_events.encoder.heads import FIRST_HEADS
from spacy_atomic_events.encoder.network import build_text_encoder, freeze, start_afresh
from spacy_atomic_events.stored.weights import write_weights

WORDS = ["昨天", "工人", "在", "车间", "修理", "机器", "。"]
TAGS = ["NT", "NN", "P", "NN", "VV", "NN", "PU"]


def pipeline(factory="atomic_event_tagger", **config):
    nlp = spacy.blank("zh")
    nlp.add_pipe(factory, config=config)
    return nlp


def doc_of(nlp, words=WORDS, **annotation):
    return Doc(nlp.vocab, words, [False] * len(words), **annotation)


def roles(doc):
    return [token._.atomic_role for token in doc]


def test_who_did_what_to_whom_when_and_where(nlp):
    doc = nlp("".join(WORDS))
    (event,) = doc._.event_graph.events
    found = event.agents, event.patients, event.times, event.locations
    assert [[span.text for span in spans] for spans in found] == [["工人"], ["机器"], ["昨天"], ["车间"]]
    assert (event.predicate.text, event.negated, event.modality) == ("修理", False, "asserted")
    assert roles(doc) == ["T", "A", "N", "L", "Pred", "P", "N"]
    assert [span.label_ for span in doc.spans["atomic_roles"]] == ["T", "A", "L", "Pred", "P"]


def test_the_factory_needs_no_import_and_costs_other_pipelines_nothing():
    script = f"""
import sys, spacy
from spacy.tokens import Doc
spacy.blank("en")
assert not [name for name in sys.modules if name.startswith(("spacy_atomic_events.kernels", "sklearn"))]
nlp = spacy.blank("zh")
nlp.add_pipe("atomic_event_tagger")
print(nlp(Doc(nlp.vocab, {WORDS!a}, tags={TAGS}))[4]._.atomic_role, "sklearn" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "Pred False\n"


@pytest.mark.parametrize("weights", ["default", "paper"])
@pytest.mark.parametrize(
    "annotation",
    [
        {"tags": TAGS},
        {"pos": ["NOUN", "NOUN", "ADP", "NOUN", "VERB", "NOUN", "PUNCT"]},
        {"tags": ["t", "n", "p", "n", "v", "n", "w"], "pos": ["NOUN", "NOUN", "ADP", "NOUN", "VERB", "NOUN", "PUNCT"]},
        {"tags": ["NT", "URL", "P", "X", "VV", "NN", "PU"]},
    ],
)
def test_treebank_tags_universal_ones_and_unseen_ones(weights, annotation):
    nlp = pipeline(weights=weights)
    assert roles(nlp(doc_of(nlp, **annotation)))[4:6] == ["Pred", "P"]


def test_white_space_tokens_have_no_role_and_are_a_pause_only_within_the_text():
    nlp = pipeline(weights="paper")
    spaced = nlp(doc_of(nlp, [*WORDS[:4], "  ", *WORDS[4:]], tags=[*TAGS[:4], "_SP", *TAGS[4:]]))
    assert roles(spaced) == roles(nlp(doc_of(nlp, [*WORDS[:4], "，", *WORDS[4:]], tags=[*TAGS[:4], "PU", *TAGS[4:]])))
    padded = nlp(doc_of(nlp, ["  ", *WORDS, "\n"], tags=["_SP", *TAGS, "_SP"]))
    assert roles(padded) == ["N", *roles(nlp(doc_of(nlp, tags=TAGS))), "N"]


@pytest.mark.parametrize("factory", ["atomic_event_tagger", "event_clause_splitter"])
def test_a_doc_without_pos(factory):
    with pytest.raises(AtomicEventsError, match=r"no token\.tag.*spacy_atomic_events\.load\(\)"):
        pipeline(factory)("工人修理机器")


def test_a_doc_of_characters():
    nlp = pipeline()
    with pytest.raises(AtomicEventsError, match="single characters.*pkuseg"):
        nlp(doc_of(nlp, list("工人修理机器"), tags=["NN"] * 6))
    assert "Pred" in roles(nlp(doc_of(nlp, list("他不吃肉"), tags=["PN", "AD", "VV", "NN"])))


def test_behind_a_tokenizer_of_words_a_doc_of_characters_ends_no_run(nlp):
    words = list("昨天工人在车间修理机器")
    with pytest.warns(UserWarning, match="single characters"):
        assert "atomic_roles" in nlp(doc_of(nlp, words, tags=["NN"] * len(words))).spans


def test_a_heading_spaced_out_is_no_doc_of_characters():
    nlp, words = pipeline(), list("北京市人民政府办公厅")
    doc = nlp(Doc(nlp.vocab, words, [True] * 9 + [False], tags=["NN"] * 10))
    assert doc._.event_graph.to_dict()["text"] == " ".join(words)


def test_a_token_is_cut_where_a_phrase_ends_in_it():
    nlp = pipeline()
    doc = nlp(doc_of(nlp, ["工人修理", "机器", "。"], tags=["NN", "NN", "PU"]))
    assert doc._.event_graph.triples() == [("工人", "修理", "机器")] and len(doc) == 3


def test_numpys_strings_are_strings(nlp):
    texts = ["他去了北京。", "甲公司收购了乙公司。"]
    assert nlp(np.str_(texts[0]))._.event_graph.to_dict() == nlp(texts[0])._.event_graph.to_dict()
    records = list(extract(np.array(texts), slots="acquisition"))
    assert records == list(extract(texts, slots="acquisition")) and type(records[0]["text"]) is str


@pytest.mark.parametrize("weight", [-1.0, 1e308])
def test_wild_weights_are_refused(weight):
    with pytest.raises(AtomicEventsError, match="encoder_weight"):
        pipeline(encoder_weight=weight)
    with pytest.raises(AtomicEventsError, match="position_weight"):
        pipeline(role_model={"position_weight": weight})


def test_one_bad_doc_does_not_take_its_batch_with_it():
    nlp, failed = pipeline(), []
    nlp.set_error_handler(lambda name, component, docs, error: failed.extend(docs))
    docs = [doc_of(nlp, tags=TAGS), doc_of(nlp), doc_of(nlp, tags=TAGS)]
    assert list(nlp.pipe(docs)) == [docs[0], docs[2]]
    assert failed == [docs[1]]


def test_a_change_between_components_is_seen(paper_nlp):
    splitter, tagger = (component for _, component in paper_nlp.pipeline)
    doc = splitter(doc_of(paper_nlp, tags=TAGS))
    doc[4].tag_, doc[3].tag_ = "NN", "VV"
    assert roles(tagger(doc)) == roles(tagger(doc_of(paper_nlp, tags=[token.tag_ for token in doc])))
    assert doc[4]._.atomic_role != "Pred"


def test_a_bare_initialize_keeps_the_weights(nlp):
    fresh = spacy_atomic_events.load()
    fresh.initialize()
    assert fresh("他没去北京")._.event_graph.to_dict() == nlp("他没去北京")._.event_graph.to_dict()


def test_it_overfits_another_tag_set_and_reloads(tmp_path):
    nlp, tags, wanted = pipeline(weights="paper"), list("tnpsvow"), ["L", "P", "N", "T", "Pred", "A", "N"]
    gold = doc_of(nlp, tags=tags)
    gold.spans["atomic_roles"] = [Span(gold, i, i + 1, role) for i, role in enumerate(wanted) if role != "N"]
    nlp.initialize(lambda: [Example(doc_of(nlp), gold)] * 10)
    nlp.to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    assert roles(nlp(doc_of(nlp, tags=tags))) == wanted
    scores = nlp.evaluate([Example(doc_of(nlp, tags=tags), gold)])
    assert scores["atomic_role_f"] == scores["spans_atomic_roles_f"] == 1


@pytest.mark.parametrize(
    ("spans", "message"),
    [(None, "None of the 1 training"), ([(0, 1, "Agent")], "Use A, Pred"), ([(0, 2, "A"), (1, 2, "P")], "overlaps")],
)
def test_bad_training_data(spans, message):
    nlp = pipeline(weights="paper")
    gold = doc_of(nlp, tags=TAGS)
    if spans:
        gold.spans["atomic_roles"] = [Span(gold, *span) for span in spans]
    with pytest.raises(AtomicEventsError, match=message):
        nlp.initialize(lambda: [Example(doc_of(nlp), gold)])


def test_an_encoder_file_without_todays_heads_still_serves(tmp_path):
    reader, encoder = bundled.text_model()
    old, nlp = build_text_encoder(), pipeline()
    start_afresh(old, encoder.lexicon, FIRST_HEADS)
    state = {"reader": reader.to_state(), "encoder": freeze(old, encoder.lexicon).to_state()}
    write_weights("text encoder", state, tmp_path / "encoder.npz")
    gold = doc_of(nlp, tags=TAGS)
    gold.spans["atomic_roles"] = [Span(gold, 4, 5, "Pred")]
    nlp.get_pipe("atomic_event_tagger").initialize(lambda: [Example(gold, gold)], encoder=tmp_path / "encoder.npz")
    loaded = pipeline().from_bytes(nlp.to_bytes())
    assert loaded.get_pipe("atomic_event_tagger").events.encoder.heads == FIRST_HEADS
    records = [own(doc_of(own, tags=TAGS))._.event_graph.to_dict() for own in (nlp, loaded)]
    assert records[0] == records[1] and records[0]["clauses"]


def test_extract_refuses_bad_texts_after_giving_the_earlier_ones():
    for bad, message in (("甲\ud800", "surrogate"), ("好" * 1_000_001, "limit"), (None, "NoneType")):
        records = extract(["他来了", bad])
        assert next(records)["text"] == "他来了"
        with pytest.raises(AtomicEventsError, match=message):
            next(records)
    with pytest.raises(AtomicEventsError, match=r"\[text\]"):
        extract("他来了")
    with pytest.raises(AtomicEventsError, match="not a saved pipeline"):
        spacy_atomic_events.load("no such model")


def test_min_confidence_keeps_links_in_step():
    text = "经理说工人们觉得累，所以厂里决定给大家放假，让他们回家看看。"
    everything = next(extract([text]))
    least = sorted(event["confidence"] for event in everything["events"])[1]
    sure = next(extract([text], min_confidence=least))

    def links(record):
        predicates = [event["predicate"] for event in record["events"]]
        return [(link["type"], predicates[link["source"]], predicates[link["target"]]) for link in record["links"]]

    assert len(sure["events"]) == len(everything["events"]) - 1
    assert all(link in links(everything) for link in links(sure))
    assert all(argument["confidence"] >= least for event in sure["events"] for argument in event["arguments"])
