"""The class as it stands. Each hand-in is marked once; lateness and decisions are then applied to what was kept."""

import math
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from grader.bank import Assignment
from grader.core.phrases import describe
from grader.core.records import Person, Results, ReviewItem, StudentResult
from grader.course import jobs
from grader.course.accounts import Account, Accounts
from grader.course.database import Database
from grader.course.dispatch import Dispatcher
from grader.course.hand_ins import HandIn, HandIns
from grader.course.terms import Allowance, Allowances, terms_of
from grader.course.workers import JobFailed
from grader.overrides.apply import Overrides
from grader.workflows.grade_class import Progress, gather, no_progress
from grader.workflows.grade_student import Graded, StudentGrader, StudentWork

_ASSIGNMENTS_KEPT = 6
_RETRY_SECONDS = 300  # A job may have failed only because the machine was busy.


class _Marked(NamedTuple):
    """One hand-in's automatic marks."""

    of: tuple[HandIn, Person]
    work: StudentWork
    automatic: Graded
    until: float = math.inf


class Inputs(NamedTuple):
    """All that a class's marks are made from, besides the assignment."""

    latest: dict[int, HandIn]  # by the student's number
    students: list[Account]
    allowances: dict[int, Allowance]
    released: float | None
    overrides: Overrides


@dataclass
class _Kept:
    """For one version of one assignment."""

    marked: dict[int, _Marked] = field(default_factory=dict)  # by the student's number
    marking: threading.Lock = field(default_factory=threading.Lock)
    inputs: Inputs | None = None  # of `results`
    results: Results | None = None


class Marks:
    def __init__(
        self, database: Database, dispatcher: Dispatcher, accounts: Accounts, hand_ins: HandIns, allowances: Allowances
    ) -> None:
        self._database, self._dispatcher = database, dispatcher
        self._accounts, self._hand_ins, self._allowances = accounts, hand_ins, allowances
        self._kept = lru_cache(maxsize=_ASSIGNMENTS_KEPT)(lambda _assignment: _Kept())

    def of_class(self, assignment: Assignment, progress: Progress = no_progress) -> Results:
        """Marks what is new. While nothing changes it gives the same object, on which a page may key its own cache."""
        kept = self._kept(assignment)
        with kept.marking:
            inputs = self.inputs(assignment)
            latest, students, allowances, released, overrides = inputs
            handed_in = [(student, latest[student.number]) for student in students if student.number in latest]
            unmarked = [each for each in handed_in if not _is_marked(kept, *each)]
            self._mark_all(assignment, kept, unmarked, progress)
            grader = StudentGrader(assignment, overrides)
            if unmarked or kept.results is None or inputs != kept.inputs:
                graded = [
                    _finished(grader, kept.marked[student.number], allowances.get(student.number))
                    for student, _ in handed_in
                ]
                absent = [s.person for s in students if s.number not in latest and s.standing != "removed"]
                results = gather(grader, graded, absent, [student.person for student, _ in handed_in])
                doubts = [item for each in handed_in for item in _doubts(*each, released)]
                kept.inputs, kept.results = inputs, replace(results, review=(*results.review, *doubts))
            return kept.results

    def inputs(self, assignment: Assignment) -> Inputs:
        """Marks nothing. While these and the assignment stay the same, so do the class's marks."""
        return Inputs(
            self._hand_ins.latest(assignment),
            self._accounts.all("student"),
            self._allowances.all(assignment),
            self.released(assignment),
            self._overrides(assignment),
        )

    def shown_to(self, assignment: Assignment, student: Account) -> StudentResult | None:
        """Their marks, if they may see any. It never waits for the rest of the class."""
        if not self.are_out(assignment, student):
            return None
        grader, kept = StudentGrader(assignment, self._overrides(assignment)), self._kept(assignment)
        result = None
        for hand_in in self._hand_ins.of(assignment, student)[:1]:
            if not _is_marked(kept, student, hand_in):
                self._mark(assignment, kept, student, hand_in, for_student=True)
            allowance = self._allowances.all(assignment).get(student.number)
            result = _finished(grader, kept.marked[student.number], allowance).student
        result = result or grader.overrides.for_absent(student.person)
        return replace(result, instructor_notes=()) if result else None

    def are_out(self, assignment: Assignment, student: Account) -> bool:
        """A marked page may show the key, so it waits for the end of a student's extension."""
        terms = self._allowances.terms(assignment, student)
        return self.released(assignment) is not None and (not terms.extended or terms.minutes_late(time.time()) > 0)

    def released(self, assignment: Assignment) -> float | None:
        """When."""
        row = self._database.row("SELECT time FROM releases WHERE assignment = ?", assignment.id)
        return row[0] if row else None

    def release(self, assignment: Assignment) -> None:
        self._database.write("INSERT OR IGNORE INTO releases VALUES (?, ?)", assignment.id, time.time())

    def _overrides(self, assignment: Assignment) -> Overrides:
        return Overrides()

    def _mark_all(
        self, assignment: Assignment, kept: _Kept, unmarked: Sequence[tuple[Account, HandIn]], progress: Progress
    ) -> None:
        # Students with the same numbers go together, which marks them faster.
        ordered = sorted(unmarked, key=lambda each: assignment.variant_of(each[0].person.id) or 0)
        with ThreadPoolExecutor(self._dispatcher.for_instructor.count) as threads:
            for done, _ in enumerate(threads.map(lambda each: self._mark(assignment, kept, *each), ordered), 1):
                progress("Marking", done, len(ordered))

    def _mark(
        self, assignment: Assignment, kept: _Kept, student: Account, hand_in: HandIn, for_student: bool = False
    ) -> None:
        person, sent = student.person, self._hand_ins.sent(hand_in)
        try:
            if for_student:
                work, automatic = self._dispatcher.run(jobs.mark, assignment, student, sent)
            else:
                work, automatic = self._dispatcher.for_instructor.run(jobs.mark, assignment, person, sent)
            kept.marked[student.number] = _Marked((hand_in, person), work, automatic)
        except JobFailed as error:
            message = f"{describe(person)} was not marked: {error}. The hand-in is kept, and will be tried again."
            failed = Graded(None, (ReviewItem(hand_in.receipt, message, "internal", person.id),))
            retry = time.time() + _RETRY_SECONDS
            kept.marked[student.number] = _Marked((hand_in, person), StudentWork(person, ()), failed, retry)


def _is_marked(kept: _Kept, student: Account, hand_in: HandIn) -> bool:
    marked = kept.marked.get(student.number)
    return marked is not None and marked.of == (hand_in, student.person) and time.time() < marked.until


def _finished(grader: StudentGrader, marked: _Marked, allowance: Allowance | None) -> Graded:
    minutes = terms_of(grader.assignment, allowance).minutes_late(marked.of[0].time)
    return grader.finish(replace(marked.work, late=minutes > 0, late_minutes=minutes or None), marked.automatic)


def _doubts(student: Account, hand_in: HandIn, released: float | None) -> list[ReviewItem]:
    person, items = student.person, []
    if student.standing != "listed":
        message = f"{describe(person)} is not on the roster. Their work is marked all the same."
        items.append(ReviewItem(hand_in.receipt, message, "identity", person.id))
    if released is not None and hand_in.time > released:
        message = f"{describe(person)} handed in after the marks were released, and may have seen their feedback."
        items.append(ReviewItem(hand_in.receipt, message, "file", person.id))
    return items
