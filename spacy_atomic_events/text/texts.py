"""A batch of texts as one string."""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from ..counting import bounds_of


class Texts:
    """Texts joined by line breaks, which no sentence crosses, so that kernels take them in one call."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.texts = texts
        self.joined = "\n".join(texts)
        self.offsets = bounds_of([len(text) + 1 for text in texts])

    def locate(self, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The text that each offset lies in, and where that text begins."""
        owners = self.offsets.searchsorted(starts, "right") - 1
        return owners, self.offsets[owners]

    def stretches(self, starts: Sequence[np.ndarray]) -> list[list[dict[str, int]]]:
        """Each text's clauses or sentences, from where they start. One runs to the next, less white space."""
        found: list[list[dict[str, int]]] = [[] for _ in self.texts]
        offsets, owner, joined = self.offsets.tolist(), 0, self.joined
        for start, end in pairwise([*chain.from_iterable(part.tolist() for part in starts), len(joined)]):
            while start >= offsets[owner + 1]:
                owner += 1
            if end >= offsets[owner + 1]:
                end = offsets[owner + 1] - 1
            if joined[end - 1].isspace():
                end = start + len(joined[start:end].rstrip())
            found[owner].append({"start": start - offsets[owner], "end": end - offsets[owner]})
        return found
