import json
import pickle
from itertools import permutations
from pathlib import Path

import pytest
import spacy
from spacy.cli.train import train
from spacy.tokens import Doc, DocBin, Span
from spacy.training import Example

import spacy_atomic_events
from spacy_atomic_events import AtomicEventsError
from spacy_atomic_events.components.role_examples import example_of, read_examples, score_slots
from spacy_atomic_events.training import fewfc

NAME = "event_role_extractor"
CONFIG = Path(__file__).parents[2] / "configs" / "roles.cfg"
DEAL = "蓝海集团拟以3.5亿元收购星河科技60%的股权。"
DEAL_SLOTS = [("buyer", "蓝海集团"), ("amount", "3.5亿元"), ("acquired", "星河科技"), ("rate", "60%")]
LAWSUIT = "昨天，政府起诉了医院。"
LAWSUIT_SLOTS = [("原告", "政府"), ("被告", "医院")]


def slots(doc):
    return [(span.label_, span.text) for span in doc.spans["event_roles"]]


def lawsuits():
    for first, second in permutations(["公司", "银行", "学校", "工厂", "记者"], 2):
        parts = [{"role": "原告", "start": 3, "end": 5}, {"role": "被告", "start": 8, "end": 10}]
        yield {"text": f"今天，{first}起诉了{second}。", "slots": parts}


def trained(records, **options):
    nlp = spacy_atomic_events.load()
    nlp.add_pipe(NAME).initialize(lambda: [example_of(nlp, record) for record in records], nlp=nlp, **options)
    return nlp


def from_words(*sentences, **options):
    """Trained with no pipeline, on sentences like "甲/buyer 收购 乙"."""
    nlp, examples = spacy.blank("zh"), []
    for sentence in sentences:
        words = [word.partition("/") for word in sentence.split()]
        doc = Doc(nlp.vocab, [word[0] for word in words], [False] * len(words))
        doc.spans["event_roles"] = [Span(doc, i, i + 1, word[2]) for i, word in enumerate(words) if word[1]]
        examples.append(Example(doc, doc))
    extractor = nlp.add_pipe(NAME)
    extractor.initialize(lambda: examples, representation=["word"], **options)
    return extractor


@pytest.fixture(scope="module")
def deals():
    nlp = spacy_atomic_events.load()
    nlp.add_pipe(NAME)
    return nlp


@pytest.fixture(scope="module")
def courts():
    return trained(list(lawsuits()), triggers=["起诉", "控告"])


def test_the_bundled_model_writes_spans_and_slots(deals):
    doc = deals(DEAL)
    assert deals.get_pipe(NAME).labels == ("buyer", "acquired", "rate", "amount")
    assert slots(doc) == DEAL_SLOTS
    record = doc._.event_graph.to_dict()
    assert [(slot["role"], DEAL[slot["start"] : slot["end"]]) for slot in record["slots"]] == DEAL_SLOTS
    assert list(spacy_atomic_events.extract([DEAL], slots="acquisition")) == [record]


@pytest.mark.parametrize("text", ["", " \n", "。", "蓝海集团去年的利润增长了60%，达到3.5亿元。", "他没去北京。"])
def test_text_without_an_acquisition_has_no_roles(deals, text):
    assert slots(deals(text)) == []


def test_traditional_and_full_width_text(deals):
    found = slots(deals("藍海集團擬以３.５億元收購星河科技６０％的股權。"))
    assert found == [("buyer", "藍海集團"), ("amount", "３.５億元"), ("acquired", "星河科技"), ("rate", "６０％")]


def test_a_long_document_gives_what_its_sentences_do(deals):
    assert slots(deals((DEAL + "今天天气很好。") * 300)) == DEAL_SLOTS * 300


def test_a_batch_gives_what_each_text_does(deals):
    docs = deals.pipe(["", DEAL, "天晴了。", "  " + DEAL, "😀"])
    assert [slots(doc) for doc in docs] == [[], DEAL_SLOTS, [], DEAL_SLOTS, []]


def test_slots_survive_a_docbin(deals):
    doc = deals(DEAL)
    (loaded,) = DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(deals.vocab)
    assert slots(loaded) == DEAL_SLOTS
    assert loaded._.event_graph.to_dict() == doc._.event_graph.to_dict()


def test_own_roles_carry_over_to_new_words_and_other_triggers(courts):
    assert slots(courts(LAWSUIT)) == slots(courts(LAWSUIT.replace("起诉", "控告"))) == LAWSUIT_SLOTS
    assert slots(courts(LAWSUIT.replace("起诉", "参观"))) == []


def test_arguments_carry_the_names(courts):
    events = courts(LAWSUIT)._.event_graph.events
    assert [(argument.slot, argument.span.text) for event in events for argument in event.arguments] == [
        (None, "昨天"),
        *LAWSUIT_SLOTS,
    ]


def test_without_triggers_it_learns_from_examples_that_have_no_event():
    visits = [{"text": record["text"].replace("起诉", "参观"), "slots": []} for record in lawsuits()]
    nlp = trained([*lawsuits(), *visits])
    assert slots(nlp("今天，学校起诉了工厂。")) == [("原告", "学校"), ("被告", "工厂")]
    assert slots(nlp("今天，学校参观了工厂。")) == []


def test_a_trigger_does_not_straddle_parts_of_words():
    extractor = from_words("甲/buyer 收购 乙", triggers=["收购"])
    for words, expected in (["甲", "收", "购", "乙"], 1), (["甲", "收购案"], 1), (["甲", "征收", "购置税"], 0):
        assert len(slots(extractor(Doc(spacy.blank("zh").vocab, words)))) == expected


def test_round_trips(courts, tmp_path):
    courts.to_disk(tmp_path)
    from_bytes = spacy_atomic_events.load()
    from_bytes.add_pipe(NAME).from_bytes(courts.get_pipe(NAME).to_bytes())
    for nlp in (spacy.load(tmp_path), from_bytes, pickle.loads(pickle.dumps(courts))):
        assert slots(nlp(LAWSUIT)) == LAWSUIT_SLOTS
        assert nlp.get_pipe(NAME).to_bytes() == courts.get_pipe(NAME).to_bytes()


def test_slots_from_a_folder_replace_the_pipelines_own(courts, tmp_path):
    courts.to_disk(tmp_path)
    (record,) = spacy_atomic_events.extract([LAWSUIT], slots=tmp_path)
    assert [(slot["role"], slot["text"]) for slot in record["slots"]] == LAWSUIT_SLOTS
    (record,) = spacy_atomic_events.extract([LAWSUIT + DEAL], model=tmp_path, slots="acquisition")
    assert [(slot["role"], slot["text"]) for slot in record["slots"]] == DEAL_SLOTS


def test_a_folder_without_a_ranker_gives_the_slots_of_its_own_pipeline(tmp_path):
    nlp = spacy_atomic_events.load("paper")
    extractor = nlp.add_pipe(NAME)
    extractor.initialize(lambda: [example_of(nlp, record) for record in lawsuits()], nlp=nlp, triggers=["起诉"])
    extractor.from_state({key: extractor.to_state()[key] for key in ("reader", "triggers", "hmms")})
    nlp.to_disk(tmp_path)
    texts = [LAWSUIT, "工人们去年起诉了那家工厂。交易价格为3亿元。", "银行已经起诉公司，学校没有起诉记者。"]
    records = list(spacy_atomic_events.extract(texts, slots=tmp_path))
    assert [[(slot["role"], slot["text"]) for slot in record["slots"]] for record in records] == [
        slots(nlp(text)) for text in texts
    ]
    (frame,) = records[0]["frames"]
    assert [(slot["role"], slot["text"]) for slot in frame["slots"]] == LAWSUIT_SLOTS
    assert records[0]["events"][frame["event"]]["predicate"]["text"] == "起诉"


def test_a_slot_is_ranked_only_with_enough_examples():
    names = ["公司", "银行", "学校", "工厂", "记者", "商店", "医生"]
    parts = [{"role": "原告", "start": 3, "end": 5}, {"role": "被告", "start": 8, "end": 10}]
    records = [{"text": f"今天，{one}起诉了{other}。", "slots": parts} for one, other in permutations(names, 2)]
    for record in records[::4]:
        record.update(
            text=record["text"].replace("今天", "昨天"), slots=[*parts, {"role": "日期", "start": 0, "end": 2}]
        )
    nlp = trained(records, labels=["原告", "被告", "日期"], triggers=["起诉"])
    extractor = nlp.get_pipe(NAME)
    extractor.from_bytes(extractor.to_bytes())
    assert extractor.slot_model.ranker.ranked.tolist() == [True, True, False]
    assert slots(nlp(LAWSUIT)) == [("日期", "昨天"), *LAWSUIT_SLOTS]
    assert trained(records[:10], triggers=["起诉"]).get_pipe(NAME).slot_model.ranker is None


def test_slots_that_are_not_there(tmp_path):
    spacy.blank("zh").to_disk(tmp_path)
    with pytest.raises(AtomicEventsError, match=f"has no {NAME}"):
        list(spacy_atomic_events.extract([DEAL], slots=tmp_path))
    with pytest.raises(AtomicEventsError, match="Give 'acquisition' or a folder"):
        list(spacy_atomic_events.extract([DEAL], slots="merger"))


def test_a_bare_initialize_keeps_the_weights():
    nlp = spacy_atomic_events.load()
    nlp.add_pipe(NAME)
    nlp.initialize()
    assert slots(nlp(DEAL)) == DEAL_SLOTS


def test_it_asks_for_the_tagger():
    nlp = spacy_atomic_events.load()
    nlp.add_pipe(NAME, first=True)
    with pytest.raises(AtomicEventsError, match="after atomic_event_tagger"):
        nlp(DEAL)


def test_skipped_spans_are_counted_by_reason():
    half_a_word = {
        "text": LAWSUIT,
        "slots": [{"role": "原告", "start": 3, "end": 4}, {"role": "被告", "start": 8, "end": 10}],
    }
    no_trigger = {"text": "公司赢了。", "slots": [{"role": "原告", "start": 0, "end": 2}]}
    message = "skipped 3 of 45 spans: 2 not on token boundaries, 1 in a sentence without a trigger"
    with pytest.warns(UserWarning, match=message):
        nlp = trained([*lawsuits(), half_a_word, half_a_word, no_trigger], triggers=["起诉"])
    assert slots(nlp(LAWSUIT)) == LAWSUIT_SLOTS


def test_a_role_without_examples_is_reported():
    with pytest.warns(UserWarning) as caught:
        extractor = from_words("甲/buyer 收购 乙/acquired", labels=["buyer", "rate"])
    assert [str(warning.message) for warning in caught] == [
        f"{NAME} skipped 1 of 2 spans: 1 of a role that labels leaves out.",
        f"{NAME} has no example of rate, and will find none.",
    ]
    assert extractor.labels == ("buyer",)


@pytest.mark.parametrize(
    ("sentence", "options", "message"),
    [
        ("甲 收购 乙", {}, "is empty in every training example"),
        ("甲/ 收购 乙", {}, "has no label"),
        ("甲/buyer 收购 乙", {"labels": ["rate"]}, "no span to learn from. It skipped 1 of 1"),
        ("甲/buyer 收购 乙", {"labels": "buyer"}, "list of role names"),
        ("甲/buyer 收购 乙", {"triggers": ["起诉"]}, "No training sentence"),
        ("甲/buyer 收购 乙", {"triggers": "收购"}, "list of words"),
        ("甲/buyer 收购 乙", {"triggers": [" "]}, "list of words"),
    ],
)
def test_data_that_teaches_nothing_is_refused(sentence, options, message):
    with pytest.raises(AtomicEventsError, match=message):
        from_words(sentence, **options)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("{", "not JSON"),
        ('{"text": "甲"}', 'needs "text" and "slots"'),
        ('{"text": "甲", "slots": [[0, 1, "buyer"]]}', "needs a role"),
        ('{"text": "甲", "slots": [{"role": "buyer", "start": 0, "end": 2}]}', "does not fit"),
        ('{"text": "甲乙", "slots": [{"role": "buyer", "start": 0, "end": 1, "text": "乙"}]}', "does not fit"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, message):
    (path := tmp_path / "own.jsonl").write_text('{"text": "", "slots": []}\n\n' + line, "utf-8-sig")
    with pytest.raises(AtomicEventsError, match=f"own.jsonl:3.*{message}"):
        list(read_examples(path, spacy.blank("zh")))


def test_a_span_that_cuts_a_reference_token_counts_as_wrong():
    vocab = spacy.blank("zh").vocab
    found, gold = Doc(vocab, list("甲乙丙"), [False] * 3), Doc(vocab, ["甲乙", "丙"], [False] * 2)
    found.spans["event_roles"] = [Span(found, 0, 1, "buyer"), Span(found, 2, 3, "buyer")]
    gold.spans["event_roles"] = [Span(gold, 1, 2, "buyer")]
    scores = score_slots([Example(found, gold)])
    assert (scores["spans_event_roles_p"], scores["spans_event_roles_per_type"]["buyer"]["r"]) == (0.5, 1.0)


@pytest.mark.parametrize("suffix", [".jsonl", ".spacy"])
def test_the_config_trains_a_pipeline(tmp_path, suffix):
    corpus = tmp_path / f"own{suffix}"
    if suffix == ".spacy":
        DocBin(docs=[example_of(spacy.blank("zh"), record).reference for record in lawsuits()]).to_disk(corpus)
    else:
        corpus.write_text("\n".join(map(json.dumps, lawsuits())))
    overrides = {
        "paths.train": str(corpus),
        "paths.dev": str(corpus),
        f"initialize.components.{NAME}.triggers": ["起诉"],
    }
    train(CONFIG, tmp_path, overrides=overrides)
    nlp = spacy_atomic_events.load(tmp_path / "model-best")
    assert nlp.meta["performance"]["spans_event_roles_f"] == 1
    assert slots(nlp(LAWSUIT)) == LAWSUIT_SLOTS


def test_the_config_has_the_bundled_models_triggers(deals):
    triggers = spacy.util.load_config(CONFIG)["initialize"]["components"][NAME]["triggers"]
    assert triggers == list(fewfc.TRIGGERS) == deals.get_pipe(NAME).to_state()["triggers"]
