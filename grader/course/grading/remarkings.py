"""Whose marks an edit of an assignment has changed."""

import json
import time
from contextlib import suppress
from typing import NamedTuple

from grader.bank import Assignment
from grader.course.database import Database
from grader.course.marks import Marks
from grader.course.refusals import NotSaved
from grader.workflows.grade_class import Progress


class Remarking(NamedTuple):
    time: float
    changes: list[list[str]]  # each student's id and name, and their total before and after


class Remarkings:
    def __init__(self, database: Database, marks: Marks) -> None:
        self._database, self._marks = database, marks
        self._pending: dict[str, tuple[Assignment, float]] = {}  # the version to compare with, and when it last changed

    def note(self, replaced: Assignment) -> None:
        """Marks nothing. Edits that follow one another before the class is looked at count as one."""
        inputs = self._marks.inputs(replaced)
        if inputs.latest or inputs.files:
            self._pending[replaced.id] = self._pending.get(replaced.id, (replaced,))[0], time.time()

    def settle(self, assignment: Assignment, progress: Progress) -> None:
        """Both versions mark the same work with the same decisions, so only the edit's own effect is listed."""
        from grader.reporting.statistics.mark_changes import mark_changes

        pending = self._pending.get(assignment.id)
        if pending is None or pending[0] is assignment:
            return
        replaced, when = pending
        changes = mark_changes(self._marks.of_class(replaced, progress), self._marks.of_class(assignment, progress))
        latest, students, *_ = self._marks.inputs(assignment)
        since = {each.person.id for each in students if each.number in latest and latest[each.number].time > when}
        listed = json.dumps([change for change in changes if change.id not in since])
        with suppress(NotSaved):  # The pages open all the same, and it is tried again.
            self._database.write("INSERT INTO remarkings VALUES (?, ?, ?)", assignment.id, when, listed)
            if self._pending.pop(assignment.id) != pending:  # It was edited again meanwhile.
                self.note(assignment)
            self._marks.forget(replaced)

    def of(self, assignment: Assignment) -> list[Remarking]:
        """The latest first."""
        query = "SELECT time, changes FROM remarkings WHERE assignment = ? ORDER BY time DESC"
        return [Remarking(when, json.loads(changes)) for when, changes in self._database.rows(query, assignment.id)]
