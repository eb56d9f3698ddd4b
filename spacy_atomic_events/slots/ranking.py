"""A logistic regression that chooses among the HMMs' likeliest spans.

An HMM sees a word at a time. The ranker sees both ends of a span, and what the other slots' HMMs found.
"""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass

import numpy as np

from ..stored.weights import State
from .candidates import Candidates
from .span_features import describe_spans
from .targets import Targets
from .tokens import Tokens
from .topology import TARGET_1, TARGET_2, path_of

FEWEST = 20  # examples of a slot. With fewer, its HMM's best path stands
PENALTY = 3.0
THRESHOLD = -0.7  # log odds: F is best when a span is taken at about one chance in three
NEGLIGIBLE = 0.005  # a smaller weight is not stored


@dataclass
class Ranker:
    keys: np.ndarray  # sorted
    weights: np.ndarray  # of each key
    biases: np.ndarray  # of each slot
    ranked: np.ndarray  # whether each slot has a regression
    apart: np.ndarray  # [slot, slot]: whether they never overlapped in training, and so may not

    @classmethod
    def fit(cls, tokens: Tokens, spans: Candidates, targets: Sequence[Targets]) -> "Ranker | None":
        """`spans` must come from HMMs that did not count these sentences. None if no slot has enough examples."""
        if not len(spans.first):
            return None
        keys, values = describe_spans(tokens, spans, len(targets))
        biases, ranked, tables = np.zeros(len(targets)), np.zeros(len(targets), bool), []
        for slot, own in enumerate(targets):
            rows = (spans.slot == slot) & own.usable[spans.sentence]
            gold = set(map(tuple, own.rows.tolist()))
            right = np.array([span in gold for span in zip(spans.first[rows], spans.end[rows], strict=True)], bool)
            if min(right.sum(), (~right).sum()) >= FEWEST:
                known, weights, biases[slot] = _regression(keys[rows], values[rows], right)
                tables.append((known[abs(weights) > NEGLIGIBLE], weights[abs(weights) > NEGLIGIBLE]))
                ranked[slot] = True
        if not tables:
            return None
        known, weights = map(np.concatenate, zip(*tables, strict=True))
        order = known.argsort(kind="stable")
        return cls(known[order], weights[order].astype(np.float16), biases, ranked, _apart(tokens, targets))

    def choose(self, tokens: Tokens, spans: Candidates) -> Iterator[tuple[int, int, int]]:
        """(first word, end word, slot), the likeliest first."""
        if not len(spans.first):
            return
        keys, values = describe_spans(tokens, spans, len(self.ranked))
        places = self.keys.searchsorted(keys).clip(max=len(self.keys) - 1)
        odds = (self.weights[places] * (self.keys[places] == keys) * values).sum(1) + self.biases[spans.slot]
        rows = np.where(self.ranked[spans.slot], odds > THRESHOLD, spans.on_path).nonzero()[0]
        rows = rows[np.argsort(-odds[rows], kind="stable")]
        taken = np.zeros((len(self.ranked), len(tokens.starts)), bool)
        for first, end, slot in np.column_stack([spans.first, spans.end, spans.slot])[rows].tolist():
            if not taken[self.apart[slot], first:end].any():
                taken[slot, first:end] = True
                yield first, end, slot

    def to_state(self) -> State:
        return asdict(self)


def _apart(tokens: Tokens, targets: Sequence[Targets]) -> np.ndarray:
    held = np.array([np.isin(path_of(own.rows, tokens.sentences), (TARGET_1, TARGET_2)) for own in targets])
    return ~(held @ held.T) | np.eye(len(targets), dtype=bool)


def _regression(keys: np.ndarray, values: np.ndarray, right: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
    """The distinct keys, their weights and the bias."""
    from scipy.sparse import csr_matrix
    from sklearn.linear_model import LogisticRegression

    known, columns = np.unique(keys.ravel(), return_inverse=True)
    table = csr_matrix((values.ravel(), columns, np.arange(len(keys) + 1) * keys.shape[1]))
    table.sum_duplicates()
    model = LogisticRegression(C=1 / PENALTY, solver="liblinear", tol=1e-2, random_state=0).fit(table, right)
    return known, model.coef_[0], float(model.intercept_[0])
