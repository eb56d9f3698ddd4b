"""JSON Lines: one record a document."""

import json
from typing import Any

import orjson

HEADER = ""
FOOTER = ""


def render(record: dict[str, Any], number: int) -> str:
    return to_json(record) + "\n"


def to_json(value: Any) -> str:
    try:
        return orjson.dumps(value).decode()
    except orjson.JSONEncodeError:
        # A user's meta may hold what orjson refuses: an integer past 64 bits, or half of a surrogate pair.
        text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
        return text.encode("utf-8", "backslashreplace").decode()
