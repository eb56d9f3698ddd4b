"""Graphs over a batch of texts, written out as one record a text."""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from ..counting import bounds_of
from ..encoder.runtime import Encoder
from ..event_model import Encoding, EventModel, Graph
from ..labels import EDGES, FIRST_LINK, MODALITIES, RECORD_VERSION, ROLES, Record


class Texts:
    """Texts joined by line breaks, which no sentence crosses, so that kernels take them in one call."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.texts = texts
        self.joined = "\n".join(texts)
        self.offsets = bounds_of([len(text) + 1 for text in texts])

    def locate(self, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The text that each offset lies in, and where that text begins."""
        owners = self.offsets.searchsorted(starts, "right") - 1
        return owners, self.offsets[owners]

    def clauses(self, starts: Sequence[np.ndarray]) -> list[list[dict[str, int]]]:
        """Each text's clauses. A clause runs to the next one, less white space."""
        found: list[list[dict[str, int]]] = [[] for _ in self.texts]
        offsets, owner = self.offsets.tolist(), 0
        for start, limit in pairwise([*chain.from_iterable(part.tolist() for part in starts), len(self.joined)]):
            while start >= offsets[owner + 1]:
                owner += 1
            clause = self.joined[start : min(limit, offsets[owner + 1])].rstrip()
            found[owner].append({"start": start - offsets[owner], "end": start - offsets[owner] + len(clause)})
        return found


class RecordWriter:
    def __init__(self, texts: Texts, model: EventModel) -> None:
        self._texts, self._model = texts, model
        self._clause_starts: list[np.ndarray] = []
        self._records: list[Record] = [
            {"version": RECORD_VERSION, "text": text, "spans": [], "clauses": [], "events": [], "links": []}
            for text in texts.texts
        ]

    def add(self, graph: Graph) -> None:
        """Graphs must come in text order."""
        phrases, words, edges, records = graph.phrases, graph.phrases.words, graph.edges, self._records
        self._clause_starts.append(words.starts[graph.clause_bounds[:-1]])
        heads = phrases.heads()
        offsets = np.array(
            [words.starts[phrases.first], words.ends[phrases.end - 1], words.starts[heads], words.ends[heads]]
        )
        owners, bases = self._texts.locate(offsets[0])
        starts, ends, head_starts, head_ends = (offsets - bases).tolist()
        owner = [records[i] for i in owners.tolist()]
        texts = []
        for record, role, start, end in zip(owner, phrases.roles.tolist(), starts, ends, strict=True):
            texts.append(text := record["text"][start:end])
            record["spans"].append({"role": ROLES[role], "start": start, "end": end, "text": text})

        number = {}
        confidence = self._model.confidence("event", graph.event_evidence)
        columns = phrases.predicates, graph.negated, graph.modalities, confidence
        for i, negated, modality, sure in zip(*(column.tolist() for column in columns), strict=True):
            events = owner[i]["events"]
            number[i] = len(events)
            events.append(
                {
                    "predicate": {"start": starts[i], "end": ends[i], "text": texts[i]},
                    "negated": negated,
                    "modality": MODALITIES[modality],
                    "confidence": sure,
                    "arguments": [],
                }
            )

        confidence = self._model.confidence("argument", graph.edge_evidence)
        rows = zip(*(column.tolist() for column in (*edges[:3], edges.inferred, confidence)), strict=True)
        for predicate, i, label, inferred, sure in rows:
            record = owner[i]
            if label >= FIRST_LINK:
                record["links"].append({"type": EDGES[label], "source": number[predicate], "target": number[i]})
                continue
            start, end = head_starts[i], head_ends[i]
            argument = {
                "role": EDGES[label],
                "start": starts[i],
                "end": ends[i],
                "text": texts[i],
                "confidence": sure,
                "head": {"start": start, "end": end, "text": record["text"][start:end]},
            }
            if inferred:
                argument["inferred"] = True
            record["events"][number[predicate]]["arguments"].append(argument)

    def finish(self) -> list[Record]:
        for record, clauses in zip(self._records, self._texts.clauses(self._clause_starts), strict=True):
            record["clauses"] = clauses
        return self._records


def extract_records(texts: Sequence[str], words_from: Encoder, model: EventModel) -> list[Record]:
    """The whole way from raw text, with no `Doc`."""
    batch = Texts(texts)
    writer = RecordWriter(batch, model)
    for passage in model.reader.read(batch.joined).parts():
        lower = words_from.lower(passage)
        words = words_from.words(passage, lower)
        encoding = Encoding.of(model.encoder, model.encoder.upper(passage, lower)) if model.encoder else None
        writer.add(model.graph(words, model.split(words, encoding), encoding))
    return writer.finish()
