"""`atomic-events extract`: read, analyse and write, a batch at a time."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import chain
from pathlib import Path
from types import ModuleType
from typing import BinaryIO

from ..io.output import open_output, refuse_to_overwrite
from ..io.readers import Document, Reader, find_sources
from ..io.readers.sources import repair_argument
from .arguments import PROGRAM
from .batches import BATCH_CHARACTERS, Renderer, Result, load_format, make_batches
from .progress import Progress
from .workers import start_workers


class _NothingRead(Exception):
    """All the input was bad, so an earlier run's output file must not be replaced by an empty one."""


def extract(arguments: Namespace) -> bool:
    """Whether all the input could be used."""
    texts = [Document(repair_argument(text), {}, "--text") for text in arguments.text or ()]
    sources, left_out = find_sources([] if texts else arguments.files or ["-"])
    refuse_to_overwrite(arguments.output, sources)
    reader = Reader(
        field=arguments.field and repair_argument(arguments.field),
        encoding=arguments.encoding,
        whole_file=arguments.whole_file,
        cite=len(sources) > 1 or any(Path(name).is_dir() for name in arguments.files),
    )
    typing = any(source.path is None for source in sources) and sys.stdin.isatty()
    batches = make_batches(chain(texts, left_out, reader.read(sources)), 1 if typing else BATCH_CHARACTERS)
    set_up = partial(Renderer, arguments.format, arguments.model, arguments.slots, arguments.min_confidence)
    documents = failures = 0

    def watch(results: Iterable[Result], progress: Progress) -> Iterator[bytes]:
        nonlocal documents, failures
        for result in results:
            for problem in result.problems:
                progress.report(problem)
                failures += not problem.expected
            documents += result.documents
            progress.update(documents, reader.position)
            if result.documents:
                yield result.output
        if failures and not documents:
            raise _NothingRead

    with (
        suppress(_NothingRead),
        open_output(arguments.output) as output,
        start_workers(set_up, 1 if typing else arguments.jobs) as render,
        # Results that scroll by on the terminal are their own sign of progress.
        closing(Progress(sources, visible=sys.stderr.isatty() and not output.isatty() and not typing)) as progress,
    ):
        if typing:
            print("Type Chinese text, one document a line. Ctrl-D ends (Ctrl-Z on Windows).", file=sys.stderr)
        _write(watch(render(batches), progress), load_format(arguments.format), output)
    if failures and documents:
        print(f"{PROGRAM}: documents written: {documents:,}; records or files skipped: {failures:,}.", file=sys.stderr)
    return not failures


def _write(parts: Iterator[bytes], output_format: ModuleType, output: BinaryIO) -> None:
    first = next(parts, b"")  # a run that fails before its first result writes nothing, not even a header
    for part in chain([output_format.HEADER.encode(), first], parts, [output_format.FOOTER.encode()]):
        output.write(part)
        output.flush()
