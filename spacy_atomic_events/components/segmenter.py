"""Words, parts of speech and sentences from the text encoder: as a tokenizer, or for another tokenizer's words."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from spacy.attrs import POS, SENT_START, TAG
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from .. import bundled
from ..encoder.loading import encoder_from_state
from ..encoder.protocol import Encoder
from ..encoder.segmenting import tags_of
from ..kernels.tokens import cover_text
from ..labels import TAGS
from ..stored.weights import State
from ..text.reader import Reader, require_unicode
from ..text.tagsets import POS_OF_TAG
from . import handover, memo
from .base import Component, Follower, Stored
from .doc_text import remember_text
from .fresh import WRITTEN, Tokenized
from .reading import DocBatch

_GAP_TAGS = ("PU", "_SP")  # of what lies between words, and of white space
_NOT_A_START = np.uint64(2**64 - 1)


class _Lexical(Stored, Follower):
    kind = "text encoder"

    def _start(self, vocab: Vocab, weights: str = "default") -> None:
        self.vocab, self._weights = vocab, bundled.known(weights)
        self._model: tuple[Reader, Encoder] | None = None
        add = vocab.strings.add
        self._attrs = np.array(
            [(add(tag), add(POS_OF_TAG[tag]), _NOT_A_START) for tag in (*TAGS, *_GAP_TAGS)], np.uint64
        )

    @property
    def text_model(self) -> tuple[Reader, Encoder]:
        reader, encoder = self._model or (bundled.text_model()[0], bundled.encoder_of(self._weights))
        return reader, self._leader.events.encoder if self._leader else encoder

    @property
    def encoder(self) -> Encoder:
        return self.text_model[1]

    def initialize(self, get_examples: Any = None, *, nlp: Any = None, encoder: str | None = None) -> None:
        """`encoder` is a file that the distillation wrote, to use in place of the present weights."""
        if encoder is not None:
            self._model, self._leader = bundled.read_text_model(Path(encoder)), None

    def to_state(self) -> State:
        reader, encoder = self.text_model
        return {"reader": reader.to_state(), "encoder": encoder.to_state()}

    def from_state(self, state: State) -> None:
        self._model = Reader(**state["reader"]), encoder_from_state(state["encoder"])
        self._leader = None


class Segmenter(_Lexical):
    """The tokenizer of the bundled pipelines. It also sets `token.tag`, `token.pos` and sentence starts."""

    def __init__(self, vocab: Vocab, weights: str = "default") -> None:
        self._start(vocab, weights)

    def initialize(
        self,
        get_examples: Any = None,
        *,
        nlp: Any = None,
        encoder: str | None = None,
        pkuseg_model: str | None = None,
        pkuseg_user_dict: str | None = None,
    ) -> None:
        """spaCy's defaults for Chinese hand pkuseg's settings to every tokenizer. They mean nothing here."""
        super().initialize(encoder=encoder)

    def __call__(self, text: str) -> Doc:
        require_unicode(text := str(text))  # NumPy's strings are a subclass
        reader, encoder = self.text_model
        read = Tokenized(text, reader, encoder, self.dictionary)
        found = [(part.words.starts, part.words.ends, part.words.tags, part.words.sentences) for part in read.parts]
        tokens, spaces, read.table = cover_text(text, found, self._attrs)
        doc = Doc(self.vocab, tokens, spaces)
        if tokens:
            doc.from_array(WRITTEN, read.table[:, : len(WRITTEN)])
        remember_text(doc, text)
        handover.waiting.add(doc, read)
        return doc

    def pipe(self, texts: Iterable[str], **_: Any) -> Iterator[Doc]:
        return map(self, texts)

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        return Scorer.score_tokenization(examples)


class PosTagger(_Lexical, Component):
    """Chinese Treebank tags for any tokenizer's words, and sentence starts where a Doc has none."""

    def __init__(self, vocab: Vocab, name: str) -> None:
        Component.__init__(self, name)
        self._start(vocab)

    def predict(self, docs: Sequence[Doc]) -> list[np.ndarray]:
        reader, encoder = self.text_model
        batch = DocBatch(docs, reader, self.dictionary)
        attrs = self._attrs[np.where(batch.blank, -1, -2)]
        for words in batch.parts():
            tags = tags_of(words, memo.encode(encoder, words.passage, keep=True))
            tokens = np.arange(*batch.starts.searchsorted([words.starts[0], words.ends[-1]]))
            word = words.ends.searchsorted(batch.starts[tokens], "right")
            inside = words.starts[word] <= batch.starts[tokens]
            attrs[tokens[inside]] = self._attrs[tags[word[inside]]]
            opening = words.sentences[words.sentences < len(words)]
            attrs[batch.starts.searchsorted(words.starts[opening]), 2] = 1
        return np.split(attrs, batch.token_bounds[1:-1])

    def set_annotations(self, docs: Sequence[Doc], predictions: Sequence[np.ndarray]) -> None:
        for doc, attrs in zip(docs, predictions, strict=True):
            if doc.has_annotation("SENT_START"):
                doc.from_array([TAG, POS], attrs[:, :2].copy())
            else:
                attrs[(attrs[:, 2] == 1).argmax(), 2] = _NOT_A_START
                attrs[0, 2] = 1
                doc.from_array([TAG, POS, SENT_START], attrs)

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        return Scorer.score_token_attr(examples, "tag")
