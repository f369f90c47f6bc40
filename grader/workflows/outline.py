"""What the file readers are told of an assignment."""

from collections.abc import Iterable, Sequence

from grader.bank import Assignment, Form
from grader.sheets import Outline, OutlineProblem, OutlineQuestion

Forms = tuple[str, str, Sequence[Form]]  # a problem's id, title and questions


def forms_of(assignment: Assignment) -> list[Forms]:
    return [(problem.id, problem.title, [q.form for q in problem.questions]) for problem in assignment.problems]


def outline_of(problems: Iterable[Forms]) -> Outline:
    return Outline(tuple(OutlineProblem(name, title, tuple(map(_question, forms))) for name, title, forms in problems))


def _question(form: Form) -> OutlineQuestion:
    return OutlineQuestion(form.id, form.prompt, form.shape, form.subject, form.headings, form.unit.text, form.freedoms)
