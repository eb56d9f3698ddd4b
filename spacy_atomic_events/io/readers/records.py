"""The command's own JSONL output, read back without analysing it again."""

import codecs
import json
from collections.abc import Iterable, Iterator
from typing import Any

import orjson

from ...errors import AtomicEventsError
from ...labels import RECORD_VERSION, Record
from .items import Problem
from .lines import read_lines
from .opening import Opener, Stream
from .sources import Source

_FIX = "Give the output of `atomic-events extract --format jsonl`."
_LISTS = ("spans", "clauses", "events", "links")
_EVENT = {"predicate", "negated", "modality", "confidence", "arguments"}
_PHRASE = {"start", "end", "text"}
_ARGUMENT = {*_PHRASE, "role"}
_PATIENCE = 10  # a file that begins with this many bad lines is of another kind


def read_records(sources: Iterable[Source], opener: Opener | None = None) -> Iterator[Record | Problem]:
    """Give an `opener` to follow its `position`."""
    return (opener or Opener()).each(sources, _read_file)


def _read_file(stream: Stream, source: Source) -> Iterator[Record | Problem]:
    # PowerShell adds a byte-order mark to redirected output, and may turn it into UTF-16.
    marked = stream.peek(4).startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    lines: Iterable[str | bytes] = read_lines(stream) if marked else stream
    good = bad = 0
    for number, line in enumerate(lines, 1):
        if not line or line.isspace():
            continue
        record = _parse(line)
        if (reason := _find_fault(record)) is None:
            good += 1
            yield record
            continue
        yield Problem(f"{source.name}:{number}", reason)
        bad += 1
        if bad == _PATIENCE and not good:
            raise AtomicEventsError(f"begins with {bad} lines that cannot be used, so the rest was not read.")


def _parse(line: str | bytes) -> Any:
    """orjson is the quicker, but it refuses a lone surrogate, and rounds a whole number of more than 64 bits."""
    try:
        record = orjson.loads(line)
        if not isinstance(record, dict) or not _is_rounded(record.get("meta")):
            return record
    except (orjson.JSONDecodeError, RecursionError):
        pass
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def _is_rounded(value: Any) -> bool:
    kind = type(value)
    if kind is float:
        return abs(value) >= 2**63
    return (kind is dict or kind is list) and any(map(_is_rounded, value.values() if kind is dict else value))


def _find_fault(record: Any) -> str | None:
    if not isinstance(record, dict):
        return f"is not a whole JSON object. {_FIX}"
    if "version" not in record or "events" not in record:
        return f'is not a record of events, which has "version" and "events". {_FIX}'
    if record["version"] != RECORD_VERSION:
        return (
            f"has version {record['version']!r}, and this release reads version {RECORD_VERSION}. "
            "Upgrade spacy-atomic-events."
        )
    if not _is_whole(record):
        return "is a record with a field missing or of the wrong type. Extract its text again."
    return None


def _is_whole(record: Record) -> bool:
    try:
        for key in _LISTS:
            if type(record[key]) is not list:
                return False
        for event in record["events"] + record.get("embedded_events", []):
            if not (event.keys() >= _EVENT and event["predicate"].keys() >= _PHRASE):
                return False
            for argument in event["arguments"]:
                if not argument.keys() >= _ARGUMENT:
                    return False
        return type(record["text"]) is str and type(record.get("meta", {})) is dict
    except (KeyError, TypeError, AttributeError):
        return False
