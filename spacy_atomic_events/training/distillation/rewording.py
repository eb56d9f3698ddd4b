"""New sentences in the gold's own style, for the teacher to label. No corpus of raw text is like its textbooks."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from ...labels import Record

PHRASE_SWAP = 0.35
WORD_SWAP = 0.12
SHORTENING = 0.3


def reworded(gold: Sequence[Record], rounds: int) -> Iterator[str]:
    """Each sentence once a round. Some phrases give way to others of their role, some words to others of their
    tag, and some sentences lose their first clauses."""
    rng = random.Random(0)
    by_role, by_tag = defaultdict(list), defaultdict(list)
    for record in gold:
        for span in record["spans"]:
            by_role[span["role"]].append(record["text"][span["start"] : span["end"]])
        for word, tag in zip(record["words"], record["tags"], strict=True):
            by_tag[tag].append(word)
    for record in rounds * list(gold):
        swapped = {span["start"]: span for span in record["spans"] if span["role"] != "Pred"}
        starts = accumulate(map(len, record["words"]), initial=0)
        done = rng.choice(record["clauses"])["start"] if rng.random() < SHORTENING else 0
        pieces = []
        for start, word, tag in zip(starts, record["words"], record["tags"], strict=False):
            if start < done:
                continue
            if start in swapped and rng.random() < PHRASE_SWAP:
                pieces.append(rng.choice(by_role[swapped[start]["role"]]))
                done = swapped[start]["end"]
            else:
                pieces.append(rng.choice(by_tag[tag]) if tag != "PU" and rng.random() < WORD_SWAP else word)
        yield "".join(pieces)
