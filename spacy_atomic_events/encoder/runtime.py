"""The text encoder at run time: embeddings, a window of three, two BiLSTM layers and their heads.

The lower layer alone gives words and POS tags. The upper one gives roles, clauses, negation and edges.
`trainable_encoder.py` is the same network in Thinc.
"""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakValueDictionary

import numpy as np

from ..kernels import network
from ..kernels.ngrams import Table, embedding_rows
from ..kernels.words import best_tags, segment
from ..labels import N_ROLE_CLASSES, TAGS
from ..stored.weights import State
from ..text.reader import Passage
from ..text.words import TREEBANK_NAMES, Words
from .quantize import quantize_affine

# Columns of the lexical head: the start of a word, then the tags. The kernels want multiples of 16.
LEXICAL_WIDTH = 48
# Columns of the semantic head: the role classes, then these.
CLAUSE_START, NEGATED = N_ROLE_CLASSES, N_ROLE_CLASSES + 1
SEMANTIC_WIDTH = EDGE_WIDTH = 16

_loaded: "WeakValueDictionary[str, Encoder]" = WeakValueDictionary()


@dataclass
class Lexicon:
    """Hashes of the characters and bigrams that have an embedding, and of dictionary words with their class."""

    grams: np.ndarray
    gram_rows: np.ndarray
    words: np.ndarray
    word_classes: np.ndarray

    def __post_init__(self) -> None:
        self._tables = Table(self.grams, self.gram_rows), Table(self.words, self.word_classes.astype(np.int32))

    def rows(self, passage: Passage) -> np.ndarray:
        return embedding_rows(passage.codes, passage.sentences, *self._tables)

    def to_state(self) -> State:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}


class Encoder:
    """Immutable, so components with the same weights share one. States are bytes, a row a unit."""

    def __init__(self, state: State) -> None:
        self._state = state
        self.digest: str = state["digest"]
        self.layers: dict[str, np.ndarray] = state["layers"]
        self.lexicon = Lexicon(**state["lexicon"])

    @classmethod
    def from_state(cls, state: State) -> "Encoder":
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
        return Encoder.from_state, (self._state,)

    @cached_property
    def _affine(self) -> dict[str, network.Affine]:
        names = [key[:-2] for key in self.layers if key.endswith(".W") and key != "edges.W"]
        return {name: quantize_affine(self.layers[f"{name}.W"], self.layers.get(f"{name}.b")) for name in names}

    def _bilstm(self, name: str, x: np.ndarray, passage: Passage) -> np.ndarray:
        parts = (self._affine[f"{name}.{part}"] for part in ("right", "right_loop", "left", "left_loop"))
        return network.bilstm(*parts, x, passage.sentences)

    def lower(self, passage: Passage) -> np.ndarray:
        table = self.layers["embed.E"], self.layers["embed.scale"]
        x = network.embed(*table, self._affine["window"], self.lexicon.rows(passage), passage.sentences)
        return np.concatenate([x, self._bilstm("lower", x, passage)], 1)

    def upper(self, passage: Passage, lower: np.ndarray) -> np.ndarray:
        return self._bilstm("upper", np.ascontiguousarray(lower[:, self.layers["embed.E"].shape[1] :]), passage)

    def words(self, passage: Passage, lower: np.ndarray) -> Words:
        lexical = self._affine["lexical"](lower)
        bounds, sentences = segment(lexical, passage.codes, passage.starts, passage.ends, passage.sentences)
        first, end = bounds[:-1], bounds[1:]
        tags = best_tags(lexical, len(TAGS), first, end)
        return Words(passage, first, end, passage.starts[first], passage.ends[end - 1], sentences, tags, TREEBANK_NAMES)

    def tags(self, words: Words, lower: np.ndarray) -> np.ndarray:
        """Indices in TAGS for another tokenizer's words."""
        return best_tags(self._affine["lexical"](lower), len(TAGS), words.first, words.end)

    def semantic(self, upper: np.ndarray) -> np.ndarray:
        return self._affine["semantic"](upper)

    def edges(self, upper: np.ndarray, first: np.ndarray, end: np.ndarray, pairs: np.ndarray) -> np.ndarray:
        """The logits of EDGES, padded, for each pair of the phrases that `first` and `end` give in units."""
        phrases = self._affine["phrase"](np.concatenate([upper[first], upper[end - 1]], 1))
        return network.edge_logits(
            phrases, self.layers["pair.E"], pairs, self.layers["edges.W"], self.layers["edges.b"]
        )


def softmax(logits: np.ndarray) -> np.ndarray:
    odds = np.exp(logits - logits.max(-1, keepdims=True))
    return odds / odds.sum(-1, keepdims=True)
