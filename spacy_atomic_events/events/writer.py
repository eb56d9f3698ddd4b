"""Graphs over a batch of texts, written out as one record a text."""

from collections import deque
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from ..kernels.confidence import confidence
from ..kernels.records import GraphRows, ListedRows, StretchRows
from ..labels import LINK_TYPES, MODALITIES, RECORD_VERSION, ROLES, N, Record
from ..text.texts import Texts
from ..text.words import Words
from .graph import Graph

_SPAN_ROLES = ROLES[:N]


@cache
def _meanings(labels: Sequence[str]) -> tuple[tuple[str, str, str | None], ...]:
    """For each label of edges, as `GraphRows` takes it."""

    def meaning(label: str) -> tuple[str, str, str | None]:
        name, _, detail = label.partition(":")
        if name == "circumstance":
            return "circumstances", detail, None
        return "links" if name in LINK_TYPES else "arguments", name, detail or None

    return tuple(map(meaning, labels))


class RecordWriter:
    """Takes the parts of a batch in text order, and keeps their arrays.

    A record is made only when it is asked for. So the later stages find it in the CPU's cache, and if the caller
    then drops it, the collector of cycles never runs.
    """

    def __init__(self, texts: Texts) -> None:
        self._texts = texts
        self._parts: deque[list[Any]] = deque()

    def add_clauses(self, words: Words, bounds: np.ndarray) -> None:
        """A part that has no graph."""
        self._parts.append([StretchRows(words.starts, "clauses", bounds)])

    def add(self, graph: Graph, settings: dict[str, Any]) -> None:
        """`settings` are the event model's, for confidence."""
        phrases, words, edges = graph.phrases, graph.phrases.words, graph.edges
        offsets = words.starts, words.ends
        of_events = confidence(graph.event_evidence, settings["event"])
        of_edges = confidence(graph.edge_evidence, settings["argument"])
        rows = [
            GraphRows(
                offsets,
                (phrases.first, phrases.end, phrases.kinds, phrases.heads(), _SPAN_ROLES),
                (phrases.predicates, graph.negated, graph.modalities, of_events, MODALITIES),
                (edges.predicates, edges.others, edges.labels, edges.inferred, of_edges, _meanings(graph.edge_labels)),
            ),
            StretchRows(words.starts, "clauses", phrases.clause_bounds),
            StretchRows(words.starts, "sentences", words.sentences),
        ]
        for listed in graph.listed:
            rows.append(ListedRows(offsets, *listed))
        self._parts.append(rows)

    def records(self) -> Iterator[Record]:
        base = 0
        for text in self._texts.texts:
            yield self._record(text, base)
            base += len(text) + 1

    def _record(self, text: str, base: int) -> Record:
        record = {
            "version": RECORD_VERSION,
            "text": text,
            "spans": [],
            "clauses": [],
            "events": [],
            "links": [],
            "sentences": [],
            "embedded_events": [],
        }
        while self._parts:
            is_written = True
            for rows in self._parts[0]:
                is_written &= rows.write(record, base)
            if not is_written:
                break
            self._parts.popleft()
        return record
