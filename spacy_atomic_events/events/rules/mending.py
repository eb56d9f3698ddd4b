"""Edges from an encoder of format version 1, mended by the rules for passives, connectives and subjects.

Its gold marks a shared subject only sometimes, so a subject is carried over on a far lower score than others need.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...encoder.protocol import Encoding
from ...kernels.connectives import link_features, weigh_connectives
from ...kernels.edges import best_labels
from ...kernels.modality import Cue
from ...kernels.subjects import carry_subjects
from ...labels import LINK_TYPES, PRED, N
from ..linking import Edges, score_pairs
from ..phrases import Phrases
from .cues import CONNECTIVE_SHIFT
from .passives import recast_subjects

# For such an encoder put behind a newer decoder, whose settings lack them.
LEAST_CARRIED = 0.1
NEGATION = (-8.0, 2.0)  # the logit to exceed with an odd number of negators before the predicate, and without


def mended_edges(phrases: Phrases, cues: np.ndarray, encoding: Encoding, settings: dict[str, Any]) -> Edges:
    """A passive's subject becomes a P in `phrases` too."""
    heads, least = encoding.heads, settings["least"]
    label = heads["edge"].labels.index
    agent, patient = label("A"), label("P")
    passives = recast_subjects(phrases)
    pairs, logits = score_pairs(phrases, encoding)
    for predicate, subject in passives:
        row = (pairs[:, 0] == predicate) & (pairs[:, 1] == subject)
        logits[row, patient], logits[row, agent] = np.logaddexp(logits[row, patient], logits[row, agent]), -np.inf

    if "connectives" in settings:
        _weigh_connectives(phrases, cues, pairs, logits, label, settings)
    best = best_labels(logits, pairs, phrases.is_predicate, heads.is_link, heads.edge_groups)
    by_phrase = phrases.is_predicate, phrases.clauses, cues[phrases.first] & int(Cue.INTENDED)
    thresholds = least["argument"], least["link"], least.get("carried", LEAST_CARRIED)
    return Edges(*carry_subjects(pairs, *best, *by_phrase, agent, patient, label("content"), *thresholds))


def _weigh_connectives(
    phrases: Phrases, cues: np.ndarray, pairs: np.ndarray, logits: np.ndarray, label: Callable, settings: dict[str, Any]
) -> None:
    by_word = cues >> CONNECTIVE_SHIFT, phrases.word_roles, phrases.word_clauses
    features = link_features(*by_word, phrases.first, phrases.kinds, pairs, PRED, N)
    links = np.array([label(name) for name in ("none", *LINK_TYPES)], np.int32)
    weigh_connectives(
        logits, pairs, phrases.is_predicate, features, settings["connectives"], links, settings["connective_weight"]
    )
