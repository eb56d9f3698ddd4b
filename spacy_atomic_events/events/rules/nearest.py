"""Edges without an encoder: each phrase serves a predicate near it."""

import numpy as np

from ...kernels.modality import Cue
from ...labels import EDGES, PRED, ROLES, TAGS, A, L, P
from ..linking import Edges
from ..phrases import Phrases

AGENT, PATIENT, CONTENT = map(EDGES.index, ("A", "P", "content"))
SAYS, CAUSATIVE, MODAL = map(int, (Cue.SAYS, Cue.CAUSATIVE, Cue.MODAL))
_EDGE_OF_ROLE = [EDGES.index(role) if role in EDGES else 0 for role in ROLES]
_BA = TAGS.index("BA")


def edges_by_rule(phrases: Phrases, cues: np.ndarray) -> Edges:
    """An agent or a time serves the next predicate of its sentence, a patient the one before it, and a
    place the nearer one; each prefers its own clause. The patient of a causative is the next one's agent."""
    predicates = phrases.predicates
    following = predicates.searchsorted(np.arange(len(phrases.kinds)), "right").tolist()
    at, clause, sentence = predicates.tolist(), phrases.clauses.tolist(), phrases.sentences.tolist()
    first, end, cue = phrases.first.tolist(), phrases.end.tolist(), cues[phrases.first].tolist()
    after_ba = ((phrases.tags[phrases.first - 1] == _BA) & (phrases.first > 0)).tolist()
    rows = []
    for i, (role, n) in enumerate(zip(phrases.kinds.tolist(), following, strict=True)):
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
            rows += [(before, i, PATIENT), (after, i, AGENT)]
            continue
        else:
            chosen = before if role == P and not after_ba[i] else after
        if chosen is not None:
            rows.append((chosen, i, _EDGE_OF_ROLE[role]))
    predicates, others, labels = np.array(sorted(rows), np.int32).reshape(-1, 3).T.copy()
    inferred = (labels == AGENT) & (phrases.clauses[predicates] != phrases.clauses[others])
    return Edges(predicates, others, labels, np.ones(len(rows), np.float32), inferred)
