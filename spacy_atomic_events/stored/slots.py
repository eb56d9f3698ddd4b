"""Checks of a stored slot model. Which features its streams name is for the model to judge."""

import numpy as np

from .parts import LARGEST, MOST_COUNTS, Part

STATES = 7  # restated from slots/topology.py; a test holds them equal


def check_slots(model: Part) -> None:
    """All but the reader."""
    model.strings("triggers")
    hmms = model.part("hmms")
    roles, n = len(hmms.strings("roles", 1)), len(hmms.strings("representation", 1))
    hmms.array("weights", np.floating, [roles, STATES, n])
    hmms.array("transitions", np.floating, [roles, STATES + 1, STATES + 1], (-np.inf, LARGEST))
    streams = hmms.part("streams")
    hmms.require(list(streams) == list(map(str, range(n))), "streams", f"are not the representation's {n}, in order")
    for key in streams:
        _check_stream(streams.part(key), roles)
    if model.has("ranker"):
        _check_ranker(model.part("ranker"), roles)
    if model.has("price"):
        model.string("price")


def _check_stream(stream: Part, roles: int) -> None:
    symbols = len(stream.rising("vocabulary", np.uint32))
    stream.require(symbols, "vocabulary", "is empty")
    cells = roles * STATES * (symbols + 1)
    seen = np.unpackbits(stream.array("seen", np.uint8, [-(-cells // 8)]))
    stream.require(not seen[cells:].any(), "seen", "marks counts beyond the table")
    stream.array("counts", np.integer, [int(np.count_nonzero(seen))], (1, MOST_COUNTS))


def _check_ranker(ranker: Part, roles: int) -> None:
    ranker.only("keys", "weights", "biases", "ranked", "apart")
    keys = ranker.array("keys", np.integer, [None])
    ranker.require(len(keys), "keys", "is empty")
    ranker.require((keys[1:] >= keys[:-1]).all(), "keys", "is not in order")
    ranker.array("weights", np.floating, keys.shape)
    ranker.array("biases", np.floating, [roles])
    ranker.array("ranked", np.bool_, [roles])
    ranker.array("apart", np.bool_, [roles, roles])
