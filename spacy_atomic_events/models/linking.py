"""The graph's edges: which phrases serve which predicate, and how predicates relate."""

from typing import Any, NamedTuple

import numpy as np

from ..kernels.pairs import candidate_pairs
from ..labels import EDGES, FIRST_LINK, PRED, ROLES, TAGS, A, L, P
from .connectives import link_features, link_probabilities
from .cues import CAUSATIVE, CONNECTIVE_SHIFT, MODAL, SAYS
from .encoder import Encoder
from .phrases import Phrases

AGENT = EDGES.index("A")
CONTENT, CONDITION, PURPOSE = (EDGES.index(name) for name in ("content", "condition", "purpose"))
_EDGE_OF_ROLE = [EDGES.index(role) if role in EDGES else 0 for role in ROLES]
CARRIED_SHARE = 0.75
_BA = TAGS.index("BA")


class Edges(NamedTuple):
    """A row an edge, ordered by predicate and then by the other phrase. Both are indices of phrases."""

    predicates: np.ndarray
    others: np.ndarray
    labels: np.ndarray  # in EDGES
    probability: np.ndarray


def pairs_of(phrases: Phrases) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The phrases' first and end units, and the candidate pairs."""
    words = phrases.words
    first, end = words.first[phrases.first], words.end[phrases.end - 1]
    return first, end, candidate_pairs(words.passage.codes, first, end, phrases.roles, phrases.sentences)


def learnt_edges(
    phrases: Phrases, cues: np.ndarray, encoder: Encoder, states: np.ndarray, settings: dict[str, Any]
) -> Edges:
    """The edges that are as likely as `settings["least"]` asks: of an argument, a link or a carried subject."""
    least, (first, end, pairs) = settings["least"], pairs_of(phrases)
    probabilities = encoder.edges(states, first, end, pairs)
    predicates, others = pairs[:, 0], pairs[:, 1]
    is_link = phrases.roles[others] == PRED
    if is_link.any():
        features = link_features(phrases, cues >> CONNECTIVE_SHIFT, predicates[is_link], others[is_link])
        by_connective = link_probabilities(settings["connectives"], features)
        # The encoder knows which verbs have a content; connectives say nothing of that.
        probabilities[is_link, FIRST_LINK + 1 :] += settings["connective_weight"] * by_connective[:, 1:]
    labels = np.where(
        is_link, FIRST_LINK + probabilities[:, FIRST_LINK:].argmax(1), 1 + probabilities[:, 1:FIRST_LINK].argmax(1)
    )
    probability = np.minimum(probabilities[np.arange(len(labels)), labels], 1)
    kept = probability >= np.where(is_link, least["link"], least["argument"])
    agent = labels == AGENT
    elsewhere = agent & (phrases.clauses[predicates] != phrases.clauses[others])
    if elsewhere.any():
        # The gold marks a shared subject only sometimes, so even the right one scores low. What makes it
        # sure is that the predicate has no agent in its own clause, and no other candidate comes close.
        n = len(phrases.roles)
        own, rivals = (
            np.bincount(predicates, kept & agent & ~elsewhere, n),
            np.bincount(predicates, probability * agent, n),
        )
        sure = (probability >= least["carried"]) & (probability >= CARRIED_SHARE * rivals[predicates])
        kept = np.where(elsewhere, sure & (own[predicates] == 0) & (kept | (others < predicates)), kept)
    return Edges(predicates[kept], others[kept], labels[kept], probability[kept])


def edges_by_rule(phrases: Phrases, cues: np.ndarray) -> Edges:
    """An agent or a time serves the next predicate of its sentence, a patient the one before it, and a
    place the nearer one; each prefers its own clause. The patient of a causative is the next one's agent."""
    predicates = phrases.predicates
    following = predicates.searchsorted(np.arange(len(phrases.roles)), "right").tolist()
    at, clause, sentence = predicates.tolist(), phrases.clauses.tolist(), phrases.sentences.tolist()
    first, end, cue = phrases.first.tolist(), phrases.end.tolist(), cues[phrases.first].tolist()
    after_ba = ((phrases.tags[phrases.first - 1] == _BA) & (phrases.first > 0)).tolist()
    rows = []
    for i, (role, n) in enumerate(zip(phrases.roles.tolist(), following, strict=True)):
        before = at[n - 1] if n and sentence[at[n - 1]] == sentence[i] else None
        after = at[n] if n < len(at) and sentence[at[n]] == sentence[i] else None
        if role == PRED:
            if after is not None and (cue[i] & SAYS or (cue[i] & (MODAL | CAUSATIVE) and clause[after] == clause[i])):
                rows.append((i, after, CONTENT))
            continue
        if before is None or after is None:
            chosen = after if before is None else before
        elif (clause[before] == clause[i]) != (clause[after] == clause[i]):
            chosen = before if clause[before] == clause[i] else after
        elif role == L:
            chosen = before if first[i] - end[before] <= first[after] - end[i] else after
        elif role in (A, P) and cue[before] & CAUSATIVE and before == i - 1:
            rows += [(before, i, _EDGE_OF_ROLE[P]), (after, i, AGENT)]
            continue
        else:
            chosen = before if role == P and not after_ba[i] else after
        if chosen is not None:
            rows.append((chosen, i, _EDGE_OF_ROLE[role]))
    predicates, others, labels = np.array(sorted(rows), np.int32).reshape(-1, 3).T
    return Edges(predicates, others, labels, np.ones(len(rows), np.float32))
