"""Open each source, see what it holds, and hand it to the reader of that kind."""

import gzip
import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import chain
from typing import cast

from ...errors import AtomicEventsError
from .delimited import looks_like_table, read_delimited
from .fields import DEFAULT_FIELD
from .items import Document, Item, Problem
from .lines import READ_ERRORS, is_blank, read_lines
from .objects import looks_like_json, read_objects
from .plain import read_each_line, read_whole
from .sources import Source

_GZIP = b"\x1f\x8b"
_ZIP = b"PK\x03\x04"
_FOREIGN_FORMATS = {
    b"%PDF-": "is a PDF file. Export its text first.",
    b"{\\rtf": "is an RTF file. Save it as plain text.",
    b"\xd0\xcf\x11\xe0\xa1\xb1": "is an old or password-protected Office file. Save it as xlsx, CSV or plain text.",
    b"PAR1\x15": "is a Parquet file. Export it as JSONL or CSV, or use spacy_atomic_events.spark.",
}


class Reader:
    """Streams documents from files. Nothing in a file makes it raise: it yields a `Problem` and goes on.

    `field` and `encoding` are worked out where they are None. With `cite`, plain text's meta names its file and line.
    """

    def __init__(
        self,
        *,
        field: str | Sequence[str] | None = None,
        date_field: str | None = None,
        encoding: str | None = None,
        whole_file: bool = False,
        cite: bool = False,
    ) -> None:
        self._fields = [field] if isinstance(field, str) else list(field or ())
        self._field = self._fields[0] if self._fields else None
        self._date_field = date_field
        self._encoding = encoding
        self._whole_file = whole_file
        self._cite = cite
        self._finished_bytes = 0
        self._file: io.BufferedReader | None = None

    @property
    def position(self) -> int:
        """How many bytes of the files, as they are on disk, have been read."""
        file = self._file
        return self._finished_bytes + (file.tell() if file and not file.closed and file.seekable() else 0)

    def read(self, sources: Iterable[Source]) -> Iterator[Item]:
        for source in sources:
            try:
                for item in self._read_bytes(source):
                    yield from self._spread(item) if isinstance(item, Document) else [item]
            except AtomicEventsError as error:
                yield Problem(source.name, str(error))
            except READ_ERRORS as error:
                if isinstance(error, OSError) and error.strerror:
                    yield Problem(source.name, f"cannot be read: {error.strerror}.")
                else:
                    yield Problem(source.name, "is a truncated or damaged gzip file. Copy or compress it again.")
            status = source.regular_file()
            self._finished_bytes += status.st_size if status else 0
            self._file = None

    def _spread(self, document: Document) -> Iterator[Item]:
        date = document.meta.get(self._date_field or "")
        if len(self._fields) < 2:
            yield document._replace(date=date)
            return
        texts = [document.text, *(document.meta.pop(field, None) for field in self._fields[1:])]
        for field, text in zip(self._fields, texts, strict=True):
            if isinstance(text, str):
                yield Document(text, {**document.meta, "field": field}, document.place, date)
            else:
                yield Problem(document.place, f"has no text in {field!r}. Choose another --field.")

    def _read_bytes(self, source: Source) -> Iterator[Item]:
        with ExitStack() as stack:
            file = sys.stdin.buffer if source.path is None else stack.enter_context(source.path.open("rb"))
            self._file = cast(io.BufferedReader, file)
            stream: io.BufferedReader | gzip.GzipFile = self._file
            start = stream.peek(8)
            if start.startswith(_GZIP):
                stream = stack.enter_context(gzip.GzipFile(fileobj=stream))
                start = stream.peek(8)
            for signature, reason in _FOREIGN_FORMATS.items():
                if start.startswith(signature):
                    raise AtomicEventsError(reason)
            if start.startswith(_ZIP):
                from .workbook import read_workbook  # openpyxl is slow to import

                seekable = stream if stream is file and stream.seekable() else io.BytesIO(stream.read())
                yield from read_workbook(seekable, source.name, self._field or DEFAULT_FIELD)
            elif source.kind == "workbook":
                raise AtomicEventsError("is empty or not an xlsx workbook. Save it again, or correct its extension.")
            else:
                yield from self._read_text(read_lines(stream, self._encoding) if start else iter(()), source)

    def _read_text(self, lines: Iterator[str], source: Source) -> Iterator[Item]:
        kind = source.kind
        if kind is None:
            kind, lines = self._guess_kind(lines)
        field = self._field or DEFAULT_FIELD
        if kind == "json":
            yield from read_objects(lines, source.name, field)
        elif kind in ("csv", "tsv"):
            yield from read_delimited(lines, source.name, field, "," if kind == "csv" else "\t")
        elif self._whole_file:
            yield read_whole(lines, source.name)
        else:
            yield from read_each_line(lines, source.name, cite=self._cite)

    def _guess_kind(self, lines: Iterator[str]) -> tuple[str, Iterator[str]]:
        """Judge by the first line that is not blank, and put back the lines that this took."""
        head = []
        first = ""
        for first in lines:
            head.append(first)
            if not is_blank(first):
                break
        if looks_like_json(first):
            kind = "json"
        elif self._field is not None or looks_like_table(first, DEFAULT_FIELD):
            kind = "csv"
        else:
            kind = "plain"
        return kind, chain(head, lines)
