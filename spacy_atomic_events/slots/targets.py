"""Annotated spans as the words that an HMM learns from."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from .tokens import Tokens

NO_TRIGGER = "in a sentence without a trigger"
OFF_BOUNDARY = "not on token boundaries"
ACROSS_SENTENCES = "across the end of a sentence"
OVERLAPPING = "overlapping another of the same role"


@dataclass
class Targets:
    """`rows` are (first word, end word). A sentence with a skipped span is not `usable`: it would teach that
    the span's words are background. `skipped` counts spans by reason."""

    rows: np.ndarray
    usable: np.ndarray
    skipped: Counter[str]

    @classmethod
    def of(cls, tokens: Tokens, spans: list[tuple[int, int]]) -> "Targets":
        """`spans` are one role's offsets."""
        rows: list[tuple[int, int]] = []
        usable, skipped = np.ones(len(tokens.sentences) - 1, bool), Counter[str]()
        offsets = np.array(sorted(set(spans)), int).reshape(-1, 2)
        words = tokens.ends.searchsorted(offsets[:, 0], "right"), tokens.starts.searchsorted(offsets[:, 1])
        for (start, stop), first, end in zip(offsets.tolist(), *words, strict=True):
            if first >= end:
                skipped[NO_TRIGGER] += 1
                continue
            low, high = tokens.sentences.searchsorted([first, end - 1], "right") - 1
            if (tokens.starts[first], tokens.ends[end - 1]) != (start, stop):
                skipped[OFF_BOUNDARY] += 1
            elif low != high:
                skipped[ACROSS_SENTENCES] += 1
            elif rows and first < rows[-1][1]:
                skipped[OVERLAPPING] += 1
                continue
            else:
                rows.append((first, end))
                continue
            usable[low : high + 1] = False
        kept = np.array(rows, int).reshape(-1, 2)
        return cls(kept, usable, skipped)

    def any(self, tokens: Tokens) -> bool:
        """Whether some target is in a usable sentence."""
        return bool(self.usable[tokens.sentences.searchsorted(self.rows[:, 0], "right") - 1].any())
