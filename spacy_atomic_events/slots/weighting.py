"""Weights for several streams. The paper has one stream, and needs none.

Streams repeat each other's evidence, so the plain product of their emissions is far too sure of itself.
Each state instead gives each stream a weight, and each transition gets a correction. Both minimise the
structured hinge loss, on emissions that were counted without the sentence that they score.
"""

import numpy as np

from .emissions import count_emissions, log_emissions
from .topology import STATES, TARGET_1, TARGET_2, best_path, count_steps

FOLDS = 5
STEPS = 40
RATES = 0.02, 0.08  # for the weights and for the transitions
MISS, FALSE_ALARM = 1.5, 1.0  # the margins that a target word and any other word ask for

_IS_TARGET = np.isin(np.arange(STATES), (TARGET_1, TARGET_2))
_MARGINS = np.where(_IS_TARGET[:, None], MISS * (1 - np.eye(STATES)), FALSE_ALARM * _IS_TARGET)


def held_out_emissions(ids: np.ndarray, path: np.ndarray, bounds: np.ndarray, usable: np.ndarray) -> np.ndarray:
    """[state, word, stream], counted on the `usable` words of other sentences."""
    fold = np.repeat(np.arange(len(bounds) - 1) % FOLDS, np.diff(bounds))
    scores = np.empty((len(ids), len(path), STATES), np.float32)
    for held_out in (fold == i for i in range(FOLDS)):
        seen, unseen = (usable & ~held_out).nonzero()[0], held_out.nonzero()[0]
        for stream, own in zip(scores, ids, strict=True):
            stream[unseen] = log_emissions(count_emissions(path[seen], own[seen], own.max()))[own[unseen]]
    return np.ascontiguousarray(scores.T)


def weighted(emissions: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """[word, state]."""
    return (emissions @ weights[:, :, None].astype(np.float32))[:, :, 0].T


def weigh_streams(
    emissions: np.ndarray, path: np.ndarray, bounds: np.ndarray, transitions: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The weights by [state, stream] and the corrected transitions: Adam's, averaged over its later steps."""
    streams = emissions.shape[2]
    weights = np.full((STATES, streams), 0.7 / np.sqrt(streams))
    if len(bounds) <= FOLDS:
        return weights, transitions
    margins, steps = _MARGINS[path], count_steps(path, bounds)
    values = np.concatenate([weights.ravel(), np.zeros(transitions.size)])
    rates = np.repeat(RATES, (weights.size, transitions.size))
    momentum, variance, history = np.zeros(len(values)), np.zeros(len(values)), []

    def unpack(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        own, corrections = np.split(values, [weights.size])
        return own.reshape(weights.shape), transitions + corrections.reshape(transitions.shape)

    for step in range(1, STEPS + 1):
        own, corrected = unpack(values)
        scores = weighted(emissions, own)
        rival = best_path(corrected, scores + margins, bounds)
        wrong = (rival != path).nonzero()[0]
        right, taken = (np.eye(STATES)[p[wrong]].T @ emissions[p[wrong], wrong] for p in (path, rival))
        ascent = np.concatenate([(right - taken).ravel(), (steps - count_steps(rival, bounds)).ravel()])
        momentum, variance = 0.7 * momentum + 0.3 * ascent, 0.9 * variance + 0.1 * ascent**2
        values = values + rates * momentum / (np.sqrt(variance / (1 - 0.9**step)) + 1e-6)
        history.append(values)
    return unpack(np.mean(history[STEPS // 2 :], 0))
