import ast
from dataclasses import replace
from graphlib import TopologicalSorter
from pathlib import Path

import numpy as np
import pytest
import spacy
from thinc.api import Adam, fix_random_seed

import spacy_atomic_events
from spacy_atomic_events import bundled
from spacy_atomic_events.analysis import Source, Stages, analyse
from spacy_atomic_events.encoder.heads import HEADS, Head, Heads
from spacy_atomic_events.encoder.lessons import Labels, learn, lessons_of
from spacy_atomic_events.encoder.network import build_text_encoder, freeze, start_afresh
from spacy_atomic_events.encoder.runtime import TextEncoding
from spacy_atomic_events.event_model import EventModel
from spacy_atomic_events.kernels.phrases import best_phrases
from spacy_atomic_events.record.notation import record_of
from spacy_atomic_events.roles.hybrid_hmm import HybridHMM
from spacy_atomic_events.stored.weights import dump_weights, load_weights
from spacy_atomic_events.text.texts import Texts

# A module imports only from its own layer, or from an earlier one.
LAYERS = (
    "errors labels counting garbage", "stored", "kernels", "text", "record", "encoder", "clauses roles", "events",
    "slots times", "event_model bundled", "answers counts", "fitting analysis completion", "views", "components",
    "extractor", "io", "training", "cli spark __init__", "__main__",
)  # fmt: skip


class Toy:
    """Each character is a word. 打 is a predicate, with an agent before it and a patient after it."""

    heads, digest = HEADS, "toy"

    def encode(self, passage, recall=None):
        self.codes = passage.codes
        return self

    def scores(self, head):
        labels, verb = HEADS[head].labels, self.codes == ord("打")
        logits = np.zeros((len(verb), len(labels)), np.float32)
        logits[:, labels.index("N") if "N" in labels else 0] = -9 if head in ("negated", "clause_start") else 9
        if head == "role":
            for role, shift in (("A", -1), ("Pred", 0), ("P", 1)):
                logits[np.roll(verb, shift), labels.index(role)] = 20
        return logits

    def edges(self, phrases, pairs):
        logits = np.zeros((len(pairs), 16), np.float32)
        logits[np.arange(len(pairs)), 1 + (pairs[:, 1] > pairs[:, 0])] = 9
        return logits


def model_with(encoder):
    return replace(EventModel.from_state(bundled.event_state("default"), HybridHMM()), encoder=encoder)


def run(model, *texts):
    return analyse(Source.read(Texts(texts), model.reader), Stages(model))


def test_the_road_takes_any_encoder():
    [record] = run(model_with(Toy()), "啊甲打乙啊")
    [event] = record["events"]
    assert [(own["role"], own["text"]) for own in event["arguments"]] == [("A", "甲"), ("P", "乙")]


def test_a_head_and_a_kind_of_phrase_are_declared_in_one_place():
    added = (
        Head.of_phrases("colours", "lexical", ("warm", "cold"), 1.0, linked=False),
        Head.of_phrases("manner", "semantic", ("adverb",), 1.0, linked=True),
    )
    heads, (reader, encoder) = Heads((*HEADS, *added)), bundled.text_model()
    gold = record_of("他慢慢刷红墙", ["刷|A=他|P=红墙"]) | {
        "words": ["他", "慢慢", "刷", "红", "墙"],
        "colours": [{"type": "warm", "start": 4, "end": 5}],
        "manner": [{"type": "adverb", "start": 1, "end": 3}],
    }
    gold["events"][0]["circumstances"].append({"type": "means", "start": 1, "end": 3})
    fix_random_seed(0)
    network, optimizer = build_text_encoder(32, 32, 32), Adam(0.01)
    start_afresh(network, encoder.lexicon, heads)
    labels = Labels.from_record(gold, heads)
    labels.phrases[1, 2] = heads.first_kind("manner")
    lessons = list(lessons_of(reader.read(gold["text"]), labels, encoder.lexicon, heads))
    for _ in range(40):
        learn(network, lessons)
        network.finish_update(optimizer)
    saved = dump_weights("atomic event tagger", model_with(freeze(network, encoder.lexicon)).to_state())
    loaded = EventModel.from_state(load_weights("atomic event tagger", saved), HybridHMM())
    assert loaded.encoder.heads == heads
    [record] = run(loaded, gold["text"])
    assert record["colours"] == [{"type": "warm", "start": 4, "end": 5, "text": "红"}]
    assert [own["text"] for own in record["events"][0]["circumstances"]] == ["慢慢"]


def test_phrases_keep_out_of_barred_words_and_do_not_part_joined_ones():
    logits = np.array([[9, 0, 0], [0, 0, 9], [0, 6, 0], [9, 0, 0]], np.float32)
    first, sentences, none = np.arange(4, dtype=np.int32), np.array([0, 4], np.int32), np.zeros(4, np.int32)

    def found(barred, joined=None):
        return best_phrases(logits, first, first + 1, sentences, barred, joined)[0][:2].T.tolist()

    assert found(none) == [[0, 2], [3, 4]]
    assert found(np.array([0, 0, 0, 1], np.int32)) == [[0, 2]]
    assert found(none, np.array([0, 0, 1, 0], np.uint8)) == [[0, 3], [3, 4]]


def test_slots_and_saved_pipelines_of_our_components_make_no_doc(tmp_path, monkeypatch):
    texts = ["远方集团昨天以3亿元收购了一家工厂。", "雨停了。"]
    nlp = spacy_atomic_events.load()
    nlp.add_pipe("event_role_extractor")
    nlp.to_disk(tmp_path)
    wanted = [doc._.event_graph.to_dict() for doc in nlp.pipe(texts)]
    assert wanted[0]["slots"]
    monkeypatch.setattr(spacy.Language, "make_doc", None)
    assert list(spacy_atomic_events.extract(texts, model=tmp_path)) == wanted
    assert list(spacy_atomic_events.extract(texts, slots="acquisition")) == wanted
    assert list(spacy_atomic_events.extract(texts, slots=tmp_path)) == wanted


@pytest.mark.parametrize("way", ["extract", "doc"])
def test_a_text_is_encoded_once(way, monkeypatch):
    calls = []
    for name in ("_lower", "_upper"):
        real = getattr(TextEncoding, name)
        monkeypatch.setattr(TextEncoding, name, lambda self, name=name, real=real: calls.append(name) or real(self))
    text = f"信使带着{way}到了渡口，船却已经开走了。"
    next(spacy_atomic_events.extract([text])) if way == "extract" else spacy_atomic_events.load()(text)
    assert sorted(calls) == ["_lower", "_upper"]


def test_no_import_goes_upward_or_in_a_circle():
    root = Path(spacy_atomic_events.__file__).parent
    rank = {name: i for i, names in enumerate(LAYERS) for name in names.split()}
    needs = {}
    for path in root.rglob("*.py"):
        parts = path.relative_to(root).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                for name in [node.module.split(".")[0]] if node.module else [own.name for own in node.names]:
                    if name != parts[0]:
                        assert rank.get(name, rank["__init__"]) <= rank[parts[0]], f"{path} imports {name}"
                        needs.setdefault(parts[0], set()).add(name)
    assert list(TopologicalSorter(needs).static_order())
