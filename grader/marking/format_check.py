"""How each cell is read, and what is missing, for a self-check that has no model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.bank import Form
from grader.core.records import AnswerResult, Person, ProblemResult, StudentResult
from grader.marking.answers.reading import Typed, by_question, read, shape_fault
from grader.marking.comparison import MANUAL_TEXT, conflicting
from grader.marking.mark import unchecked
from grader.marking.marker import student_result
from grader.notation import Reading
from grader.sheets import Submission


def read_only(person: Person, submission: Submission, forms: Mapping[str, Sequence[Form]]) -> StudentResult:
    entries, answers = by_question([submission]), []
    for problem, questions in forms.items():
        for form in questions:
            each = [_read_only(problem, form, typed) for typed in entries.get((problem, form.id), ())]
            if len({result.read_as or result.given for result in each}) > 1:
                each = [conflicting(each)]
            answers.append(each[0] if each else AnswerResult(problem, form.id, "", "missing", None, 0.0, 0.0))
    student = student_result(
        person, answers, [ProblemResult(problem, 0.0, 0.0) for problem in forms], [submission], None
    )
    doubts = [f"{a.problem} {a.question}: {a.feedback}" for a in answers if a.verdict == "unchecked" and not a.read_as]
    return replace(student, messages=(*student.messages, *doubts))


def _read_only(problem: str, form: Form, typed: Typed) -> AnswerResult:
    cell, entry = read(form, typed), typed[0]
    result = AnswerResult(problem, form.id, cell.given, "unreadable", None, 0.0, 0.0, cell.error, where=entry.where)
    if form.kind == "text":
        return result._replace(verdict="manual", feedback=MANUAL_TEXT)
    if not cell.readings:
        return unchecked(result) if cell.wrong_dimension else result
    reading = cell.readings[0]
    if form.shape and isinstance(reading, Reading) and reading.value.shape != form.shape:
        return unchecked(result._replace(feedback=shape_fault(form, reading.value.shape)))
    return unchecked(result._replace(read_as=reading.shown, feedback=f"{entry.note} {reading.note}".strip()))
