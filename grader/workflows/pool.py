"""Runs a desk's work on several cores, with whichever way of starting processes the platform has."""

import gc
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from grader.errors import GraderError
from grader.workflows.desk import Desk

# Takes a method and its items, in groups that are best done by one process. Gives the results in the items' order.
Run = Callable[[Callable[[Desk, Any], Any], Sequence[Sequence[Any]]], Iterator[Any]]

# Starting a process costs about as much as grading this many files.
_FILES_PER_WORKER = 60
_LARGEST_CHUNK = 100
_MOST_WORKERS = 60  # Windows can wait on no more.

_desk: Desk


@contextmanager
def desks(arguments: tuple[Any, ...], workers: int, files: int) -> Iterator[Run]:
    """Yields a `map` for the methods of a Desk made from `arguments`."""
    workers = min(workers, files // _FILES_PER_WORKER, _MOST_WORKERS)
    if workers < 2:
        desk = Desk(*arguments)
        yield lambda method, groups: (method(desk, item) for group in groups for item in group)
        return
    pool = ProcessPoolExecutor(workers, initializer=_start, initargs=arguments)

    def run(method: Callable[[Desk, Any], Any], groups: Sequence[Sequence[Any]]) -> Iterator[Any]:
        size = max(1, min(_LARGEST_CHUNK, sum(map(len, groups)) // (8 * workers)))
        chunks = [group[start : start + size] for group in groups for start in range(0, len(group), size)]
        with _interrupts_ignored():  # The first submissions start the workers, which inherit this.
            pending: list[Future[list[Any]]] = [pool.submit(_work, method, chunk) for chunk in chunks[:workers]]
        pending += [pool.submit(_work, method, chunk) for chunk in chunks[workers:]]
        pending.reverse()
        while pending:
            yield from pending.pop().result()

    try:
        yield run
    except BrokenProcessPool:
        raise GraderError("A worker process was stopped, perhaps for lack of memory. Try --workers 1.") from None
    finally:
        pool.shutdown(cancel_futures=True)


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


def _start(*arguments: Any) -> None:
    global _desk
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the main process's to handle.
    _desk = Desk(*arguments)
    gc.freeze()
    gc.set_threshold(50_000)  # Marking makes many tuples and few cycles.


def _work(method: Callable[[Desk, Any], Any], items: Sequence[Any]) -> list[Any]:
    return [method(_desk, item) for item in items]
