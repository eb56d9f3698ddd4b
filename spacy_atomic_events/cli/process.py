"""The command as a process: its streams and exit status."""

import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from ..errors import AtomicEventsError
from .commands import parse_arguments, run
from .messages import say, settle
from .signals import Stopped, stopping_on_signals

SUCCESS, INPUT_SKIPPED, FAILURE = 0, 1, 2
PIPE_CLOSED = 141  # as a shell reports SIGPIPE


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

    notes: list[str] = []
    try:
        with stopping_on_signals():
            arguments = parse_arguments(argv)
            arguments.parting_notes = notes  # what a command wants said if it ends early, on the same line as why
            return SUCCESS if run(arguments) else INPUT_SKIPPED
    except AtomicEventsError as error:
        say(str(error), *notes)
        return FAILURE
    except MemoryError:
        say("Out of memory. Use fewer --jobs, split very long documents, or allow more memory.", *notes)
        return FAILURE
    except Stopped as stop:
        if notes:
            say("Stopped.", *notes)
        return stop.status
    except BrokenPipeError:
        return PIPE_CLOSED
    finally:
        settle(sys.stdout)
        settle(sys.stderr)
