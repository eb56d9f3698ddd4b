"""JSON objects to documents: one a line, all in one array, or one after another."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import orjson

from .fields import DEFAULT_FIELD, announce_field, find_field, list_names, name_field, usual_fields
from .items import Document, Item, Problem
from .json_values import Placed, values_by_line, values_in_turn
from .request import Options, Request

_BEGINS_JSON = re.compile(r'\s*(\[\s*)?\{\s*("|$)|\s*\[\s*($|"[^"]*"\s*[,\]]|"[^"]*$)')
_OPENS_ARRAY = re.compile(r'\s*\[\s*([{"\]]|$)')
_OPENS_OBJECT = re.compile(r"\s*\{(.*[,\[{])?\s*")
_WHOLE_OBJECT = re.compile(r"\{.*\}\s*")
_SURROGATE = re.compile("[\ud800-\udfff]")
_KINDS = {type(None): "null", bool: "true or false", int: "a number", float: "a number", list: "an array"}

_Slot = tuple[Any, Any]  # an object or array, and a key or index in it


def looks_like_json(first_line: str, options: Options) -> bool:
    return _BEGINS_JSON.match(first_line) is not None


def read_objects(request: Request) -> Iterator[Item]:
    first, second = [*request.look_ahead(2), "", ""][:2]
    is_array = _OPENS_ARRAY.match(first)
    # A whole object on the next line means JSON Lines with a bad first line, unless that line leaves an array open.
    is_spread = (is_array or (second and _OPENS_OBJECT.fullmatch(first))) and not _WHOLE_OBJECT.fullmatch(second)
    if is_spread or (is_array and not first.rstrip().endswith("]")):
        return _to_documents(values_in_turn(request.blocks(), request.name), request, bare_strings=True)
    return _to_documents(values_by_line(request.lines(), request.name), request, bare_strings=False)


def _to_documents(values: Iterable[Placed], request: Request, *, bare_strings: bool) -> Iterator[Item]:
    fields, date_field = request.options.fields, request.options.date_field
    usual = None  # chosen once, so that a record without its text does not offer a comment instead
    for place, value in values:
        if isinstance(value, Problem):
            yield value
        elif isinstance(value, str) and bare_strings:
            yield Document(value, {}, place)
        elif not isinstance(value, dict):
            field = fields[0] if fields else DEFAULT_FIELD
            yield Problem(place, f'is not a JSON object. Write it as {{"{field}": "…"}}.')
        elif fields or DEFAULT_FIELD in value:
            usual = usual or DEFAULT_FIELD
            for record in _spread(value, fields[0]) if fields and "." in fields[0] else [value]:
                yield from _read_object(record, place, fields or (DEFAULT_FIELD,), date_field)
        else:
            if usual is None and usual_fields(names := [name for name in value if isinstance(value[name], str)]):
                usual = usual_fields(names)[0]
                yield from announce_field(names, request.name)
            yield from _read_object(value, place, (usual or DEFAULT_FIELD,), date_field)


def _read_object(record: dict[str, Any], place: str, fields: tuple[str, ...], date_field: str | None) -> Iterator[Item]:
    dated = _find(record, date_field) if date_field else None
    date = dated[0][dated[1]] if dated else None
    texts = {}
    for field in fields:
        if (slot := _find(record, field)) is None:
            reason = f"has no field {field!r} (it has {list_names(_paths(record))}). Name the text's with --field."
            yield Problem(place, reason)
            continue
        holder, key = slot
        if not isinstance(text := holder[key], str):
            kind = _KINDS.get(type(text), "an object")
            yield Problem(
                place, f"its field {field!r} is {kind}, not a string. Give it text, or choose another --field."
            )
            continue
        texts[field] = text
        if isinstance(holder, dict):
            del holder[key]
    try:
        orjson.dumps(meta := record)  # the quickest check
    except orjson.JSONEncodeError:
        meta = _valid_unicode(record)
    for field, text in texts.items():
        document = Document(text, meta, place, date)
        yield name_field(document, field) if len(fields) > 1 else document


def _spread(value: Any, path: str) -> Iterator[Any]:
    """Where a path runs through an array, as "data.text" may, one copy of `value` for each member in its place."""
    first, dot, rest = path.partition(".")
    if isinstance(value, list) and value and not first.isdecimal():
        for member in value:
            yield from _spread(member, path)
    elif isinstance(value, dict) and dot and path not in value and (key := _find_key(value, first)) is not None:
        yield from ({**value, key: member} for member in _spread(value[key], rest))
    else:
        yield value


def _find(holder: Any, path: str) -> _Slot | None:
    """Follow a name such as "data.text" or "turns.0.text". A key that itself has the dots comes first."""
    if (key := _find_key(holder, path)) is not None:
        return holder, key
    first, dot, rest = path.partition(".")
    return _find(holder[key], rest) if dot and (key := _find_key(holder, first)) is not None else None


def _find_key(holder: Any, name: str) -> str | int | None:
    if isinstance(holder, list):
        return int(name) if name.isdecimal() and int(name) < len(holder) else None
    if not isinstance(holder, dict):
        return None
    if name in holder:
        return name
    found = find_field(keys := list(holder), name)
    return keys[found[0]] if len(found) == 1 else None


def _paths(record: dict[str, Any]) -> Iterator[str]:
    for name, value in record.items():
        inner = value[0] if isinstance(value, list) and value else value
        if isinstance(inner, dict) and inner:
            yield from (f"{name}.{path}" for path in _paths(inner))
        else:
            yield name


def _valid_unicode(value: Any) -> Any:
    """A title cut inside an emoji ends in half a surrogate pair, for which Arrow would reject our whole output."""
    if isinstance(value, str):
        return _SURROGATE.sub("\ufffd", value)
    if isinstance(value, dict):
        return {_valid_unicode(key): _valid_unicode(member) for key, member in value.items()}
    return [_valid_unicode(member) for member in value] if isinstance(value, list) else value
