"""From decoded phrases to the graph. What the encoder has a head for is learnt; rules give the rest."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..encoder.protocol import Encoding
from ..kernels.confidence import edge_evidence, event_evidence
from ..kernels.edges import read_predicates
from ..kernels.modality import read_modality
from ..kernels.phrases import best_phrases
from ..labels import EDGES, N
from ..roles.entities import Entities
from ..text.words import Words
from .linking import Edges, learnt_edges
from .phrases import Layer, Phrases, add_layers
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
    words: Words,
    clause_bounds: np.ndarray,
    word_roles: np.ndarray,
    layer: Layer,
    encoding: Encoding | None,
    entities: Entities | None,
    cues: Cues,
    settings: dict[str, Any],
) -> Graph:
    """`layer` has the phrases of the roles."""
    if encoding is not None and "modality" in encoding.heads:
        bonuses = settings.get("bonuses", {})
        layer = add_layers(layer, words, word_roles, encoding, entities, bonuses)
        phrases = Phrases(words, clause_bounds, word_roles, layer, encoding.heads.is_predicate)
        edges = learnt_edges(phrases, encoding, settings["least"])
        scores = encoding.scores("negated"), encoding.scores("modality"), bonuses.get("modality", 0)
        negated, modalities = read_predicates(*scores, phrases.in_units.first, phrases.predicates)
    else:
        phrases = Phrases(words, clause_bounds, word_roles, layer)
        edges, negated, modalities = _by_rule(phrases, encoding, cues.of(words), settings)
    by_phrase = phrases.probability, phrases.kinds, N
    return Graph(
        phrases,
        negated,
        modalities,
        edges,
        EDGES if encoding is None else encoding.heads["edge"].labels,
        [] if encoding is None else _listed(words, encoding, entities),
        event_evidence(*by_phrase, phrases.predicates),
        edge_evidence(*by_phrase, edges.predicates, edges.others, edges.probability, edges.inferred),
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


def _listed(words: Words, encoding: Encoding, entities: Entities | None) -> list[Listed]:
    where = words.first, words.end, words.sentences, None, entities.continues if entities else None
    return [
        Listed(head.name, head.phrases, best_phrases(encoding.scores(head.name), *where)[0])
        for head in encoding.heads.listed
    ]
