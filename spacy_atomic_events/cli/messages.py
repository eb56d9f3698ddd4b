"""Lines on standard error. A run goes on when nobody reads them any more."""

import os
import sys
from contextlib import suppress
from typing import TextIO

PROGRAM = "atomic-events"


def say(*sentences: str) -> None:
    show(f"{PROGRAM}: {' '.join(sentences)}")


def show(line: str) -> None:
    with suppress(OSError):
        print(line, file=sys.stderr)
    settle(sys.stderr)


def settle(stream: TextIO) -> None:
    """Drop what cannot be written, or Python would try again at exit, print the error and change the status."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
