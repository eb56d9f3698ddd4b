"""From the names on a command line to the files that they stand for."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ...errors import AtomicEventsError
from .items import Problem

_KINDS = {
    ".txt": "plain",
    ".jsonl": "json",
    ".ndjson": "json",
    ".json": "json",
    ".csv": "csv",
    ".tsv": "tsv",
    ".xlsx": "workbook",
    ".xlsm": "workbook",
}


class Source(NamedTuple):
    path: Path | None  # None is standard input

    @property
    def name(self) -> str:
        return "<stdin>" if self.path is None else repair_argument(str(self.path))

    @property
    def kind(self) -> str | None:
        """What the extension says that the file holds."""
        return _KINDS.get(Path(self.name.lower().removesuffix(".gz")).suffix)

    def regular_file(self) -> os.stat_result | None:
        """Its status, unless it is a pipe, a terminal or out of reach."""
        try:
            status = os.fstat(sys.stdin.fileno()) if self.path is None else self.path.stat()
        except OSError:
            return None
        return status if stat.S_ISREG(status.st_mode) else None


def repair_argument(argument: str) -> str:
    """Under an ASCII locale, Python hands over the UTF-8 of arguments and file names as lone surrogates."""
    try:
        return argument.encode("utf-8", "surrogateescape").decode("utf-8")
    except UnicodeError:
        return argument


def find_sources(names: Iterable[str]) -> tuple[list[Source], list[Problem]]:
    """The files to read, in order, and what was left out of folders. A wrong name raises before any work is done."""
    sources: list[Source] = []
    problems: list[Problem] = []
    for name in names:
        if name == "-":
            if sys.stdin is None:
                raise AtomicEventsError("Standard input is closed. Name a file, or give --text.")
            sources.append(Source(None))
            continue
        shown = repair_argument(name)
        try:
            status = os.stat(name)  # noqa: PTH116 (Path would take "" for the current folder)
        except OSError as error:
            raise AtomicEventsError(
                f"{shown}: {error.strerror}. Check the path; to analyse a sentence itself, put --text before it."
            ) from None
        if not stat.S_ISDIR(status.st_mode):
            sources.append(Source(Path(name)))
            continue
        found = [Source(path) for path in _walk(name, problems)]
        others = [source for source in found if source.kind is None]
        if len(others) == len(found):
            raise AtomicEventsError(
                f"{shown}: the folder has no {', '.join(_KINDS)} file. Name files of other extensions one by one."
            )
        if others:
            reason = f"skipped {len(others)} of its files for their extension, such as {others[0].name}."
            problems.append(Problem(shown, f"{reason} Name a file to have it read.", expected=True))
        sources.extend(source for source in found if source.kind is not None)
    return sources, problems


def _walk(folder: str, problems: list[Problem]) -> Iterator[Path]:
    def report(error: OSError) -> None:
        problems.append(Problem(repair_argument(error.filename), f"cannot be listed: {error.strerror}."))

    for parent, folders, files in os.walk(folder, onerror=report):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        # "~$" marks the lock file of a workbook that is open in Excel.
        yield from (Path(parent, name) for name in sorted(files) if not name.startswith((".", "~$")))
