"""New sentences in the style of the labelled ones, for the teacher to label. The raw text has few like them."""

import logging
import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from importlib.resources import files

from ...labels import Record
from ...record.validation import word_places

PHRASE_SWAP = 0.35
WORD_SWAP = 0.1
VERB_SWAP = 0.25
SHORTENING = 0.35
SHORT = 25  # characters; such sentences are reworded more often, and take only short phrases
COMMON = 150  # a word's count in jieba's dictionary
_CLASSES = {"n": "noun", "v": "verb", "vn": "verb", "nr": "person", "ns": "place", "a": "adjective", "t": "time"}


def reworded(gold: Sequence[Record], rounds: int) -> Iterator[str]:
    """Each sentence once a round, and a short one thrice. Some phrases give way to others of their role, some words
    to others of their tag, and some sentences keep only a run of their clauses."""
    rng = random.Random(0)
    by_role, by_tag = defaultdict(list), defaultdict(list)
    for record in gold:
        for span in record["spans"]:
            phrase = record["text"][span["start"] : span["end"]]
            for short in {False, len(phrase) <= 6}:
                by_role[span["role"], short].append(phrase)
        for word, tag in zip(record["words"], record["tags"], strict=True):
            by_tag[tag].append(word)
    # Rare words as often as common ones, half of the time: the encoder has met the common ones.
    distinct = {tag: sorted(set(words)) for tag, words in by_tag.items() if tag in ("NN", "NR", "VV", "VA")}
    for record in rounds * [*gold, *2 * [record for record in gold if len(record["text"]) <= SHORT]]:
        text, spans = record["text"], {span["start"]: span for span in record["spans"]}
        kept = rng.choices(record["clauses"], k=2) if rng.random() < SHORTENING else record["clauses"]
        done, stop = min(clause["start"] for clause in kept), max(clause["end"] for clause in kept)
        pieces: list[str] = []
        for (start, end), tag in zip(word_places(text, record["words"]), record["tags"], strict=True):
            if start < done or start >= stop:
                continue
            role, piece = spans.get(start, {}).get("role"), text[start:end]
            if role not in (None, "Pred") and rng.random() < PHRASE_SWAP:
                piece, end = rng.choice(by_role[role, len(text) <= SHORT] or [piece]), spans[start]["end"]
            elif tag != "PU" and rng.random() < (VERB_SWAP if role == "Pred" else WORD_SWAP):
                piece = rng.choice(rng.choice([by_tag, distinct]).get(tag) or by_tag[tag])
            pieces += text[done:start], piece
            done = end
        yield "".join(pieces).rstrip("，,；;：: ")


def varied(sentences: Sequence[str], rounds: int) -> Iterator[str]:
    """Each short unlabelled sentence once a round, with a word or two given up for others of their class in jieba's
    dictionary. The encoder then meets many words in plain sentences, as it never does in news."""
    import jieba.posseg

    jieba.setLogLevel(logging.ERROR)
    rng = random.Random(0)
    tagged = [list(map(tuple, jieba.posseg.cut(text, HMM=False))) for text in sentences if len(text) <= SHORT]
    own, common = defaultdict(list), defaultdict(list)
    for word, tag in (pair for words in tagged for pair in words):
        own[_CLASSES.get(tag), len(word) > 1].append(word)
    for word, count, tag in map(str.split, (files("jieba") / "dict.txt").read_text("utf-8").splitlines()):
        if int(count) > COMMON and 2 <= len(word) <= 3:
            common[_CLASSES.get(tag)].append(word)
    for words in rounds * tagged:
        pieces = [word for word, _ in words]
        places = [i for i, (word, tag) in enumerate(words) if tag in _CLASSES and (len(word) > 1 or tag in ("n", "a"))]
        for i in rng.sample(places, min(len(places), rng.choice((1, 2, 2)))):
            kind, long = _CLASSES[words[i][1]], len(pieces[i]) > 1
            pieces[i] = rng.choice(common[kind] if long and rng.random() < 0.5 else own[kind, long])
        yield "".join(pieces)
