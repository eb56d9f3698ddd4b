"""JSON Lines: one record a document."""

import json
import re
from contextlib import suppress
from typing import Any

import orjson

HEADER = ""
FOOTER = ""

_LONG_NUMBER = re.compile(rb"\d{19}")


def render(record: dict[str, Any], number: int) -> str:
    return to_json(record) + "\n"


def to_json(value: Any) -> str:
    try:
        return orjson.dumps(value).decode()
    except orjson.JSONEncodeError:
        # A user's meta may hold what orjson refuses: an integer past 64 bits, or half of a surrogate pair.
        text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
        return text.encode("utf-8", "backslashreplace").decode()


def from_json(line: bytes) -> Any:
    """Read back a record as `render` wrote it."""
    with suppress(orjson.JSONDecodeError):
        if not _LONG_NUMBER.search(line, max(line.find(b'"meta":'), 0)):  # which orjson would round to a float
            return orjson.loads(line)
    return json.loads(line)
