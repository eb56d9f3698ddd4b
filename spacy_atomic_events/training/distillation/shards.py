"""Model-labelled sentences on disk, a few thousand to a file."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ...encoder.lessons import Labels
from ...labels import EDGES
from ...stored.weights import read_weights, write_weights

_KIND = "shard of labels"


def write_shard(path: Path, texts: Sequence[str], labels: Sequence[Labels]) -> None:
    state = {
        "texts": list(texts),
        "counts": [len(own.phrases) for own in labels],
        "characters": np.concatenate([own.characters for own in labels]),
        "phrases": np.concatenate([own.phrases for own in labels]),
        "edges": np.concatenate([own.edges.reshape(-1, len(EDGES)) for own in labels]),
    }
    write_weights(_KIND, state, path)


def read_shard(path: Path) -> Iterator[tuple[str, Labels]]:
    state = read_weights(_KIND, path)
    counts = np.array(state["counts"])
    sizes = {"characters": [len(text) for text in state["texts"]], "phrases": counts, "edges": counts**2}
    parts = [np.split(state[name], np.cumsum(size)[:-1]) for name, size in sizes.items()]
    for text, characters, phrases, edges in zip(state["texts"], *parts, strict=True):
        yield text, Labels(characters, phrases, edges.reshape(len(phrases), len(phrases), len(EDGES)))
