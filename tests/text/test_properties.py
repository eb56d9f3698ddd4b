"""What holds for any text, on seeded mixtures of words and fragments of markup."""

import random

import numpy as np
import pytest

from spacy_atomic_events.counting import bounds_of
from spacy_atomic_events.text.dictionary import Dictionary
from spacy_atomic_events.text.plain import plain_text

PIECES = """甲公司 没有 收购 他去了北京 打开了 的 饿了么 iPhone 2024 3.5 一、 1. 回复 😀 𠀀 ⻓ 《书》
<em> </em> <br/> <p <!-- --> <script> </script> &amp; &#10; &#x4e2d; &lt; ** __ ~~ ``` ---
[1] [吃瓜] ](http://a.b) (^_^) http://a.b/c @小明 //@小红:"""
MARKS = '，。！．：“”"《》〈〉<>[]()*_`#@|-&\0\t\r\u3000\u200b\u2029   \n\n'
FRAGMENTS = [*PIECES.split(), *MARKS, "\r\n", "- ", "# ", "> "]
NAMES = Dictionary.of(["饿了么", "收购iPhone", "北京甲公司"])


def texts(seed, count=150):
    chance = random.Random(seed)
    return ["".join(chance.choices(FRAGMENTS, k=chance.randrange(25))) for _ in range(count)]


def rows(passage, offset=0):
    opens = np.isin(np.arange(len(passage.codes)), passage.sentences)
    units = np.stack([passage.codes, passage.starts + offset, passage.ends + offset, opens], axis=1)
    return units.tolist(), [] if passage.whole is None else (passage.whole + offset).tolist()


@pytest.mark.parametrize("seed", range(4))
def test_offsets_slice_back(reader, seed):
    for text in texts(seed):
        passage = reader.read(text, dictionary=NAMES)
        bounds = [0, *np.stack([passage.starts, passage.ends], axis=1).ravel(), len(text)]
        assert bounds == sorted(bounds) and (passage.starts < passage.ends).all(), text
        for code, start, end in zip(passage.codes, passage.starts, passage.ends, strict=True):
            if chr(code) in "甲公司没有收购他去北京":
                assert text[start:end] == chr(code), text
        if passage.whole is not None:
            assert (np.diff(passage.whole.ravel()) >= 0).all(), text
        assert "\n" not in plain_text(text) or plain_text(text) == text.strip()


@pytest.mark.parametrize("seed", range(4))
def test_a_text_reads_the_same_in_any_batch(reader, seed):
    batch = texts(seed)
    breaks = bounds_of([len(text) + 1 for text in batch])
    alone = [rows(reader.read(text, dictionary=NAMES), start) for text, start in zip(batch, breaks, strict=False)]
    together = rows(reader.read("\n".join(batch), breaks=breaks, dictionary=NAMES))
    assert together == tuple([row for own in alone for row in own[part]] for part in (0, 1))


def test_lines_are_not_joined_across_texts(reader):
    passage = reader.read("甲公司并未\n收购乙公司。", breaks=np.array([0, 6, 13]))
    assert passage.sentences.tolist() == [0, 5, 10]
