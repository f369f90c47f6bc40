"""Marking a class can take minutes, so it goes on while a page shows how far it has come."""

import threading
import time
from concurrent.futures import Future, wait
from typing import NamedTuple

from grader.bank import Assignment
from grader.core.records import Results
from grader.course.grading.remarkings import Remarkings
from grader.course.marks import Marks

PATIENCE_SECONDS = 3.0


class Stage(NamedTuple):
    name: str = "Marking"
    done: int = 0
    total: int = 0


class StillMarking(Exception):
    """The class's marks are not ready yet."""

    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment


class BackgroundMarking:
    def __init__(self, marks: Marks, remarkings: Remarkings) -> None:
        self._marks, self._remarkings = marks, remarkings
        self._stages: dict[str, Stage] = {}  # of each assignment that is being marked
        self._running: dict[str, Future[Results]] = {}
        self._starting = threading.Lock()

    def results(self, assignment: Assignment) -> Results:
        """The class as it stands. Raises StillMarking after a short wait, and the marking goes on."""
        end, is_own = time.monotonic() + PATIENCE_SECONDS, False
        while not is_own:  # A run that had already begun may have missed the latest change.
            run, is_own = self._run(assignment)
            if not wait([run], max(0, end - time.monotonic())).done:
                raise StillMarking(assignment)
        return run.result()

    def stage(self, assignment: Assignment) -> Stage | None:
        """None unless it is being marked."""
        return self._stages.get(assignment.id)

    def _run(self, assignment: Assignment) -> tuple[Future[Results], bool]:
        with self._starting:
            if run := self._running.get(assignment.id):
                return run, False
            self._stages[assignment.id] = Stage()
            run = self._running[assignment.id] = Future()
        threading.Thread(target=self._mark, args=(assignment, run), daemon=True).start()
        return run, True

    def _mark(self, assignment: Assignment, run: Future[Results]) -> None:
        def progress(name: str, done: int, total: int) -> None:
            self._stages[assignment.id] = Stage(name, done, total)

        try:
            try:
                self._remarkings.settle(assignment, progress)
                results = self._marks.of_class(assignment, progress)
            finally:
                with self._starting:
                    del self._running[assignment.id], self._stages[assignment.id]
        except Exception as error:
            run.set_exception(error)
        else:
            run.set_result(results)
