"""An ordered map over worker processes, with a bounded number of tasks under way.

The standard pools share one pipe for results, and wait for ever if a worker is killed while it writes to it. Here
each worker has a pipe of its own, so its death is an end of file, and ours is one for it.

A worker never waits for this process, which shares the cores with it: its next task is already there, and threads of
its own do the receiving and sending.
"""

import multiprocessing
import os
import pickle
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from threading import Thread
from typing import Any, TypeVar, cast

from ..errors import AtomicEventsError
from .signals import STOPPING

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_DEPTH = 2  # tasks that a worker holds at once
_LEAD = 4  # how many tasks, for each worker, may be started past the oldest that is unfinished
_FAILURES = (AtomicEventsError, MemoryError)  # raised here in the worker's place


@contextmanager
def start_workers(
    set_up: Callable[[], Callable[[Task], Outcome]], count: int
) -> Iterator[Callable[[Iterable[Task]], Iterator[Outcome]]]:
    """Yields, without waiting, a `map` of the function that `set_up` returns. A single worker is this process."""
    if count == 1:
        yield lambda tasks: map(set_up(), tasks)
        return
    workers: dict[Connection, BaseProcess] = {}
    try:
        _start(workers, set_up, count)
        yield partial(_map_in_order, workers)
    finally:
        for process in workers.values():
            process.kill()
        for pipe, process in workers.items():
            process.join()
            pipe.close()


def _start(workers: dict[Connection, BaseProcess], set_up: Callable[[], Any], count: int) -> None:
    forking = _can_fork()
    context: Any = multiprocessing.get_context("fork" if forking else "spawn")
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)  # inherited: Ctrl-C is quiet while a worker starts up, too
    try:
        for _ in range(count):
            ours, theirs = context.Pipe()
            with theirs:
                inherited = [*workers, ours] if forking else []
                process = context.Process(target=_serve, args=(theirs, set_up, inherited), daemon=True)
                process.start()
            workers[ours] = process
    except OSError as error:
        raise AtomicEventsError(f"Cannot start {count} workers: {error.strerror}. Use fewer --jobs.") from None
    finally:
        signal.signal(signal.SIGINT, handler)


def _can_fork() -> bool:
    """A fork spares each worker Python's start and our imports. It is safe only on Linux, and with no other thread."""
    with suppress(OSError):
        return sys.platform == "linux" and len(os.listdir("/proc/self/task")) == 1  # noqa: PTH208
    return False


def _serve(pipe: Connection, set_up: Callable[[], Callable[[Any], Any]], inherited: list[Connection]) -> None:
    for number in STOPPING:  # the main process decides what a terminal's signals mean
        signal.signal(number, signal.SIG_DFL if number == signal.SIGTERM else signal.SIG_IGN)
    for other in inherited:  # or they would stay open when the main process has gone
        other.close()
    tasks: SimpleQueue[bytes] = SimpleQueue()
    results: SimpleQueue[bytes] = SimpleQueue()
    for source, destination in ((pipe.recv_bytes, tasks.put), (results.get, pipe.send_bytes)):
        Thread(target=_pass_on, args=(source, destination), daemon=True).start()

    def attempt(function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return function(*arguments)
        except _FAILURES as error:
            return MemoryError() if isinstance(error, MemoryError) else error

    def perform(task: bytes) -> Any:
        return work(pickle.loads(task))

    work = attempt(set_up)
    failed = isinstance(work, _FAILURES)
    results.put(pickle.dumps(work if failed else None))
    while True:
        task = tasks.get()
        if not failed:
            results.put(pickle.dumps(attempt(perform, task)))


def _pass_on(source: Callable[[], bytes], destination: Callable[[bytes], None]) -> None:
    try:
        while True:
            destination(source())
    finally:
        os._exit(1)  # the main process has gone, or must hear that this one is of no more use


def _map_in_order(workers: dict[Connection, BaseProcess], tasks: Iterable[Any]) -> Iterator[Any]:
    waiting = enumerate(tasks)
    upcoming = next(waiting, None)
    for pipe, process in workers.items():
        _raise_failure(_receive(pipe, process))  # ready, or why not
    held: dict[Connection, deque[int]] = {pipe: deque() for pipe in workers}
    finished: dict[int, Any] = {}
    due = 0
    while upcoming or finished or any(held.values()):
        while upcoming and upcoming[0] < due + _LEAD * len(workers):
            pipe = min(held, key=lambda pipe: len(held[pipe]))
            if len(held[pipe]) == _DEPTH:
                break
            with suppress(OSError):  # a dead worker is found out when its result is read
                pipe.send(upcoming[1])
            held[pipe].append(upcoming[0])
            upcoming = next(waiting, None)
        if due in finished:
            yield _raise_failure(finished.pop(due))  # in its turn, after the results that come before it
            due += 1
            continue
        for pipe in cast(list[Connection], wait([pipe for pipe in held if held[pipe]])):
            finished[held[pipe].popleft()] = _receive(pipe, workers[pipe])


def _receive(pipe: Connection, process: BaseProcess) -> Any:
    try:
        return pipe.recv()
    except (EOFError, OSError):
        process.join()
        code = process.exitcode or 0
        how = f"was killed by signal {-code}" if code < 0 else f"stopped with status {code}"
        return AtomicEventsError(f"A worker {how}. If the machine ran out of memory, run again with fewer --jobs.")


def _raise_failure(message: Any) -> Any:
    if isinstance(message, _FAILURES):
        raise message
    return message
