"""`atomic-events extract`: read, analyse and write, a batch at a time."""

import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain
from pathlib import Path

from ..errors import AtomicEventsError
from ..io.formats import Writer
from ..io.journal import Journal, Mark
from ..io.output import check_output, is_file, is_gzipped, open_output
from ..io.readers import Document, Item, Reader, find_sources
from .batches import BATCH_CHARACTERS, Batch, Renderer, Result, compress, make_batches
from .messages import say, show
from .progress import NothingRead, Progress, wants_bar
from .resuming import open_journal, skip_finished
from .signals import until_stopped
from .workers import start_workers

Render = Callable[[Iterable[Batch]], Iterator[Result]]


def extract(arguments: Namespace) -> bool:
    """Whether all the input could be used."""
    return _Run(arguments).run()


class _Run:
    def __init__(self, arguments: Namespace) -> None:
        self._arguments = arguments
        self._path = path = arguments.output
        self._sources, self._left_out = find_sources([] if arguments.text else arguments.files or ["-"])
        check_output(path, self._sources)
        if arguments.resume and not is_file(path):
            raise AtomicEventsError(f"--resume goes on with a file, and {path} is a pipe or a device. Name a file.")
        self._writer = Writer(arguments.format, vars(arguments))
        self._writer.check(to_terminal=path is None and sys.stdout.isatty())
        self._compressed = is_file(path) and is_gzipped(path) and self._writer.appends
        self._reader = Reader(
            field=arguments.field,
            date_field=arguments.date_field,
            encoding=arguments.encoding,
            whole_file=arguments.whole_file,
            cite=len(self._sources) > 1 or any(Path(name).is_dir() for name in arguments.files),
        )
        self._typing = any(source.path is None for source in self._sources) and sys.stdin.isatty()
        self._batches = until_stopped(make_batches(self._read(), 1 if self._typing else BATCH_CHARACTERS))
        self._progress = Progress(self._sources, visible=not self._typing and wants_bar(path, self._writer))
        self._undated = 0

    def run(self) -> bool:
        arguments = self._arguments
        set_up = partial(Renderer, vars(arguments), compressed=self._compressed)
        try:
            # The workers start first, and load the model while this process gets ready.
            with start_workers(set_up, 1 if self._typing else arguments.jobs) as render, closing(self._progress):
                self._progress.report(self._left_out)
                if self._typing:
                    show("Type Chinese text, one document a line. Ctrl-D ends (Ctrl-Z on Windows).")
                note = self._write_file(render) if is_file(self._path) else self._write_stream(render)
        except NothingRead:
            return False
        if note:
            say(note)
        if self._undated:
            say(f"documents with no {arguments.date_field!r}, and so analysed without a date: {self._undated:,}.")
        return self._progress.conclude()

    def _read(self) -> Iterator[Item]:
        yield from (Document(text, {}, "--text") for text in self._arguments.text or ())
        for item in self._reader.read(self._sources):
            if self._arguments.date_field and isinstance(item, Document) and item.date is None:
                self._undated += 1
            yield item

    def _write_stream(self, render: Render) -> str | None:
        def promptly(parts: Iterable[bytes]) -> Iterator[bytes]:
            for part in parts:
                yield part
                output.flush()  # before waiting for more input

        with open_output(self._path) as output:
            return self._writer.join(promptly(self._analyse(render)), output)

    def _write_file(self, render: Render) -> str | None:
        writer, pack = self._writer, compress if self._compressed else bytes
        with open_journal(self._arguments, self._sources, pack(writer.header) if writer.appends else b"") as journal:
            skip_finished(self._batches, journal)
            parts = self._analyse(render, journal)
            if not writer.appends:
                with open_output(self._path) as output:
                    return writer.join(chain(journal.parts(), parts), output)
            for _ in parts:  # they go into the journal, which lacks only the footer to be the output
                pass
            journal.publish(pack(writer.footer))
            return None

    def _analyse(self, render: Render, journal: Journal | None = None) -> Iterator[bytes]:
        """The rendered batches that remain, each reported and entered in the journal before it is passed on."""
        progress, earlier = self._progress, journal.mark if journal else Mark()
        progress.documents, progress.failures = earlier.documents, max(progress.failures, earlier.failures)
        began = time.monotonic() - earlier.seconds
        for count, result in enumerate(until_stopped(render(self._batches)), earlier.batches + 1):
            progress.report(result.problems)
            progress.update(result.documents, self._reader)
            if journal:
                seconds = round(time.monotonic() - began, 1)
                journal.add(result.output, Mark(count, result.checksum, progress.documents, progress.failures, seconds))
            if result.documents:
                yield result.output
        progress.require_documents(self._path)
