"""The graph's edges: which phrases serve which predicate, and how predicates relate."""

from typing import Any, NamedTuple

import numpy as np

from ..encoder.runtime import Encoder
from ..kernels.edges import choose_edges, link_features
from ..kernels.modality import Cue
from ..kernels.pairs import candidate_pairs
from ..labels import EDGES, PRED, ROLES, TAGS, A, L, P
from .phrases import Phrases
from .rules.cues import CONNECTIVE_SHIFT
from .rules.passives import recast_subjects

AGENT = EDGES.index("A")
PATIENT = EDGES.index("P")
CONTENT = EDGES.index("content")
SAYS, CAUSATIVE, MODAL, INTENDED = map(int, (Cue.SAYS, Cue.CAUSATIVE, Cue.MODAL, Cue.INTENDED))
_EDGE_OF_ROLE = [EDGES.index(role) if role in EDGES else 0 for role in ROLES]
_BA = TAGS.index("BA")


class Edges(NamedTuple):
    """A row an edge, ordered by predicate and then by the other phrase. Both are indices of phrases."""

    predicates: np.ndarray
    others: np.ndarray
    labels: np.ndarray  # in EDGES
    probability: np.ndarray
    inferred: np.ndarray  # an agent that the clause does not give the predicate outright


def pairs_of(phrases: Phrases) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The phrases' first and end units, and the candidate pairs."""
    words = phrases.words
    first, end = words.first[phrases.first], words.end[phrases.end - 1]
    return first, end, candidate_pairs(words.passage.codes, first, end, phrases.roles, phrases.sentences)


def connective_features(phrases: Phrases, cues: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    by_word = cues >> CONNECTIVE_SHIFT, phrases.word_roles, phrases.word_clauses
    return link_features(*by_word, phrases.first, phrases.roles, pairs)


def learnt_edges(
    phrases: Phrases, cues: np.ndarray, encoder: Encoder, states: np.ndarray, settings: dict[str, Any]
) -> Edges:
    """The edges that are as likely as `settings["least"]` asks: of an argument, a link or a carried subject.

    A passive's subject becomes a P in `phrases` too.
    """
    passives = recast_subjects(phrases)
    least, (first, end, pairs) = settings["least"], pairs_of(phrases)
    by_connective = connective_features(phrases, cues, pairs), settings["connectives"], settings["connective_weight"]
    thresholds = least["argument"], least["link"], least["carried"]
    controls = cues[phrases.first] & INTENDED
    logits = encoder.edges(states, first, end, pairs)
    for predicate, subject in passives:
        row = (pairs[:, 0] == predicate) & (pairs[:, 1] == subject)
        logits[row, PATIENT], logits[row, AGENT] = np.logaddexp(logits[row, PATIENT], logits[row, AGENT]), -np.inf
    return Edges(*choose_edges(logits, pairs, phrases.roles, phrases.clauses, controls, *by_connective, *thresholds))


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
    predicates, others, labels = np.array(sorted(rows), np.int32).reshape(-1, 3).T.copy()
    inferred = (labels == AGENT) & (phrases.clauses[predicates] != phrases.clauses[others])
    return Edges(predicates, others, labels, np.ones(len(rows), np.float32), inferred)
