"""The table of output formats. To add one, write a module of one of two kinds and give it a line here.

A module that streams has `HEADER`, `FOOTER` and a pure `render(record, number) -> str`, so that any process can render
any document. It may have `sift(parts)`, which sees the rendered bytes in order. A module that gathers has only
`gather(records, output)`, which may return a note for the user. Either may have `check(to_terminal)`, which refuses
before any work is done.
"""

from collections.abc import Iterable, Mapping
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from ..labels import Record
from . import jsonl


class Format(NamedTuple):
    module: str
    suffixes: tuple[str, ...] = ()
    options: tuple[str, ...] = ()  # the command's options that `render` or `gather` takes by name
    for_reading: bool = False  # leaves out the documents in which a filter kept nothing


FORMATS = {
    "text": Format("text", for_reading=True),
    "jsonl": Format("jsonl", (".jsonl", ".ndjson", ".json")),
    "csv": Format("csv", (".csv",), ("embedded",)),
    "tsv": Format("tsv", (".tsv", ".tab"), ("embedded",)),
    "parquet": Format("parquet", (".parquet", ".pq")),
    "html": Format("html", (".html", ".htm"), for_reading=True),
    "graphml": Format("graphml", (".graphml",)),
    "timeline": Format("timeline"),
    "summary": Format("summary", options=("by", "date_field")),
    "frames": Format("frames"),
}

# Names that promise a format which we do not write. Any other unknown name, such as run.log, gets text.
_UNWRITTEN = """
    .xlsx .xlsm .xlsb .xls .ods .et .numbers .docx .doc .odt .wps .rtf .pdf .pptx .ppt .epub .tex
    .svg .png .jpg .jpeg .gif .webp .bmp .tif .tiff .eps .xml .xhtml .yaml .yml .toml .conll .conllu
    .gexf .gml .dot .gv .ttl .rdf .cypher .sql .db .sqlite .sqlite3 .duckdb .arrow .feather .orc .avro
    .pkl .pickle .npy .npz .h5 .hdf5 .msgpack .spacy .rds .dta .sav .zip .tar .tgz .7z .rar .bz2 .xz .zst .lz4
"""


def suffix_of(path: Path) -> str:
    return Path(path.name.lower().removesuffix(".gz")).suffix


def format_of(path: Path) -> str | None:
    """The format that a file's name asks for, or None if we do not write it."""
    suffix = suffix_of(path)
    default = None if suffix in _UNWRITTEN.split() else "text"
    return next((name for name, entry in FORMATS.items() if suffix in entry.suffixes), default)


class Writer:
    """A format with its options. Documents are rendered into parts, anywhere, and one process joins the parts."""

    def __init__(self, name: str, options: Mapping[str, Any]) -> None:
        entry = FORMATS[name]
        self._module = import_module(f".{entry.module}", __package__)
        self._options = {option: options[option] for option in entry.options if option in options}
        self._hides_empty = entry.for_reading and bool(options.get("about") or options.get("happened"))
        self.gathers = hasattr(self._module, "gather")
        self.header: bytes = getattr(self._module, "HEADER", "").encode()
        self.footer: bytes = getattr(self._module, "FOOTER", "").encode()
        # Whether the output is just the header, the parts and the footer.
        self.appends = not self.gathers and not hasattr(self._module, "sift")

    def check(self, *, to_terminal: bool) -> None:
        if hasattr(self._module, "check"):
            self._module.check(to_terminal=to_terminal)

    def render(self, record: Record, number: int) -> bytes:
        if self._hides_empty and not any(map(record.get, ("events", "embedded_events", "frames"))):
            return b""
        part = jsonl.render(record, number) if self.gathers else self._module.render(record, number, **self._options)
        return part.encode("utf-8", "backslashreplace")

    def join(self, parts: Iterable[bytes], output: BinaryIO) -> str | None:
        """Returns what the user should be told of the output, if anything."""
        if self.gathers:
            return self.write((jsonl.from_json(line) for part in parts for line in part.splitlines()), output)
        parts = iter(parts if self.appends else self._module.sift(parts))
        first = next(parts, b"")  # a run that fails before its first result writes nothing, not even a header
        for part in chain([self.header, first], parts, [self.footer]):
            output.write(part)
        return None

    def write(self, records: Iterable[Record], output: BinaryIO) -> str | None:
        """Render and join, in this process."""
        if self.gathers:
            return self._module.gather(records, output, **self._options)
        return self.join((self.render(record, number) for number, record in enumerate(records, 1)), output)
