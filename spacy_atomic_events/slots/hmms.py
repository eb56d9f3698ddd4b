"""One HMM a typed role. They share their vocabularies, and are decoded apart."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..counting import bounds_of
from ..stored.weights import State
from .emissions import count_emissions, log_emissions, look_up
from .targets import Targets
from .tokens import Found, Representation, Tokens
from .topology import STATES, best_spans, count_steps, log_transitions, path_of
from .weighting import held_out_emissions, weigh_streams, weighted


@dataclass
class RoleHMMs:
    """`vocabularies` and `counts` have an entry for each stream."""

    roles: list[str]
    representation: Representation
    vocabularies: list[np.ndarray]
    counts: list[np.ndarray]  # [role, state, symbol]
    weights: np.ndarray  # [role, state, stream]
    transitions: np.ndarray  # [role, state, next state], as logarithms

    def __post_init__(self) -> None:
        self._tables = [
            np.stack([log_emissions(own) for own in counts], 1).astype(np.float32) * np.float32(weights)
            for counts, weights in zip(self.counts, self.weights.transpose(2, 0, 1), strict=True)
        ]

    @classmethod
    def fit(
        cls, tokens: Tokens, targets: Mapping[str, Targets], representation: Representation
    ) -> tuple["RoleHMMs", np.ndarray]:
        """The annotation fixes every word's state, so counting is enough.

        Also gives the words' `scores`, each from counts that leave its own sentence out.
        """
        symbols, lengths = representation.symbols(tokens), np.diff(tokens.sentences)
        vocabularies = [np.unique(stream) for stream in symbols]
        all_ids = np.array([look_up(*pair) for pair in zip(vocabularies, symbols, strict=True)])
        counts, weights, transitions, scores = [], [], [], []
        for own in targets.values():
            words, bounds = own.usable.repeat(lengths), bounds_of(lengths[own.usable])
            whole_path = path_of(own.rows, tokens.sentences)
            path, ids = whole_path[words], all_ids[:, words]
            counts.append([count_emissions(path, row, len(v)) for row, v in zip(ids, vocabularies, strict=True)])
            emissions = held_out_emissions(all_ids, whole_path, tokens.sentences, words)
            weight, steps = np.ones((STATES, 1)), log_transitions(count_steps(path, bounds))
            if len(ids) > 1:
                weight, steps = weigh_streams(emissions.compress(words, 1), path, bounds, steps)
            weights.append(weight)
            transitions.append(steps)
            scores.append(weighted(emissions, weight))
        by_stream = [np.array(own, np.int32) for own in zip(*counts, strict=True)]
        hmms = cls(list(targets), representation, vocabularies, by_stream, np.array(weights), np.array(transitions))
        return hmms, np.stack(scores, 1)

    def scores(self, symbols: np.ndarray) -> np.ndarray:
        """[word, role, state]: the weighted sum of the streams' log emissions."""
        scores = np.zeros((symbols.shape[1], len(self.roles), STATES), np.float32)
        for table, vocabulary, stream in zip(self._tables, self.vocabularies, symbols, strict=True):
            scores += table.take(look_up(vocabulary, stream), 0)
        return scores

    def decode(self, tokens: Tokens) -> Iterator[Found]:
        """(start, end, role) in offsets, in no particular order. Different roles may overlap."""
        for piece in tokens.pieces():
            scores = self.scores(self.representation.symbols(piece))
            for i, role in enumerate(self.roles):
                first, end = best_spans(self.transitions[i], scores[:, i], piece.sentences).T
                for start, stop in zip(piece.starts[first].tolist(), piece.ends[end - 1].tolist(), strict=True):
                    yield start, stop, role

    def to_state(self) -> State:
        """Most counts are 0, so only the others are stored, with a bit for each that says where they belong."""
        streams = {
            str(i): {
                "vocabulary": vocabulary,
                "seen": np.packbits(counts > 0),
                "counts": counts[counts > 0].astype(np.min_scalar_type(counts.max())),
            }
            for i, (vocabulary, counts) in enumerate(zip(self.vocabularies, self.counts, strict=True))
        }
        return {
            "roles": self.roles,
            "representation": self.representation.streams,
            "streams": streams,
            "weights": self.weights,
            "transitions": self.transitions,
        }

    @classmethod
    def from_state(cls, state: State) -> "RoleHMMs":
        vocabularies, counts = [], []
        for stream in state["streams"].values():
            own = np.zeros((len(state["roles"]), STATES, len(stream["vocabulary"]) + 1), np.int32)
            own.flat[np.unpackbits(stream["seen"]).nonzero()[0]] = stream["counts"]
            vocabularies.append(stream["vocabulary"])
            counts.append(own)
        representation = Representation(state["representation"])
        return cls(state["roles"], representation, vocabularies, counts, state["weights"], state["transitions"])
