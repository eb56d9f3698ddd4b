"""Train spacy-pkuseg, whose wheel has no model."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import spacy_pkuseg

from ..errors import AtomicEventsError

WATCHED = 50
FEWEST = 10  # with fewer sentences, pkuseg divides by zero


def train_pkuseg(sentences: Sequence[Sequence[str]], output: Path, *, iterations: int) -> None:
    """pkuseg wants a test file, only to print a score as it goes: that one is of the first training sentences."""
    if iterations < 1:
        raise AtomicEventsError(f"pkuseg cannot train for {iterations} iterations. Give 1 or more.")
    if len(sentences) < FEWEST:
        raise AtomicEventsError(f"pkuseg needs {FEWEST} sentences or more, and there are {len(sentences)}. Add some.")
    with TemporaryDirectory() as folder:
        train, watched = Path(folder, "train.txt"), Path(folder, "watched.txt")
        for path, part in ((train, sentences), (watched, sentences[:WATCHED])):
            path.write_text("".join(" ".join(words) + "\n" for words in part), "utf-8")
        spacy_pkuseg.train(str(train), str(watched), str(output), train_iter=iterations)
