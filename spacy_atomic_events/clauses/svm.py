"""Clause splitting as Zhou, Zhang, Dai and Chen do it: a structured SVM labels each punctuation block
as ending a clause or not. Equation numbers are theirs."""

from dataclasses import dataclass, field

import numpy as np

from ..counting import log
from ..encoder.protocol import Encoding
from ..errors import AtomicEventsError
from ..kernels import clauses
from ..kernels.clauses import FEATURES, NOUN, PAPER_FEATURES, VERB
from ..kernels.viterbi import viterbi
from ..labels import TAGS
from ..stored.weights import State
from ..text.words import Words

ROWS = 1 << 15
_KIND_OF = dict.fromkeys(("NN", "NR", "PN"), NOUN) | dict.fromkeys(("VV", "VA", "VC", "VE"), VERB)
_KINDS = np.array([_KIND_OF.get(tag, 0) for tag in (*TAGS, "unknown")], np.uint8)


class Blocks:
    def __init__(self, words: Words, n_features: int) -> None:
        self.marks, self.tags = words.passage.codes.take(words.first), words.treebank_tags
        self.bounds, self.sentences = clauses.find_blocks(self.marks, words.sentences)
        by_word = words.forms, self.tags, _KINDS, self.marks
        self.features = clauses.block_features(*by_word, self.bounds, self.sentences, ROWS)[:, :n_features]


@dataclass
class ClauseSVM:
    """A state is the last `order` + 1 labels, as bits with the newest lowest.

    Equation 2 gives each feature a weight for every label history up to that length; `emission` holds
    their sums by state. The bias feature's weights are the transition weights. `encoder_weight` scales
    the text encoder's logit that a clause starts after the block.
    """

    order: int = 2
    extra_features: bool = True
    quotation_rules: bool = True
    encoder_weight: float = 0.0
    emission: np.ndarray = field(default_factory=lambda: np.zeros((0, 0), np.float32))

    def __post_init__(self) -> None:
        if self.order not in (1, 2, 3):
            raise AtomicEventsError(f"The clause splitter has no order {self.order}. Set order to 1, 2 or 3.")
        self._states = states = np.arange(2 << self.order)
        self._n_features = FEATURES if self.extra_features else PAPER_FEATURES
        follows = (states[:, None] << 1) % len(states) >> 1 == states >> 1
        # A sentence begins after ends of clauses, and its last block ends one.
        self._graph = log(1.0 * follows[-1]), log(1.0 * follows), log(1.0 * (states & 1))

    def best_states(self, scores: np.ndarray, sentences: np.ndarray) -> np.ndarray:
        return viterbi(*self._graph, scores, sentences)

    def split(self, words: Words, encoding: Encoding | None = None) -> np.ndarray:
        """The clauses' bounds, in words."""
        blocks = Blocks(words, self._n_features)
        if blocks.bounds.tobytes() == words.sentences.tobytes():
            return blocks.bounds
        logits = None if encoding is None else encoding.scores("clause_start")
        emission = np.ascontiguousarray(self.emission, np.float32)
        by_block = blocks.features, blocks.bounds, words.first
        scores = clauses.block_scores(emission, ROWS, *by_block, logits, self.encoder_weight)
        states = self.best_states(scores, blocks.sentences)
        by_word = blocks.marks, blocks.tags, _KINDS, words.sentences
        return clauses.clause_bounds(states, blocks.bounds, self.quotation_rules, *by_word)

    def fit(self, words: Words, clause_bounds: np.ndarray, *, c: float = 0.01, epochs: int = 20) -> int:
        """Solve equation 1 by block-coordinate Frank-Wolfe, which like the paper's cutting planes needs only
        each sentence's most violated constraint. Returns how many gold bounds have no mark, and so no block."""
        blocks = Blocks(words, self._n_features)
        labels = np.isin(blocks.bounds[1:], clause_bounds)
        problems = [
            (blocks.features[low:high], self._states_of(labels[low:high]))
            for low, high in zip(blocks.sentences[:-1], blocks.sentences[1:], strict=True)
            if high - low > 1
        ]
        # Which weights a state uses: one for each length of its history.
        uses = np.hstack([self._states[:, None] % (2 << j) == np.arange(2 << j) for j in range(self.order + 1)]) * 1.0
        weights = np.zeros((ROWS, uses.shape[1]))
        shares, losses = [np.zeros((len(gold), uses.shape[1])) for _, gold in problems], np.zeros(len(problems))
        rng = np.random.default_rng(0)
        for i in (i for _ in range(epochs) for i in rng.permutation(len(problems))):
            features, gold = problems[i]
            summed = weights[features].sum(1)
            hamming = (self._states & 1) != (gold[:, None] & 1)  # equation 3
            worst = self.best_states(summed @ uses.T + hamming, np.array([0, len(gold)], np.int32))
            step = c * (uses[gold] - uses[worst]) - shares[i]
            loss_step = c * ((worst ^ gold) & 1).sum() - losses[i]
            shared = (features[:, None] == features).sum(2)
            if (length := (step * (shared @ step)).sum()) > 0:
                rate = np.clip((loss_step - (step * summed).sum()) / length, 0, 1)
                np.add.at(weights, features, rate * step[:, None])
                shares[i] += rate * step
                losses[i] += rate * loss_step
        self.emission = (weights @ uses.T).astype(np.float32)
        return int((~np.isin(clause_bounds, blocks.bounds)).sum())

    def _states_of(self, labels: np.ndarray) -> np.ndarray:
        history = np.concatenate([np.ones(self.order, int), labels[:-1], [1]])
        return np.convolve(history, 1 << np.arange(self.order + 1), "valid")

    def to_state(self) -> State:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}
