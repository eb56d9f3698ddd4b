"""The teacher as an encoder: BERT reads a passage's cleaned text, and a unit takes its first character's state."""

import hashlib
import os
from functools import cached_property
from itertools import pairwise
from weakref import WeakValueDictionary

import numpy as np
import torch

from ...stored.weights import State
from ...text.plain import plain_text
from ...text.reader import Passage
from ..heads import Heads
from ..protocol import Recall, UnitPhrases, afresh
from .eight_bit import speed_up
from .network import Teacher, batches_by_length

BATCH_CHARACTERS = 600
_LONGEST = 500  # BERT has 512 positions
_RUNS = frozenset(map(ord, "a149d"))  # the codes that stand for any Latin word or number
_AS_WRITTEN = {".": "。"}

_loaded: "WeakValueDictionary[str, TransformerEncoder]" = WeakValueDictionary()


class TransformerEncoder:
    def __init__(self, state: State) -> None:
        self._state, self.digest, self.heads = state, state["digest"], Heads.from_state(state["heads"])
        self.teacher = load_teacher(state)

    @classmethod
    def from_state(cls, state: State) -> "TransformerEncoder":
        if "digest" not in state:
            digest = hashlib.sha256(b"".join(array.tobytes() for _, array in sorted(state["weights"].items())))
            state = {**state, "digest": digest.hexdigest()}
        return _loaded.get(state["digest"]) or _loaded.setdefault(state["digest"], cls(state))

    def to_state(self) -> State:
        return self._state

    def __reduce__(self) -> tuple[object, tuple[State]]:
        return TransformerEncoder.from_state, (self._state,)

    def encode(self, passage: Passage, recall: Recall = afresh) -> "TransformerEncoding":
        return TransformerEncoding(self, passage, recall)

    def keys(self, passage: Passage) -> list[tuple[str, ...]]:
        """Each sentence's units as the characters that BERT reads. Long Latin words and numbers are shortened."""
        codes, starts, ends = passage.codes.tolist(), passage.starts.tolist(), passage.ends.tolist()
        sentences = []
        for low, high in pairwise(passage.sentences.tolist()):
            units = [
                _spelt(passage.text[starts[i] : ends[i]]) if codes[i] in _RUNS else chr(codes[i])
                for i in range(low, high)
            ]
            if sum(map(len, units)) > _LONGEST:
                units = [unit[: _LONGEST // len(units)] for unit in units]
            sentences.append(tuple(_AS_WRITTEN.get(unit, unit) for unit in units))
        return sentences


def _spelt(unit: str) -> str:
    return (plain_text(unit) or unit)[:24]


def load_teacher(state: State) -> Teacher:
    """On a GPU if there is one, and else in 8 bits."""
    teacher = Teacher.from_state(state, os.environ.get("ATOMIC_EVENTS_BERT"))
    if torch.cuda.is_available():
        return teacher.cuda()
    speed_up(teacher)
    return teacher


class TransformerEncoding:
    def __init__(self, encoder: TransformerEncoder, passage: Passage, recall: Recall) -> None:
        self.heads, self._encoder, self._passage, self._recall = encoder.heads, encoder, passage, recall

    @torch.inference_mode()
    def _read(self) -> np.ndarray:
        """[units, 2, width]: the states of a unit's first character and of its last."""
        teacher, bounds, sentences = self._encoder.teacher, self._passage.sentences, self._encoder.keys(self._passage)
        texts = ["".join(units) for units in sentences]
        states = np.empty((len(self._passage.codes), 2, teacher.by_unit.in_features), np.float16)
        for batch in batches_by_length([len(text) + 3 for text in texts], BATCH_CHARACTERS):
            for row, i in zip(teacher.read([texts[i] for i in batch]).half().cpu().numpy(), batch, strict=True):
                ends = np.cumsum([0, *map(len, sentences[i])])
                states[bounds[i] : bounds[i + 1]] = row[np.stack([ends[:-1], ends[1:] - 1], 1)]
        return states

    @cached_property
    def _states(self) -> torch.Tensor:
        return torch.tensor(self._recall("semantic", self._read)).to(self._encoder.teacher.device)

    @cached_property
    def _scores(self) -> dict[str, np.ndarray]:
        return {name: own.cpu().numpy() for name, own in self._encoder.teacher.scores(self._states[:, 0]).items()}

    def scores(self, head: str) -> np.ndarray:
        return self._scores[head]

    @torch.inference_mode()
    def edges(self, phrases: UnitPhrases, pairs: np.ndarray) -> np.ndarray:
        logits = np.empty((len(pairs), len(self.heads["edge"].labels)), np.float32)
        # With two rows a unit, a phrase's first row and its last are those of its first and last character.
        states = self._states.flatten(0, 1)[None]
        table = np.stack([2 * phrases.first, 2 * phrases.end, phrases.kinds], 1)
        for low, high in pairwise(phrases.sentence_bounds().tolist()):
            rows = slice(*pairs[:, 0].searchsorted([low, high]))
            if rows.start < rows.stop:
                found = self._encoder.teacher.link(states, [table[low:high]])[0].cpu().numpy()
                logits[rows] = found[pairs[rows, 0] - low, pairs[rows, 1] - low]
        return logits
