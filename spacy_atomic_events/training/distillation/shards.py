"""Model-labelled sentences on disk, a few thousand to a file."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ...encoder.lessons import Labels
from ...stored.weights import read_weights, write_weights

_KIND = "shard of labels"


def write_shard(path: Path, texts: Sequence[str], labels: Sequence[Labels]) -> None:
    state = {
        "texts": list(texts),
        "shapes": np.array([own.edges.shape for own in labels]),
        "characters": np.concatenate([own.characters for own in labels]),
        "phrases": np.concatenate([own.phrases for own in labels]),
        "edges": np.concatenate([own.edges.ravel() for own in labels]),
    }
    write_weights(_KIND, state, path)


def read_shard(path: Path) -> Iterator[tuple[str, Labels]]:
    state = read_weights(_KIND, path)
    shapes = state["shapes"]
    sizes = {"characters": [len(text) for text in state["texts"]], "phrases": shapes[:, 1], "edges": shapes.prod(1)}
    parts = [np.split(state[name], np.cumsum(size)[:-1]) for name, size in sizes.items()]
    for text, shape, characters, phrases, edges in zip(state["texts"], shapes, *parts, strict=True):
        yield text, Labels(characters, phrases, edges.reshape(shape))
