"""Processes that read and mark, so that a slow or fatal job costs one process and never the server."""

import multiprocessing
import signal
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from queue import Queue
from typing import Any, Concatenate, ParamSpec, TypeVar

from grader.bank import Assignment
from grader.errors import GraderError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_STARTING_SECONDS = 120
_ASSIGNMENTS_KEPT = 8


class JobFailed(Exception):
    """A fault of our own, or a job that was stopped. Its text is for the log."""


class JobTooSlow(JobFailed):
    """The job ran past its time."""


class Workers:
    """`count` processes, each started when it is first needed. They take jobs in the order in which they come."""

    def __init__(self, count: int, seconds: float) -> None:
        self.count, self.seconds = count, seconds
        self._all = [_Worker() for _ in range(count)]
        self._idle: Queue[_Worker] = Queue()
        for worker in self._all:
            self._idle.put(worker)

    def run(
        self,
        job: Callable[Concatenate[Assignment, Arguments], Result],
        assignment: Assignment,
        *arguments: Arguments.args,
        **options: Arguments.kwargs,
    ) -> Result:
        """The result of a module's function. Raises its GraderError, or else JobFailed."""
        worker = self._idle.get()
        try:
            outcome = worker.ask(assignment, (job, arguments, options), self.seconds)
        finally:
            self._idle.put(worker)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def start(self) -> None:
        """Have them ready before the first student comes."""
        for worker in self._all:
            worker.start()

    def close(self) -> None:
        for worker in self._all:
            worker.stop()


class _Worker:
    def __init__(self) -> None:
        self._process: Any = None
        self._pipe: Any = None
        self._ready = False
        self._held: list[Assignment] = []  # It keeps them, with the keys that it has solved.

    def start(self) -> None:
        if self._process and self._process.is_alive():
            return
        context = multiprocessing.get_context("spawn")  # Forking a process that has threads can deadlock.
        self._pipe, theirs = context.Pipe()
        self._process, self._ready = context.Process(target=_work, args=(theirs,), daemon=True), False
        self._held = []
        self._process.start()
        theirs.close()

    def ask(self, assignment: Assignment, call: object, seconds: float) -> Any:
        try:
            self.start()
            if not self._ready:
                self._ready = self._receive(_STARTING_SECONDS)
            new = None if assignment in self._held else assignment
            held = _with(self._held, new)
            self._pipe.send((new, held.index(assignment), call))
            self._held = held
            return self._receive(seconds)
        except (EOFError, OSError) as error:
            self.stop()
            raise JobFailed(f"its process was stopped, perhaps for lack of memory: {error!r}") from None

    def _receive(self, seconds: float) -> Any:
        if not self._pipe.poll(seconds):
            self.stop()
            raise JobTooSlow(f"it took more than {seconds:g} seconds")
        return self._pipe.recv()

    def stop(self) -> None:
        process, self._process = self._process, None
        if process and process.pid:
            process.kill()
            process.join()


def _with(held: list[Assignment], new: Assignment | None) -> list[Assignment]:
    """Both ends of the pipe keep their list by this, so an assignment is sent once and then named by its place."""
    return [*held, new][-_ASSIGNMENTS_KEPT:] if new else held


def _work(pipe: Connection) -> None:
    """Ends when the server does, even one that was killed, because the pipe then closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle.
    import_module("grader.course.jobs")  # Loading it must not count against the first job's time.
    held: list[Assignment] = []
    with suppress(EOFError, OSError):
        pipe.send(True)
        while True:
            new, place, (job, arguments, options) = pipe.recv()
            held = _with(held, new)
            try:
                outcome = job(held[place], *arguments, **options)
            except GraderError as error:
                outcome = error
            except Exception as error:
                traceback.print_exc()
                outcome = JobFailed(f"{type(error).__name__}: {error}")
            pipe.send(outcome)
