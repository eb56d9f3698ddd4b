"""Where results go: standard output, or a file that takes its name only once it is whole."""

import gzip
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, cast

from ..errors import AtomicEventsError
from .readers import Source


def refuse_to_overwrite(path: Path | None, sources: Iterable[Source]) -> None:
    """Raise if the output, which is standard output if `path` is None, is one of the inputs under any name."""
    try:
        output = os.fstat(sys.stdout.fileno()) if path is None else path.stat()
    except OSError:
        return
    for source in sources:
        if (status := source.regular_file()) and os.path.samestat(status, output):
            raise AtomicEventsError(
                f"{source.name} is both an input and the output. Write to another file, outside any input folder."
            )


@contextmanager
def open_output(path: Path | None) -> Iterator[BinaryIO]:
    """If the block fails, what it wrote is kept under another name; if it is interrupted, nothing is left."""
    try:
        if path is None:
            yield sys.stdout.buffer
        elif path.exists() and not path.is_file():  # a device or a pipe, which must not be replaced
            with path.open("wb") as stream:
                yield stream
        else:
            with _replace(path) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise AtomicEventsError(_explain(error, path)) from None


@contextmanager
def _replace(path: Path) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(path))
    partial = target.with_name(f"{target.name[:50]}.{secrets.token_hex(4)}.partial")
    keep = False
    try:
        with partial.open("xb") as file:
            with suppress(OSError):
                shutil.copymode(target, partial)
            if path.suffix.lower() == ".gz":
                with gzip.GzipFile("", "wb", compresslevel=4, fileobj=file, mtime=0) as compressed:
                    yield cast(BinaryIO, compressed)
            else:
                yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    except (AtomicEventsError, OSError) as error:
        with suppress(OSError):
            keep = _has_content(partial, compressed=path.suffix.lower() == ".gz")
        if not keep:
            raise
        cause = _explain(error, path) if isinstance(error, OSError) else error
        raise AtomicEventsError(f"{cause} The results so far are in {partial}.") from None
    finally:
        if not keep:
            with suppress(OSError):
                partial.unlink()


def _has_content(path: Path, *, compressed: bool) -> bool:
    empty = gzip.compress(b"") if compressed else b""
    return path.stat().st_size > len(empty)


def _explain(error: OSError, path: Path | None) -> str:
    return (
        f"Cannot write to {path or 'standard output'}: {error.strerror}. "
        "Name a file that is not open elsewhere, in a folder that exists, is writable and has room."
    )
