"""Graphs over a batch of texts, written out as one record a text."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from ..kernels.records import write_graph
from ..labels import LINK_TYPES, MODALITIES, RECORD_VERSION, ROLES, N, Record
from ..text.texts import Texts
from .graph import Graph, confidence

_ROLE_NAMES = np.array([*ROLES[:N], None], object)
_MODALITY_NAMES = np.array(MODALITIES, object)


@cache
def _meanings(labels: Sequence[str]) -> tuple[tuple[str, str, str | None], ...]:
    """For each label of edges, as `write_graph` takes it."""

    def meaning(label: str) -> tuple[str, str, str | None]:
        name, _, detail = label.partition(":")
        if name == "circumstance":
            return "circumstances", detail, None
        return "links" if name in LINK_TYPES else "arguments", name, detail or None

    return tuple(map(meaning, labels))


class RecordWriter:
    """`settings` are the event model's, for confidence."""

    def __init__(self, texts: Texts, settings: dict[str, Any]) -> None:
        self._texts, self._settings = texts, settings
        self._starts: dict[str, list[np.ndarray]] = {"clauses": [], "sentences": []}
        self._records: list[Record] = [
            {
                "version": RECORD_VERSION,
                "text": text,
                "spans": [],
                "clauses": [],
                "events": [],
                "links": [],
                "sentences": [],
                "embedded_events": [],
            }
            for text in texts.texts
        ]

    def add(self, graph: Graph, clause_bounds: np.ndarray) -> None:
        """Graphs must come in text order."""
        phrases, words, edges = graph.phrases, graph.phrases.words, graph.edges
        self._starts["clauses"].append(words.starts[clause_bounds[:-1]])
        # A token may swallow a whole sentence, which is then empty.
        self._starts["sentences"].append(words.starts[words.sentences[:-1][words.sentences[:-1] < words.sentences[1:]]])
        heads = phrases.heads()
        owners, offsets = self._place(
            words.starts[phrases.first], words.ends[phrases.end - 1], words.starts[heads], words.ends[heads]
        )
        by_event = (
            graph.negated,
            _MODALITY_NAMES[graph.modalities],
            confidence(graph.event_evidence, self._settings["event"]),
        )
        by_edge = edges.labels, edges.inferred, confidence(graph.edge_evidence, self._settings["argument"])
        write_graph(
            owners,
            *offsets,
            _ROLE_NAMES.take(phrases.kinds, mode="clip").tolist(),
            zip(*(column.tolist() for column in (phrases.predicates, *by_event)), strict=True),
            zip(*(column.tolist() for column in (edges.predicates, edges.others, *by_edge)), strict=True),
            _meanings(graph.edge_labels),
        )
        for head, types, (first, end, kinds) in graph.listed:
            if len(first):
                owners, offsets = self._place(words.starts[first], words.ends[end - 1])
                for record, start, stop, kind in zip(owners, *offsets, kinds.tolist(), strict=True):
                    found = {"type": types[kind], "start": start, "end": stop, "text": record["text"][start:stop]}
                    record.setdefault(head, []).append(found)

    def _place(self, *columns: np.ndarray) -> tuple[list[Record], list[list[int]]]:
        """The record that each row's first offset lies in, and the offsets within its text."""
        if len(self._records) == 1:
            return self._records * len(columns[0]), [column.tolist() for column in columns]
        owners, bases = self._texts.locate(columns[0])
        return [self._records[i] for i in owners.tolist()], (np.array(columns) - bases).tolist()

    def finish(self) -> list[Record]:
        for field, starts in self._starts.items():
            for record, own in zip(self._records, self._texts.stretches(starts), strict=True):
                record[field] = own
        return self._records
