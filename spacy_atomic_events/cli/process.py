"""The command as a process: its streams, signals and exit status."""

import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from types import FrameType

from ..errors import AtomicEventsError
from .arguments import PROGRAM, parse_arguments

SUCCESS, INPUT_SKIPPED, FAILURE = 0, 1, 2
INTERRUPTED, PIPE_CLOSED, TERMINATED = 130, 141, 143  # as a shell reports SIGINT, SIGPIPE and SIGTERM


def main(argv: Sequence[str] | None = None) -> int:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller, as some schedulers do
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # One job is one core. The libraries read these when they are first imported, here and in the workers.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")

    previous_handler = signal.signal(signal.SIGTERM, _terminate)
    try:
        arguments = parse_arguments(argv)
        from .extract import extract  # after parsing, so that --help is quick

        return SUCCESS if extract(arguments) else INPUT_SKIPPED
    except AtomicEventsError as error:
        print(f"{PROGRAM}: {error}", file=sys.stderr)
        return FAILURE
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        return PIPE_CLOSED
    finally:
        signal.signal(signal.SIGTERM, previous_handler)
        _settle_stdout()


def _terminate(number: int, frame: FrameType | None) -> None:
    """Unwind, so that the workers are stopped and an unfinished output file is removed."""
    sys.exit(TERMINATED)


def _settle_stdout() -> None:
    """Drop what cannot be written, or Python would try again at exit and print the error."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
