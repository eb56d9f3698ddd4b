"""What the stages ask of an encoder. The small network and BERT are both one."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ..kernels.bounds import bounds_of_runs
from ..stored.weights import State
from ..text.reader import Passage
from .heads import Heads

# Given a name and a function that computes states, a row a unit: those states, perhaps remembered.
Recall = Callable[[str, Callable[[], np.ndarray]], np.ndarray]


def afresh(_name: str, compute: Callable[[], np.ndarray]) -> np.ndarray:
    return compute()


class UnitPhrases(NamedTuple):
    """A column each, of int32, in text order with the longer phrase first. `first` and `end` count units."""

    first: np.ndarray
    end: np.ndarray
    kinds: np.ndarray  # in `Heads.kinds`
    sentences: np.ndarray  # each phrase's sentence: a number that never falls

    def sentence_bounds(self) -> np.ndarray:
        """Bounds in phrases, of the sentences that have any."""
        return bounds_of_runs(self.sentences)


class Encoding(Protocol):
    """One passage. Nothing is computed until it is asked for, and nothing twice."""

    heads: Heads

    def scores(self, head: str) -> np.ndarray:
        """[units, the head's labels]: logits, float32."""
        ...

    def edges(self, phrases: UnitPhrases, pairs: np.ndarray) -> np.ndarray:
        """[rows of `candidate_pairs`, the edge head's labels or more]: logits, float32."""
        ...


class Encoder(Protocol):
    heads: Heads
    digest: str  # the same for encoders with the same weights

    def encode(self, passage: Passage, recall: Recall = afresh) -> Encoding: ...

    def keys(self, passage: Passage) -> Sequence[Hashable]:
        """For each sentence, all that its states depend on."""
        ...

    def to_state(self) -> State: ...
