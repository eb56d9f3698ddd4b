"""The unit of work: a batch of documents in, their rendered results out."""

import datetime
import gzip
import zlib
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, cast

from ..errors import AtomicEventsError
from ..io.formats import Writer
from ..io.jsonl import to_json
from ..io.output import GZIP_LEVEL
from ..io.readers import Document, Item, Problem
from ..labels import Record
from ..times import read_date

BATCH_CHARACTERS = 20_000
_ITEM_CHARACTERS = 20  # added for each item, so that empty texts and problems fill a batch too
_META_CHARACTERS = 50  # so many characters of meta count as one of text: they take memory, but little time

# The options that the extractor takes by name.
_SETTINGS = ("model", "slots", "min_confidence", "dictionary", "about", "happened")


class Batch(NamedTuple):
    first_number: int
    items: list[Item]
    checksum: int  # of every document so far


class Result(NamedTuple):
    output: bytes
    documents: int
    problems: list[Problem]
    checksum: int


def make_batches(items: Iterable[Item], characters: int = BATCH_CHARACTERS) -> Iterator[Batch]:
    """The same items always give the same batches, which is what lets a run be resumed."""
    held: list[Item] = []
    first_number, size, documents, checksum = 1, 0, 0, 0
    for item in items:
        held.append(item)
        size += _ITEM_CHARACTERS
        if isinstance(item, Document):
            meta = to_json(item.meta) if item.meta else ""
            size += len(item.text) + len(meta) // _META_CHARACTERS
            documents += 1
            checksum = zlib.crc32(f"{item.text}\n{meta}\n".encode("utf-8", "surrogatepass"), checksum)
        if size >= characters:
            yield Batch(first_number, held, checksum)
            first_number, held, size = documents + 1, [], 0
    if held:
        yield Batch(first_number, held, checksum)


def compress(part: bytes) -> bytes:
    """A member of a gzip file. Each stands alone, so workers can make them and a run can stop after any."""
    return part and gzip.compress(part, GZIP_LEVEL, mtime=0)


class Renderer:
    """Holds the model. Each worker has its own, and sends back bytes, which cost far less to pass on than records."""

    def __init__(self, options: dict[str, Any], *, compressed: bool = False) -> None:
        from ..extractor import Extractor  # a process that only feeds workers needs no model

        self._extractor = Extractor(**{name: options[name] for name in _SETTINGS})
        self._writer = Writer(options["format"], options)
        self._date = options["date"]
        self._compressed = compressed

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
                accepted[number] = item._replace(date=self._read_date(item, problems))
            except AtomicEventsError as error:
                problems.append(Problem(item.place, str(error)))
            number += 1
        parts = []
        for (number, document), record in zip(accepted.items(), self._analyse(list(accepted.values())), strict=True):
            if isinstance(record, Problem):
                problems.append(record)
            else:
                parts.append(self._writer.render({**record, "meta": document.meta}, number))
        output = b"".join(parts)
        return Result(compress(output) if self._compressed else output, len(parts), problems, batch.checksum)

    def _read_date(self, document: Document, problems: list[Problem]) -> datetime.date | None:
        if document.date is None:
            return self._date
        try:
            return read_date(document.date)
        except AtomicEventsError as error:
            problems.append(Problem(document.place, f"analysed without a date, since {error}"))
            return None

    def _analyse(self, documents: list[Document]) -> Iterable[Record | Problem]:
        """A document that the model refuses costs no other its result."""
        try:
            dates = cast(list[datetime.date | None], [document.date for document in documents])
            return self._extractor.each([document.text for document in documents], dates)
        except AtomicEventsError as error:
            if len(documents) > 1:
                return [outcome for document in documents for outcome in self._analyse([document])]
            return [Problem(document.place, str(error)) for document in documents]
