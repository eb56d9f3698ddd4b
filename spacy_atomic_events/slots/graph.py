"""What the event graph and the names say of each word. Stored models hold these values, so none may change."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..labels import CIRCUMSTANCES, NAME_TYPES, ROLE_IDS, ROLES, Record
from ..text.words import Words

GRAPH_FEATURES = ("role", "argument", "part", "name", "rank")
TRIGGER = 1  # the value of any trigger word

_PARTS = {name: i for i, name in enumerate(("A", "P", "T", "L", "party", *CIRCUMSTANCES))}


class GraphRows(NamedTuple):
    """Tables of offsets, in text order of their records."""

    spans: np.ndarray  # (start, end, role)
    arguments: np.ndarray  # (start, end, role, predicate's start), of the events' arguments that are spans
    parts: np.ndarray  # (start, end, part, predicate's start), of every phrase of every event, embedded or not
    names: np.ndarray  # (start, end, type)

    @classmethod
    def of(cls, records: Iterable[tuple[int, Record]]) -> "GraphRows":
        """Each record comes after the offset of its text."""
        spans, arguments, parts, names = [], [], [], []
        for at, record in records:
            spans += [(at + span["start"], at + span["end"], ROLE_IDS[span["role"]]) for span in record["spans"]]
            outer = {(span["start"], span["end"]) for span in record["spans"]}
            arguments += [
                (at + part["start"], at + part["end"], ROLE_IDS[part["role"]], at + event["predicate"]["start"])
                for event in record["events"]
                for part in event["arguments"]
                if (part["start"], part["end"]) in outer
            ]
            parts += [
                (at + part["start"], at + part["end"], _part_of(part), at + event["predicate"]["start"])
                for event in (*record["events"], *record.get("embedded_events", ()))
                for part in (*event["arguments"], *event.get("circumstances", ()))
            ]
            names += [
                (at + name["start"], at + name["end"], NAME_TYPES.index(name["type"]))
                for name in record.get("mentions", ())
            ]
        tables = (spans, 3), (arguments, 4), (parts, 4), (names, 3)
        return cls(*(np.array(rows, int).reshape(-1, width) for rows, width in tables))


def _part_of(phrase: Record) -> int:
    return _PARTS[phrase.get("kind") or phrase.get("type") or phrase["role"]]


def graph_features(words: Words, graph: GraphRows, forms: np.ndarray, sentence: np.ndarray) -> dict[str, np.ndarray]:
    names = _labels(words, graph.names)
    return {
        "role": _labels(words, graph.spans),
        "argument": _arguments(words, graph.arguments, forms),
        "part": _parts(words, graph.parts[_form_at(words, forms, graph.parts[:, 3]) == TRIGGER]),
        "name": names,
        "rank": _ranks(names, forms == TRIGGER, sentence),
    }


def _holding(words: Words, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The words that start inside one of the ordered (start, end, ...) rows, and that row; the first, of equal ones."""
    row = rows[:, 1].searchsorted(words.starts, "right")
    inside = (np.append(rows[:, 0], np.inf)[row] <= words.starts).nonzero()[0]
    return inside, rows[row[inside]]


def _labels(words: Words, phrases: np.ndarray) -> np.ndarray:
    """The label of the word's phrase, and whether the word begins and ends it."""
    inside, own = _holding(words, phrases)
    values = np.zeros(len(words), int)
    values[inside] = 4 * (own[:, 2] + 1) + 2 * (words.starts[inside] == own[:, 0]) + (words.ends[inside] == own[:, 1])
    return values


def _form_at(words: Words, forms: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    return forms.take(words.ends.searchsorted(offsets, "right"), mode="clip").astype(np.int64)


def _arguments(words: Words, arguments: np.ndarray, forms: np.ndarray) -> np.ndarray:
    """The predicate that the word's phrase serves, and as what. Of several, a trigger counts, or else the first."""
    predicates = _form_at(words, forms, arguments[:, 3])
    rows = np.column_stack([arguments[:, :2], predicates * len(ROLES) + arguments[:, 2]])
    inside, own = _holding(words, rows[np.lexsort((predicates != TRIGGER, arguments[:, 0]))])
    values = np.zeros(len(words), np.int64)
    values[inside] = own[:, 2]
    return values


def _parts(words: Words, parts: np.ndarray) -> np.ndarray:
    """As `_labels`, for phrases that may nest: the shortest counts."""
    values = np.zeros(len(words), int)
    parts = parts[np.argsort(parts[:, 0] - parts[:, 1], kind="stable")]
    for first, end, part in zip(*words.starts.searchsorted(parts[:, :2].T), parts[:, 2], strict=True):
        if first < end:
            values[first:end] = 4 * (part + 1)
            values[first] += 2
            values[end - 1] += 1
    return values


def _ranks(names: np.ndarray, is_trigger: np.ndarray, sentence: np.ndarray) -> np.ndarray:
    """For a word in a name: whether the name is its sentence's first, and how far it is from the first trigger."""
    opening = sentence.searchsorted(sentence)
    opens = (names & 2) > 0
    number, triggers = opens.cumsum(), is_trigger.cumsum()
    is_after = triggers > (triggers - is_trigger)[opening]
    before = (number - opens)[opening]
    at_trigger = before + np.bincount(sentence, opens & ~is_after).astype(int)[sentence]
    return (names > 0) * (1 + 2 * (np.clip(number - at_trigger, -2, 3) + 2) + (number - before == 1))
