"""What connectives say about a link between two predicates.

The gold has few links other than content, too few for the encoder to learn each connective from. Here
connectives fall into classes, and a logistic model learns what each class means at each distance.
"""

import numpy as np

from ...kernels.edges import LINK_FEATURES, without_connectives
from ...labels import LINK_TYPES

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


def fit_links(features: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """How much each feature's connective changes the log-odds of each label: what to add to the encoder's.

    `features` has a row of `link_features` a pair. `labels` are 0 for no link, else 1 + the index in LINK_TYPES.
    """
    from scipy.sparse import csr_matrix
    from sklearn.linear_model import LogisticRegression

    starts = np.arange(0, features.size + 1, features.shape[1])
    rows = csr_matrix((np.ones(features.size), features.ravel(), starts), (len(labels), LINK_FEATURES))
    fitted = LogisticRegression(C=3, max_iter=300).fit(rows, labels)
    assert len(fitted.classes_) == 1 + len(LINK_TYPES)
    return np.ascontiguousarray(fitted.coef_.T - fitted.coef_.T[without_connectives()], np.float32)
