"""Witten-Bell smoothed emissions, with an unknown token."""

import numpy as np

from ..counting import count, witten_bell
from .topology import STATES


def look_up(vocabulary: np.ndarray, symbols: np.ndarray) -> np.ndarray:
    """Places in the sorted vocabulary. The unknown token comes after its last."""
    places = vocabulary.searchsorted(symbols)
    return np.where(vocabulary.take(places, mode="clip") == symbols, places, len(vocabulary))


def count_emissions(path: np.ndarray, ids: np.ndarray, vocabulary_size: int) -> np.ndarray:
    return count((STATES, vocabulary_size + 1), path, ids)


def log_emissions(counts: np.ndarray) -> np.ndarray:
    """[symbol, state]: log b, less the symbol's log-probability in any state.

    That changes no path, and lets each state weigh a stream in its own way. A symbol that a state has
    not seen, the unknown token among them, gets a share of the mass that Witten-Bell sets aside.
    """
    overall = witten_bell(counts.sum(0))
    return np.log(witten_bell(counts, overall) / overall).T
