"""Hands work from one component to the next, so that Docs are read once and a sentence is encoded once.

Everything is filed under what it was made from, so an entry can be missing but never wrong.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
from spacy.tokens import Doc

from ..encoder.runtime import Encoder
from ..event_model import Encoding
from ..text.reader import Passage, Reader
from .base import BATCH_TOKENS
from .reading import DocBatch

_MOST_BYTES = 8 << 20  # some batches' worth; the rest of a longer document is encoded again


class _Memo:
    def __init__(self) -> None:
        self._new: dict[tuple[str, bytes], np.ndarray] = {}
        self._old: dict[tuple[str, bytes], np.ndarray] = {}
        self._size = 0

    def states(self, encoder: Encoder, passage: Passage, compute: Callable[[], np.ndarray], keep: bool) -> np.ndarray:
        bounds, codes = list(pairwise(passage.sentences.tolist())), passage.codes.tobytes()
        keys = [(encoder.digest, codes[4 * low : 4 * high]) for low, high in bounds]
        known = [self._new.get(key, self._old.get(key)) for key in keys]
        if not keep:
            for key in keys:
                self._new.pop(key, None)
                self._old.pop(key, None)
        if all(states is not None for states in known):
            return np.concatenate(known)  # type: ignore[arg-type]
        states = compute()
        if keep:
            self._size += states.nbytes
            if self._size > _MOST_BYTES:
                self._old, self._new, self._size = self._new, {}, states.nbytes
            self._new.update(zip(keys, [states[low:high] for low, high in bounds], strict=True))
        return states


_lower, _upper = _Memo(), _Memo()
_batch: dict[str, DocBatch] = {}


def read_docs(docs: Sequence[Doc], reader: Reader, *, keep: bool) -> DocBatch:
    """`keep` says that a later component may want the same."""
    batch = _batch.pop("last", None)
    if batch is None or not batch.is_of(docs, reader):
        batch = DocBatch(docs, reader)
    if keep and len(batch.starts) < 2 * BATCH_TOKENS:
        _batch["last"] = batch
    return batch


def lower_states(encoder: Encoder, passage: Passage, *, keep: bool) -> np.ndarray:
    return _lower.states(encoder, passage, lambda: encoder.lower(passage), keep)


def encoding(encoder: Encoder | None, passage: Passage, *, keep: bool) -> Encoding | None:
    if encoder is None:
        return None
    upper = _upper.states(
        encoder, passage, lambda: encoder.upper(passage, lower_states(encoder, passage, keep=False)), keep
    )
    return Encoding.of(encoder, upper)
