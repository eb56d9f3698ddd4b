"""A run's account of itself on standard error: its problems and, on a terminal, how far it has come."""

import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ..io.formats import Writer
from ..io.output import is_file
from ..io.printable import one_line
from ..io.readers import Problem, Source
from ..io.readers.opening import Opener
from .messages import say, show

_DELAY = 1.0  # seconds before the bar appears, so that short runs show none


class NothingRead(Exception):
    """The input gave no document, so an earlier run's output must not be replaced by an empty one."""


def wants_bar(output: Path | None, writer: Writer) -> bool:
    """Results that scroll by on the terminal are their own sign of progress."""
    return sys.stderr.isatty() and (output is not None or writer.gathers or not sys.stdout.isatty())


class Progress:
    """The bar counts bytes where the sources' size is known, and documents where it is not."""

    def __init__(self, sources: Sequence[Source], *, visible: bool) -> None:
        self.documents = self.failures = 0
        self._sources = sources
        self._bar: Any = None
        self._due = time.monotonic() + _DELAY if visible else None

    def report(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            if self._bar is not None:
                self._bar.clear()
            show(one_line(str(problem)))
            self.failures += not problem.expected

    def update(self, documents: int, reader: Opener) -> None:
        self.documents += documents
        if self._due is None or time.monotonic() < self._due:
            return
        position = reader.position
        if self._bar is None:
            self._bar = self._make_bar(position)
        if self._bar.total:
            self._bar.set_postfix_str(f"{self.documents:,} documents", refresh=False)
        self._bar.update((position if self._bar.total else self.documents) - self._bar.n)

    def require_documents(self, output: Path | None) -> None:
        """Call when the input has ended, before the output is put in place."""
        self.close()
        self._due = None
        if self.documents:
            return
        if output and is_file(output) and output.exists() and output.stat().st_size:
            if not self.failures:
                say(f"the input has no documents, so {output} stays as it was. Delete it to get an empty one.")
            raise NothingRead
        if self.failures:
            raise NothingRead
        say("the input has no documents.")

    def conclude(self) -> bool:
        """Whether all the input could be used."""
        if self.failures:
            say(f"documents written: {self.documents:,}; records, dates or files skipped: {self.failures:,}.")
        return not self.failures

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _make_bar(self, position: int) -> Any:
        from tqdm import tqdm

        files = [source.regular_file() for source in self._sources]
        total = sum(file.st_size for file in files if file) if all(files) else 0
        unit, initial = ("B", position) if total else (" documents", self.documents)
        return tqdm(total=total or None, initial=initial, unit=unit, unit_scale=True, leave=False, miniters=0)
