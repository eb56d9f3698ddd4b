"""The words of several passages as those of one."""

from collections.abc import Sequence

import numpy as np

from ..counting import bounds_of
from .reader import Passage
from .words import Words


def join_words(parts: Sequence[Words], offsets: Sequence[int], text: str) -> Words:
    """`offsets` say where each part's own text lies in `text`. The parts share their tags' names, and none is empty."""
    passages = [part.passage for part in parts]
    units, words = bounds_of([len(own.codes) for own in passages]), bounds_of([len(part.first) for part in parts])
    by_text = np.array(offsets, np.int32)
    wholes = [own.whole + offset for own, offset in zip(passages, offsets, strict=True) if own.whole is not None]
    passage = Passage(
        np.concatenate([own.codes for own in passages]),
        _shifted([own.starts for own in passages], by_text),
        _shifted([own.ends for own in passages], by_text),
        np.unique(_shifted([own.sentences for own in passages], units[:-1])),
        text,
        np.unique(np.concatenate(wholes), axis=0) if wholes else None,  # two parts of a text may share a row
    )
    return Words(
        passage,
        _shifted([part.first for part in parts], units[:-1]),
        _shifted([part.end for part in parts], units[:-1]),
        _shifted([part.starts for part in parts], by_text),
        _shifted([part.ends for part in parts], by_text),
        np.unique(_shifted([part.sentences for part in parts], words[:-1])),
        np.concatenate([part.tags for part in parts]),
        parts[0].tag_names,
    )


def _shifted(arrays: Sequence[np.ndarray], shifts: np.ndarray) -> np.ndarray:
    return np.concatenate(arrays) + shifts.repeat(list(map(len, arrays)))
