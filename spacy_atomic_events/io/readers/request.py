"""What the reader of a format is given: one open file, and what the user asked for."""

import gzip
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import IO, Any, NamedTuple, cast

from ...errors import AtomicEventsError
from .limits import MAX_COPIED
from .lines import READ_ERRORS, is_blank, read_text, split_lines
from .opening import Stream

_START = 1 << 16


class Options(NamedTuple):
    fields: tuple[str, ...]  # none: a usual name is looked for
    date_field: str | None
    encoding: str | None
    whole_file: bool
    cite: bool


class Request:
    def __init__(self, stream: Stream, name: str, options: Options) -> None:
        self.name = name
        self.options = options
        self._stream = stream
        self._blocks = read_text(stream, options.encoding)

    def blocks(self) -> Iterator[str]:
        """The text in pieces of any length, with every line end as LF."""
        return self._blocks

    def lines(self) -> Iterator[str]:
        return split_lines(self._blocks)

    def look_ahead(self, lines: int) -> list[str]:
        """The first lines that are not blank, without using them up. The last may be cut short."""
        start = ""
        rest = self._blocks
        try:
            for block in self._blocks:
                start += block
                if len(start) > _START or sum(not is_blank(line) for line in start.split("\n")[:-1]) >= lines:
                    break
        except READ_ERRORS as error:
            if is_blank(start):
                raise
            rest = _fail(error)  # what came before the damage is still good
        self._blocks = chain([start], rest)
        return [line.removeprefix("\ufeff") for line in start.split("\n") if not is_blank(line)][:lines]

    @contextmanager
    def seekable(self) -> Iterator[IO[bytes]]:
        if not isinstance(self._stream, gzip.GzipFile) and self._stream.seekable():
            yield cast(IO[bytes], self._stream)
            return
        with tempfile.TemporaryFile() as copy:
            while block := self._stream.read(1 << 20):
                copy.write(block)
                if copy.tell() > MAX_COPIED:
                    raise AtomicEventsError(f"is over {MAX_COPIED:,} bytes. Give it as a file that is not gzipped.")
            copy.seek(0)
            yield copy

    def cite(self, **where: object) -> dict[str, Any]:
        """The meta that leads back to a document's place, if that was asked for."""
        return {"file": self.name, **where} if self.options.cite else {}


def _fail(error: BaseException) -> Iterator[str]:
    yield ""
    raise error
