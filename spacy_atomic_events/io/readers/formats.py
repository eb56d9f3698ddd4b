"""The table of formats: how each is recognised, and what reads it. A new format is a module and a row here."""

import posixpath
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...errors import AtomicEventsError
from .delimited import looks_like_table, read_delimited
from .items import Item
from .objects import looks_like_json, read_objects
from .office import DAMAGED, Package
from .pdf import read_pdf
from .plain import read_plain
from .request import Options, Request
from .subtitles import looks_like_subtitles, read_substation, read_subtitles
from .web import looks_like_html, read_html, read_markdown
from .word import read_word


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    read: Callable[[Request], Iterator[Item]]
    signature: bytes = b""  # what every such file begins with; it outweighs the suffix
    looks_like: Callable[[str, Options], bool] | None = None  # asked of the first line, where no suffix is known


def _read_workbook(package: Package, request: Request) -> Iterator[Item]:
    from .workbook import read_workbook  # openpyxl is slow to import

    return read_workbook(package, request)


# By the folder of the archive's main part.
_OFFICE_READERS = {"xl": _read_workbook, "word": read_word}


def _read_office(request: Request) -> Iterator[Item]:
    with request.seekable() as file:
        package = Package(file)
        read = _OFFICE_READERS.get(posixpath.dirname(package.main).lower())
        if read is None or not package.main.endswith(".xml"):
            other = "is an Office file of a kind that cannot be read. Save it as xlsx, docx or PDF."
            raise AtomicEventsError(other if package.main else DAMAGED)
        yield from read(package, request)


def _refuse(reason: str, request: Request) -> Iterator[Item]:
    raise AtomicEventsError(reason)


def _foreign(name: str, signature: bytes, fix: str) -> Format:
    return Format(name, (), partial(_refuse, f"is {name}. {fix}"), signature)


FORMATS = (
    Format("JSON", (".jsonl", ".ndjson", ".json"), read_objects, looks_like=looks_like_json),
    Format("HTML", (".html", ".htm", ".shtml", ".xhtml"), read_html, looks_like=looks_like_html),
    Format("Markdown", (".md", ".markdown"), read_markdown),
    Format("subtitles", (".srt", ".vtt"), read_subtitles, looks_like=looks_like_subtitles),
    Format("SubStation Alpha", (".ass", ".ssa"), read_substation),
    Format("CSV", (".csv",), partial(read_delimited, usual_separator=","), looks_like=looks_like_table),
    Format("TSV", (".tsv",), partial(read_delimited, usual_separator="\t")),
    Format("plain text", (".txt",), read_plain, looks_like=lambda line, options: True),
    Format("an xlsx workbook", (".xlsx", ".xlsm"), _read_office, b"PK\x03\x04"),
    Format("a Word file", (".docx", ".docm"), _read_office, b"PK\x03\x04"),
    Format("a PDF file", (".pdf",), read_pdf, b"%PDF-"),
    _foreign("an RTF file", b"{\\rtf", "Save it as docx or plain text."),
    _foreign("an old or password-protected Office file", b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as xlsx or docx."),
    _foreign("a Parquet file", b"PAR1\x15", "Export it as JSONL or CSV, or use spacy_atomic_events.spark."),
)
BY_SUFFIX = {suffix: format for format in FORMATS for suffix in format.suffixes}


def choose_format(start: bytes, suffix: str, request: Request) -> Format:
    """By a file's first bytes, or else its suffix, or else its first line."""
    for format in FORMATS:
        if format.signature and start.startswith(format.signature):
            return format
    if named := BY_SUFFIX.get(suffix):
        if named.signature and named.signature not in start:  # servers put a few bytes before a PDF
            raise AtomicEventsError(f"is empty or not {named.name}. Save it again, or correct its extension.")
        return named
    first_line = "".join(request.look_ahead(1))
    return next(format for format in FORMATS if format.looks_like and format.looks_like(first_line, request.options))
