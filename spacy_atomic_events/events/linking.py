"""The graph's edges: which phrases serve which predicate, and how predicates relate."""

from typing import NamedTuple

import numpy as np

from ..encoder.protocol import Encoding
from ..kernels.edges import best_labels, likely_edges
from ..kernels.pairs import candidate_pairs
from .phrases import Phrases

_HOPELESS = 2.5  # a lead of "none" in log-odds that leaves any group of labels under 0.15


class Edges(NamedTuple):
    """A row an edge, ordered by predicate and then by the other phrase. Both are indices of phrases."""

    predicates: np.ndarray
    others: np.ndarray
    labels: np.ndarray  # in the edge head's labels, or without an encoder in EDGES
    probability: np.ndarray
    inferred: np.ndarray  # an agent that the clause does not give the predicate outright


def score_pairs(phrases: Phrases, encoding: Encoding) -> tuple[np.ndarray, np.ndarray]:
    """The rows of `candidate_pairs`, and their logits."""
    table = phrases.in_units()
    pairs = candidate_pairs(phrases.words.passage.codes, *table, encoding.heads.is_predicate)
    return pairs, encoding.edges(table, pairs)


def learnt_edges(phrases: Phrases, encoding: Encoding, least: dict[str, float]) -> Edges:
    """The edges that are as likely as `least` asks of an "argument" or a "link"."""
    heads = encoding.heads
    pairs, logits = score_pairs(phrases, encoding)
    labels, probability = best_labels(logits, pairs, phrases.is_predicate, heads.is_link, heads.edge_groups, _HOPELESS)
    thresholds = np.array([least["argument"], least["link"]], np.float32)[heads.is_link]
    outer = phrases.outer.view(np.uint8)
    kept = likely_edges(pairs, labels, probability, thresholds, phrases.first, phrases.end, outer, heads.is_link)
    predicates, others, labels = pairs[kept, 0], pairs[kept, 1], labels[kept]
    is_agent = labels == heads["edge"].labels.index("A")
    return Edges(
        predicates,
        others,
        labels,
        probability[kept],
        is_agent & (phrases.clauses[predicates] != phrases.clauses[others]),
    )
