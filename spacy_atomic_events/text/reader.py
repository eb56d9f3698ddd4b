"""Text to sentences of units, which is what every model reads.

A unit is a character, a whole Latin word, number or URL, or a repeated mark. Its code is folded:
traditional and simplified, full-width and half-width look alike. White space, zero-width characters,
emoji and a sentence's final full stop make no unit. So none of these can change a result.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..counting import bounds_of, count, witten_bell
from ..errors import AtomicEventsError
from ..kernels.ngrams import hash_runs
from ..kernels.text import CONTEXT_SHAPE, cut_sentences, possible_sentence_starts, scan
from ..stored.weights import State

LONGEST_SENTENCE = 256
PART_UNITS = 4096


@dataclass
class Passage:
    """Sentences of units. `starts` and `ends` are offsets in the text as it was given."""

    codes: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    sentences: np.ndarray

    def parts(self) -> Iterator["Passage"]:
        """The same sentences, a few at a time: the encoder's states for a whole book would not fit in memory."""
        if 0 < len(self.codes) <= PART_UNITS:
            yield self
            return
        cuts = np.searchsorted(self.sentences, np.arange(0, len(self.codes), PART_UNITS)).tolist()
        for low, high in pairwise([*cuts, len(self.sentences) - 1]):
            if low < high:
                units = slice(self.sentences[low], self.sentences[high])
                bounds = self.sentences[low : high + 1] - self.sentences[low]
                yield Passage(self.codes[units], self.starts[units], self.ends[units], bounds)


@dataclass
class Reader:
    """`folding` gives each character's code; `splits` says in which contexts a mark ends a sentence."""

    folding: np.ndarray
    splits: np.ndarray

    def read(self, text: str, sentence_starts: np.ndarray | None = None, whole: np.ndarray | None = None) -> Passage:
        """A line break always ends a sentence.

        `sentence_starts` are offsets to use in place of the learnt rule, which for its part does not cut
        the (start, end) rows of `whole`.
        """
        codes, starts, ends, lines = self._scan(text)
        is_start = np.zeros(len(codes) + 1, np.uint8)
        if sentence_starts is None:
            units, contexts = possible_sentence_starts(codes, lines)
            is_start[units] = self.splits[contexts]
            if whole is not None:
                is_start[:-1][strictly_inside(starts, whole)] = False
        else:
            is_start[starts.searchsorted(sentence_starts)] = True
        is_start[lines] = True
        return Passage(*cut_sentences(codes, starts, ends, is_start, LONGEST_SENTENCE))

    def reads_like(self, other: "Reader") -> bool:
        pairs = (self.folding, other.folding), (self.splits, other.splits)
        return all(own is theirs or np.array_equal(own, theirs) for own, theirs in pairs)

    def hash_words(self, words: Sequence[str]) -> np.ndarray:
        """The hash that `Words.forms` gives each of these words. None may be blank."""
        codes, _, _, lines = self._scan("\n".join(words))
        return hash_runs(codes, lines[:-1], lines[1:])

    def fit(self, sentences: Sequence[str]) -> None:
        """Count, in the sentences run together, which contexts of a mark end one."""
        codes, starts, _, lines = self._scan("".join(sentences))
        units, contexts = possible_sentence_starts(codes, lines)
        ends_one = np.isin(starts[units], bounds_of([len(sentence) for sentence in sentences]))
        counts = count((int(np.prod(CONTEXT_SHAPE)), 2), contexts, ends_one).reshape(*CONTEXT_SHAPE, 2)
        by_context = witten_bell(counts.sum(0))
        self.splits = witten_bell(counts, by_context)[..., 1].ravel() > 0.5

    def _scan(self, text: str) -> tuple[np.ndarray, ...]:
        return scan(np.frombuffer(text.encode("utf-32-le"), np.uint32), self.folding)

    def to_state(self) -> State:
        return {"folding": self.folding, "splits": self.splits}


def strictly_inside(offsets: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    """Whether a cut at each offset would fall within one of the ordered (start, end) rows."""
    return ranges[:, 0].searchsorted(offsets) > ranges[:, 1].searchsorted(offsets, "right")


def require_unicode(text: str) -> None:
    try:
        text.encode("utf-8")
    except UnicodeEncodeError as error:
        raise AtomicEventsError(
            f"The text has half of a surrogate pair at character {error.start}, which is not valid Unicode. "
            "Remove it, or export the text again without cutting a character in two."
        ) from None
