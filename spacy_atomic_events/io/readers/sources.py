"""A file or standard input, and its name as it can be shown."""

import os
import stat
import sys
from pathlib import Path
from typing import NamedTuple

from ...errors import AtomicEventsError
from .encodings import detect_encoding


class Source(NamedTuple):
    path: Path | None  # None is standard input
    in_folder: bool = False  # found there, and not named by the user

    @property
    def name(self) -> str:
        return "<stdin>" if self.path is None else show_path(str(self.path))

    @property
    def suffix(self) -> str:
        """The extension, in lower case and less any .gz."""
        return Path(self.name.lower().removesuffix(".gz")).suffix

    def regular_file(self) -> os.stat_result | None:
        """Its status, unless it is a pipe, a terminal or out of reach."""
        try:
            status = os.fstat(sys.stdin.fileno()) if self.path is None else self.path.stat()
        except OSError:
            return None
        return status if stat.S_ISREG(status.st_mode) else None


def show_path(path: str) -> str:
    """As valid Unicode. An archive from Chinese Windows unpacks to names in GBK or Big5, among names in UTF-8."""
    return "/".join(map(_show_name, path.split("/")))


def _show_name(name: str) -> str:
    try:
        raw = name.encode("utf-8", "surrogateescape")
    except UnicodeError:  # Windows allows any surrogate in a name
        return name.encode("utf-8", "backslashreplace").decode()
    try:
        return raw.decode()
    except UnicodeError:
        pass
    try:
        return raw.decode(detect_encoding(raw, complete=True), "backslashreplace")
    except AtomicEventsError:
        return raw.decode("utf-8", "backslashreplace")
