"""What each student's mark would be in a gradebook, or why there is none to send."""

import time
from typing import NamedTuple

from grader.bank import Assignment
from grader.core.points import is_pending
from grader.core.records import Person, StudentResult
from grader.course.accounts import Account
from grader.course.marks import Inputs, Marks
from grader.lms.comments import summary_lines
from grader.lms.lti.scores import Score


class ClassScores(NamedTuple):
    students: dict[Account, Score | str]
    without_account: list[Person]  # marked from brought-in files, though not on the roster


class _Kept(NamedTuple):
    made_from: tuple[Assignment, Inputs]
    until: float
    scores: ClassScores


class ReleasedScores:
    """Keeps its own few bytes for each student, since only a few assignments' whole results stay in memory."""

    def __init__(self, marks: Marks) -> None:
        self._marks = marks
        self._kept: dict[str, _Kept] = {}  # by the assignment's id

    def of(self, assignment: Assignment) -> ClassScores:
        """Empty before release."""
        if self._marks.released(assignment) is None:
            return ClassScores({}, [])
        inputs, kept = self._marks.inputs(assignment), self._kept.get(assignment.id)
        if kept is None or kept.made_from != (assignment, inputs) or time.time() >= kept.until:
            scores = self._scores(assignment, inputs)
            kept = self._kept[assignment.id] = _Kept((assignment, inputs), self._marks.good_until(assignment), scores)
        return kept.scores

    def _scores(self, assignment: Assignment, inputs: Inputs) -> ClassScores:
        results = self._marks.of_class(assignment)
        marked, in_review = {each.id: each for each in results.students}, {item.student for item in results.review}
        students: dict[Account, Score | str] = {}
        for student in inputs.students:
            if result := marked.pop(student.person.id, None):
                hand_in = inputs.latest.get(student.number)
                students[student] = _score(result, hand_in.time if hand_in else None)
            elif student.person.id in in_review:
                students[student] = "Their work has no mark yet, and waits for your review."
            elif student.standing != "removed":
                students[student] = "Nothing was handed in."
        return ClassScores(students, [each.person for each in marked.values()])


def _score(result: StudentResult, handed_in: float | None) -> Score | str:
    """Only a final mark is sent: for any other, Moodle erases the one that it has."""
    if result.excused:
        return "Excused. LTI cannot say so: excuse them in the LMS too."
    if result.auto_score is None and any(map(is_pending, result.answers)):
        return "An answer still waits for your mark."
    if result.max_score <= 0:
        return "The assignment has no points."
    return Score(result.score, result.max_score, "\n".join(summary_lines(result)), handed_in)
