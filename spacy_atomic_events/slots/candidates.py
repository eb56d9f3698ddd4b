"""The spans that each slot's HMM thinks likeliest, for the ranker to choose from."""

from typing import NamedTuple

import numpy as np

from .topology import BACKGROUND, END, PREFIX_1, PREFIX_2, START, SUFFIX_1, SUFFIX_2, TARGET_1, TARGET_2, best_spans

LONGEST = 12  # words, unless the span is on the best path
PER_SENTENCE = 10
HOPELESS = -4.0  # odds below which a span is not considered


class Candidates(NamedTuple):
    """A row a span: by slot and sentence, and there the best first. `first` and `end` count words."""

    slot: np.ndarray
    first: np.ndarray
    end: np.ndarray
    sentence: np.ndarray
    odds: np.ndarray  # the HMM's score for the span and its context, over that for background
    on_path: np.ndarray
    place: np.ndarray  # 0 for the best of its slot and sentence


def candidates_of(scores: np.ndarray, transitions: np.ndarray, bounds: np.ndarray) -> Candidates:
    """`scores` is [word, slot, state], and `transitions` [slot, state, next state]."""
    each = [_likeliest(slot, scores[:, slot].astype(float), own, bounds) for slot, own in enumerate(transitions)]
    return Candidates(*map(np.concatenate, zip(*each, strict=True)))


def _likeliest(slot: int, scores: np.ndarray, transitions: np.ndarray, bounds: np.ndarray) -> Candidates:
    n = len(scores)
    sentence = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
    before, after = np.arange(n) - bounds[sentence], bounds[sentence + 1] - np.arange(n) - 1
    opening, closing = _ends(scores, transitions, before, after)
    path = best_spans(transitions, scores, bounds)
    first = np.arange(n).repeat(LONGEST)
    last = first + np.tile(np.arange(LONGEST), n)
    path_last = np.full(n, -1)
    path_last[path[:, 0]] = path[:, 1] - 1
    is_other = (last < bounds[sentence + 1].repeat(LONGEST)) & (last != path_last.repeat(LONGEST))
    first, last = np.append(path[:, 0], first[is_other]), np.append(path[:, 1] - 1, last[is_other])
    on_path = np.arange(len(first)) < len(path)

    going_on = transitions[TARGET_2, TARGET_2]
    inner = (scores[:, TARGET_2] - scores[:, BACKGROUND] + going_on - transitions[BACKGROUND, BACKGROUND]).cumsum()
    second = np.where(last > first, transitions[TARGET_1, TARGET_2] - going_on, 0)
    odds = opening[first] + second + inner[last] - inner[first] + closing[np.minimum(last - first, 1), last]
    odds = odds.round(6)  # or the running sum's error, which depends on the batch, would break ties

    rows = (on_path | (odds > HOPELESS)).nonzero()[0]
    rows = rows[np.lexsort((-odds[rows], sentence[first[rows]]))]
    own = sentence[first[rows]]
    place = np.arange(len(rows)) - own.searchsorted(own)
    kept = (place < PER_SENTENCE) | on_path[rows]
    rows = rows[kept]
    slots = np.full(len(rows), slot)
    return Candidates(slots, first[rows], last[rows] + 1, own[kept], odds[rows], on_path[rows], place[kept])


def _ends(
    scores: np.ndarray, steps: np.ndarray, before: np.ndarray, after: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """What a target gains by opening at each word; and by closing there, if it has one word and if it has more.

    `before` and `after` count the other words of the word's sentence.
    """
    gain = scores - scores[:, [BACKGROUND]] - steps[BACKGROUND, BACKGROUND]
    enter, leave = np.array([steps[START, BACKGROUND], steps[BACKGROUND, END]]) - steps[BACKGROUND, BACKGROUND]
    one = np.roll(gain[:, PREFIX_2], 1) + steps[PREFIX_2, TARGET_1]
    two = one + np.roll(gain[:, PREFIX_1], 2) + steps[PREFIX_1, PREFIX_2]
    ways = steps[START, TARGET_1], one + steps[START, PREFIX_2], two + steps[START, PREFIX_1]
    opening = np.choose(np.minimum(before, 3), (*ways, two + steps[BACKGROUND, PREFIX_1] + enter))
    targets = [[TARGET_1], [TARGET_2]]
    one = np.roll(gain[:, SUFFIX_1], -1) + steps[targets, SUFFIX_1]
    two = one + np.roll(gain[:, SUFFIX_2], -2) + steps[SUFFIX_1, SUFFIX_2]
    ways = steps[targets, END], one + steps[SUFFIX_1, END], two + steps[SUFFIX_2, END]
    closing = np.choose(np.minimum(after, 3), (*ways, two + steps[SUFFIX_2, BACKGROUND] + leave))
    return opening + gain[:, TARGET_1] - steps[START, BACKGROUND] - leave, closing
