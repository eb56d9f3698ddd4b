"""What an HMM can observe of a word: its features, and the representations made from them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..counting import bounds_of
from ..errors import AtomicEventsError
from ..labels import TAGS
from ..text.reader import Passage
from ..text.words import Words
from .graph import GRAPH_FEATURES, TRIGGER, GraphRows, graph_features

FEATURES = ("word", "stem", "initial", "type", "pos", "repeat", "side", "distance", "marker", *GRAPH_FEATURES)
_TERM = re.compile(rf"({'|'.join(FEATURES)})(?:\[([+-]?\d)\])?")
_DISTANCES = (1, 2, 3, 5, 8, 13, 21)
_PAUSES = [ord(mark) for mark in ",;:"]
_MARKERS = [TAGS.index(tag) for tag in ("P", "LB", "SB", "BA", "VV", "VC", "VE", "PU")]
OUTSIDE = 2**32 - 1  # the value of a word beyond the sentence
_SENTENCES_AT_ONCE = 256

Found = tuple[int, int, str]  # a slot's start, end and name


@dataclass
class Tokens:
    """The sentences that may hold the event. `starts` and `ends` are the words' offsets."""

    features: dict[str, np.ndarray]
    starts: np.ndarray
    ends: np.ndarray
    sentences: np.ndarray

    @classmethod
    def joined(cls, parts: Sequence["Tokens"]) -> "Tokens":
        features = {name: np.concatenate([part.features[name] for part in parts]) for name in parts[0].features}
        starts, ends = np.concatenate([part.starts for part in parts]), np.concatenate([part.ends for part in parts])
        return cls(features, starts, ends, bounds_of(np.concatenate([np.diff(part.sentences) for part in parts])))

    def pieces(self) -> Iterator["Tokens"]:
        """A few sentences at a time, to bound memory."""
        for low in range(0, len(self.sentences) - 1, _SENTENCES_AT_ONCE):
            bounds = self.sentences[low : low + _SENTENCES_AT_ONCE + 1]
            words = slice(bounds[0], bounds[-1])
            features = {name: values[words] for name, values in self.features.items()}
            yield Tokens(features, self.starts[words], self.ends[words], bounds - bounds[0])

    def select(self, sentences: np.ndarray) -> "Tokens":
        lengths = np.diff(self.sentences)
        words = np.repeat(sentences, lengths)
        features = {name: values[words] for name, values in self.features.items()}
        return Tokens(features, self.starts[words], self.ends[words], bounds_of(lengths[sentences]))


class Representation:
    """Streams such as "word+pos" or "word[-1]": features joined into one symbol, of the word or a neighbour."""

    def __init__(self, streams: Sequence[str]) -> None:
        if isinstance(streams, str) or not streams:
            raise AtomicEventsError(f'The representation is {streams!r}. Give a list of streams, such as ["word+pos"].')
        self.streams = list(streams)
        self._terms = [[_parse(term) for term in stream.split("+")] for stream in self.streams]
        self.features = {name for terms in self._terms for name, _ in terms}
        self.reads_graph = not self.features.isdisjoint(GRAPH_FEATURES)

    def symbols(self, tokens: Tokens) -> np.ndarray:
        """[stream, word]. Stored models hold these hashes, so the function must never change."""
        lengths, words = np.diff(tokens.sentences), np.arange(len(tokens.starts))
        low, high = tokens.sentences[:-1].repeat(lengths), tokens.sentences[1:].repeat(lengths)
        symbols = np.zeros((len(self.streams), len(words)), np.uint32)
        for row, terms in zip(symbols, self._terms, strict=True):
            for name, shift in terms:
                values = tokens.features[name]
                if shift:
                    at = words + shift
                    values = np.where((low <= at) & (at < high), values.take(at, mode="clip"), np.uint32(OUTSIDE))
                row *= np.uint32(0x9E3779B1)
                row += values
        return symbols


def _parse(term: str) -> tuple[str, int]:
    if not (match := _TERM.fullmatch(term.strip())):
        raise AtomicEventsError(
            f"The representation has no feature {term!r}. Choose from {', '.join(FEATURES)}; "
            'join them as in "word+pos", and name a neighbour as in "word[-1]" or "word[1]".'
        )
    return match[1], int(match[2] or 0)


def find_triggers(passage: Passage, triggers: Sequence[np.ndarray]) -> np.ndarray:
    """A (first unit, end unit) row for each place where a trigger's codes stand."""
    rows = [np.zeros((0, 2), int)]
    for codes in triggers:
        first = (passage.codes[: max(0, len(passage.codes) - len(codes) + 1)] == codes[0]).nonzero()[0]
        for i in range(1, len(codes)):
            first = first[passage.codes[first + i] == codes[i]]
        rows.append(first[:, None] + (0, len(codes)))
    return np.concatenate(rows)


def describe(words: Words, triggers: np.ndarray | None, graph: GraphRows) -> Tokens:
    """The sentences that have one of the `triggers`, or all if that is None."""
    bounds = np.unique(words.sentences)
    sentence = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
    is_trigger = np.zeros(len(words), bool) if triggers is None else _trigger_words(words, triggers)
    forms = np.where(is_trigger, TRIGGER, words.forms)
    initial, stem = words.passage.codes[words.first], words.passage.codes[words.end - 1]
    side, distance = _place(is_trigger, np.isin(initial, _PAUSES), sentence)
    features = {
        "word": forms,
        "stem": np.where(is_trigger, TRIGGER, stem),
        "initial": np.where(is_trigger, TRIGGER, initial),
        "type": (_kind(initial) * 65537 + _kind(stem)) * 5 + np.minimum(words.end - words.first, 4),
        "pos": words.treebank_tags,
        "repeat": _repeats(forms, sentence),
        "side": side,
        "distance": distance,
        "marker": _markers(forms, np.isin(words.treebank_tags, _MARKERS) | is_trigger, sentence),
        **graph_features(words, graph, forms, sentence),
    }
    tokens = Tokens({name: own.astype(np.uint32) for name, own in features.items()}, words.starts, words.ends, bounds)
    return tokens if triggers is None else tokens.select(np.bincount(sentence, is_trigger) > 0)


def _trigger_words(words: Words, triggers: np.ndarray) -> np.ndarray:
    """A trigger lies within a word or consists of whole words: 征收 购置税 has no 收购."""
    first, last = words.end.searchsorted(triggers[:, 0], "right"), words.end.searchsorted(triggers[:, 1])
    whole = (words.first[first] == triggers[:, 0]) & (words.end[last] == triggers[:, 1])
    is_trigger = np.zeros(len(words), bool)
    is_trigger[first[(first == last) | whole]] = True
    return is_trigger


def _kind(codes: np.ndarray) -> np.ndarray:
    """0 for a Han character. The reader has already folded Latin words and numbers to a few codes."""
    return np.where((codes >= 0x3400) & (codes < 0xA000), 0, codes.astype(np.int64))


def _place(is_trigger: np.ndarray, is_pause: np.ndarray, sentence: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """On which sides the sentence has a trigger; and how many words and pauses away the nearest ones are."""
    n, words, pauses = len(sentence), np.arange(len(sentence)), is_pause.cumsum()
    left = np.maximum.accumulate(np.where(is_trigger, words, 0))
    right = np.minimum.accumulate(np.where(is_trigger, words, n - 1)[::-1])[::-1]
    nearest = np.array([left, right])
    present = is_trigger[nearest] & (sentence[nearest] == sentence)
    gaps = np.where(present, abs(nearest - words), n)
    blocks = np.where(present, np.minimum(abs(pauses[nearest] - pauses), 2), 3)
    gap = np.digitize(gaps.min(0), _DISTANCES) * present.any(0)
    return present[0] + 2 * present[1], ((gap * 2 + gaps.argmin(0)) * 4 + blocks[0]) * 4 + blocks[1]


def _repeats(forms: np.ndarray, sentence: np.ndarray) -> np.ndarray:
    """0 for a word that its sentence has once; else 1 the first time, and 2 later."""
    _, first, which, times = np.unique(sentence.astype(np.int64) << 32 | forms, True, True, True)
    return (times[which] > 1) * (1 + (first[which] != np.arange(len(forms))))


def _markers(forms: np.ndarray, is_marker: np.ndarray, sentence: np.ndarray) -> np.ndarray:
    """The last preposition, verb or mark before each word in its sentence."""
    last = np.roll(np.maximum.accumulate(np.where(is_marker, np.arange(len(forms)), 0)), 1)
    last[0] = 0
    return np.where(is_marker[last] & (sentence[last] == sentence), forms[last], 0)
