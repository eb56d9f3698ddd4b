"""Hands what one step has read of some Docs to the next step, as long as the Docs have not changed."""

import threading
from collections.abc import Sequence
from weakref import WeakKeyDictionary

from spacy.tokens import Doc

from ..text.dictionary import Dictionary
from ..text.reader import Reader
from . import memo
from .base import BATCH_TOKENS
from .fresh import FreshDocs, Tokenized
from .reading import DocBatch, DocSource

_LEAST_BYTES = 4000  # that the arrays of any Doc take, however short


class _Waiting:
    """What our tokenizer knows of the Docs that no component has yet taken. It goes with its Doc, and the older half
    goes whenever the newer one is full."""

    def __init__(self) -> None:
        self._new: WeakKeyDictionary[Doc, Tokenized] = WeakKeyDictionary()
        self._old: WeakKeyDictionary[Doc, Tokenized] = WeakKeyDictionary()
        self._size = 0

    def add(self, doc: Doc, tokenized: Tokenized) -> None:
        if self._size > memo.MOST_BYTES:
            self._old, self._new, self._size = self._new, WeakKeyDictionary(), 0
        self._new[doc] = tokenized
        self._size += _LEAST_BYTES + tokenized.size

    def take(self, doc: Doc) -> Tokenized | None:
        return self._new.pop(doc, None) or self._old.pop(doc, None)


class _Last(threading.local):
    batch: DocSource | None = None


waiting, _last = _Waiting(), _Last()


def read_docs(docs: Sequence[Doc], reader: Reader, dictionary: Dictionary | None, *, keep: bool) -> DocSource:
    """`keep` says that a later component may want the same batch."""
    batch, _last.batch = _last.batch, None
    if batch is None or not batch.is_of(docs, reader, dictionary):
        if batch is not None:
            batch.release()
        batch = _from_tokenizer(docs, reader, dictionary) or DocBatch(docs, reader, dictionary)
    if keep and (isinstance(batch, FreshDocs) or sum(map(len, docs)) < 2 * BATCH_TOKENS):
        _last.batch = batch
    return batch


def _from_tokenizer(docs: Sequence[Doc], reader: Reader, dictionary: Dictionary | None) -> FreshDocs | None:
    found = [own for own in map(waiting.take, docs) if own]
    if found and len(found) == len(docs) and FreshDocs.can_join(found):
        batch = FreshDocs(docs, found)
        if batch.is_of(docs, reader, dictionary):
            return batch
    for own in found:
        own.release()
    return None
