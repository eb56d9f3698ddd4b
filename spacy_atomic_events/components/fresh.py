"""Docs as our tokenizer has just made them. Their words and the encoder's states are known, and are not read again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from spacy.attrs import ENT_IOB, IDX, POS, SENT_START, TAG
from spacy.tokens import Doc

from ..encoder.protocol import Encoder, Encoding
from ..encoder.segmenting import find_words
from ..text.dictionary import Dictionary
from ..text.joining import join_words
from ..text.reader import PART_UNITS, Passage, Reader
from ..text.texts import Texts
from ..text.words import Words
from . import memo
from .reading import DocSource

WRITTEN = [TAG, POS, SENT_START]  # by our tokenizer
_CHECKED = [*WRITTEN, IDX, ENT_IOB]
_MOST_HELD = 384 << 20  # bytes of one Doc's states; the rest of its text is encoded again


@dataclass(slots=True)
class Part:
    """Of a passage. `states` are the encoding's, for a batch or the memo."""

    words: Words
    encoding: Encoding | None
    states: memo.Noted


class Tokenized:
    """One text. `table` gets a row a token: the WRITTEN attributes, its offset and a 0."""

    table: np.ndarray

    def __init__(self, text: str, reader: Reader, encoder: Encoder, dictionary: Dictionary | None) -> None:
        self.text, self.reader, self.encoder, self.dictionary = text, reader, encoder, dictionary
        self.parts: list[Part] = []
        self.size = 0  # of the states, in bytes
        for passage in reader.read(text, dictionary=dictionary).parts():
            states = memo.Noted()
            encoding = encoder.encode(passage, states.note)
            words = find_words(passage, encoding)
            self.size += states.size
            if self.size > memo.MOST_BYTES:
                states.stop()
            self.parts.append(Part(words, encoding if self.size <= _MOST_HELD else None, states))

    def release(self) -> None:
        _remember(self.encoder, self.parts)


class FreshDocs(DocSource):
    words_from: Encoder

    def __init__(self, docs: Sequence[Doc], tokenized: Sequence[Tokenized]) -> None:
        first = tokenized[0]
        self.docs, self.texts = list(docs), Texts([own.text for own in tokenized])
        self._reader, self.words_from, self._dictionary = first.reader, first.encoder, first.dictionary
        self._tables = [own.table.tobytes() for own in tokenized]
        parts = first.parts if len(tokenized) == 1 else self._joined(tokenized)
        self._parts = {id(part.words.passage): part for part in parts}

    @staticmethod
    def can_join(tokenized: Sequence[Tokenized]) -> bool:
        first = tokenized[0]
        return len(tokenized) == 1 or all(
            own.reader is first.reader and own.encoder is first.encoder and own.dictionary is first.dictionary
            for own in tokenized
        )

    def _joined(self, tokenized: Sequence[Tokenized]) -> list[Part]:
        """Runs of short parts are made one, so that the kernels get many sentences at a time."""
        runs: list[list[tuple[Part, int]]] = []
        units = 0
        for own, offset in zip(tokenized, self.texts.offsets.tolist(), strict=False):
            for part in own.parts:
                units += (size := len(part.words.passage.codes))
                if units > PART_UNITS or not runs:
                    runs.append([])
                    units = size
                runs[-1].append((part, offset))
        return [self._one_part(*zip(*run, strict=True)) for run in runs]

    def _one_part(self, parts: Sequence[Part], offsets: Sequence[int]) -> Part:
        words = join_words([part.words for part in parts], offsets, self.texts.joined)
        if len(parts) == 1:
            return Part(words, parts[0].encoding, parts[0].states)
        states = memo.Noted.joined([part.states for part in parts])
        return Part(words, self.words_from.encode(words.passage, states.note), states)

    def is_of(self, docs: Sequence[Doc], reader: Reader, dictionary: Dictionary | None) -> bool:
        if list(docs) != self.docs or dictionary is not self._dictionary or not reader.reads_like(self._reader):
            return False
        return [doc.to_array(_CHECKED).tobytes() for doc in docs] == self._tables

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
        _remember(self.words_from, self._parts.values())


def _remember(encoder: Encoder, parts: Iterable[Part]) -> None:
    for part in parts:
        memo.remember(encoder, part.words.passage, part.states.by_level)
