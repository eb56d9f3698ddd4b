"""Checks of a stored event model: the clause splitter, the HMM, correction and the settings."""

import numpy as np

from ..labels import LINK_TYPES, ROLES
from .parts import MOST_COUNTS, Part

# Restated from the stages, which come later in the order of imports. A test holds them equal.
CLAUSE_ROWS = 1 << 15
POSITIONS = 10
LINK_FEATURES = 1280
EVENT_EVIDENCE, EDGE_EVIDENCE = 2, 7

S = len(ROLES)
_COUNTS = 0, MOST_COUNTS


def check_clauses(clauses: Part) -> None:
    clauses.only("order", "extra_features", "quotation_rules", "encoder_weight", "emission")
    clauses.flag("extra_features")
    clauses.flag("quotation_rules")
    clauses.number("encoder_weight", 0)
    clauses.array("emission", np.float32, [CLAUSE_ROWS, 2 << clauses.one_of("order", 1, 2, 3)])


def check_events(model: Part, *, has_encoder: bool = False) -> None:
    """All but the reader and the encoder."""
    check_clauses(model.part("clauses"))
    n_tags = len(model.strings("tags")) + 1
    roles = model.part("roles")
    if check_roles := {"hybrid": _check_hybrid, "hierarchical": _check_hierarchical}.get(roles.string("kind")):
        check_roles(roles, n_tags)  # any other kind is refused unless the config names a model of that kind
    _check_correction(model.part("correction"), n_tags)
    model.array("precision", np.float64, [S, n_tags], (0, 1))
    model.number("encoder_weight", 0)
    _check_settings(model.part("settings"), has_encoder)


def _check_hybrid(roles: Part, n_tags: int) -> None:
    shapes = {"first": [S, n_tags], "pairs": [S, S, n_tags], "triples": [S, S, S], "positions": [S, POSITIONS]}
    counts, weights = roles.part("counts"), roles.part("weights")
    for key, shape in shapes.items():
        counts.array(key, np.float64, shape, _COUNTS)
    weights.only(*(streams := ("tag", "position")))
    for key in streams:
        weights.number(key, 0)


def _check_hierarchical(roles: Part, n_tags: int) -> None:
    counts = roles.part("counts")
    v = n_tags + len(counts.rising("de_tags", np.signedinteger, (0, n_tags - 1))) + 1
    shapes = {
        "clause": [S + 2, S + 1],
        "phrase": [S, v + 2, v + 2],
        "modifier": [S, v + 1, v],
        "crossings": [S, v, S, 2, v],
        "neighbours": [v, v],
    }
    counts.only("de_tags", *shapes)
    for key, shape in shapes.items():
        counts.array(key, np.int32, shape, _COUNTS)


def _check_correction(correction: Part, n_tags: int) -> None:
    correction.only("vocabulary", "centres", "thresholds", "sources", "targets")
    words = len(correction.rising("vocabulary", np.uint32))
    rules = len(correction.array("thresholds", np.floating, [None]))
    correction.require(words or not rules, "vocabulary", "is empty")
    context = 3 * (S + 1) + 5 * (n_tags + 1) + words + 1
    correction.array("centres", np.float32, [context if rules else None, rules], by_rows=False)
    for key in ("sources", "targets"):
        correction.array(key, np.int32, [rules], (0, S - 1))


def _check_settings(settings: Part, has_encoder: bool) -> None:
    settings.numbers("event", 2, EVENT_EVIDENCE + 1)
    settings.numbers("argument", 4, EDGE_EVIDENCE + 1)
    least = settings.part("least")
    for key in ("argument", "link", "carried") if "carried" in least else ("argument", "link"):
        least.number(key, 0, 1)
    if "bonuses" in settings:
        for key in (bonuses := settings.part("bonuses")):
            bonuses.number(key)
    if "negation" in settings:
        settings.numbers("negation", 2, 2)
    if "connectives" in settings or (has_encoder and "connective_weight" in settings):
        settings.number("connective_weight")
        settings.array("connectives", np.float32, [LINK_FEATURES, 1 + len(LINK_TYPES)])
