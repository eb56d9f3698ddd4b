"""Parquet: one row a document, with the record's fields as nested columns and its meta as JSON."""

from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from itertools import chain
from typing import BinaryIO

from ..errors import AtomicEventsError
from ..labels import Record
from .jsonl import to_json

_GROUP_CHARACTERS = 200_000  # of text in a row group, whose records are held as Python objects until it is written
_META_CHARACTERS = 50  # so many characters of meta take the memory that one of text does


def check(*, to_terminal: bool) -> None:
    if find_spec("pyarrow") is None:
        raise AtomicEventsError("Writing Parquet needs pyarrow. Run `pip install pyarrow`.")
    if to_terminal:
        raise AtomicEventsError("Parquet is not for a terminal. Add --output events.parquet.")


def gather(records: Iterable[Record], output: BinaryIO) -> None:
    import pyarrow
    from pyarrow.parquet import ParquetWriter

    from ..record.schema import arrow_schema

    schema = arrow_schema()
    groups = _groups(records)
    first = next(groups, [])  # a run that fails before its first result writes nothing
    with ParquetWriter(output, schema, compression="zstd") as writer:
        for rows in chain([first], groups):
            writer.write_table(pyarrow.Table.from_pylist(rows, schema))


def _groups(records: Iterable[Record]) -> Iterator[list[Record]]:
    rows, size = [], 0
    for record in records:
        meta = to_json(record.get("meta") or {})
        rows.append({**record, "meta": meta})
        size += len(record["text"]) + len(meta) // _META_CHARACTERS + 1
        if size >= _GROUP_CHARACTERS:
            yield rows
            rows, size = [], 0
    if rows:
        yield rows
