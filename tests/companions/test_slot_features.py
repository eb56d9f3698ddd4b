"""Stored slot models hold the features' values, so these must never change."""

import zlib

import numpy as np
import pytest
import spacy
from spacy.tokens import Doc

from spacy_atomic_events import bundled
from spacy_atomic_events.components.reading import DocBatch
from spacy_atomic_events.record.notation import record_of
from spacy_atomic_events.slots.candidates import Candidates
from spacy_atomic_events.slots.model import TokenReader
from spacy_atomic_events.slots.span_features import describe_spans
from spacy_atomic_events.slots.tokens import Representation

WORDS = ["蓝海", "集团", "以", "3", "亿元", "收购", "星河", "科技", "，", "蓝海", "出售", "工厂"]
TAGS = ["NR", "NN", "P", "CD", "M", "VV", "NR", "NN", "PU", "NR", "VV", "NN"]


@pytest.fixture(scope="module")
def tokens():
    doc = Doc(spacy.blank("zh").vocab, WORDS, [False] * len(WORDS), tags=TAGS)
    record = record_of(doc.text, ["收购|A=蓝海集团|P=星河科技|Q=3亿元", "出售|A=，{蓝海}|P=工厂"])
    record["mentions"] = [{"start": 0, "end": 4, "type": "body"}, {"start": 10, "end": 14, "type": "body"}]
    reader = TokenReader(bundled.text_model()[0], ["收购"])
    batch = DocBatch([doc], reader.reader)
    return reader.read(batch.texts, batch.words(), lambda _: record, Representation(["role"]))


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("part", [6, 5, 0, 26, 25, 0, 10, 9, 0, 0, 0, 0]),
        ("name", [10, 9, 0, 0, 0, 0, 10, 9, 0, 0, 0, 0]),
        ("rank", [6, 6, 0, 0, 0, 0, 7, 7, 0, 0, 0, 0]),
    ],
)
def test_what_the_graph_says_of_each_word(tokens, name, values):
    assert tokens.features[name].tolist() == values


def test_a_words_marker_is_the_last_preposition_verb_or_mark(tokens):
    markers = [None, None, None, 2, 2, 2, 5, 5, 5, 8, 8, 10]
    assert tokens.features["marker"].tolist() == [0 if at is None else tokens.features["word"][at] for at in markers]


def test_the_first_releases_symbols(tokens):
    streams = [
        "word",
        "stem",
        "initial",
        "type+pos",
        "stem+word[1]",
        "word[-1]+side",
        "repeat+side",
        "distance",
        "role",
        "argument",
    ]
    assert zlib.crc32(Representation(streams).symbols(tokens).astype("<u4").tobytes()) == 2926778372


def test_the_rankers_keys(tokens):
    columns = [0, 0, 1], [0, 0, 6], [2, 1, 8], [0, 0, 0], [3.0, 1.0, 2.0], [True, False, True], [0, 1, 0]
    keys, _ = describe_spans(tokens, Candidates(*map(np.array, columns)), 2)
    assert zlib.crc32(keys.astype("<u4").tobytes()) == 3341880957
