"""Open a source, gzipped or not, and say in a line why one could not be read."""

import gzip
import io
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from typing import TypeVar, cast

from ...errors import AtomicEventsError
from .items import Problem
from .lines import READ_ERRORS
from .sources import Source

Stream = io.BufferedReader | gzip.GzipFile
_Read = TypeVar("_Read")
_GZIP = b"\x1f\x8b"


class Opener:
    """Goes through sources, and knows how far it has come."""

    def __init__(self) -> None:
        self._finished_bytes = 0
        self._file: io.BufferedReader | None = None

    @property
    def position(self) -> int:
        """How many bytes of the files, as they are on disk, have been read."""
        file = self._file
        return self._finished_bytes + (file.tell() if file and not file.closed and file.seekable() else 0)

    def each(
        self, sources: Iterable[Source], read: Callable[[Stream, Source], Iterable[_Read]]
    ) -> Iterator[_Read | Problem]:
        """What `read` yields for each source. One that fails gives a `Problem`, and the next is read."""
        for source in sources:
            try:
                with ExitStack() as stack:
                    yield from read(self._open(source, stack), source)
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

    def _open(self, source: Source, stack: ExitStack) -> Stream:
        file = sys.stdin.buffer if source.path is None else stack.enter_context(source.path.open("rb"))
        self._file = cast(io.BufferedReader, file)
        if self._file.peek(2).startswith(_GZIP):
            return stack.enter_context(gzip.GzipFile(fileobj=file))
        return self._file
