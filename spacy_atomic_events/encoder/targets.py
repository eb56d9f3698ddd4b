"""A gold record as arrays: what the teacher and the text encoder learn to predict."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..labels import EDGES, INSIDE, ROLE_IDS, TAGS, N

UNKNOWN = -100
HELD_OUT_EVERY = 12
_TAG_IDS = {tag: i for i, tag in enumerate(TAGS)} | {"NT-SHORT": TAGS.index("NT")}


@dataclass
class Targets:
    """Classes by character, then phrases and the edges between them. UNKNOWN is not learnt."""

    role: np.ndarray
    tag: np.ndarray
    word_start: np.ndarray
    clause_start: np.ndarray
    negated: np.ndarray
    phrases: np.ndarray  # a row a phrase: start, end, role
    edges: np.ndarray  # [predicate's phrase, other phrase] -> index in EDGES


def is_held_out(index: int) -> bool:
    """Whether a training sentence is kept from both networks, to tune the decoder on."""
    return index % HELD_OUT_EVERY == HELD_OUT_EVERY - 1


def targets_of(record: dict[str, Any]) -> Targets:
    """Whatever the record does not annotate (words, tags, clauses, events) stays UNKNOWN."""
    tag, word_start, clause_start, negated = np.full((4, len(record["text"])), UNKNOWN)
    at = 0
    for i, word in enumerate(record.get("words", [])):
        at = record["text"].index(word, at)
        word_start[at : at + len(word)] = 0
        word_start[at] = 1
        if record.get("tags"):
            tag[at : at + len(word)] = _TAG_IDS.get(record["tags"][i], UNKNOWN)
        at += len(word)
    if record.get("clauses"):
        clause_start[:] = 0
        clause_start[[clause["start"] for clause in record["clauses"]]] = 1

    rows = sorted((span["start"], span["end"], ROLE_IDS[span["role"]]) for span in record["spans"])
    role = np.full(len(record["text"]), N)
    for start, end, role_id in rows:
        role[start:end] = INSIDE + role_id
        role[start] = role_id

    index = {start: i for i, (start, _, _) in enumerate(rows)}
    edges = np.full((len(rows), len(rows)), UNKNOWN)
    events = record.get("events", [])
    for event in events:
        start, end = event["predicate"]["start"], event["predicate"]["end"]
        negated[start:end] = event.get("negated", False)
        edges[index[start]] = 0
        for argument in event["arguments"]:
            edges[index[start], index[argument["start"]]] = EDGES.index(argument["role"])
    for link in record.get("links", []):
        source, target = (index[events[link[end]]["predicate"]["start"]] for end in ("source", "target"))
        edges[source, target] = EDGES.index(link["type"])
    np.fill_diagonal(edges, UNKNOWN)
    return Targets(role, tag, word_start, clause_start, negated, np.array(rows, int).reshape(-1, 3), edges)
