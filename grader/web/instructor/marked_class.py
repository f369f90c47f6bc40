"""A class's results, with what the pages work out from them. Each is worked out once."""

from functools import cached_property
from typing import TYPE_CHECKING

from flask import current_app

from grader.bank import Assignment
from grader.core.records import Results, StudentResult
from grader.course.grading.review_queue import QueueItem, review_queue
from grader.web.access import course
from grader.web.addresses import assignment_named

if TYPE_CHECKING:
    from grader.reporting.statistics import ClassStatistics

_CLASSES_KEPT = 3


class MarkedClass:
    def __init__(self, assignment: Assignment, results: Results) -> None:
        self.assignment, self.results = assignment, results

    @cached_property
    def students(self) -> dict[str, StudentResult]:
        return {student.id: student for student in self.results.students}

    @cached_property
    def unmarked_files(self) -> dict[str, list[str]]:
        """By student: those that are in doubt, or that a mark by hand stands for."""
        files: dict[str, list[str]] = {}
        for item in (*self.results.review, *self.results.skipped):
            if item.student and item.kind != "override":
                files.setdefault(item.student, []).append(item.file)
        return files

    @cached_property
    def statistics(self) -> "ClassStatistics":
        from grader.reporting.statistics import class_statistics  # pandas is large, and students need none of it

        return class_statistics(self.results)

    @property
    def queue(self) -> list[QueueItem]:
        dismissed = course().decisions.history(self.assignment).dismissed
        return [item for item in self._items if item.key not in dismissed]

    @cached_property
    def _items(self) -> list[QueueItem]:
        working = {file.name for file in course().brought_in.files(self.assignment) if file.media_type}
        return review_queue(self.assignment, self.results, working, course().hand_ins.with_working(self.assignment))


def marked_class(name: str, wait: bool = False) -> MarkedClass:
    """Without `wait`, raises StillMarking where that takes long, and the visitor is shown a progress bar."""
    assignment = assignment_named(name)
    results = course().marks.of_class(assignment) if wait else course().marking.results(assignment)
    kept: list[MarkedClass] = current_app.extensions.get("marked classes", [])
    marked = next((each for each in kept if each.results is results), None) or MarkedClass(assignment, results)
    others = [each for each in kept if each.assignment.id != name]
    current_app.extensions["marked classes"] = [marked, *others][:_CLASSES_KEPT]
    return marked
