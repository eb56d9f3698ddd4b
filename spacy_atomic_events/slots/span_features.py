"""What the ranker sees of a whole span. Stored models hold these hashes, so they must never change."""

import numpy as np

from .candidates import HOPELESS, Candidates
from .graph import TRIGGER
from .tokens import OUTSIDE, Tokens

_GAPS = (2, 3, 4, 6, 9, 14, 22)
_BAG = 5  # words
_SCALE = 0.3  # brings odds near the size of the other features, which are 0 or 1


def describe_spans(tokens: Tokens, spans: Candidates, slots: int) -> tuple[np.ndarray, np.ndarray]:
    """Keys and values, both [span, feature]. Each of the `slots` has keys of its own."""
    row, word = _words_of(spans)
    taken = np.zeros((slots, len(tokens.starts)), bool)  # by each HMM's best path
    taken[spans.slot[row][spans.on_path[row]], word[spans.on_path[row]]] = True
    best = np.full(taken.shape, HOPELESS)
    np.maximum.at(best, (spans.slot[row], word), spans.odds[row])
    behind = spans.odds[np.maximum.accumulate(np.arange(len(spans.place)) * (spans.place == 0))] - spans.odds
    numbers = np.array([spans.odds, behind, 2 * spans.on_path, *best[:, spans.end - 1]]) * _SCALE

    symbols = np.array([*_rivals(tokens, spans, taken), *_inside(tokens, spans), *_around(tokens, spans)], np.uint32)
    columns = np.vstack([np.zeros(numbers.shape, np.uint32), symbols])
    near, is_there = _nearby(tokens, spans)
    keys = _mix(np.vstack([_mix(columns, np.arange(len(columns))[:, None]), near]), spans.slot)
    return keys.T, np.vstack([numbers, np.ones(symbols.shape), is_there / 2]).T


def _mix(*columns: np.ndarray) -> np.ndarray:
    mixed = columns[0].astype(np.uint32)
    for column in columns[1:]:
        mixed = (mixed ^ mixed >> 15) * np.uint32(0x9E3779B1) + column.astype(np.uint32)
    return mixed


def _words_of(spans: Candidates) -> tuple[np.ndarray, np.ndarray]:
    """Every word of every span: the span's row, and the word."""
    lengths = spans.end - spans.first
    row = np.arange(len(lengths)).repeat(lengths)
    return row, np.arange(len(row)) + (spans.end - lengths.cumsum())[row]


def _rivals(tokens: Tokens, spans: Candidates, taken: np.ndarray) -> list[np.ndarray]:
    """Whether each slot's best path has a target before the span, after it and at its end."""
    so_far = np.pad(taken.cumsum(1), ((0, 0), (1, 0)))
    before = so_far[:, spans.first] > so_far[:, tokens.sentences[spans.sentence]]
    after = so_far[:, tokens.sentences[spans.sentence + 1]] > so_far[:, spans.end]
    rivals = _mix(before, after, taken[:, spans.end - 1], tokens.features["side"][spans.first])
    return [*rivals, np.minimum(spans.place, 4)]


def _inside(tokens: Tokens, spans: Candidates) -> list[np.ndarray]:
    features, first, last = tokens.features, spans.first, spans.end - 1
    row, word = _words_of(spans)
    place = word - first[row]
    opens = (place == 0).nonzero()[0]
    initial, stem = features["initial"][word], features["stem"][word]
    return [
        *(np.add.reduceat(_mix(features[name][word], place, place), opens) for name in ("word", "pos", "type")),
        *(_mix(features[name][first], features[name][last]) for name in ("pos", "type", "name", "part", "repeat")),
        *(features[name][first] for name in ("word", "initial", "rank", "distance")),
        *(features[name][last] for name in ("word", "stem", "argument")),
        _mix(features["role"][first], features["role"][last], features["side"][first]),
        _mix(features["marker"][first], features["side"][first]),
        np.minimum(last - first, 6),
        _mix(  # a bracket or a quote that is left open
            np.add.reduceat((initial == ord("(")).astype(int) - (stem == ord(")")), opens),
            np.add.reduceat((initial == ord('"')).astype(int), opens) % 2,
        ),
    ]


def _nearby(tokens: Tokens, spans: Candidates) -> tuple[np.ndarray, np.ndarray]:
    """Bags of the words before the span, in it and after it; and which of those places have a word."""
    steps = np.arange(_BAG)[:, None]
    words = np.array([spans.first - 1 - steps, spans.first + steps, spans.end + steps])
    is_there = (tokens.sentences[spans.sentence] <= words) & (words < tokens.sentences[spans.sentence + 1])
    is_there[1] &= words[1] < spans.end
    keys = _mix(tokens.features["word"].take(words, mode="clip"), -1 - np.arange(3)[:, None, None])
    return np.vstack(keys * is_there), np.vstack(is_there)


def _around(tokens: Tokens, spans: Candidates) -> list[np.ndarray]:
    features, first, last = tokens.features, spans.first, spans.end - 1
    low, high = tokens.sentences[spans.sentence], tokens.sentences[spans.sentence + 1]

    def at(name: str, words: np.ndarray) -> np.ndarray:
        return np.where((low <= words) & (words < high), features[name].take(words, mode="clip"), np.uint32(OUTSIDE))

    triggers = np.concatenate([[-1], (features["word"] == TRIGGER).nonzero()[0], [len(tokens.starts)]])
    left, right = triggers[triggers.searchsorted(first) - 1], triggers[triggers.searchsorted(first)]
    is_left = (left >= low) & ((right >= high) | (first - left <= right - last))
    trigger = np.where(is_left, left, np.minimum(right, high))  # the nearest, or else the sentence's end
    earlier, before, after, later = (at("word", words) for words in (first - 2, first - 1, last + 1, last + 2))
    tag_before, tag_after, side = at("pos", first - 1), at("pos", last + 1), features["side"][first]
    pairs = [
        (earlier, before), (after, later), (before, after), (before, side), (after, side),
        (tag_before, features["pos"][first]), (features["pos"][last], tag_after), (tag_after, at("pos", last + 2)),
        (at("name", first - 1), features["name"][first]), (features["name"][last], at("name", last + 1)),
        (np.digitize(np.where(is_left, first - trigger, trigger - last), _GAPS), is_left),
        (at("word", trigger - 1), is_left), (at("word", trigger + 1), is_left),
        (np.minimum(first - low, 3), side),
    ]  # fmt: skip
    return [earlier, before, after, later, _mix(tag_before, tag_after, side), *(_mix(*pair) for pair in pairs)]
