"""The types of fields.py as a JSON Schema and an Arrow schema, and the values that a field allows."""

from functools import cache
from types import NoneType, UnionType
from typing import TYPE_CHECKING, Any, Literal, get_args, get_origin, get_type_hints, is_typeddict

from ..labels import RECORD_VERSION
from .fields import Document

if TYPE_CHECKING:
    import pyarrow

_JSON_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean", dict: "object"}


@cache
def fields_of(shape: type) -> dict[str, Any]:
    """Each field's name and type, in the order of their declaration."""
    return get_type_hints(shape)


@cache
def allowed(shape: type, field: str) -> tuple[str, ...]:
    return get_args(fields_of(shape)[field])


def without_none(hint: Any) -> Any:
    return next(part for part in get_args(hint) if part is not NoneType) if isinstance(hint, UnionType) else hint


def json_schema() -> dict[str, Any]:
    """Objects are left open, since a later release may add fields without changing the record's version."""
    shapes: dict[str, Any] = {}

    def describe(hint: Any) -> dict[str, Any]:
        origin = get_origin(hint) or hint
        if origin is UnionType:
            return {"anyOf": [describe(without_none(hint)), {"type": "null"}]}
        if origin is Literal:
            return {"enum": list(get_args(hint))}
        if origin is list:
            return {"type": "array", "items": describe(get_args(hint)[0])}
        if is_typeddict(hint):
            shapes[hint.__name__] = shape_of(hint)
            return {"$ref": f"#/$defs/{hint.__name__}"}
        return {"type": _JSON_TYPES[origin]}

    def shape_of(shape: Any) -> dict[str, Any]:
        properties = {name: describe(hint) for name, hint in fields_of(shape).items()}
        required = [name for name in properties if name in shape.__required_keys__]
        return {"type": "object", "properties": properties, "required": required}

    document = shape_of(Document)
    document["properties"]["version"] = {"const": RECORD_VERSION}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A record of spacy-atomic-events",
        **document,
        "$defs": dict(sorted(shapes.items())),
    }


def arrow_schema() -> "pyarrow.Schema":
    """A field that a record lacks is null. `meta`, whose fields are the user's, is JSON text."""
    import pyarrow

    return pyarrow.schema(list(arrow_type(Document)))


def arrow_type(hint: Any) -> "pyarrow.DataType":
    import pyarrow as pa

    hint = without_none(hint)
    origin = get_origin(hint) or hint
    if origin is list:
        return pa.list_(arrow_type(get_args(hint)[0]))
    if is_typeddict(hint):
        names = sorted(fields_of(hint), key=lambda name: name != "role")  # a role leads, as it does in a record
        return pa.struct([(name, arrow_type(fields_of(hint)[name])) for name in names])
    scalars = {int: pa.int32(), float: pa.float64(), bool: pa.bool_()}
    return scalars[origin] if origin in scalars else pa.string()
