"""Give labelled sentences what their labels lack: words, tags and names from a spaCy pipeline, and clauses by rule."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from ...errors import AtomicEventsError
from ...labels import Record

if TYPE_CHECKING:
    from spacy.tokens import Doc

NAME_OF_ENTITY = {"PERSON": "person", "PER": "person", "ORG": "body", "GPE": "place", "LOC": "place", "FAC": "place"}
_BLOCK_ENDS = "，,；;：:。！!？? \u3000"
_CLOSERS = "”’」』）)》"


def annotate(records: Sequence[Record], pipeline: str) -> Iterator[Record]:
    import spacy

    try:
        nlp = spacy.load(pipeline, exclude=["parser"])
    except OSError:
        raise AtomicEventsError(f"The pipeline {pipeline} is not installed. See docs/training.md for how.") from None
    for record, doc in zip(records, nlp.pipe(record["text"] for record in records), strict=True):
        mentions = [
            {"type": NAME_OF_ENTITY[entity.label_], "start": entity.start_char, "end": entity.end_char}
            for entity in doc.ents
            if entity.label_ in NAME_OF_ENTITY
        ]
        yield {**record, **_words(record, doc), "clauses": clauses_of(record), "mentions": mentions}


def _words(record: Record, doc: "Doc") -> dict[str, list[str]]:
    """The tokens, cut at every labelled boundary. A predicate is one word, and a verb."""
    events = [*record["events"], *record["embedded_events"]]
    parts = [part for event in events for part in (event["predicate"], *event["arguments"], *event["circumstances"])]
    cuts = {at for token in doc for at in (token.idx, token.idx + len(token))}
    predicates = {event["predicate"]["start"]: event["predicate"]["end"] for event in events}
    cuts -= {at for start, end in predicates.items() for at in range(start + 1, end)}
    cuts |= {part[side] for part in parts for side in ("start", "end")}
    tag_at = {at: token.tag_ for token in doc for at in range(token.idx, token.idx + len(token))}
    words, tags = [], []
    for start, end in pairwise(sorted(cuts)):
        if (word := record["text"][start:end]).strip():
            tag = tag_at.get(start, "X")
            words.append(word)
            tags.append("VV" if start in predicates and not tag.startswith("V") else tag)
    return {"words": words, "tags": tags}


def clauses_of(record: Record) -> list[dict[str, int]]:
    """Cut after punctuation outside any phrase, where both sides keep a predicate."""
    text, cuts = record["text"], [0]
    covered = {at for span in record["spans"] for at in range(span["start"], span["end"])}
    predicates = [event["predicate"]["start"] for event in record["events"]]
    for at, mark in enumerate(text):
        if mark not in _BLOCK_ENDS or at in covered or (mark.isspace() and text[at - 1 : at + 2].isascii()):
            continue
        if any(cuts[-1] <= p < at for p in predicates) and any(p > at for p in predicates):
            end = at + 1
            while text[end] in _CLOSERS + _BLOCK_ENDS and end < max(predicates):
                end += 1
            cuts.append(end)
    return [
        {"start": start, "end": start + len(text[start:end].rstrip())} for start, end in pairwise([*cuts, len(text)])
    ]
