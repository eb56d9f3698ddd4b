"""Events as a typed column of a Spark DataFrame. Needs the `spark` extra."""

from collections.abc import Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from .errors import AtomicEventsError
from .extractor import Extractor

try:
    import pyarrow as pa
    from pyspark.sql import DataFrame
    from pyspark.sql.pandas.types import to_arrow_type
    from pyspark.sql.types import ArrayType, BinaryType, BooleanType, DoubleType, IntegerType, StringType, StructType
except ImportError as error:
    raise ImportError(
        f'{error.name} is missing. Install the spark extra: pip install ".[spark]" in a clone of spacy-atomic-events.'
    ) from error

__all__ = ["with_events"]

_VERSION = 1
_BATCH_CHARACTERS = 20_000

_Settings = tuple[str, str | None, float]


def with_events(
    frame: DataFrame,
    text_column: str = "text",
    *,
    output_column: str = "graph",
    model: str | Path = "default",
    slots: str | Path | None = None,
    min_confidence: float = 0.0,
) -> DataFrame:
    """`frame` with one more column: a struct of each text's `spans`, `clauses`, `events`, `links` and `slots`.

    A text that is null, too long or not UTF-8 does not fail the job: its struct has the reason in `error`, which is
    null otherwise. A folder given as `model` or `slots` must be at that path on the driver and on every executor.
    """
    if frame.columns.count(text_column) != 1:
        raise AtomicEventsError(
            f"The DataFrame needs exactly one column {text_column!r}, and has {frame.columns}. "
            "Pass the name of the text's column as text_column."
        )
    text_type = frame.schema[text_column].dataType
    if not isinstance(text_type, StringType | BinaryType):
        raise AtomicEventsError(
            f"The column {text_column!r} holds {text_type.simpleString()}. Choose a column of strings, or cast it."
        )
    if output_column.lower() in (name.lower() for name in frame.columns):
        raise AtomicEventsError(f"The DataFrame already has a column {output_column!r}. Pass another output_column.")
    if not 0 <= min_confidence <= 1:
        raise AtomicEventsError(f"min_confidence is {min_confidence}. Pass a number from 0 to 1.")
    settings = (str(model), None if slots is None else str(slots), min_confidence)
    _load(settings)  # a wrong model fails here and now, not in every task

    # mapInArrow looks columns up by name, and fails on a name with a dot or on two alike, so they are numbered for it.
    numbered = frame.toDF(*(f"c{i}" for i in range(len(frame.columns))))
    schema = StructType(list(numbered.schema.fields)).add("graph", _graph_type())
    result = numbered.mapInArrow(partial(_add_graphs, settings, frame.columns.index(text_column)), schema)
    return result.toDF(*frame.columns, output_column)


def _graph_type() -> StructType:
    def struct(**fields: Any) -> StructType:
        result = StructType()
        for name, field_type in fields.items():
            result.add(name, field_type)
        return result

    integer, double, boolean, string = IntegerType(), DoubleType(), BooleanType(), StringType()
    phrase = {"start": integer, "end": integer, "text": string}
    argument = struct(
        role=string,
        **phrase,
        confidence=double,
        head=struct(**phrase),
        inferred=boolean,
        entities=ArrayType(struct(**phrase, label=string)),
        slot=string,
    )
    event = struct(
        predicate=struct(**phrase), negated=boolean, modality=string, confidence=double, arguments=ArrayType(argument)
    )
    return struct(
        version=integer,
        error=string,
        spans=ArrayType(struct(role=string, **phrase)),
        clauses=ArrayType(struct(start=integer, end=integer)),
        events=ArrayType(event),
        links=ArrayType(struct(type=string, source=integer, target=integer)),
        slots=ArrayType(struct(role=string, **phrase)),
    )


@lru_cache(maxsize=4)
def _load(settings: _Settings) -> Extractor:
    """Spark reuses its Python workers from task to task, so each loads a model once."""
    model, slots, min_confidence = settings
    return Extractor(model, slots=slots, min_confidence=min_confidence)


def _add_graphs(settings: _Settings, text_index: int, batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    extractor = _load(settings)
    graph_type = to_arrow_type(_graph_type())
    for batch in batches:
        # As bytes, since Spark does not check that a string is valid UTF-8.
        values = batch.column(text_index).cast(pa.large_binary()).to_pylist()
        start = size = 0
        for end, value in enumerate(values, 1):
            size += len(value or b"") // 3  # a Chinese character takes three bytes
            if size >= _BATCH_CHARACTERS or end == len(values):
                graphs = pa.array(_find_graphs(extractor, values[start:end]), graph_type)
                columns = batch.slice(start, end - start).columns
                yield pa.RecordBatch.from_arrays([*columns, graphs], [*batch.schema.names, "graph"])
                start, size = end, 0


def _find_graphs(extractor: Extractor, values: list[bytes | None]) -> list[dict[str, Any]]:
    graphs: dict[int, dict[str, Any]] = {}
    texts: dict[int, str] = {}
    for row, value in enumerate(values):
        try:
            texts[row] = _to_text(extractor, value)
        except AtomicEventsError as error:
            graphs[row] = {"error": str(error)}
    for row, record in zip(texts, extractor.records(list(texts.values())), strict=True):
        for event in record["events"]:
            for argument in event["arguments"]:
                argument.setdefault("inferred", False)  # a null would fail `WHERE NOT inferred`
        graphs[row] = record
    return [{**graphs[row], "version": _VERSION} for row in range(len(values))]


def _to_text(extractor: Extractor, value: bytes | None) -> str:
    if value is None:
        raise AtomicEventsError("The text is null. Filter such rows out, or fill them in.")
    try:
        text = value.decode()
    except UnicodeDecodeError:
        raise AtomicEventsError("The text is not valid UTF-8. Set the encoding option where it is read.") from None
    extractor.check(text)
    return text
