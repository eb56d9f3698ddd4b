"""An ordered map over worker processes, with a bounded number of tasks under way.

The standard pools share one pipe for results, and wait for ever if a worker is killed while it writes to it. Here
each worker has a pipe of its own, so its death is an end of file, and ours is one for it.
"""

import multiprocessing
import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar, cast

from ..errors import AtomicEventsError

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_LEAD = 4  # how many tasks, for each worker, may be started past the oldest that is unfinished


@contextmanager
def start_workers(
    set_up: Callable[[], Callable[[Task], Outcome]], count: int
) -> Iterator[Callable[[Iterable[Task]], Iterator[Outcome]]]:
    """Yields a `map` of the function that `set_up` returns, once in each worker. A single worker is this process."""
    if count == 1:
        yield partial(map, set_up())
        return
    workers: dict[Connection, BaseProcess] = {}
    try:
        _start(workers, set_up, count)
        for pipe, process in workers.items():
            _receive(pipe, process)  # ready, or why not
        yield partial(_map_in_order, workers)
    finally:
        for process in workers.values():
            process.terminate()
        for pipe, process in workers.items():
            process.join()
            pipe.close()


def _start(workers: dict[Connection, BaseProcess], set_up: Callable[[], Any], count: int) -> None:
    context = multiprocessing.get_context("spawn")  # a forked worker would hold the other workers' pipes open
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)  # inherited: Ctrl-C is quiet while a worker starts up, too
    try:
        for _ in range(count):
            ours, theirs = context.Pipe()
            with theirs:
                process = context.Process(target=_serve, args=(theirs, set_up), daemon=True)
                process.start()
            workers[ours] = process
    except OSError as error:
        raise AtomicEventsError(f"Cannot start {count} workers: {error.strerror}. Use fewer --jobs.") from None
    finally:
        signal.signal(signal.SIGINT, handler)


def _serve(pipe: Connection, set_up: Callable[[], Callable[[Any], Any]]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, ConnectionError):  # the main process has gone
        try:
            work = set_up()
            pipe.send(None)
            while True:
                pipe.send(work(pipe.recv()))
        except AtomicEventsError as error:
            pipe.send(error)


def _map_in_order(workers: dict[Connection, BaseProcess], tasks: Iterable[Any]) -> Iterator[Any]:
    waiting = enumerate(tasks)
    upcoming = next(waiting, None)
    idle = list(workers)
    busy: dict[Connection, int] = {}
    finished: dict[int, Any] = {}
    due = 0
    while upcoming or busy or finished:
        # Only an idle worker is sent a task: a busy one may be writing to us, and both sides would block.
        while upcoming and idle and upcoming[0] < due + _LEAD * len(workers):
            pipe = idle.pop()
            with suppress(OSError):  # a dead worker is found out when its result is read
                pipe.send(upcoming[1])
            busy[pipe] = upcoming[0]
            upcoming = next(waiting, None)
        if due in finished:
            outcome = finished.pop(due)
            if isinstance(outcome, AtomicEventsError):
                raise outcome
            yield outcome
            due += 1
            continue
        for pipe in cast(list[Connection], wait(list(busy))):
            index = busy.pop(pipe)
            try:
                finished[index] = _receive(pipe, workers[pipe])
                idle.append(pipe)
            except AtomicEventsError as error:
                finished[index] = error  # raised in its turn, after the results that come before it


def _receive(pipe: Connection, process: BaseProcess) -> Any:
    try:
        message = pipe.recv()
    except (EOFError, OSError):
        process.join()
        code = process.exitcode or 0
        how = f"was killed by signal {-code}" if code < 0 else f"stopped with status {code}"
        raise AtomicEventsError(
            f"A worker {how}. If the machine ran out of memory, run again with fewer --jobs."
        ) from None
    if isinstance(message, AtomicEventsError):
        raise message
    return message
