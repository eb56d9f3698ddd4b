"""Text to sentences of units, which is what every model reads.

A unit is a character, a whole Latin word, number or URL, or a repeated mark. Its code is folded:
traditional and simplified, full-width and half-width look alike. White space, zero-width characters,
emoji and a sentence's final full stop make no unit. So none of these can change a result.
A reader that `cleans` also reads past markup and wraps, and takes a space between clauses for a comma.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..counting import bounds_of, count, witten_bell
from ..errors import AtomicEventsError
from ..kernels.ngrams import hash_runs
from ..kernels.text import CONTEXT_SHAPE, cut_sentences, forbid_cuts, learnt_starts, possible_sentence_starts, scan
from ..stored.weights import State
from .cleaning import Cleaned
from .dictionary import Dictionary

LONGEST_SENTENCE = 256
PART_UNITS = 8192


@dataclass
class Passage:
    """Sentences of units. `starts` and `ends` are offsets in the text as it was given."""

    codes: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    sentences: np.ndarray
    text: str = ""  # what the offsets point into
    whole: np.ndarray | None = None  # ordered (start, end) offsets of what is never cut and holds no predicate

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
                starts, ends, whole = self.starts[units], self.ends[units], self.whole
                if whole is not None:
                    whole = whole[bisect_right(whole[:, 1], starts[0]) : bisect_left(whole[:, 0], ends[-1])]
                yield Passage(self.codes[units], starts, ends, bounds, self.text, whole)


@dataclass
class Reader:
    """`folding` gives each character's code; `splits` says in which contexts a mark ends a sentence."""

    folding: np.ndarray
    splits: np.ndarray
    cleans: bool = False

    def read(
        self,
        text: str,
        sentence_starts: np.ndarray | None = None,
        whole: np.ndarray | None = None,
        *,
        breaks: np.ndarray | None = None,
        dictionary: Dictionary | None = None,
    ) -> Passage:
        """A line break ends a sentence, unless the reader `cleans` and the line is only wrapped.

        `sentence_starts` are offsets to use in place of the learnt rule, which for its part does not cut
        the (start, end) rows of `whole`, titles or the dictionary's names. Where `text` is several texts joined
        by line breaks, `breaks` has the offset of each and then the end, and each is read as if it were alone.
        """
        cleaned = Cleaned.of(text, breaks) if self.cleans else Cleaned(text)
        codes, first, last, lines = scan(cleaned.text, self.folding)
        starts, ends = cleaned.given(first, last)
        pieces = [cleaned.titles, whole] if self.cleans else []
        if dictionary:
            names = dictionary.find(self.folding, codes, lines, lambda unit: cleaned.text[first[unit] : last[unit]])
            pieces.append(np.stack([starts[names[:, 0]], ends[names[:, 1] - 1]], axis=1))
        kept = _merged(pieces)
        if sentence_starts is None:
            is_start = learnt_starts(codes, lines, self.splits)
            if whole is not None:
                is_start[:-1][strictly_inside(starts, whole)] = False
        else:
            is_start = np.zeros(len(codes) + 1, np.uint8)
        if kept is not None:
            forbid_cuts(is_start, starts, kept)
        if sentence_starts is not None:
            is_start[starts.searchsorted(sentence_starts)] = True
        codes, starts, ends, sentences = cut_sentences(codes, starts, ends, lines, is_start, LONGEST_SENTENCE)
        return Passage(codes, starts, ends, sentences, text, kept)

    def reads_like(self, other: "Reader") -> bool:
        if self.cleans != other.cleans:
            return False
        if self.folding is other.folding and self.splits is other.splits:
            return True
        return np.array_equal(self.folding, other.folding) and np.array_equal(self.splits, other.splits)

    def hash_words(self, words: Sequence[str]) -> np.ndarray:
        """The hash that `Words.forms` gives each of these words. None may be blank."""
        codes, _, _, lines = scan("\n".join(words), self.folding)
        return hash_runs(codes, lines[:-1], lines[1:])

    def fit(self, sentences: Sequence[str]) -> None:
        """Count, in the sentences run together, which contexts of a mark end one."""
        codes, starts, _, lines = scan("".join(sentences), self.folding)
        units, contexts = possible_sentence_starts(codes, lines)
        ends_one = np.isin(starts[units], bounds_of([len(sentence) for sentence in sentences]))
        counts = count((int(np.prod(CONTEXT_SHAPE)), 2), contexts, ends_one).reshape(*CONTEXT_SHAPE, 2)
        by_context = witten_bell(counts.sum(0))
        self.splits = witten_bell(counts, by_context)[..., 1].ravel() > 0.5

    def to_state(self) -> State:
        return {"folding": self.folding, "splits": self.splits, **({"cleans": True} if self.cleans else {})}


def _merged(pieces: Sequence[np.ndarray | None]) -> np.ndarray | None:
    """Ordered (start, end) rows from several such tables, with those that overlap made one. None if there are none."""
    tables = [table for table in pieces if table is not None and len(table)]
    if len(tables) < 2:
        return np.ascontiguousarray(tables[0], np.int32) if tables else None
    rows = np.concatenate(tables)
    rows = rows[rows[:, 0].argsort()]
    reached = np.maximum.accumulate(rows[:, 1])
    is_first = np.append(True, rows[1:, 0] >= reached[:-1])
    return np.stack([rows[is_first, 0], reached[np.roll(is_first, -1)]], axis=1).astype(np.int32)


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
