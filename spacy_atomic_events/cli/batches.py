"""The unit of work: a batch of documents in, their rendered results out."""

from collections.abc import Iterable, Iterator
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

from ..errors import AtomicEventsError
from ..io.readers import Document, Item, Problem

BATCH_CHARACTERS = 20_000
_ITEM_CHARACTERS = 20  # added for each item, so that empty texts and problems fill a batch too


class Batch(NamedTuple):
    first_number: int
    items: list[Item]


class Result(NamedTuple):
    output: bytes
    documents: int
    problems: list[Problem]


def make_batches(items: Iterable[Item], characters: int = BATCH_CHARACTERS) -> Iterator[Batch]:
    batch = Batch(1, [])
    size = documents = 0
    for item in items:
        batch.items.append(item)
        size += _ITEM_CHARACTERS
        if isinstance(item, Document):
            size += len(item.text)
            documents += 1
        if size >= characters:
            yield batch
            batch, size = Batch(documents + 1, []), 0
    if batch.items:
        yield batch


def load_format(name: str) -> ModuleType:
    return import_module(f"..io.{name}", __package__)


class Renderer:
    """Holds the model. Each worker has its own, and sends back bytes, which cost far less to pass on than records."""

    def __init__(self, output_format: str, model: str, slots: str | None, min_confidence: float) -> None:
        from ..extractor import Extractor  # a process that only feeds workers needs no model

        self._extractor = Extractor(model, slots=slots, min_confidence=min_confidence)
        self._render = load_format(output_format).render

    def __call__(self, batch: Batch) -> Result:
        accepted: dict[int, Document] = {}
        problems = []
        number = batch.first_number
        for item in batch.items:
            if isinstance(item, Problem):
                problems.append(item)
                continue
            try:
                self._extractor.check(item.text)
                accepted[number] = item
            except AtomicEventsError as error:
                problems.append(Problem(item.place, str(error)))
            number += 1
        records = self._extractor.records([document.text for document in accepted.values()])
        output = "".join(
            self._render({**record, "meta": document.meta}, number)
            for (number, document), record in zip(accepted.items(), records, strict=True)
        )
        return Result(output.encode("utf-8", "backslashreplace"), len(accepted), problems)
