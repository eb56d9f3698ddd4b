"""A batch of `Doc`s as the arrays that the models read."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial

import numpy as np
from spacy.attrs import ENT_IOB, ENT_TYPE, IDX, IS_SPACE, LENGTH, ORTH, POS, SENT_START, SPACY, TAG
from spacy.parts_of_speech import IDS as POS_IDS
from spacy.tokens import Doc

from ..analysis import Source
from ..counting import bounds_of
from ..encoder.protocol import Encoder, Encoding
from ..errors import AtomicEventsError
from ..labels import ROLE_IDS
from ..roles.entities import ROLE_OF_LABEL
from ..text.dictionary import Dictionary
from ..text.reader import Passage, Reader
from ..text.tagsets import TAG_OF_POS
from ..text.texts import Texts
from ..text.words import TagName, Words
from . import memo
from .doc_text import text_of
from .extensions import CLAUSES_KEY
from .shown import shown_spans

# All that a batch depends on: two batches of the same Docs are the same if these are.
_COLUMNS = [IDX, LENGTH, SENT_START, IS_SPACE, TAG, POS, ENT_IOB, ENT_TYPE, ORTH, SPACY]
_TAG, _POS = 4, 5
_STAND_INS = {int(POS_IDS[pos]): tag for pos, tag in TAG_OF_POS.items()}


def _table_of(docs: Sequence[Doc]) -> np.ndarray:
    return np.concatenate([doc.to_array(_COLUMNS) for doc in docs])


class DocSource(Source):
    """What the components read of a batch of Docs. All offsets count characters of `texts.joined`."""

    docs: Sequence[Doc]
    _clauses: tuple[np.ndarray, list[bool]] | None = None  # where they start, and which Docs have none

    def is_of(self, docs: Sequence[Doc], reader: Reader, dictionary: Dictionary | None) -> bool:
        """Whether reading these Docs now would give this batch."""
        raise NotImplementedError

    def parts(self) -> Iterator[Words]:
        raise NotImplementedError

    def require_tags(self, component: str) -> None:
        """Refuse Docs without them."""

    def release(self) -> None:
        """No component will take this batch. Leave to the memo what it can use."""

    def encode(self, encoder: Encoder, passage: Passage, *, keep: bool = False) -> Encoding:
        """`keep` says that a later component may want the same."""
        return memo.encode(encoder, passage, keep=keep)

    def clause_bounds(self, words: Words, split: Callable[[], np.ndarray]) -> np.ndarray:
        """A Doc's own clauses if it has them, else those that `split` finds."""
        if self._clauses is None:
            self._clauses = self.spans(CLAUSES_KEY)[:, 0], [CLAUSES_KEY not in doc.spans for doc in self.docs]
        given, missing = self._clauses
        if any(missing):
            own = words.starts[split()[:-1]]
            given = np.union1d(given, own[np.array(missing)[self.texts.locate(own)[0]]])
        return words.bounds_at(given)

    def spans(self, key: str) -> np.ndarray:
        """An ordered (start, end, role) row for each span in `doc.spans[key]`; -1 where its label is no role."""
        rows, offset = [], 0
        for doc, text in zip(self.docs, self.texts.texts, strict=True):
            for span in shown_spans(doc, key):
                rows.append((span["start"] + offset, span["end"] + offset, ROLE_IDS.get(span.get("role", ""), -1)))
            offset += len(text) + 1
        rows.sort()
        return np.array(rows, np.int32) if rows else np.zeros((0, 3), np.int32)


class DocBatch(DocSource):
    """Reads any Docs. Sentence boundaries that a Doc has are kept."""

    def __init__(self, docs: Sequence[Doc], reader: Reader, dictionary: Dictionary | None = None) -> None:
        self._reader, self._dictionary = reader, dictionary
        self.docs, self.texts = docs, Texts(list(map(text_of, docs)))
        sizes = [len(doc) for doc in docs]
        self.token_bounds = bounds_of(sizes)
        self._table = _table_of(docs)
        self.starts = self._table[:, 0].astype(np.int32) + self.texts.offsets[:-1].repeat(sizes)
        self.ends = self.starts + self._table[:, 1].astype(np.int32)
        self.blank = self._table[:, 3] > 0
        found = [
            (entity.start_char + offset, entity.end_char + offset, ROLE_OF_LABEL.get(entity.label_, -1))
            for doc, offset in zip(docs, self.texts.offsets.tolist(), strict=False)
            if doc.has_annotation(ENT_IOB)
            for entity in doc.ents
        ]
        self.given_entities = np.array(found) if found else None
        self.passage = self._read(reader)

    def is_of(self, docs: Sequence[Doc], reader: Reader, dictionary: Dictionary | None) -> bool:
        same = list(docs) == list(self.docs) and reader.reads_like(self._reader) and dictionary is self._dictionary
        return same and _table_of(docs).tobytes() == self._table.tobytes()

    def _read(self, reader: Reader) -> Passage:
        read = partial(reader.read, self.texts.joined, breaks=self.texts.offsets, dictionary=self._dictionary)
        given = self.starts[self._table[:, 2] == 1]
        unsplit = [len(doc) < 2 or not doc.has_annotation(SENT_START) for doc in self.docs]
        if any(unsplit):
            # Entities hold a sentence together. The result is read without them, or they would pass for titles.
            passage = read(whole=None if self.given_entities is None else self.given_entities[:, :2])
            if all(unsplit) and self.given_entities is None:
                return passage
            own = passage.starts[passage.sentences[:-1]]
            given = np.concatenate([given, own[np.array(unsplit)[self.texts.locate(own)[0]]]])
        return read(given)

    @cached_property
    def _tags(self) -> tuple[np.ndarray, list[TagName]]:
        keys = (self._table[:, _TAG] + self._table[:, _POS]).tolist()
        pos_of = dict(zip(keys, self._table[:, _POS].tolist(), strict=True))
        strings = self.docs[0].vocab.strings
        names: list[TagName] = [
            (strings[key - pos] or _STAND_INS.get(pos, ""), _STAND_INS.get(pos, "")) for key, pos in pos_of.items()
        ]
        names = [("PU", "PU") if name[0] == "_SP" else name for name in names]  # a space is a word only as a pause
        ids = dict(zip(pos_of, range(len(pos_of)), strict=True))
        return np.fromiter(map(ids.__getitem__, keys), np.int32, len(keys)), names

    @cached_property
    def _words(self) -> Words:
        return Words.from_tokens(self.passage, self.starts, self.ends, *self._tags)

    def words(self, passage: Passage | None = None) -> Words:
        """The words of the whole batch, or of one part of `self.passage`."""
        if passage is None or passage is self.passage:
            return self._words
        tags, names = self._tags
        tokens = slice(self.starts.searchsorted(passage.starts[0]), self.starts.searchsorted(passage.ends[-1]))
        if tokens.start and self.ends[tokens.start - 1] > passage.starts[0] and self._opens(passage, tokens.start - 1):
            tokens = slice(tokens.start - 1, tokens.stop)
        return Words.from_tokens(passage, self.starts[tokens], self.ends[tokens], tags[tokens], names)

    def _opens(self, passage: Passage, token: int) -> bool:
        """Whether a token's first unit is in this part, though the token starts before it."""
        first = self.passage.ends.searchsorted(self.starts[token], "right")
        return bool(self.passage.starts[first] >= passage.starts[0])

    def parts(self) -> Iterator[Words]:
        return (words for passage in self.passage.parts() if len(words := self.words(passage)))

    def given_words(self, passage: Passage) -> Words:
        return self.words(passage)

    def require_tags(self, component: str) -> None:
        for doc, text in zip(self.docs, self.texts.texts, strict=True):
            if not (doc.has_annotation(TAG) or doc.has_annotation(POS)) and text.strip():
                raise AtomicEventsError(
                    f"{component} needs words with parts of speech, and this Doc has no token.tag or token.pos. "
                    'spacy.blank("zh") splits text into characters and has no tagger. Use spacy_atomic_events.load(), '
                    f"or add {component} after the tagger of a Chinese pipeline that segments words; "
                    'nlp.add_pipe("atomic_pos_tagger") is one.'
                )
