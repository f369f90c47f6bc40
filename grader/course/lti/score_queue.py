"""Sends the difference between the released marks as they stand and what each gradebook was last given.

Nothing is ever put into this queue, so nothing can be forgotten or lost, and no mark is sent after a newer one.
"""

import itertools
import logging
import threading
import time
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal, NamedTuple

from grader.bank import Assignment
from grader.core.points import round_points
from grader.course.accounts import Account
from grader.course.lti.cells import Cell, Cells, OtherMark
from grader.course.lti.contexts import Contexts, LineItem
from grader.course.lti.enrolment import Enrolment
from grader.course.lti.released_scores import ReleasedScores
from grader.lms.lti.scores import Activity, Score, find_line_item
from grader.lms.lti.transport import Unavailable
from grader.lms.lti.vocabulary import LtiError

if TYPE_CHECKING:
    from grader.course.course import Course

_FIRST_WAIT, _LONGEST_WAIT = 2, 600  # seconds before a retry; the wait doubles
_SHORTEST_PAUSE, _LONGEST_PAUSE = 1, 10  # seconds between two looks at the marks
_PAUSE_PER_CPU_SECOND = 20  # so that looking takes about a twentieth of a core

State = Literal["failed", "other mark", "held", "waiting", "arrived"]

log = logging.getLogger(__name__)


class Retry(NamedTuple):
    """Kept only in memory, so that after a restart everything is tried at once."""

    score: Score
    error: LtiError
    failures: int
    time: float
    turn: int  # when it last failed itself, and was not just put off with the rest


class Delivery(NamedTuple):
    """How one student's mark stands with one column."""

    student: Account
    state: State
    score: Score | None = None
    cell: Cell | None = None
    reason: str = ""
    retry: Retry | None = None


class ScoreQueue:
    def __init__(self, course: "Course", contexts: Contexts, enrolment: Enrolment) -> None:
        self._course, self._contexts, self._enrolment = course, contexts, enrolment
        self._cells = Cells(course.database)
        self.released = ReleasedScores(course.marks)
        self._retries: dict[tuple[int, str], Retry] = {}  # by line item and sub
        self._tallies: dict[int, Counter[State]] = {}  # by line item
        self._turns = itertools.count(1)
        self._stopping = threading.Event()

    @contextmanager
    def running(self) -> Iterator[None]:
        """One thread does all the sending, so a student's scores go one at a time."""
        self._stopping.clear()
        thread = threading.Thread(target=self._run, name="scores", daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._stopping.set()
            thread.join(_SHORTEST_PAUSE)

    def send_due(self) -> None:
        if not self._contexts.allowed():
            return
        self._course.folder.refresh()
        for served in self._course.folder.served.values():
            for line_item in self._contexts.line_items(served.assignment.id):
                try:
                    self._send(served.assignment, line_item)
                except Exception:  # One column must not hold up the others.
                    if not self._stopping.is_set():
                        log.exception("The marks of %s could not be sent. They will be tried again.", served.file)

    def deliveries(self, assignment: Assignment, line_item: LineItem) -> list[Delivery]:
        """Empty before release. A student who belongs only to another of the LMS's courses is left out."""
        if not (marks := self.released.of(assignment).students):
            return []
        cells, subs = self._cells.of(line_item.number), self._enrolment.subs(line_item.context)
        others = (context for context in self._contexts.allowed() if context != line_item.context)
        elsewhere = {number for context in others for number in self._enrolment.subs(context)}
        found = []
        for student, mark in marks.items():
            if sub := subs.get(student.number):
                found.append(self._delivery(assignment, student, mark, cells.get(sub) or Cell(line_item.number, sub)))
            elif student.number not in elsewhere:
                found.append(self._delivery(assignment, student, mark, None))
        return found

    def tally(self, assignment: Assignment) -> Counter[State]:
        """As of the queue's last look, so that it never waits for marking."""
        columns = self._contexts.line_items(assignment.id)
        return sum((self._tallies.get(each.number, Counter()) for each in columns), Counter())

    def retry_now(self, assignment: Assignment, line_item: LineItem, overwrite: Collection[int] = ()) -> None:
        """`overwrite` has the numbers of students whose mark, entered in the LMS, is to give way to ours."""
        for each in self.deliveries(assignment, line_item):
            if each.cell and each.retry:
                if each.student.number in overwrite and isinstance(each.retry.error, OtherMark):
                    self._cells.let_overwrite(each.cell, each.retry.error.found)
                self._retries.pop(each.cell.key, None)

    def _run(self) -> None:
        pause = 0.0
        while not self._stopping.wait(pause):
            start = time.thread_time()
            try:
                self.send_due()
            except Exception:
                log.exception("No marks could be sent. They will be tried again.")
            pause = min(max(_SHORTEST_PAUSE, _PAUSE_PER_CPU_SECOND * (time.thread_time() - start)), _LONGEST_PAUSE)

    def _delivery(self, assignment: Assignment, student: Account, mark: Score | str, cell: Cell | None) -> Delivery:
        if isinstance(mark, str):
            return Delivery(student, "held", None, cell, mark)
        if cell is None:
            return Delivery(
                student,
                "held",
                mark,
                None,
                "Not yet seen in the LMS's course. Pull the roster, or have them open its link.",
            )
        if cell.holds(mark):
            return Delivery(student, "arrived", mark, cell)
        if not self._course.marks.are_out(assignment, student):
            return Delivery(student, "held", mark, cell, "Their extension is still running.")
        retry = self._retries.get(cell.key)
        if retry is None or retry.score != mark:
            return Delivery(student, "waiting", mark, cell)
        state: State = "other mark" if isinstance(retry.error, OtherMark) else "failed"
        return Delivery(student, state, mark, cell, str(retry.error), retry)

    def _send(self, assignment: Assignment, line_item: LineItem) -> None:
        deliveries = self.deliveries(assignment, line_item)
        self._tallies[line_item.number] = Counter(each.state for each in deliveries)
        due = [
            (each.cell, each.score)
            for each in deliveries
            if each.cell and each.score and (each.state == "waiting" or (each.retry and each.retry.time <= time.time()))
        ]
        # Whoever failed last goes last, in case it is their score alone that the LMS cannot take.
        due.sort(key=lambda each: retry.turn if (retry := self._retries.get(each[0].key)) else 0)
        services, progressed = self._contexts.gradebook(line_item.context), False
        while due and not self._stopping.is_set() and self._course.marks.released(assignment) is not None:
            cell, score = due.pop(0)
            try:
                if line_item.url is None:
                    self._find(assignment, line_item)  # Its scores go at the next look.
                    return
                self._cells.deliver(services, line_item.url, cell, score)
                self._retries.pop(cell.key, None)
                progressed = True
            except LtiError as error:
                if isinstance(error, Unavailable) or line_item.url is None:
                    while due:
                        self._put_off(*due.pop(0), error, progressed)
                self._put_off(cell, score, error, progressed and isinstance(error, Unavailable), next(self._turns))

    def _find(self, assignment: Assignment, line_item: LineItem) -> None:
        context, activity = line_item.context, activity_of(assignment)
        url = find_line_item(self._contexts.gradebook(context), context.line_items_url, activity, line_item.link_id)
        self._contexts.set_line_item(context, assignment.id, url, line_item.link_id, line_item.title)

    def _put_off(self, cell: Cell, score: Score, error: LtiError, afresh: bool, turn: int = 0) -> None:
        """An LMS that throttles us, but takes some scores each time, is not waited for longer and longer."""
        last = self._retries.get(cell.key)
        failures = 1 if afresh or last is None or last.score != score else last.failures + 1
        wait = max(_FIRST_WAIT * 2 ** (failures - 1), error.wait if isinstance(error, Unavailable) else 0)
        turn = turn or (last.turn if last else 0)
        self._retries[cell.key] = Retry(score, error, failures, time.time() + min(wait, _LONGEST_WAIT), turn)


def activity_of(assignment: Assignment) -> Activity:
    return Activity(assignment.id, assignment.title, round_points(sum(assignment.points().values())))
