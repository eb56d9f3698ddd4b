"""Fit an `EventModel`'s role decoder and correction rules to annotated words."""

from copy import deepcopy

import numpy as np

from .counting import count
from .event_model import EventModel
from .labels import ROLES, N
from .roles.correction import Correction
from .roles.role_model import Roles, folds
from .text.words import TagSet, Words


def roles_of(starts: np.ndarray, spans: np.ndarray) -> Roles:
    """Each word takes the role of the ordered (start, end, role) row that its start lies in."""
    span = spans[:, 1].searchsorted(starts, "right")
    inside = np.append(spans[:, 0], np.inf)[span] <= starts
    span = np.where(inside, span, -1)
    return Roles(np.append(spans[:, 2], N)[span].astype(np.int32), span != np.append(-2, span[:-1]))


def fit_roles(model: EventModel, words: Words, clause_bounds: np.ndarray, gold: Roles, *, correction: bool) -> None:
    """The errors that correction and confidence learn from are those made on sentences held out in turn."""
    model.tags = TagSet.of(words)
    clauses = model.observe(words, clause_bounds)
    gold.begins[clause_bounds[:-1]] = True
    model.roles.fit(clauses, gold)
    decoded = model.roles.decode(clauses).roles
    for held_out in folds(len(clauses.sentences) - 1) if len(clauses.sentences) > 2 else ():
        (seen, old), (unseen, new) = clauses.select(~held_out), clauses.select(held_out)
        fold = deepcopy(model.roles)
        fold.fit(seen, gold[old])
        decoded[new] = fold.decode(unseen).roles
    model.correction = Correction.fit(clauses, gold.roles, decoded) if correction else Correction.none()
    decoded = model.correction.apply(clauses, decoded)
    outcomes = count((len(ROLES), clauses.n_tags, 2), decoded, clauses.tags, decoded == gold.roles)
    by_role = (outcomes[..., 1].sum(1) + 1) / (outcomes.sum((1, 2)) + 2)
    model.precision = (outcomes[..., 1] + 5 * by_role[:, None]) / (outcomes.sum(2) + 5)
