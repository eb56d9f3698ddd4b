"""Keeps the encoder's states by sentence, for Docs of another tokenizer and those that change between components.

Everything is filed under what it was made from, so an entry can be missing but never wrong.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from ..encoder.protocol import Encoder, Encoding
from ..text.reader import Passage

MOST_BYTES = 8 << 20  # some batches' worth


class _Memo:
    """States by sentence. The older half is forgotten whenever the newer one is full."""

    def __init__(self) -> None:
        self._new: dict[Hashable, np.ndarray] = {}
        self._old: dict[Hashable, np.ndarray] = {}
        self._size = 0

    def states(
        self, keys: Sequence[Hashable], bounds: np.ndarray, compute: Callable[[], np.ndarray], keep: bool
    ) -> np.ndarray:
        known = [self._new.get(key, self._old.get(key)) for key in keys]
        if not keep:
            for key in keys:
                self._new.pop(key, None)
                self._old.pop(key, None)
        if all(states is not None for states in known):
            return known[0] if len(known) == 1 else np.concatenate(known)  # type: ignore[arg-type, return-value]
        states = compute()
        if keep:
            self.add(keys, bounds, states)
        return states

    def add(self, keys: Sequence[Hashable], bounds: np.ndarray, states: np.ndarray) -> None:
        self._size += states.nbytes
        if self._size > MOST_BYTES:
            self._old, self._new, self._size = self._new, {}, states.nbytes
        if len(keys) == 1:
            self._new[keys[0]] = states
        else:
            self._new.update(zip(keys, [states[low:high] for low, high in pairwise(bounds.tolist())], strict=True))


class Noted:
    """The states of one passage as they are computed, which `remember` can take later if need be."""

    def __init__(self) -> None:
        self.by_level: dict[str, np.ndarray] = {}
        self.size, self._is_stopped = 0, False

    @classmethod
    def joined(cls, parts: Sequence["Noted"]) -> "Noted":
        """For the passage that theirs make together."""
        noted = cls()
        for level in parts[0].by_level:
            if all(level in part.by_level for part in parts):
                noted.by_level[level] = np.concatenate([part.by_level[level] for part in parts])
        return noted

    def note(self, level: str, compute: Callable[[], np.ndarray]) -> np.ndarray:
        if level in self.by_level:
            return self.by_level[level]
        states = compute()
        self.size += states.nbytes
        if not self._is_stopped:
            self.by_level[level] = states
        return states

    def stop(self) -> None:
        self.by_level, self._is_stopped = {}, True


_memos = {"lexical": _Memo(), "semantic": _Memo()}


def encode(encoder: Encoder, passage: Passage, *, keep: bool) -> Encoding:
    """`keep` says that a later component may want the same."""
    return encoder.encode(passage, partial(_recall, _keys(encoder, passage), passage.sentences, keep))


def remember(encoder: Encoder, passage: Passage, by_level: dict[str, np.ndarray]) -> None:
    for level, states in by_level.items():
        _memos[level].add(_keys(encoder, passage), passage.sentences, states)


def _keys(encoder: Encoder, passage: Passage) -> list[Hashable]:
    return [(encoder.digest, key) for key in encoder.keys(passage)]


def _recall(
    keys: Sequence[Hashable], bounds: np.ndarray, keep: bool, level: str, compute: Callable[[], np.ndarray]
) -> np.ndarray:
    return _memos[level].states(keys, bounds, compute, keep)
