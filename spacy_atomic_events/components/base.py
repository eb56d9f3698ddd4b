"""What the components share: batching, and saving their state as one versioned file."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from spacy.pipeline import Pipe
from spacy.tokens import Doc

from ..encoder.protocol import Encoder
from ..garbage import CollectorPaused
from ..stored.weights import State, dump_weights, load_weights, read_weights, write_weights
from ..text.dictionary import Dictionary

BATCH_TOKENS = 2500
_FILE = "model.npz"
_Self = TypeVar("_Self", bound="Stored")
_dictionary = lru_cache(1)(Dictionary.of)  # a pipeline's components share one


class Stored:
    kind: str
    dictionary: Dictionary | None = None  # the user's own names

    def to_state(self) -> State:
        raise NotImplementedError

    def from_state(self, state: State) -> None:
        raise NotImplementedError

    def _whole_state(self) -> State:
        return {**self.to_state(), "dictionary": None if self.dictionary is None else list(self.dictionary.names)}

    def _restore(self, state: State) -> None:
        names = state.pop("dictionary", None)
        self.from_state(state)
        self.dictionary = _dictionary(tuple(names)) if names else None

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return dump_weights(self.kind, self._whole_state())

    def from_bytes(self: _Self, data: bytes, *, exclude: Iterable[str] = ()) -> _Self:
        self._restore(load_weights(self.kind, data))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        write_weights(self.kind, self._whole_state(), Path(path) / _FILE)

    def from_disk(self: _Self, path: str | Path, *, exclude: Iterable[str] = ()) -> _Self:
        self._restore(read_weights(self.kind, Path(path) / _FILE))
        return self


class Follower:
    """A component whose text encoder can be the tagger's while that trains, so that a text is still encoded once."""

    _leader: Any = None

    @property
    def encoder(self) -> Encoder | None:
        raise NotImplementedError

    def follow(self, tagger: Any) -> None:
        self._leader = tagger


class Component(Stored, Pipe):
    """A subclass writes a pure `predict(docs)` and a `set_annotations(docs, predictions)`."""

    def __init__(self, name: str, scorer: Callable | None = None) -> None:
        self.name = name
        self.scorer = scorer

    def predict(self, docs: Sequence[Doc]) -> Any:
        raise NotImplementedError

    def set_annotations(self, docs: Sequence[Doc], predictions: Any) -> None:
        raise NotImplementedError

    def __call__(self, doc: Doc) -> Doc:
        self._run([doc])
        return doc

    def _run(self, docs: Sequence[Doc]) -> None:
        with CollectorPaused():  # the predictions are gone by the time that it runs
            self.set_annotations(docs, self.predict(docs))

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in _batches(stream, batch_size):
            try:
                self._run(docs)
            except Exception:
                # One by one, so that the error handler gets the bad document and the others survive.
                yield from Pipe.pipe(self, docs)
            else:
                yield from docs


def _batches(stream: Iterable[Doc], size: int) -> Iterator[list[Doc]]:
    docs: list[Doc] = []
    tokens = 0
    for doc in stream:
        docs.append(doc)
        tokens += len(doc)
        if len(docs) >= size or tokens >= BATCH_TOKENS:
            yield docs
            docs, tokens = [], 0
    if docs:
        yield docs
