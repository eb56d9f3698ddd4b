"""The text encoder at run time: embeddings, a window of three, two BiLSTM layers and their heads.

The lower layer gives the lexical heads, and the upper one the semantic heads and the edges.
`network.py` is the same network in Thinc.
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from weakref import WeakValueDictionary

import numpy as np

from ..kernels import network
from ..kernels.ngrams import Table, embedding_rows
from ..stored.weights import State
from ..text.reader import Passage
from .heads import Heads
from .protocol import Recall, UnitPhrases, afresh
from .quantize import quantize_affine

_loaded: "WeakValueDictionary[str, TextEncoder]" = WeakValueDictionary()


@dataclass
class Lexicon:
    """Hashes of the characters and bigrams that have an embedding, and of dictionary words with their class."""

    grams: np.ndarray
    gram_rows: np.ndarray
    words: np.ndarray
    word_classes: np.ndarray

    def __post_init__(self) -> None:
        self._grams = Table(self.grams, self.gram_rows)
        self.dictionary = Table(self.words, self.word_classes.astype(np.int32))

    def rows(self, passage: Passage) -> np.ndarray:
        return embedding_rows(passage.codes, passage.sentences, self._grams, self.dictionary)

    def to_state(self) -> State:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}


class TextEncoder:
    """Immutable, so components with the same weights share one. States are bytes, a row a unit."""

    def __init__(self, state: State) -> None:
        self._state = state
        self.digest: str = state["digest"]
        self.layers: dict[str, np.ndarray] = state["layers"]
        self.lexicon = Lexicon(**state["lexicon"])
        self.heads = Heads.from_state(state.get("heads"))

    @classmethod
    def from_state(cls, state: State) -> "TextEncoder":
        if "digest" not in state:
            digest = hashlib.sha256()
            for part in (state["layers"], state["lexicon"]):
                for name in sorted(part):
                    digest.update(part[name].tobytes())
            state = {**state, "digest": digest.hexdigest()}
        return _loaded.get(state["digest"]) or _loaded.setdefault(state["digest"], cls(state))

    def to_state(self) -> State:
        return self._state

    def __reduce__(self) -> tuple[object, tuple[State]]:
        return TextEncoder.from_state, (self._state,)

    @cached_property
    def affine(self) -> dict[str, network.Affine]:
        names = [key[:-2] for key in self.layers if key.endswith(".W") and key != "edges.W"]
        return {name: quantize_affine(self.layers[f"{name}.W"], self.layers.get(f"{name}.b")) for name in names}

    @cached_property
    def _lstms(self) -> dict[str, list[network.Affine]]:
        names = [name.removesuffix(".left") for name in self.affine if name.endswith(".left")]
        parts = ("right", "right_loop", "left", "left_loop")
        return {name: [self.affine[f"{name}.{part}"] for part in parts] for name in names}

    def bilstm(self, name: str, x: np.ndarray, sentences: np.ndarray, *, beside: bool) -> np.ndarray:
        return network.bilstm(*self._lstms[name], x, sentences, beside)

    def encode(self, passage: Passage, recall: Recall = afresh) -> "TextEncoding":
        return TextEncoding(self, passage, recall)

    def keys(self, passage: Passage) -> list[bytes]:
        codes = passage.codes.tobytes()
        return [codes[4 * low : 4 * high] for low, high in pairwise(passage.sentences.tolist())]


class TextEncoding:
    def __init__(self, encoder: TextEncoder, passage: Passage, recall: Recall) -> None:
        self.heads, self._encoder, self._passage, self._recall = encoder.heads, encoder, passage, recall
        self._known: dict[str, np.ndarray] = {}
        self._scores: dict[str, np.ndarray] = {}

    def _lower(self) -> np.ndarray:
        """The window's outputs, and beside them the lower BiLSTM's."""
        encoder, passage = self._encoder, self._passage
        table = encoder.layers["embed.E"], encoder.layers["embed.scale"]
        x = network.embed(*table, encoder.affine["window"], encoder.lexicon.rows(passage), passage.sentences)
        return encoder.bilstm("lower", x, passage.sentences, beside=True)

    def _upper(self) -> np.ndarray:
        return self._encoder.bilstm("upper", self.states("lexical"), self._passage.sentences, beside=False)

    def states(self, level: str) -> np.ndarray:
        """What the heads of a level read."""
        if level not in self._known:
            self._known[level] = self._recall(level, self._lower if level == "lexical" else self._upper)
            if level == "semantic" and "lexical" in self._scores:
                self._known.pop("lexical", None)  # nothing reads them again, and a long Doc holds many encodings
        return self._known[level]

    def scores(self, head: str) -> np.ndarray:
        level, columns = self.heads.places[head]
        if level not in self._scores:
            self._scores[level] = self._encoder.affine[level](self.states(level))
        return self._scores[level][columns]

    def edges(self, phrases: UnitPhrases, pairs: np.ndarray) -> np.ndarray:
        encoder, upper = self._encoder, self.states("semantic")
        if "ends" in encoder.affine:
            x = network.phrase_states(encoder.affine["ends"], upper, phrases.first, phrases.end, phrases.kinds)
            x = encoder.bilstm("phrases", x, phrases.sentence_bounds(), beside=True)
        else:
            x = np.concatenate([upper[phrases.first], upper[phrases.end - 1]], 1)
        layers = encoder.layers
        return network.edge_logits(
            encoder.affine["phrase"](x), layers["pair.E"], pairs, layers["edges.W"], layers["edges.b"]
        )
