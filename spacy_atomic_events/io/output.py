"""Where results go: standard output, or a file that takes its name only once it is whole."""

import errno
import gzip
import os
import shutil
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, cast

from ..errors import AtomicEventsError
from .readers import Source

GZIP_LEVEL = 4
_LONGEST_NAME = 240  # bytes; file systems allow 255


def check_output(path: Path | None, sources: Iterable[Source]) -> None:
    """Raise if the output, which is standard output if `path` is None, is read-only or is an input under any name."""
    try:
        output = os.fstat(sys.stdout.fileno()) if path is None else path.stat()
    except OSError:
        return
    for source in sources:
        if (status := source.regular_file()) and os.path.samestat(status, output):
            raise AtomicEventsError(
                f"{source.name} is both an input and the output. Write to another file, outside any input folder."
            )
    # Renaming would replace such a file without asking, and `os.access` alone says yes to the superuser.
    if path and not (output.st_mode & 0o222 and os.access(path, os.W_OK)):
        raise AtomicEventsError(f"{path} is read-only. Name another file, or make this one writable.")


def is_file(path: Path | None) -> bool:
    """Whether the output is or will be a file, and not a stream, a device or a pipe, which must not be replaced."""
    with explaining_failures(path):
        return path is not None and (path.is_file() or not path.exists())


def is_gzipped(path: Path) -> bool:
    return path.suffix.lower() == ".gz"


@contextmanager
def open_output(path: Path | None) -> Iterator[BinaryIO]:
    """If the block fails, a file stays as it was."""
    with explaining_failures(path):
        if path is None:
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        else:
            with _replace(path) if is_file(path) else path.open("wb") as file:
                if is_gzipped(path):
                    with gzip.GzipFile("", "wb", compresslevel=GZIP_LEVEL, fileobj=file, mtime=0) as compressed:
                        yield cast(BinaryIO, compressed)
                else:
                    yield file


@contextmanager
def _replace(path: Path) -> Iterator[BinaryIO]:
    with claim(path, ".new.partial") as file:
        try:
            file.truncate(0)
            yield file
            publish(file, path)
        except BaseException:
            discard(file)
            raise


def beside(path: Path, suffix: str) -> Path:
    """The name of a working file, in the folder where the output will really be."""
    target = Path(os.path.realpath(path)) if path.is_symlink() else path
    name = os.fsencode(target.name)
    stem = target.name if len(name) <= _LONGEST_NAME else f"{target.name[:50]}.{zlib.crc32(name):08x}"
    return target.with_name(stem + suffix)


def claim(path: Path, suffix: str) -> BinaryIO:
    """Open a working file of the output, as private as the output is, and keep other runs out of it."""
    name = beside(path, suffix)
    flags = os.O_CREAT | getattr(os, "O_NOFOLLOW", 0)
    file = open(name, "r+b", opener=lambda name, mode: os.open(name, mode | flags, 0o666))  # noqa: SIM115
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # some network file systems have no locks
            if error.errno in (errno.EAGAIN, errno.EACCES):
                file.close()
                raise AtomicEventsError(f"Another run is writing {path}. Wait for it, or name another file.") from None
    with suppress(OSError):
        shutil.copymode(path, name)
    return file


def publish(file: BinaryIO, path: Path) -> None:
    """Give a working file the output's name."""
    file.flush()
    os.fsync(file.fileno())
    file.close()  # Windows renames no open file
    Path(file.name).replace(os.path.realpath(path))


def discard(file: BinaryIO) -> None:
    with suppress(OSError):
        file.close()
    with suppress(OSError):
        Path(file.name).unlink()


@contextmanager
def explaining_failures(path: Path | None) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        if error.errno == errno.ENOMEM:
            raise MemoryError from None
        raise AtomicEventsError(
            f"Cannot write to {path or 'standard output'}: {error.strerror or error}. "
            "It needs a folder that exists, is writable and has room, and must not be open elsewhere."
        ) from None
