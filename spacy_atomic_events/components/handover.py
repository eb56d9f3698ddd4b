"""Hands what one step has read of a batch to the next step, as long as the Docs have not changed."""

import weakref
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from spacy.attrs import ENT_IOB, IDX, POS, SENT_START, TAG
from spacy.tokens import Doc

from ..encoder.protocol import Encoder, Encoding
from ..text.dictionary import Dictionary
from ..text.reader import Passage, Reader
from ..text.texts import Texts
from ..text.words import Words
from . import memo
from .base import BATCH_TOKENS
from .reading import DocBatch, DocSource

WRITTEN = [TAG, POS, SENT_START]  # by our tokenizer
_CHECKED = [*WRITTEN, IDX, ENT_IOB]


@dataclass(slots=True)
class Part:
    """Of a text, as the tokenizer read it. `states` are the encoding's, for the memo."""

    words: Words
    encoding: Encoding | None
    states: memo.Noted


class FreshDoc(DocSource):
    """One Doc as our tokenizer has just made it, so that it need not be read again.

    `table` has a row a token: the WRITTEN attributes, its offset and a 0. The Doc is not kept alive.
    """

    words_from: Encoder

    def __init__(
        self,
        doc: Doc,
        table: np.ndarray,
        passage: Passage,
        parts: list[Part],
        model: tuple[Reader, Encoder, Dictionary | None],
    ) -> None:
        self.texts, self.passage = Texts([passage.text]), passage
        self._reader, self.words_from, self._dictionary = model
        self._doc, self._table = weakref.ref(doc, _forget), table
        self._parts = {id(part.words.passage): part for part in parts}

    @property
    def docs(self) -> Sequence[Doc]:  # type: ignore[override]
        return [doc] if (doc := self._doc()) is not None else []

    def is_of(self, docs: Sequence[Doc], reader: Reader, dictionary: Dictionary | None) -> bool:
        if len(docs) != 1 or docs[0] is not self._doc() or dictionary is not self._dictionary:
            return False
        return reader.reads_like(self._reader) and docs[0].to_array(_CHECKED).tobytes() == self._table.tobytes()

    def passages(self) -> Iterable[Passage]:
        return [part.words.passage for part in self._parts.values()]

    def parts(self) -> Iterator[Words]:
        return iter([part.words for part in self._parts.values()])

    def given_words(self, passage: Passage) -> Words:
        return self._parts[id(passage)].words

    def encode(self, encoder: Encoder, passage: Passage, *, keep: bool = False) -> Encoding:
        part = self._parts.get(id(passage))
        if part is None or (encoding := part.encoding) is None or encoder is not self.words_from:
            return memo.encode(encoder, passage, keep=keep)
        if not keep:
            part.encoding = None
        return encoding

    def release(self) -> None:
        for part in self._parts.values():
            memo.remember(self.words_from, part.words.passage, part.states.by_level)


_last: dict[str, DocSource] = {}


def hand_over(batch: DocSource) -> None:
    if (before := _last.pop("batch", None)) is not None:
        before.release()
    _last["batch"] = batch


def _forget(doc: "weakref.ref[Doc]") -> None:
    if getattr(_last.get("batch"), "_doc", None) is doc:
        _last.pop("batch", None)


def read_docs(docs: Sequence[Doc], reader: Reader, dictionary: Dictionary | None, *, keep: bool) -> DocSource:
    """The batch that the step before made, if it still holds. `keep` says that a later one may want it."""
    batch = _last.pop("batch", None)
    if batch is not None and not batch.is_of(docs, reader, dictionary):
        batch.release()
        batch = None
    if batch is None:
        batch = DocBatch(docs, reader, dictionary)
        keep = keep and len(batch.starts) < 2 * BATCH_TOKENS  # it would keep a long Doc alive
    if keep:
        _last["batch"] = batch
    return batch
