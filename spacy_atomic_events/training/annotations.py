"""Annotated files, in any of the three formats, as gold records."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import spacy
from spacy.tokens import Doc, DocBin

from ..components.examples import gold_record
from ..components.extensions import ROLES_KEY
from ..errors import AtomicEventsError
from ..io.readers.lines import find_fault, is_blank, read_lines
from ..labels import Record
from ..record.validation import checked
from .brackets import parse_brackets
from .corpus import add_words_and_tags

MOST_PROBLEMS = 20

# Where a record stands, and how to read it.
_Entry = tuple[str, Callable[[], Any]]


def read_annotations(paths: Sequence[Path], *, encoding: str | None = None) -> list[Record]:
    """Records with words and tags. One error lists the malformed ones by file and line."""
    records, problems = [], []
    for path in paths:
        for place, read in _docs(path) if path.suffix == ".spacy" else _lines(path, encoding):
            try:
                records.append(checked(read()))
            except AtomicEventsError as error:
                problems.append(f"{place}: {error}")
    if problems:
        total = f"{len(problems)} of {len(problems) + len(records)} records are malformed. Correct them and run again."
        raise AtomicEventsError("\n".join([*problems[:MOST_PROBLEMS], total]))
    if not any(record["spans"] for record in records):
        raise AtomicEventsError(
            f"No phrase is annotated in {', '.join(map(str, paths))}. "
            'Give JSONL with "spans", brackets such as [他 A][来 Pred]了, or a .spacy file.'
        )
    add_words_and_tags(records)
    return records


def _lines(path: Path, encoding: str | None) -> Iterator[_Entry]:
    try:
        with path.open("rb") as stream:
            lines = [(n, line) for n, line in enumerate(read_lines(stream, encoding), 1) if not is_blank(line)]
    except AtomicEventsError as error:
        raise AtomicEventsError(f"{path}: {error}") from None
    except LookupError:
        raise AtomicEventsError(f"There is no encoding {encoding!r}. Try utf-8, gb18030 or big5.") from None
    is_json = path.suffix.lower() in (".jsonl", ".json") or any(line.startswith('{"') for _, line in lines[:1])
    for number, line in lines:
        yield f"{path}:{number}", partial(_parse, line, is_json)


def _parse(line: str, is_json: bool) -> Any:
    if fault := find_fault(line):
        raise AtomicEventsError(fault)
    if not is_json:
        return parse_brackets(line)
    try:
        return json.loads(line)
    except (ValueError, RecursionError) as error:
        reason = f"{error.msg} at character {error.colno}" if isinstance(error, json.JSONDecodeError) else error
        raise AtomicEventsError(f"is not JSON ({reason}). Put one whole object on each line.") from None


def _docs(path: Path) -> Iterator[_Entry]:
    data = path.read_bytes()
    try:
        docs = list(DocBin().from_bytes(data).get_docs(spacy.blank("zh").vocab))
    except (ValueError, KeyError, TypeError):
        raise AtomicEventsError(f"{path} is damaged or not a DocBin. Write it again with DocBin.to_disk.") from None
    for number, doc in enumerate(docs, 1):
        yield f"{path}: document {number}", partial(_record_of, doc)


def _record_of(doc: Doc) -> Record:
    if ROLES_KEY not in doc.spans:
        raise AtomicEventsError(f'has no doc.spans["{ROLES_KEY}"]. Put the phrases there, labelled with their roles.')
    record = gold_record(doc)
    if not all(record["tags"]):
        del record["tags"]
        if all(len(word) == 1 for word in record["words"]):  # as spacy.blank("zh") splits
            del record["words"]
    return record
