"""`atomic-events report`: stored records in, any format out. It runs no model."""

import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing

from ..answers.selecting import keep_events
from ..completion import complete
from ..errors import AtomicEventsError
from ..io.formats import Writer
from ..io.output import check_output, open_output
from ..io.readers import Problem, Source, find_sources
from ..io.readers.opening import Opener
from ..io.readers.records import read_records
from ..labels import Record
from ..record.filtering import drop_unsure
from .messages import say
from .progress import NothingRead, Progress, wants_bar
from .signals import until_stopped


def report(arguments: Namespace) -> bool:
    """Whether all the input could be used."""
    path = arguments.output
    sources, left_out = find_sources(arguments.files or ["-"])
    if any(source.path is None for source in sources) and sys.stdin.isatty():
        raise AtomicEventsError("report reads what `extract --output events.jsonl` wrote. Name that file.")
    check_output(path, sources)
    writer = Writer(arguments.format, vars(arguments))
    writer.check(to_terminal=path is None and sys.stdout.isatty())
    try:
        with closing(Progress(sources, visible=wants_bar(path, writer))) as progress, open_output(path) as output:
            progress.report(left_out)
            note = writer.write(_read(sources, arguments, progress), output)
    except NothingRead:
        return False
    except AtomicEventsError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError, OverflowError) as error:
        # The reader checks a record's outline. To check every field would double the time of every report.
        raise AtomicEventsError(
            f"Record {progress.documents:,}, or one before it, has a field missing or of the wrong type ({error!r}). "
            "If the file was edited, extract its text again."
        ) from None
    if note:
        say(note)
    return progress.conclude()


def _read(sources: Sequence[Source], arguments: Namespace, progress: Progress) -> Iterator[Record]:
    opener = Opener()
    for record in until_stopped(read_records(sources, opener)):
        if isinstance(record, Problem):
            progress.report([record])
            continue
        progress.update(1, opener)
        if _is_from_the_first_release(record):
            complete(record)
        if arguments.min_confidence:
            drop_unsure(record, arguments.min_confidence)
        keep_events(record, arguments.about, arguments.happened)
        record["meta"] = record.pop("meta", {})  # last, as `extract` writes it
        yield record
    progress.require_documents(arguments.output)


def _is_from_the_first_release(record: Record) -> bool:
    """Those lack every field that is worked out from a finished record."""
    if record["events"]:
        return "happened" not in record["events"][0]
    return "slots" in record and "frames" not in record
