"""From decoded phrases to the graph. What the encoder has a head for is learnt; rules give the rest."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..encoder.protocol import Encoding
from ..kernels.modality import read_modality
from ..kernels.phrases import best_phrases
from ..labels import EDGES
from ..roles.entities import Entities
from .linking import Edges, learnt_edges
from .phrases import Phrases
from .rules.cues import Cues
from .rules.mending import NEGATION, mended_edges
from .rules.nearest import edges_by_rule


class Listed(NamedTuple):
    """The phrases of a head that is not linked. `rows` are the first word, the end word and an index in `types`."""

    head: str
    types: Sequence[str]
    rows: np.ndarray  # [3, phrases]


class Graph(NamedTuple):
    """`negated`, `modalities` and `event_evidence` have a row for each predicate, `edge_evidence` for each edge."""

    phrases: Phrases
    negated: np.ndarray
    modalities: np.ndarray
    edges: Edges
    edge_labels: Sequence[str]
    listed: list[Listed]
    event_evidence: np.ndarray
    edge_evidence: np.ndarray


def build_graph(
    phrases: Phrases, encoding: Encoding | None, entities: Entities | None, cues: Cues, settings: dict[str, Any]
) -> Graph:
    words = phrases.words
    if encoding is not None and "modality" in encoding.heads:
        phrases.add_layers(encoding, entities, settings.get("bonuses", {}))
        edges = learnt_edges(phrases, encoding, settings["least"])
        units = words.first[phrases.first[phrases.predicates]]
        negated = encoding.scores("negated")[units, 0] > 0
        logits = encoding.scores("modality")[units]
        logits[:, 0] -= settings.get("bonuses", {}).get("modality", 0)
        modalities = logits.argmax(1)
    else:
        edges, negated, modalities = _by_rule(phrases, encoding, cues.of(words), settings)
    odds, inner = _logit(phrases.probability), ~phrases.outer
    by_edge = odds[edges.predicates], odds[edges.others], _logit(edges.probability), edges.inferred
    weakest = np.minimum(np.minimum(*by_edge[:2]), by_edge[2])  # one doubtful part is enough to be wrong
    return Graph(
        phrases,
        negated,
        modalities,
        edges,
        EDGES if encoding is None else encoding.heads["edge"].labels,
        [] if encoding is None else _listed(phrases, encoding, entities),
        np.array([odds, inner]).T[phrases.predicates],
        np.array([*by_edge, inner[edges.predicates], inner[edges.others], weakest]).T,
    )


def _by_rule(
    phrases: Phrases, encoding: Encoding | None, cues: np.ndarray, settings: dict[str, Any]
) -> tuple[Edges, np.ndarray, np.ndarray]:
    edges = edges_by_rule(phrases, cues) if encoding is None else mended_edges(phrases, cues, encoding, settings)
    by_word = cues, phrases.word_roles, phrases.tags, phrases.word_clauses
    modalities, negated = read_modality(*by_word, phrases.first, phrases.predicates, *edges[:3])
    if encoding is not None:
        logits = encoding.scores("negated")[phrases.words.first[phrases.first[phrases.predicates]], 0]
        negated = logits > np.where(negated, *settings.get("negation", NEGATION))
    return edges, negated, modalities


def _listed(phrases: Phrases, encoding: Encoding, entities: Entities | None) -> list[Listed]:
    words, joined = phrases.words, entities.continues.view(np.uint8) if entities else None
    where = words.first, words.end, words.sentences, np.zeros(len(words), np.int32), joined
    return [
        Listed(head.name, head.phrases, best_phrases(encoding.scores(head.name), *where)[0])
        for head in encoding.heads.by_unit
        if head.phrases and not head.linked
    ]


def confidence(evidence: np.ndarray, setting: Sequence[float]) -> np.ndarray:
    """How likely each row is to be right, by a weight a column and a bias. Older weights know the first columns."""
    *weights, bias = setting
    return (1 / (1 + np.exp(-(evidence[:, : len(weights)] * weights).sum(1) - bias))).round(3)


def _logit(probability: np.ndarray) -> np.ndarray:
    return np.log((probability + 1e-3) / (1.001 - probability))
