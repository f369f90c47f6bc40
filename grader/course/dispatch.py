"""Which workers take a job. Files have their own, so that a slow one never stands in front of typed answers."""

import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from grader.bank import Assignment
from grader.core.records import Person
from grader.course import quotas
from grader.course.accounts import Account
from grader.course.answers import File, Sent
from grader.course.refusals import TooLarge, TooOften
from grader.course.workers import Workers

Result = TypeVar("Result")

_LEAST_WORKERS, _MOST_WORKERS = 2, 4  # With two, one student cannot hold them all.
_BUSY = "Your earlier requests are still being worked on. Wait for them, and try again."


class Dispatcher:
    def __init__(self, cores: int) -> None:
        count = min(max(cores, _LEAST_WORKERS), _MOST_WORKERS)
        self.for_typed, self.for_files = Workers(count, quotas.JOB_SECONDS), Workers(count, quotas.JOB_SECONDS)
        self.for_instructor = Workers(count, quotas.JOB_SECONDS)
        self._turns: dict[int, threading.Lock] = defaultdict(threading.Lock)
        self._waiting: Counter[int] = Counter()
        self._counting = threading.Lock()

    def run(
        self, job: Callable[[Assignment, Person, Sent], Result], assignment: Assignment, student: Account, sent: Sent
    ) -> Result:
        """A student's jobs run one at a time."""
        if isinstance(sent, File) and len(sent.data) > quotas.ANSWER_FILE_BYTES:
            raise TooLarge(
                f"A file of answers may be up to {quotas.ANSWER_FILE_BYTES // quotas.MEGABYTE} MB. "
                "Take any pictures out of it, and hand them in as your working."
            )
        with self._turn(student.number):
            workers = self.for_files if isinstance(sent, File) else self.for_typed
            return workers.run(job, assignment, student.person, sent)

    def close(self) -> None:
        for workers in (self.for_typed, self.for_files, self.for_instructor):
            workers.close()

    @contextmanager
    def _turn(self, number: int) -> Iterator[None]:
        with self._counting:
            if self._waiting[number] >= quotas.WAITING_REQUESTS:
                raise TooOften(_BUSY)
            self._waiting[number] += 1
            turn = self._turns[number]
        try:
            if not turn.acquire(timeout=2 * quotas.JOB_SECONDS):
                raise TooOften(_BUSY)
            try:
                yield
            finally:
                turn.release()
        finally:
            with self._counting:
                self._waiting[number] -= 1
