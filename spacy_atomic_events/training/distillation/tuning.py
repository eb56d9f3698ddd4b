"""Choose stream weights, thresholds and confidence on sentences that neither network was trained on."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from sklearn.linear_model import LogisticRegression

from ...analysis import Source, Stages, analyse
from ...encoder.protocol import Encoder, Encoding
from ...encoder.segmenting import find_words
from ...event_model import EventModel
from ...events.graph import Graph
from ...fitting import roles_of
from ...kernels.phrases import pool_phrases
from ...labels import LINK_TYPES, ROLE_IDS, Record
from ...record.event_scoring import all_events, argument_edges, circumstance_edges, same_edge, score_events
from ...record.scoring import near, score_records
from ...roles.correction import Correction
from ...roles.hybrid_hmm import HybridHMM
from ...roles.role_model import Roles, role_f
from ...text.reader import Passage
from ...text.texts import Texts
from ...text.words import Words


class Labelled(Source):
    """Labelled sentences as the road reads them from raw text. Each part is encoded once, however often they pass."""

    def __init__(self, gold: Sequence[Record], encoder: Encoder, model: EventModel) -> None:
        texts = Texts([record["text"] for record in gold])
        super().__init__(texts, Source.read(texts, model.reader).passage)
        self.gold, self.encoder, self.model = gold, encoder, model
        self._encodings: dict[tuple[int, int], Encoding] = {}

    def encode(self, encoder: Encoder, passage: Passage) -> Encoding:
        if (key := (passage.starts[0], len(passage.codes))) not in self._encodings:
            self._encodings[key] = encoder.encode(passage)
        return self._encodings[key]

    def words(self) -> Words:
        return find_words(self.passage, self.encode(self.encoder, self.passage))

    def _placed(self, field: str) -> list[tuple[int, int, int]]:
        return [
            (part["start"] + offset, part["end"] + offset, ROLE_IDS.get(part.get("role"), -1))
            for record, offset in zip(self.gold, self.texts.offsets.tolist(), strict=False)
            for part in record[field]
        ]

    def gold_roles(self, words: Words) -> Roles:
        return roles_of(words.starts, np.array(self._placed("spans")))

    def gold_clauses(self, words: Words) -> np.ndarray:
        return words.bounds_at(np.array(self._placed("clauses"))[:, 0])

    def records(self, watch: Callable[[Graph], None] | None = None) -> list[Record]:
        return analyse(self, Stages(self.model, self.encoder), watch)

    def choose(self, values: Sequence[float], apply: Callable[[float], None], *measures: str) -> None:
        """Apply the value that scores best, averaged with its neighbours' scores: the sample is small."""
        scores = []
        for value in values:
            apply(value)
            records = self.records()
            found = (
                score_records(self.gold, records)
                if "clause" in measures
                else score_events(self.gold, records, measures)
            )
            scores.append(round(sum(found[measure]["f"] for measure in measures) / len(measures), 2))
        best = values[int(np.convolve(np.pad(scores, 1, "edge"), [1, 2, 1], "valid").argmax())]
        print(f"{' and '.join(measures)} F {dict(zip(values, scores, strict=True))}: chose {best}")
        apply(best)


def tune_streams(held_out: Labelled) -> None:
    model, words, encoding = held_out.model, held_out.words(), held_out.encode(held_out.encoder, held_out.passage)
    held_out.choose((0.25, 0.5, 1, 2, 4), lambda weight: setattr(model.clauses, "encoder_weight", weight), "clause")
    hmm, gold = model.roles, held_out.gold_roles(words).roles
    assert isinstance(hmm, HybridHMM)
    clauses = model.observe(words, model.clauses.split(words, encoding))
    pooled = pool_phrases(encoding.scores("role"), words.first, words.end)

    def role_score(weights: tuple[float, float, float]) -> float:
        model.encoder_weight, tag, position = weights
        hmm.weigh(tag=tag, position=position)
        return role_f(gold, model.decode(clauses, pooled).roles)

    best = max(product((2.0, 3.0, 4.0, 6.0, 9.0), (0.1, 0.25, 0.5), (0.1, 0.25, 0.5)), key=role_score)
    print(f"role F {role_score(best):.2f}: chose encoder, tag and position weights {best}")
    model.correction = Correction.fit(clauses, gold, model.decode(clauses, pooled).roles)
    print(f"{len(model.correction.targets)} correction rules")


def tune_graph(held_out: Labelled) -> None:
    least, bonuses = (held_out.model.settings[key] for key in ("least", "bonuses"))
    thresholds, shifts = (0.3, 0.35, 0.4, 0.45, 0.5, 0.55), (0, 0.4, 0.8, 1.2, 1.6)
    held_out.choose(shifts, lambda value: bonuses.update(inner=value), "argument", "embedded")
    held_out.choose(shifts, lambda value: bonuses.update(circumstance=value), "circumstance")
    held_out.choose(shifts[:3], lambda value: bonuses.update(modality=value), "modality", "whole")
    held_out.choose(thresholds, lambda value: least.update(argument=value), "argument")
    held_out.choose(thresholds, lambda value: least.update(link=value), "link")


def calibrate(held_out: Labelled) -> None:
    """Logistic regression from each event's and argument's evidence to whether the labels have it."""
    graphs: list[Graph] = []
    held_out.records(graphs.append)
    samples: dict[str, list[tuple[np.ndarray, bool]]] = {"event": [], "argument": []}
    for graph in graphs:
        phrases, words, edges = graph.phrases, graph.phrases.words, graph.edges
        owners, bases = held_out.texts.locate(words.starts[phrases.first])
        places = zip(words.starts[phrases.first] - bases, words.ends[phrases.end - 1] - bases, strict=True)
        parts = [{"start": start, "end": end} for start, end in places]
        events = [all_events(held_out.gold[i]) for i in owners]
        for i, evidence in zip(phrases.predicates, graph.event_evidence, strict=True):
            samples["event"].append((evidence, any(near(parts[i], own["predicate"]) for own in events[i])))
        for i, j, label, evidence in zip(*edges[:3], graph.edge_evidence, strict=True):
            if (name := graph.edge_labels[label]) not in LINK_TYPES:
                edge = parts[i], name.removeprefix("circumstance:").partition(":")[0], parts[j]
                wanted = argument_edges(events[i]) + circumstance_edges(events[i])
                samples["argument"].append((evidence, any(same_edge(edge, own) for own in wanted)))
    for kind, rows in samples.items():
        if len({right for _, right in rows}) == 2:
            fitted = LogisticRegression(max_iter=300).fit([row for row, _ in rows], [right for _, right in rows])
            held_out.model.settings[kind] = [*fitted.coef_[0].tolist(), float(fitted.intercept_[0])]
