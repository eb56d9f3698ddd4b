"""Gold records made ready for `spacy train`: given words and tags, and written out."""

import json
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import spacy
from spacy.tokens import DocBin

from ..components.examples import add_gold, doc_from_words
from ..components.rehearsal import labelled_edges
from ..components.segmenter import PosTagger, Segmenter
from ..labels import Record


def add_words_and_tags(records: Sequence[Record]) -> None:
    """Where a record has none: the bundled segmenter's words, cut at the annotation's edges, and their tags.

    The record then lists them as "guessed", and the encoder does not take them for labels.
    """
    vocab = spacy.blank("zh").vocab
    segmenter, tagger = Segmenter(vocab), PosTagger(vocab, "atomic_pos_tagger")
    for record in records:
        if guessed := [key for key in ("words", "tags") if key not in record]:
            record["guessed"] = guessed
        if "words" not in record:
            text = record["text"]
            cuts = {token.idx for token in segmenter(text)} | labelled_edges(record)
            pieces = (text[start:end] for start, end in pairwise(sorted(cuts | {len(text)})))
            record["words"] = [word for piece in pieces for word in piece.split()]
        if "tags" not in record:
            doc = tagger(doc_from_words(vocab, record))
            record["tags"] = [token.tag_ for token in doc if not token.is_space]


def write_jsonl(records: Sequence[Record], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes("".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records).encode())


def write_docbin(records: Sequence[Record], path: Path) -> None:
    vocab = spacy.blank("zh").vocab
    docs = (add_gold(doc_from_words(vocab, record), record) for record in records)
    path.parent.mkdir(parents=True, exist_ok=True)
    DocBin(docs=docs, store_user_data=True).to_disk(path)  # the graph is user data
