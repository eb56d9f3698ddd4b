import multiprocessing
import os
import time
from functools import partial
from operator import methodcaller

import pytest

from spacy_atomic_events.cli.batches import make_batches
from spacy_atomic_events.cli.workers import start_workers
from spacy_atomic_events.errors import AtomicEventsError
from spacy_atomic_events.io.readers import Document, Problem

# Workers that call their tasks. They are spawned, so a task is made of what they can import.
CALL = partial(methodcaller, "__call__")


def test_order_holds_and_input_waits_behind_a_slow_task():
    taken = []

    def tasks():
        yield partial(time.sleep, 0.3)
        for i in range(200):
            taken.append(i)
            yield partial(int, i)

    with start_workers(CALL, 2) as run:
        results = run(tasks())
        assert next(results) is None
        assert len(taken) <= 8
        assert list(results) == list(range(200))
    assert multiprocessing.active_children() == []


def test_tasks_and_results_larger_than_a_pipe():
    blobs = [bytes([i]) * 2_000_000 for i in range(6)]
    with start_workers(CALL, 2) as run:
        assert list(run(partial(bytes, blob) for blob in blobs)) == blobs


def test_a_death_is_raised_after_the_results_before_it():
    results = []
    with pytest.raises(AtomicEventsError, match="worker stopped with status 3"), start_workers(CALL, 2) as run:
        results.extend(run([partial(time.sleep, 0.3), partial(os._exit, 3), partial(int, 2)]))
    assert results == [None]
    assert multiprocessing.active_children() == []


def test_workers_killed_while_idle():
    with start_workers(CALL, 2) as run:
        for worker in multiprocessing.active_children():
            worker.kill()
            worker.join()
        with pytest.raises(AtomicEventsError, match="fewer --jobs"):
            list(run([partial(int, 1)] * 5))


def test_batches_number_documents_and_stay_small_without_text():
    items = [Document("", {}, "a:1"), Problem("a:2", "bad")] * 2_000
    batches = list(make_batches(items))
    assert [item for batch in batches for item in batch.items] == items
    assert [batch.first_number for batch in batches] == [1, 501, 1001, 1501]


def test_large_meta_makes_small_batches():
    items = [Document("他去了北京。", {"html": "x" * 400_000}, "a:1")] * 30
    assert max(len(batch.items) for batch in make_batches(items)) <= 3


def test_a_worker_out_of_memory_is_a_memory_error_here():
    with pytest.raises(MemoryError), start_workers(CALL, 2) as run:
        list(run([partial(bytes, 1 << 62)]))
