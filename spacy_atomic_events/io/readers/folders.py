"""From the names on a command line to the files that they stand for."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from ...errors import AtomicEventsError
from .formats import BY_SUFFIX
from .items import Problem
from .sources import Source, show_path

_WORKING_FILES = (".partial", ".resume")  # of an unfinished run, which must find the same inputs when it resumes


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
        shown = show_path(name)
        try:
            status = os.stat(name)  # noqa: PTH116 (Path would take "" for the current folder)
        except OSError as error:
            raise AtomicEventsError(
                f"{shown}: {error.strerror}. Check the path; to analyse a sentence itself, put --text before it."
            ) from None
        if not stat.S_ISDIR(status.st_mode):
            sources.append(Source(Path(name)))
            continue
        found = [Source(path, in_folder=True) for path in _walk(name, problems)]
        others = [source for source in found if source.suffix not in BY_SUFFIX]
        if len(others) == len(found):
            suffixes = ", ".join(sorted(BY_SUFFIX, key=".txt".__ne__))
            raise AtomicEventsError(
                f"{shown}: the folder has no {suffixes} file. Name files of other extensions one by one."
            )
        if others:
            reason = f"skipped {len(others)} of its files for their extension, such as {others[0].name}."
            problems.append(Problem(shown, f"{reason} Name a file to have it read.", expected=True))
        sources.extend(source for source in found if source.suffix in BY_SUFFIX)
    return sources, problems


def _walk(top: str, problems: list[Problem]) -> Iterator[Path]:
    """Follows links to folders, but enters no folder twice."""

    def report(error: OSError) -> None:
        problems.append(Problem(show_path(error.filename), f"cannot be listed: {error.strerror}."))

    def skip(path: Path, reason: str) -> None:
        problems.append(Problem(show_path(str(path)), f"skipped, since {reason}", expected=True))

    entered = set()
    for parent, folders, files in os.walk(top, onerror=report, followlinks=True):
        if (real := os.path.realpath(parent)) in entered:
            skip(Path(parent), "the same folder is read under another name.")
            folders.clear()
            continue
        entered.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        # "~$" marks the lock file of a document that is open in Office.
        for path in (Path(parent, name) for name in sorted(files) if not name.startswith((".", "~$"))):
            if path.suffix in _WORKING_FILES:
                continue
            if os.path.exists(path) and not path.is_file():  # noqa: PTH110 (Path raises where it has no permission)
                skip(path, "it is a pipe, a socket or a device. Name it to have it read.")
            else:
                yield path
