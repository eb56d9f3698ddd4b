"""Choose stream weights, thresholds and confidence on sentences that neither network was trained on."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from sklearn.linear_model import LogisticRegression

from ...components.reading import clause_bounds
from ...encoder.runtime import Encoder
from ...event_model import Encoding, EventModel, Graph
from ...events.linking import connective_features, pairs_of
from ...events.phrases import Phrases
from ...events.rules.connectives import fit_links
from ...events.writer import RecordWriter, Texts
from ...fitting import roles_of
from ...kernels.words import pool_roles
from ...labels import FIRST_LINK, LINK_TYPES, PRED, ROLE_IDS, Record
from ...record.scoring import arguments, near, same_argument, score_records
from ...roles.correction import Correction
from ...roles.hybrid_hmm import HybridHMM
from ...roles.role_model import Roles, role_f


class HeldOut:
    """Gold sentences as the pipeline reads them from raw text."""

    def __init__(self, gold: Sequence[Record], encoder: Encoder, model: EventModel) -> None:
        self.gold, self.model, self.texts = gold, model, Texts([record["text"] for record in gold])
        passage = model.reader.read(self.texts.joined)
        lower = encoder.lower(passage)
        self.words = encoder.words(passage, lower)
        self.encoding = Encoding.of(encoder, encoder.upper(passage, lower)) if model.encoder else None

    def roles(self) -> Roles:
        """The gold's roles, on these words."""
        rows = [
            (span["start"] + offset, span["end"] + offset, ROLE_IDS[span["role"]])
            for record, offset in zip(self.gold, self.texts.offsets, strict=False)
            for span in record["spans"]
        ]
        return roles_of(self.words.starts, np.array(rows))

    def clause_bounds(self) -> np.ndarray:
        """The gold's clauses, on these words."""
        pairs = zip(self.gold, self.texts.offsets, strict=False)
        starts = [clause["start"] + offset for record, offset in pairs for clause in record["clauses"]]
        return clause_bounds(self.words, np.array(starts))

    def graph(self) -> Graph:
        return self.model.graph(self.words, self.model.split(self.words, self.encoding), self.encoding)

    def records(self) -> list[Record]:
        writer = RecordWriter(self.texts, self.model)
        writer.add(self.graph())
        return writer.finish()

    def choose(self, values: Sequence, apply: Callable, measure: str) -> None:
        """Apply the value that scores best, averaged with its neighbours' scores: the sample is small."""
        scores = []
        for value in values:
            apply(value)
            scores.append(score_records(self.gold, self.records())[measure]["f"])
        best = values[int(np.convolve(np.pad(scores, 1, "edge"), [1, 2, 1], "valid").argmax())]
        print(f"{measure} F {dict(zip(values, scores, strict=True))}: chose {best}")
        apply(best)


def fit_connectives(sentences: HeldOut) -> None:
    """Learn from the gold's own phrases and clauses. These sentences should be the training ones."""
    words, offsets = sentences.words, sentences.texts.offsets.tolist()
    links: dict[tuple[int, int], int] = {}
    for record, offset in zip(sentences.gold, offsets, strict=False):
        at = [event["predicate"]["start"] + offset for event in record["events"]]
        links |= {(at[x["source"]], at[x["target"]]): 1 + LINK_TYPES.index(x["type"]) for x in record["links"]}
    phrases = Phrases(words, sentences.clause_bounds(), sentences.roles(), np.ones(len(words)))
    pairs = pairs_of(phrases)[2]
    pairs = pairs[phrases.roles[pairs[:, 1]] == PRED]
    labels = [links.get((source, target), 0) for source, target in words.starts[phrases.first[pairs[:, :2]]].tolist()]
    features = connective_features(phrases, sentences.model.cues.of(words), pairs)
    sentences.model.settings["connectives"] = fit_links(features, np.array(labels))


def tune_clauses(held_out: HeldOut, train: HeldOut) -> None:
    """The splitter has seen the held-out sentences, so the encoder is weighed against a copy that has not."""
    model, splitter = held_out.model, held_out.model.clauses
    model.clauses = replace(splitter)
    model.clauses.fit(train.words, train.clause_bounds())
    held_out.choose((0.25, 0.5, 1, 2, 4, 8), lambda weight: setattr(model.clauses, "encoder_weight", weight), "clause")
    model.clauses = replace(splitter, encoder_weight=model.clauses.encoder_weight)


def tune_streams(held_out: HeldOut) -> None:
    model, words, encoding = held_out.model, held_out.words, held_out.encoding
    assert encoding is not None and isinstance(model.roles, HybridHMM)
    gold = held_out.roles().roles
    clauses, pooled = (
        model.observe(words, model.split(words, encoding)),
        pool_roles(encoding.logits, words.first, words.end),
    )

    def role_score(weights: tuple[float, float, float]) -> float:
        model.encoder_weight, tag, position = weights
        model.roles.weigh(tag=tag, position=position)  # type: ignore[attr-defined]
        return role_f(gold, model.decode(clauses, pooled).roles)

    best = max(product((1.0, 1.5, 2.0, 3.0, 4.0, 6.0), (0.1, 0.25, 0.5, 1.0), (0.1, 0.25, 0.5)), key=role_score)
    print(f"role F {role_score(best):.2f}: chose encoder, tag and position weights {best}")
    model.correction = Correction.fit(clauses, gold, model.decode(clauses, pooled).roles)
    print(f"{len(model.correction.targets)} correction rules")


def tune_graph(held_out: HeldOut) -> None:
    settings = held_out.model.settings
    least, thresholds = settings["least"], (0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5)
    held_out.choose(thresholds, lambda value: least.update(argument=value), "argument")
    held_out.choose((0.25, 0.5, 0.75, 1, 1.25), lambda value: settings.update(connective_weight=value), "link")
    held_out.choose(thresholds, lambda value: least.update(link=value), "link")


def calibrate(held_out: HeldOut) -> None:
    """Logistic regression from each event's and argument's evidence to whether the gold has it."""
    graph = held_out.graph()
    events, found = [], []
    for gold, record in zip(held_out.gold, held_out.records(), strict=True):
        wanted, judged = arguments(gold, gold), {id(argument) for _, argument in arguments(record, gold)}
        for event in record["events"]:
            events.append(any(near(event["predicate"], own["predicate"]) for own in gold["events"]))
            for argument in event["arguments"]:
                right = any(same_argument((event["predicate"], argument), own) for own in wanted)
                found.append(right if id(argument) in judged else np.nan)
    samples = {
        "event": (graph.event_evidence, np.array(events, float)),
        "argument": (graph.edge_evidence[graph.edges.labels < FIRST_LINK], np.array(found, float)),
    }
    for kind, (evidence, outcomes) in samples.items():
        known = ~np.isnan(outcomes)
        fitted = LogisticRegression().fit(evidence[known], outcomes[known])
        held_out.model.settings[kind] = [*fitted.coef_[0].tolist(), float(fitted.intercept_[0])]
