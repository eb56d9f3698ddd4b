"""A labelled record as arrays: what the teacher and the text encoder learn to predict."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..labels import MODALITIES, TAGS, Record
from .heads import PARTY, Head, Heads

UNKNOWN = -100
HELD_OUT_EVERY = 20
_TAG_IDS = {tag: i for i, tag in enumerate(TAGS)} | {"NT-SHORT": TAGS.index("NT")}

Range = tuple[int, int]


@dataclass
class Targets:
    """UNKNOWN is not learnt."""

    classes: dict[str, np.ndarray]  # by head: [characters], an index in its labels, or 0 and 1 for no and yes
    phrases: np.ndarray  # [phrases, 3]: start, end, index in `Heads.kinds`; ordered by start, the longer first
    edges: np.ndarray  # [predicate's phrase, other phrase]: an index in the edge head's labels


def is_held_out(index: int) -> bool:
    """Whether a training sentence is kept from both networks, to tune the decoder on."""
    return index % HELD_OUT_EVERY == HELD_OUT_EVERY - 1


def targets_of(record: Record, heads: Heads) -> Targets:
    """Whatever the record does not annotate stays UNKNOWN."""
    classes = {head.name: np.full(len(record["text"]), UNKNOWN) for head in heads.by_unit}
    _mark_words(record, classes)
    rows: dict[Range, int] = {}
    for head in heads.by_unit:
        if head.phrases and (listed := _phrases_of(record, head, rows)) is not None:
            n, own = len(head.phrases), classes[head.name]
            own[:] = n
            for (start, end), name in listed:
                if name in head.phrases and (own[start:end] == n).all():
                    kind = head.phrases.index(name)
                    own[start:end] = n + 1 + kind
                    own[start] = kind
                    if head.linked:
                        rows.setdefault((start, end), heads.first_kind(head.name) + kind)
    ordered = sorted(((*at, kind) for at, kind in rows.items()), key=lambda row: (row[0], -row[1]))
    phrases = np.array(ordered, np.int32).reshape(-1, 3)
    for event in _events(record):
        first = event["predicate"]["start"]
        classes["negated"][first] = event.get("negated", False)
        if "modality" in classes and "modality" in event:
            classes["modality"][first] = MODALITIES.index(event["modality"])
    return Targets(classes, phrases, _edges(record, phrases, heads))


def _mark_words(record: Record, classes: dict[str, np.ndarray]) -> None:
    at = 0
    for i, word in enumerate(record.get("words", [])):
        at = record["text"].index(word, at)
        classes["word_start"][at : at + len(word)] = 0
        classes["word_start"][at] = 1
        if record.get("tags"):
            classes["tag"][at : at + len(word)] = _TAG_IDS.get(record["tags"][i], UNKNOWN)
        at += len(word)
    if record.get("clauses"):
        classes["clause_start"][:] = 0
        classes["clause_start"][[clause["start"] for clause in record["clauses"]]] = 1


def _range(part: dict[str, Any]) -> Range:
    return part["start"], part["end"]


def _events(record: Record) -> list[dict[str, Any]]:
    return [*record.get("events", ()), *record.get("embedded_events", ())]


def _uses(event: dict[str, Any]) -> Iterator[tuple[Range, str]]:
    for argument in event["arguments"]:
        yield _range(argument), PARTY if argument.get("kind") == "party" else argument["role"]
    for circumstance in event.get("circumstances", ()):
        yield _range(circumstance), f"circumstance:{circumstance['type']}"


def _phrases_of(record: Record, head: Head, earlier: dict[Range, int]) -> list[tuple[Range, str]] | None:
    """A head's phrases, in the order in which they claim their characters. None if they are not annotated."""
    if head.name == "role":
        return [(_range(span), span["role"]) for span in record["spans"]] if "spans" in record else None
    if head.name not in ("circumstance", "inner"):
        return [(_range(part), part["type"]) for part in record[head.name]] if head.name in record else None
    if "embedded_events" not in record:  # a scheme without them has no circumstances either
        return None
    if head.name == "circumstance":
        found = [_range(part) for event in record["events"] for part in event.get("circumstances", ())]
        return [(at, "phrase") for at in found if not any(at[0] < end and start < at[1] for start, end in earlier)]
    used = sorted({at for event in _events(record) for at, _ in _uses(event)}, key=lambda at: (at[0] - at[1], at))
    predicates = [(_range(event["predicate"]), "Pred") for event in record["embedded_events"]]
    return predicates + [(at, "phrase") for at in used if at not in earlier]


def _edges(record: Record, phrases: np.ndarray, heads: Heads) -> np.ndarray:
    """A phrase that the layers cannot hold gives its edge to the one that covers most of it."""
    labels = {label: i for i, label in enumerate(heads["edge"].labels)}
    labels.setdefault(PARTY, labels["P"])
    starts, ends, kinds = phrases.T
    is_predicate = heads.is_predicate[kinds] > 0
    index = {(int(starts[i]), int(ends[i])): i for i in is_predicate.nonzero()[0]}
    edges = np.full((len(phrases), len(phrases)), UNKNOWN, np.int8)
    for event in _events(record):
        if (i := index.get(_range(event["predicate"]))) is None:
            continue
        edges[i] = 0
        for (start, end), label in _uses(event):
            shared = np.minimum(ends, end) - np.maximum(starts, start)
            share = ~is_predicate * shared / (np.maximum(ends, end) - np.minimum(starts, start))
            if label in labels and share.max() >= 0.5:
                edges[i, share.argmax()] = labels[label]
    for link in record.get("links", ()):
        source, target = (index.get(_range(record["events"][link[end]]["predicate"])) for end in ("source", "target"))
        if source is not None and target is not None:
            edges[source, target] = labels[link["type"]]
    np.fill_diagonal(edges, UNKNOWN)
    return edges
