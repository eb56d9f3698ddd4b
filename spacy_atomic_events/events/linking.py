"""The graph's edges: which phrases serve which predicate, and how predicates relate."""

from typing import NamedTuple

import numpy as np

from ..encoder.protocol import Encoding
from ..kernels.edges import best_labels, likely_edges
from ..kernels.pairs import candidate_pairs
from ..labels import N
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
    table = phrases.in_units
    pairs = candidate_pairs(phrases.words.passage.codes, *table, encoding.heads.is_predicate)
    return pairs, encoding.edges(table, pairs)


def learnt_edges(phrases: Phrases, encoding: Encoding, least: dict[str, float]) -> Edges:
    """The edges that are as likely as `least` asks of an "argument" or a "link"."""
    heads = encoding.heads
    pairs, logits = score_pairs(phrases, encoding)
    labels, probability = best_labels(logits, pairs, phrases.is_predicate, heads.is_link, heads.edge_groups, _HOPELESS)
    by_phrase = phrases.first, phrases.end, phrases.kinds, phrases.clauses
    by_label = heads.is_link, least["argument"], least["link"], heads["edge"].labels.index("A")
    return Edges(*likely_edges(pairs, labels, probability, *by_phrase, N, *by_label))
