"""Words and tags from an encoder's lexical heads."""

import numpy as np

from ..kernels.phrases import phrase_starts
from ..kernels.words import best_tags, offsets_of, segment
from ..labels import TAGS
from ..text.reader import Passage, strictly_inside
from ..text.words import TREEBANK_NAMES, Words
from .protocol import Encoding

_PROPER_NOUN = TAGS.index("NR")
_TITLE = ord("《")


def find_words(passage: Passage, encoding: Encoding) -> Words:
    """A name from the user's dictionary is one word, and a proper noun."""
    bounds, sentences = segment(
        encoding.scores("word_start"), passage.codes, passage.starts, passage.ends, passage.sentences
    )
    names = None if passage.whole is None else _names(passage, passage.whole)
    if names is not None and len(names):
        opens = np.union1d(bounds[~strictly_inside(bounds, names)], np.append(names, passage.sentences))
        bounds, sentences = opens.astype(np.int32), opens.searchsorted(passage.sentences).astype(np.int32)
    first, end = bounds[:-1], bounds[1:]
    tags = best_tags(encoding.scores("tag"), first, end)
    if names is not None:
        tags[first.searchsorted(names[:, 0])] = _PROPER_NOUN
    starts, ends = offsets_of(passage.starts, passage.ends, first, end)
    return Words(passage, first, end, starts, ends, sentences, tags, TREEBANK_NAMES)


def _names(passage: Passage, whole: np.ndarray) -> np.ndarray:
    """The dictionary's matches, as (first, end) rows of units."""
    rows = passage.starts.searchsorted(whole)
    rows = rows[rows[:, 0] < rows[:, 1]]
    return rows[passage.codes[rows[:, 0]] != _TITLE]


def tags_of(words: Words, encoding: Encoding) -> np.ndarray:
    """Indices in TAGS for another tokenizer's words."""
    return best_tags(encoding.scores("tag"), words.first, words.end)


def cut_at_phrases(words: Words, encoding: Encoding, uncut: np.ndarray | None) -> Words:
    """Cut another tokenizer's word where the encoder ends both a word and a phrase in it, as in 经理派.

    The pieces take the encoder's tags. The (start, end) rows of `uncut` stay as they are.
    """
    passage = words.passage
    cuts = encoding.scores("word_start")[:, 0] > 0
    cuts[words.first] = cuts[: words.first[0]] = cuts[words.end[-1] :] = False
    if not cuts.any():
        return words
    cuts &= np.any([phrase_starts(encoding.scores(head.name)) for head in encoding.heads if head.linked], 0)
    if uncut is not None:
        cuts &= ~strictly_inside(passage.starts, uncut)
    if not cuts.any():
        return words
    first = np.union1d(words.first, cuts.nonzero()[0]).astype(np.int32)
    end, source = np.append(first[1:], words.end[-1]), words.first.searchsorted(first, "right") - 1
    # A space that is a pause is a unit, but may be in no token.
    end = np.where(first < words.end[source], np.minimum(end, words.end[source]), end)
    opens, closes = first == words.first[source], end == words.end[source]
    own = len(words.tag_names) + best_tags(encoding.scores("tag"), first, end)
    return Words(
        passage,
        first,
        end,
        np.where(opens, words.starts[source], passage.starts[first]),
        np.where(closes, words.ends[source], passage.ends[end - 1]),
        np.append(first.searchsorted(words.first), len(first))[words.sentences].astype(np.int32),
        np.where(opens & closes, words.tags[source], own).astype(np.int32),
        [*words.tag_names, *TREEBANK_NAMES],
    )
