"""Events as a typed column of a Spark DataFrame. Needs the `spark` extra."""

import datetime
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import orjson

from .errors import AtomicEventsError
from .extractor import Extractor
from .labels import Record
from .record.schema import arrow_schema
from .text.dictionary import Dictionary
from .times import read_date

try:
    import pandas as pd
    import pyarrow  # noqa: F401
    from pyspark.sql import Column, DataFrame, functions, types
    from pyspark.sql.pandas.types import from_arrow_schema
except ImportError as error:
    raise ImportError(
        f'{error.name} is missing. Install the spark extra: pip install ".[spark]" in a clone of spacy-atomic-events.'
    ) from error

__all__ = ["with_events"]

_VERSION = 1
_BATCH_CHARACTERS = 20_000
_TEXTS = types.StringType, types.BinaryType
_DATES = *_TEXTS, types.DateType, types.TimestampType, types.TimestampNTZType, types.NumericType

_Cells = tuple[bytes | None, bytes | None]  # a row's text and date


class _Settings(NamedTuple):
    model: str
    slots: str | None
    min_confidence: float
    dictionary: tuple[str, ...] | None
    about: str | None
    happened: bool


def with_events(
    frame: DataFrame,
    text_column: str = "text",
    *,
    output_column: str = "graph",
    model: str | Path = "default",
    slots: str | Path | None = None,
    min_confidence: float = 0.0,
    date_column: str | None = None,
    dictionary: str | Path | Iterable[str] | None = None,
    about: str | None = None,
    happened: bool = False,
) -> DataFrame:
    """`frame` with one more column: a struct of each text's record.

    No row fails the job. One whose text cannot be analysed has the reason in `error`, and one whose date cannot be
    read has it in `warning`. A folder given as `model` or `slots` must be at that path on the driver and on every
    executor; the dictionary is read on the driver.
    """
    # Columns are numbered, since a name with a dot, or two names alike, cannot be looked up.
    numbered = frame.toDF(*(f"c{i}" for i in range(len(frame.columns))))
    text = _column(frame, text_column, "text_column", _TEXTS, "strings")
    date = functions.lit(None).cast("binary")
    if date_column is not None:
        date = _column(frame, date_column, "date_column", _DATES, "dates, strings or numbers")
    if output_column.lower() in (name.lower() for name in frame.columns):
        raise AtomicEventsError(f"The DataFrame already has a column {output_column!r}. Pass another output_column.")
    if not 0 <= min_confidence <= 1:
        raise AtomicEventsError(f"min_confidence is {min_confidence}. Pass a number from 0 to 1.")
    names = None if dictionary is None else Dictionary.of(dictionary).names
    settings = _Settings(str(model), None if slots is None else str(slots), min_confidence, names, about, happened)
    _load(settings)  # a wrong model fails here and now, not in every task

    def analyse(batches: Iterator[tuple[pd.Series, pd.Series]]) -> Iterator[pd.Series]:
        for texts, dates in batches:
            yield from map(pd.Series, _graphs_in_json(_load(settings), zip(texts, dates, strict=True)))

    # Only the text and the date go to Python, so other columns may have types that Arrow lacks. Spark would run a
    # deterministic function again for each filter on its result.
    function = functions.pandas_udf(analyse, "string").asNondeterministic()  # type: ignore[call-overload]
    graph = functions.from_json(function(text, date), _graph_type())
    return numbered.select("*", graph).toDF(*frame.columns, output_column)


def _column(frame: DataFrame, name: str, option: str, allowed: tuple[type, ...], in_words: str) -> Column:
    """The numbered column's text as bytes, since Spark does not check that a string is valid UTF-8."""
    if frame.columns.count(name) != 1:
        raise AtomicEventsError(
            f"The DataFrame needs exactly one column {name!r}, and has {frame.columns}. Pass one of them as {option}."
        )
    column, held = functions.col(f"c{frame.columns.index(name)}"), frame.schema[name].dataType
    if not isinstance(held, allowed):
        raise AtomicEventsError(
            f"The column {name!r} holds {held.simpleString()}. Choose a column of {in_words}, or cast it."
        )
    if isinstance(held, types.NumericType):
        column = functions.format_string("%.0f", column.cast("double"))  # a double's own text would be 2.0240305E7
    return (column if isinstance(held, _TEXTS) else column.cast("string")).cast("binary")


def _graph_type() -> types.StructType:
    fields = [field for field in from_arrow_schema(arrow_schema()) if field.name not in ("text", "meta")]
    error, warning = (types.StructField(name, types.StringType()) for name in ("error", "warning"))
    return types.StructType([fields[0], error, *fields[1:], warning])


@lru_cache(maxsize=4)
def _load(settings: _Settings) -> Extractor:
    """Spark reuses its Python workers from task to task, so each loads a model once."""
    return Extractor(**settings._asdict())


def _graphs_in_json(extractor: Extractor, rows: Iterable[_Cells]) -> Iterator[list[str]]:
    """A few rows at a time, as records are far larger than their texts."""
    batch, size = [], 0
    for row in rows:
        batch.append(row)
        size += len(row[0] or b"") // 3  # a Chinese character takes three bytes
        if size >= _BATCH_CHARACTERS:
            yield list(map(_json, _graphs(extractor, batch)))
            batch, size = [], 0
    if batch:
        yield list(map(_json, _graphs(extractor, batch)))


def _graphs(extractor: Extractor, rows: list[_Cells]) -> list[Record]:
    graphs: list[Record] = [{} for _ in rows]
    texts, dates, owners = [], [], []
    for graph, (text, date) in zip(graphs, rows, strict=True):
        try:
            texts.append(_text(extractor, text))
        except AtomicEventsError as error:
            graph["error"] = str(error)
            continue
        owners.append(graph)
        try:
            dates.append(read_date(date.decode(errors="replace")) if date and date.strip() else None)
        except AtomicEventsError as error:
            graph["warning"] = str(error)
            dates.append(None)
    for graph, record in zip(owners, _records(extractor, texts, dates), strict=True):
        graph.update(record)
    return graphs


def _records(extractor: Extractor, texts: list[str], dates: list[datetime.date | None]) -> list[Record]:
    """A saved pipeline may hold any component, and any may raise. Then only the text at fault is lost."""
    try:
        return extractor.records(texts, dates) if texts else []
    except Exception as error:
        if len(texts) == 1:
            return [{"error": f"The model failed on this text, with {error!r}."}]
    return [_records(extractor, [text], [date])[0] for text, date in zip(texts, dates, strict=True)]


def _json(graph: Record) -> str:
    graph.pop("text", None)
    for event in (*graph.get("events", ()), *graph.get("embedded_events", ())):
        for argument in (*event["arguments"], *event.get("inherited", ())):
            argument.setdefault("inferred", False)  # a null would fail `WHERE NOT inferred`
    return orjson.dumps(graph | {"version": _VERSION}).decode()


def _text(extractor: Extractor, value: bytes | None) -> str:
    if value is None:
        raise AtomicEventsError("The text is null. Filter such rows out, or fill them in.")
    try:
        text = value.decode()
    except UnicodeDecodeError:
        raise AtomicEventsError("The text is not valid UTF-8. Set the encoding option where it is read.") from None
    extractor.check(text)
    return text
