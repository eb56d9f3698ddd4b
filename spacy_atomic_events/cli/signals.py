"""Ctrl-C, a hang-up and SIGTERM unwind the run, so that workers are stopped and finished work is kept."""

import signal
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TypeVar

Item = TypeVar("Item")

STOPPING = [getattr(signal, name) for name in ("SIGINT", "SIGHUP", "SIGTERM") if hasattr(signal, name)]

_received: list[int] = []


class Stopped(SystemExit):
    def __init__(self, number: int) -> None:
        self.status = 128 + number  # as a shell reports a signal
        super().__init__(self.status)


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """After a signal, the block ends in `Stopped`, whatever a library has turned that into on its way up."""
    # A signal that is ignored stays so: that is how `nohup` works.
    previous = {
        number: signal.signal(number, _stop) for number in STOPPING if signal.getsignal(number) != signal.SIG_IGN
    }
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
        try:
            _raise_if_stopped()
        finally:
            _received.clear()


def until_stopped(items: Iterable[Item]) -> Iterator[Item]:
    """A bare `except:` in a library takes our exception for its own failure, so trust nothing made after a signal."""
    for item in items:
        _raise_if_stopped()
        yield item
    _raise_if_stopped()


def _raise_if_stopped() -> None:
    if _received:
        raise Stopped(_received[0])


def _stop(number: int, frame: FrameType | None) -> None:
    _received.append(number)
    _raise_if_stopped()
