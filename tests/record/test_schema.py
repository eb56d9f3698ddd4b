import json
from pathlib import Path

import pytest

import spacy_atomic_events
from spacy_atomic_events import labels
from spacy_atomic_events.record import fields
from spacy_atomic_events.record.schema import allowed, arrow_schema, json_schema

TEXTS = ["昨天被捕的商人王明因欠款向银行借了300万元。他否认甲公司将以三亿元收购乙公司。", "菜太咸了。", ""]


def keys(value):
    if isinstance(value, dict):
        return set(value) | keys(list(value.values()))
    return set().union(*map(keys, value)) if isinstance(value, list) else set()


def without_nulls(value):
    if isinstance(value, dict):
        return {key: without_nulls(inner) for key, inner in value.items() if inner is not None}
    return list(map(without_nulls, value)) if isinstance(value, list) else value


def test_the_published_schema_is_current():
    """After a change to fields.py, write `json.dumps(json_schema(), indent=2)` to that file."""
    assert json.loads((Path(__file__).parents[2] / "docs" / "record.schema.json").read_text("utf-8")) == json_schema()


def test_the_sample_has_every_field(full):
    schema = json_schema()
    assert keys(full | {"meta": {}}) == {key for s in (schema, *schema["$defs"].values()) for key in s["properties"]}


def test_records_fit_the_schema_and_have_no_undeclared_field(full):
    jsonschema = pytest.importorskip("jsonschema")
    schema = json_schema()
    jsonschema.Draft202012Validator.check_schema(schema)
    for shape in (schema, *schema["$defs"].values()):
        shape["additionalProperties"] = False
    validator = jsonschema.Draft202012Validator(schema)
    for record in (full, *spacy_atomic_events.extract(TEXTS, slots="acquisition", date="2025-01-08")):
        validator.validate(record)
    full["events"][0]["arguments"][0]["role"] = "Pred"
    del full["links"]
    assert sorted(error.validator for error in validator.iter_errors(full)) == ["enum", "required"]


def test_arrow_holds_every_field(full):
    pyarrow = pytest.importorskip("pyarrow")
    full["meta"] = json.dumps(full["meta"])
    assert without_nulls(pyarrow.Table.from_pylist([full], arrow_schema()).to_pylist()) == [without_nulls(full)]


def test_the_types_allow_the_labels_that_models_give():
    assert allowed(fields.Span, "role") == labels.ROLES[: labels.N]
    assert allowed(fields.Event, "modality") == labels.MODALITIES
    assert allowed(fields.Link, "type") == labels.LINK_TYPES
    assert allowed(fields.Circumstance, "type") == labels.CIRCUMSTANCES
    assert allowed(fields.Mention, "type") == labels.NAME_TYPES
