"""JSON objects: one a line, or all in one array."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile, islice
from typing import Any

from .fields import find_field, list_names
from .items import Document, Item, Problem
from .lines import find_fault, is_blank

_MAX_DEPTH = 100  # what can still be sent to a worker and written out
_TOO_DEEP = f"nests more than {_MAX_DEPTH} levels deep. Flatten the record."
_OPENS_ONE_VALUE = re.compile(r"\s*(\[\s*(\{|\]?\s*$)|\{\s*$)")
_WHOLE_OBJECT = re.compile(r"\{.*\}\s*")
_KINDS = {type(None): "null", bool: "true or false", int: "a number", float: "a number", list: "an array"}


def _finite_or_null(literal: str) -> float | None:
    """Python and pandas write NaN and Infinity, which JSON lacks: passing them on would spoil our own output."""
    number = float(literal)
    return number if math.isfinite(number) else None


_parse = json.JSONDecoder(parse_float=_finite_or_null, parse_constant=_finite_or_null, strict=False).decode


def looks_like_json(first_line: str) -> bool:
    return re.match(r'\s*(\[\s*)?\{\s*("|$)|\s*\[\s*$', first_line) is not None


def read_objects(lines: Iterable[str], name: str, field: str) -> Iterator[Item]:
    numbered = dropwhile(lambda pair: is_blank(pair[1]), enumerate(lines, 1))
    head = list(islice(numbered, 1))
    if head and _OPENS_ONE_VALUE.match(head[0][1]):
        head.extend(islice(numbered, 1))
        # A whole object on the next line means JSON Lines with a broken first line, unless an array has just begun.
        if head[0][1].strip() == "[" or not _WHOLE_OBJECT.fullmatch(head[-1][1]):
            return _read_array("\n".join(line for _, line in chain(head, numbered)), name, head[0][0], field)
    return _read_json_lines(chain(head, numbered), name, field)


def _read_json_lines(numbered: Iterable[tuple[int, str]], name: str, field: str) -> Iterator[Item]:
    for number, line in numbered:
        if fault := find_fault(line):
            yield Problem(f"{name}:{number}", fault)
        elif not is_blank(line):
            value = _load(line, name, number)
            yield value if isinstance(value, Problem) else _to_document(value, f"{name}:{number}", field)


def _read_array(source: str, name: str, first_line: int, field: str) -> Iterator[Item]:
    value = _load(source, name, first_line)
    if isinstance(value, Problem):
        yield value
        return
    faulty = find_fault(source) is not None
    for i, member in enumerate(value if isinstance(value, list) else [value], 1):
        place = f"{name}, object {i}"
        fault = faulty and find_fault(json.dumps(member, ensure_ascii=False))
        yield Problem(place, fault) if fault else _to_document(member, place, field)


def _load(source: str, name: str, first_line: int) -> Any:
    """The value, or a `Problem`."""
    try:
        value = _parse(source)
    except json.JSONDecodeError as error:
        cause = f"is not valid JSON ({error.msg.removesuffix(' at')} at column {error.colno})."
        return Problem(f"{name}:{first_line + error.lineno - 1}", f"{cause} Write one JSON object a line.")
    except RecursionError:
        return Problem(f"{name}:{first_line}", _TOO_DEEP)
    except ValueError:
        return Problem(f"{name}:{first_line}", "has a number of thousands of digits. Put it in quotes.")
    if source.count("[") + source.count("{") > _MAX_DEPTH and _depth(value) > _MAX_DEPTH:
        return Problem(f"{name}:{first_line}", _TOO_DEEP)
    return value


def _to_document(value: Any, place: str, field: str) -> Item:
    if not isinstance(value, dict):
        return Problem(place, f'is not a JSON object. Write it as {{"{field}": "…"}}.')
    if field not in value:
        names = list(value)
        found = find_field(names, field)
        if len(found) != 1:
            return Problem(place, f"has no field {field!r} (it has {list_names(names)}). Name the text's with --field.")
        field = names[found[0]]
    text = value.pop(field)
    if not isinstance(text, str):
        kind = _KINDS.get(type(text), "an object")
        return Problem(place, f"its field {field!r} is {kind}, not a string. Give it text, or choose another --field.")
    return Document(text, value, place)


def _depth(value: Any) -> int:
    depth = 0
    level = [value]
    while level := [node for node in level if isinstance(node, dict | list)]:
        level = [child for node in level for child in (node.values() if isinstance(node, dict) else node)]
        depth += 1
    return depth
