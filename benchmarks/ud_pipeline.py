"""A small spaCy `parser` and `ner` trained on Universal Dependencies' Chinese, with an `entity_ruler` for dates."""

import random
from collections.abc import Iterator
from pathlib import Path

import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import fix_random_seed, minibatch
from spacy.vocab import Vocab

_NUMBER, _UNIT = "[0-9０-９〇○零一二三四五六七八九十]+", "[年月日号]"
_DAYS = "[今昨明前后]天|[今去明前]年|[上中下]午|早上|晚上|(星期|周)[一二三四五六日天]"
# One segmentation standard writes 5月 as a word, and another as two.
DATE_PATTERNS = [
    {"label": "DATE", "pattern": [{"TEXT": {"REGEX": f"^({_NUMBER}{_UNIT}|{_DAYS})+$"}, "OP": "+"}]},
    *(
        {"label": "DATE", "pattern": n * [{"TEXT": {"REGEX": f"^{_NUMBER}$"}}, {"TEXT": {"REGEX": f"^{_UNIT}$"}}]}
        for n in (1, 2, 3)
    ),
]
_SMALL = {"model": {"tok2vec": {"width": 64, "depth": 2}}}


def _sentences(path: Path) -> Iterator[list[list[str]]]:
    for block in path.read_text("utf-8").split("\n\n"):
        if rows := [line.split("\t") for line in block.splitlines() if line.split("\t")[0].isdecimal()]:
            yield rows


def trees(vocab: Vocab, corpora: Path, part: str) -> list[Doc]:
    """GSDSimp's "dev" or "test" sentences with their gold parse."""
    return [
        Doc(
            vocab,
            [row[1] for row in rows],
            [False] * len(rows),
            heads=[int(row[6]) - 1 if row[6] != "0" else i for i, row in enumerate(rows)],
            deps=[row[7].replace("root", "ROOT") for row in rows],
        )
        for rows in _sentences(corpora / "ud" / f"zh_gsdsimp-ud-{part}.conllu")
    ]


def entities(vocab: Vocab, corpora: Path, part: str) -> list[Doc]:
    """GSDSimp's "train", "dev" or "test" sentences with their gold entities."""
    return [
        Doc(vocab, [row[1] for row in rows], [False] * len(rows), ents=[row[2] for row in rows])
        for rows in _sentences(corpora / "ud" / f"zh_gsdsimp-ud-{part}.iob2")
    ]


def words_of(doc: Doc) -> Doc:
    return Doc(doc.vocab, [token.text for token in doc], [bool(token.whitespace_) for token in doc])


def train(corpora: Path, *, parser_epochs: int, ner_epochs: int, ner_sentences: int | None = None) -> Language:
    """The pipeline reads Docs of words: give it a tokenizer, or source its components. The test part stays unseen."""
    fix_random_seed(0)
    nlp = spacy.blank("zh")
    lessons = {
        "parser": (trees(nlp.vocab, corpora, "dev"), parser_epochs),
        "ner": (entities(nlp.vocab, corpora, "train")[:ner_sentences], ner_epochs),
    }
    for name, (docs, epochs) in lessons.items():
        component = nlp.add_pipe(name, config=_SMALL)
        examples = [Example(words_of(doc), doc) for doc in docs]
        component.initialize(examples.copy, nlp=nlp)
        optimizer = nlp.create_optimizer()
        optimizer.learn_rate = 0.003
        for _ in range(epochs):
            random.shuffle(examples)
            for batch in minibatch(examples, 16):
                component.update(batch, drop=0.1, sgd=optimizer)
    nlp.add_pipe("entity_ruler").add_patterns(DATE_PATTERNS)
    return nlp
