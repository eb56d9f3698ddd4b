"""The work done so far on an output file, kept so that a run can go on after any kind of stop.

NAME.partial has the rendered batches. NAME.resume has a line of JSON that describes the run, and then a line for the
header and each batch, with its length and checksum. Both only grow, and a batch counts only if its bytes match its
line. So a kill, a full disk or a power cut can spoil nothing but their ends, which are dropped.
"""

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from .output import claim, discard, publish

_VERSION = 1


class Mark(NamedTuple):
    """How far a run has come."""

    batches: int = 0
    checksum: int = 0  # of the input that those batches held
    documents: int = 0
    failures: int = 0
    seconds: float = 0.0


class Journal:
    """Opens what an earlier run left, if any: `run` describes it, and `mark` is how far its sound part goes."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._log = claim(path, ".resume")
        try:
            self._data = claim(path, ".partial")
        except BaseException:
            self._log.close()
            raise
        self.name = self._data.name
        self.run: dict[str, Any] = {}
        self.mark = Mark()
        self._ends = (0, 0)
        for _, mark in self._read():
            self.mark, self._ends = mark, (self._log.tell(), self._data.tell())

    def restart(self, run: dict[str, Any], header: bytes) -> None:
        self.run, self.mark, self._ends = run, Mark(), (0, 0)
        self.drop_damage()
        self._log.write(json.dumps({"version": _VERSION, "run": run}).encode() + b"\n")
        self.add(header, self.mark)

    def drop_damage(self) -> None:
        for file, end in zip((self._log, self._data), self._ends, strict=True):
            file.seek(end)
            file.truncate()

    def parts(self) -> Iterator[bytes]:
        """What was rendered before. Read it all before adding more."""
        return (part for part, mark in self._read() if mark.batches)

    def add(self, part: bytes, mark: Mark) -> None:
        self._data.write(part)
        self._data.flush()
        self._log.write(json.dumps([len(part), zlib.crc32(part), *mark]).encode() + b"\n")
        self._log.flush()
        self.mark = mark
        if part and hasattr(os, "posix_fadvise"):
            with suppress(OSError):  # starts the writing to disk now, so that the run does not end by waiting for it
                os.posix_fadvise(self._data.fileno(), self._data.tell() - len(part), 0, os.POSIX_FADV_DONTNEED)

    def publish(self, footer: bytes) -> None:
        """The parts become the output."""
        self._data.write(footer)
        publish(self._data, self._path)

    def discard(self) -> None:
        discard(self._data)
        discard(self._log)

    def close(self) -> None:
        for file in (self._data, self._log):
            with suppress(OSError):  # a full disk refuses the rest of the buffer again
                file.close()

    def _read(self) -> Iterator[tuple[bytes, Mark]]:
        self._log.seek(0)
        size = self._data.seek(0, os.SEEK_END)
        with suppress(ValueError, TypeError, KeyError):  # a line that was cut short or spoilt
            first = json.loads(self._log.readline())
            if first["version"] != _VERSION:
                return
            self.run = dict(first["run"])
            self._data.seek(0)
            while (line := self._log.readline()).endswith(b"\n"):
                length, checksum, *mark = json.loads(line)
                part = self._data.read(min(length, size))
                if len(part) != length or zlib.crc32(part) != checksum:
                    return
                yield part, Mark(*mark)
