"""Tagged words, whichever tokenizer and tagger found them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..kernels.bounds import bounds_at
from ..kernels.ngrams import hash_runs
from ..kernels.words import align
from ..labels import TAGS
from .reader import Passage

# A tag's own name, then its Chinese Treebank stand-in for a model that does not know that name.
TagName = tuple[str, ...]
TREEBANK_NAMES: Sequence[TagName] = tuple((tag,) for tag in TAGS)


@dataclass
class Words:
    """The words of a passage, by unit (`first`, `end`) and by character (`starts`, `ends`)."""

    passage: Passage
    first: np.ndarray
    end: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    sentences: np.ndarray  # bounds, in words
    tags: np.ndarray  # indices in tag_names
    tag_names: Sequence[TagName]

    def __post_init__(self) -> None:
        self.forms: np.ndarray = hash_runs(self.passage.codes, self.first, self.end)
        # Indices in TAGS, or its length for a tag with no stand-in there.
        self.treebank_tags = self.tags if self.tag_names is TREEBANK_NAMES else _TREEBANK.ids(self)

    def __len__(self) -> int:
        return len(self.first)

    def bounds_at(self, starts: np.ndarray) -> np.ndarray:
        """Bounds in words, from the ordered offsets at which clauses start. Every sentence starts one too."""
        return bounds_at(np.asarray(starts, np.int32), self.starts, self.ends, self.sentences)

    @classmethod
    def from_tokens(
        cls, passage: Passage, starts: np.ndarray, ends: np.ndarray, tags: np.ndarray, tag_names: Sequence[TagName]
    ) -> "Words":
        """The tokens may cover more text than the passage does."""
        token, first, end, word_starts, word_ends = align(starts, ends, passage.starts, passage.ends)
        sentences = first.searchsorted(passage.sentences).astype(np.int32)
        return cls(passage, first, end, word_starts, word_ends, sentences, tags[token], tag_names)


class TagSet:
    """The tags that a model knows. Any other gets the id `len(names)`."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self._ids = {name: i for i, name in enumerate(self.names)}
        self._treebank = self._table(TREEBANK_NAMES)

    @classmethod
    def of(cls, words: Words) -> "TagSet":
        return cls(sorted({words.tag_names[tag][0] for tag in np.unique(words.tags)}))

    def __len__(self) -> int:
        return len(self.names) + 1

    def ids(self, words: Words) -> np.ndarray:
        table = self._treebank if words.tag_names is TREEBANK_NAMES else self._table(words.tag_names)
        return table.take(words.tags)

    def _table(self, tag_names: Sequence[TagName]) -> np.ndarray:
        find, unknown = self._ids.get, len(self.names)
        return np.array([find(names[0], find(names[-1], unknown)) for names in tag_names], np.int32)


_TREEBANK = TagSet(TAGS)
