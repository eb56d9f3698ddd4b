"""A batch of texts as one string."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..counting import bounds_of


class Texts:
    """Texts joined by line breaks, which no sentence crosses, so that kernels take them in one call."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.texts = texts
        self.joined = "\n".join(texts)

    @cached_property
    def offsets(self) -> np.ndarray:
        """Where each text begins, and then where another would."""
        return bounds_of([len(text) + 1 for text in self.texts])

    def locate(self, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The text that each offset lies in, and where that text begins."""
        owners = self.offsets.searchsorted(starts, "right") - 1
        return owners, self.offsets[owners]
