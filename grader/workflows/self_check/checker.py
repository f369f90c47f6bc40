"""A student's check of their own answers, which shows as much as the assignment's `self_check` allows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from grader.bank import Assignment, Key
from grader.core.handout_format import WORKBOOK_NAME
from grader.core.points import is_pending, round_points
from grader.core.records import Person, StudentResult
from grader.marking.format_check import read_only
from grader.marking.marker import Marker
from grader.reporting.results_file import student_record
from grader.sheets import Submission, UnreadableFile, read_submissions
from grader.workflows.outline import outline_of
from grader.workflows.self_check.self_check_data import SelfCheckData, data_of

USE_THE_SHEET = f"Fill in the handout's {WORKBOOK_NAME}, save it without a password, and check that file."


class Checked(NamedTuple):
    student: StudentResult
    title: str
    assignment: Assignment | None  # none where only the format was checked
    notes: tuple[str, ...] = ()

    @property
    def level(self) -> str:
        return self.assignment.self_check if self.assignment else "format"

    @property
    def found_something(self) -> bool:
        faulty = any(answer.verdict in ("wrong", "missing", "unreadable") for answer in self.student.answers)
        return faulty or bool(self.student.messages)

    @property
    def shown(self) -> StudentResult:
        """Out of the points that were checked, so that those which wait for a person do not look lost."""
        student, waiting = self.student, defaultdict[str, float](float)
        for answer in filter(is_pending, student.answers):
            waiting[answer.problem] += answer.max_score
        problems = tuple(p._replace(max_score=round(p.max_score - waiting[p.problem], 6)) for p in student.problems)
        return replace(student, problems=problems, max_score=round_points(sum(p.max_score for p in problems)))

    def key_texts(self) -> dict[tuple[str, str], str]:
        """The key by problem and question. It is empty unless the level is `full`."""
        return {(key.problem.id, q.id): key.text(q) for key in self._keys() for q in key.problem.questions}

    def worked_solutions(self) -> dict[str, str]:
        if self.level != "full":
            return {}
        from grader.reporting.worked.worked_text import worked_text

        return {key.problem.id: worked_text(key) for key in self._keys()}

    def record(self) -> dict[str, Any]:
        """The student's record as in results.json, with the key and the working where the level shows them."""
        record, keys = student_record(self.student), self.key_texts()
        if keys:
            record["answers"] = [a | {"key": keys[a["problem"], a["question"]]} for a in record["answers"]]
            record["worked"] = self.worked_solutions()
        return record

    def page(self) -> str:
        from grader.reporting.pages.feedback_page import FeedbackPages, reading_page

        if self.assignment is None:
            return reading_page(self.student, self.title)
        return FeedbackPages(self.assignment, self.level, self_check=True).page(self.shown)

    def _keys(self) -> list[Key]:
        if self.assignment is None or self.level != "full":
            return []
        return self.assignment.keys_of(self.student.variant)


class SelfChecker:
    """Keep one for each assignment, so that each variant is solved once. Several threads may share it."""

    def __init__(self, assignment: Assignment | SelfCheckData) -> None:
        self._data = data_of(assignment) if isinstance(assignment, Assignment) else assignment
        model = self._data.assignment
        self._marker = Marker(model, withhold=model.self_check != "full") if model else None
        self.outline = outline_of(self._data.forms)

    def check(self, submission: Submission, person: Person, file: str = "") -> Checked:
        """Checks the answers on the numbers of `person`, whatever id the submission gives."""
        title, forms, model, _ = self._data
        if model and self._marker:
            student = self._marker.mark(person, [submission], model.variant_of(person.id))
        else:
            student = read_only(person, submission, {name: questions for name, _, questions in forms})
        return Checked(replace(student, files=(file,) if file else (), instructor_notes=()), title, model)

    def read(self, content: bytes, file: str, person: Person) -> Submission:
        """This person's answers in a CSV file or a workbook. Raises UnreadableFile."""
        if submission := own_submission(read_submissions(content, file, self.outline), person.id):
            return submission
        raise UnreadableFile("The file holds several students' answers.", "Ask for a file with one student's alone.")

    def unreadable(self, error: UnreadableFile, person: Person, file: str) -> Checked:
        """Every answer is missing, and a message says why."""
        return self.check(Submission("", "", (), (f"{error.what} {USE_THE_SHEET}",)), person, file)


def own_submission(submissions: Sequence[Submission], student_id: str) -> Submission | None:
    """A file's only submission, or the only one with this id."""
    if len(submissions) > 1:
        submissions = [each for each in submissions if student_id and each.student_id == student_id]
    return submissions[0] if len(submissions) == 1 else None
