"""Decide whether the work that an earlier run left is this run's work, and go on from it."""

import hashlib
import json
from argparse import Namespace
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from ..errors import AtomicEventsError
from ..io.journal import Journal
from ..io.output import explaining_failures
from ..io.readers import Source
from .batches import Batch
from .messages import say

_PRECIOUS = 300  # seconds of earlier work that a run without --resume refuses to throw away

# Every other option can change what the journal holds, including any that is added later.
_FREE_OPTIONS = ("files", "output", "jobs", "by", "resume", "parting_notes")
_NAMING_FILES = ("model", "slots", "dictionary")
_BLOCK = 1 << 20


@contextmanager
def open_journal(arguments: Namespace, sources: Sequence[Source], header: bytes) -> Iterator[Journal]:
    """The journal of `--output`, ready to be added to. It is kept if the block fails with some documents done."""
    with explaining_failures(arguments.output):
        journal = Journal(arguments.output)
        try:
            _take_up(journal, describe_run(arguments, sources), header, resume=arguments.resume)
            try:
                yield journal
            except BaseException as error:
                if journal.mark.documents and not isinstance(error, _OtherInput):
                    arguments.parting_notes.append(
                        f"The first {journal.mark.documents:,} documents are kept in {journal.name}: "
                        "add --resume to go on from there."
                    )
                raise
            journal.discard()
        finally:
            if not journal.mark.documents:
                journal.discard()
            journal.close()


def skip_finished(batches: Iterator[Batch], journal: Journal) -> None:
    """Read past what is done. This is also the only check that a pipe can be given."""
    mark = journal.mark
    last = deque(enumerate(islice(batches, mark.batches), 1), maxlen=1)
    if mark.batches and [(count, batch.checksum) for count, batch in last] != [(mark.batches, mark.checksum)]:
        raise _OtherInput(_refusal("the input", journal))


def describe_run(arguments: Namespace, sources: Iterable[Source]) -> dict[str, Any]:
    """All that the output depends on, by the name that a refusal gives it. Files count by content, so they may move."""
    from importlib.metadata import version  # slow enough to show in every run's start-up

    run = {"the version of the package": version("spacy-atomic-events")}
    for name, value in vars(arguments).items():
        if name not in _FREE_OPTIONS:
            files = _files_under(value) if name in _NAMING_FILES and value else []
            run["--" + name.replace("_", "-")] = _digest([json.dumps(value, default=str), *files])
    run["the input"] = _digest(
        part for source in sources for part in (source.name, (source.regular_file() and source.path) or "")
    )
    return run


class _OtherInput(AtomicEventsError):
    pass


def _take_up(journal: Journal, run: dict[str, Any], header: bytes, *, resume: bool) -> None:
    mark = journal.mark
    if mark.documents and resume:
        if changed := [name for name in {**run, **journal.run} if run.get(name) != journal.run.get(name)]:
            raise AtomicEventsError(_refusal(" and ".join(changed), journal))
        say(f"going on after {mark.documents:,} documents.")
        journal.drop_damage()
        return
    if mark.documents and mark.seconds >= _PRECIOUS:
        raise AtomicEventsError(
            f"{journal.name} has {mark.documents:,} documents, {mark.seconds / 60:,.0f} minutes of an unfinished run. "
            "Add --resume to go on with it, or delete it to start again."
        )
    if mark.documents:
        say(f"starting again without --resume, so the {mark.documents:,} documents in {journal.name} are dropped.")
    elif resume:
        say("there is no unfinished run to resume, so this one starts at the beginning.")
    journal.restart(run, header)


def _refusal(changed: str, journal: Journal) -> str:
    return (
        f"Cannot resume: {changed} changed since the run that stopped. "
        f"Go back to what that run had, or delete {journal.name} to start again."
    )


def _files_under(name: str) -> list[Path]:
    path = Path(name)
    return [file for file in (sorted(path.rglob("*")) if path.is_dir() else [path]) if file.is_file()]


def _digest(parts: Iterable[str | Path]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, str):
            digest.update(part.encode("utf-8", "surrogatepass"))
        else:
            try:
                with part.open("rb") as file:
                    while block := file.read(_BLOCK):
                        digest.update(block)
            except OSError:
                digest.update(b"unreadable")  # whoever reads it will say why
        digest.update(b"\0")
    return digest.hexdigest()
