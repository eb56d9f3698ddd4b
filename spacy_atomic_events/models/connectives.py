"""What connectives say about a link between two predicates.

The gold has few links other than content, too few for the encoder to learn each connective from. Here
connectives fall into classes, and a logistic model learns what each class means at each distance.
"""

import numpy as np

from ..labels import LINK_TYPES, N
from .encoder import softmax
from .phrases import Phrases

# Weakest first: of several before one predicate, the last class here counts.
CLASSES = (
    "",
    "而",
    "就 才 便 则 那么 那",
    "来 以 好",
    "以便 以免 以求 以期 旨在 为的是",
    "但 但是 可是 却 然而 不过 反而",
    "所以 因此 因而 从而 于是 结果 以致 以至于 故",
    "为了",
    "因为 由于 因 既然 鉴于",
    "虽然 虽 虽说 尽管 即使 即便 就算 哪怕",
    "如果 若 若是 倘若 假如 假若 要是 一旦 只要 只有 除非 万一",
)
_K, _PLACES = len(CLASSES), 6 * 4
_OFFSETS = np.cumsum([0, _K * _PLACES, _K * _PLACES, _K * _K * 2])


def link_features(phrases: Phrases, connectives: np.ndarray, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Three rows of the weights for each pair of predicates, given as indices of phrases."""
    predicates, clauses = phrases.predicates, phrases.clauses
    at = ((connectives > 0) & (phrases.word_roles == N)).nonzero()[0]
    following = predicates[np.minimum(phrases.first[predicates].searchsorted(at), len(predicates) - 1)]
    governs = (phrases.first[following] > at) & (clauses[following] == phrases.word_clauses[at])
    kind, opens = np.zeros((2, len(clauses)), int)
    np.maximum.at(kind, following[governs], connectives[at[governs]])
    opens[predicates[1:]] = clauses[predicates[1:]] != clauses[predicates[:-1]]
    opens[predicates[0]] = 1
    forward = targets > sources
    apart = np.minimum(np.abs(clauses[targets] - clauses[sources]), 2)
    place = (2 * apart + forward) * 4 + 2 * opens[sources] + opens[targets]
    source, target = kind[sources], kind[targets]
    return (
        np.array([source * _PLACES + place, target * _PLACES + place, (source * _K + target) * 2 + forward])
        + _OFFSETS[:3, None]
    )


def link_probabilities(weights: np.ndarray, features: np.ndarray) -> np.ndarray:
    """A column for each of LINK_TYPES."""
    return softmax(weights[features].sum(0))[:, 1:]


def fit_links(features: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """`labels` are 0 for no link, else 1 + the index in LINK_TYPES."""
    from scipy.sparse import csr_matrix
    from sklearn.linear_model import LogisticRegression

    starts = np.arange(0, features.size + 1, len(features))
    rows = csr_matrix((np.ones(features.size), features.T.ravel(), starts), (len(labels), _OFFSETS[-1]))
    fitted = LogisticRegression(C=3, max_iter=300).fit(rows, labels)
    assert len(fitted.classes_) == 1 + len(LINK_TYPES)
    return (fitted.coef_.T + fitted.intercept_ / len(features)).astype(np.float32)
