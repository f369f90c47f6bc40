"""Shares work out among the cores, with whichever way of starting processes the platform has."""

import gc
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from grader.errors import GraderError

# Takes a method and its items, in groups that are best done by one process. Gives the results in the items' order.
# Other processes start on them at once, so the caller may do something else first.
Run = Callable[[Callable[[Any, Any], Any], Sequence[Sequence[Any]]], Iterator[Any]]

# Starting a process costs about as much as grading this many files.
_FILES_PER_WORKER = 60
_LARGEST_CHUNK = 100
_MOST_WORKERS = 60  # Windows can wait on no more.

_worker: Any  # only ever set in a process of the pool


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def worker_pool(kind: type, arguments: tuple[Any, ...], workers: int, files: int) -> Iterator[Run]:
    """Yields a `map` for the methods of `kind(*arguments)`, of which each process makes its own."""
    workers = min(workers, files // _FILES_PER_WORKER, _MOST_WORKERS)
    if workers < 2:
        worker = kind(*arguments)
        yield lambda method, groups: (method(worker, item) for group in groups for item in group)
        return
    pool = ProcessPoolExecutor(workers, initializer=_start, initargs=(kind, arguments))

    def run(method: Callable[[Any, Any], Any], groups: Sequence[Sequence[Any]]) -> Iterator[Any]:
        size = max(1, min(_LARGEST_CHUNK, sum(map(len, groups)) // (8 * workers)))
        chunks = [group[start : start + size] for group in groups for start in range(0, len(group), size)]
        with _interrupts_ignored():  # The first submissions start the workers, which inherit this.
            pending: list[Future[list[Any]]] = [pool.submit(_work, method, chunk) for chunk in chunks[:workers]]
        pending += [pool.submit(_work, method, chunk) for chunk in chunks[workers:]]
        return _results(pending[::-1])

    try:
        yield run
    except BrokenProcessPool:
        raise GraderError("A worker process was stopped, perhaps for lack of memory. Try --workers 1.") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _results(last_first: list[Future[list[Any]]]) -> Iterator[Any]:
    while last_first:  # Each is dropped once it is used, to free its memory.
        yield from last_first.pop().result()


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _start(kind: type, arguments: tuple[Any, ...]) -> None:
    global _worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the main process's to handle.
    _worker = kind(*arguments)
    gc.freeze()
    gc.set_threshold(50_000)  # Marking makes many tuples and few cycles.


def _work(method: Callable[[Any, Any], Any], items: Sequence[Any]) -> list[Any]:
    return [method(_worker, item) for item in items]
