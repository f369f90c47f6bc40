"""One problem: its boxes, the saving of what is typed, and its check."""

from contextlib import suppress
from typing import Any

from flask import Blueprint, Response, render_template, request

from grader.bank import Assignment, Key
from grader.course import jobs
from grader.course.refusals import Unknown
from grader.course.workers import JobFailed
from grader.errors import GraderError
from grader.web.access import course, for_page, visitor
from grader.web.addresses import assignment_named, go_to
from grader.web.failures import Failure, failure_of
from grader.web.fragments import feedback_pages, statement
from grader.web.student.answer_form import Box, Remark, answers_in, boxes, remark_on
from grader.web.student.status import Status, status_of
from grader.workflows.self_check import Checked

blueprint = Blueprint("problems", __name__, url_prefix="/assignments/<id:name>/problems/<id:problem>")


@blueprint.get("")
@for_page("student")
def show(name: str, problem: str) -> str:
    status = status_of(name)
    course().drafts.note_opened(status.assignment, visitor())
    return _page(status, problem)


@blueprint.post("")
@for_page("student")
def submit(name: str, problem: str) -> Response | tuple[str, int]:
    """Every button saves. One also checks, and one goes on."""
    status = status_of(name)
    assignment, button = status.assignment, request.form.get("then")
    try:
        _save(assignment, problem)
        if button == "check":
            if not status.answered(problem):
                raise GraderError("There is nothing to check yet. Type at least one answer.")
            course().checks.check_draft(assignment, visitor(), problem)
    except Unknown:
        raise
    except (GraderError, JobFailed) as error:
        failure = failure_of(error)
        return _page(status, problem, failure), failure.status
    if button != "next":
        return go_to(".show", name=name, problem=problem, _anchor="check" if button == "check" else None)
    ids = [each.id for each in assignment.problems]
    later = ids[ids.index(problem) + 1 :]
    return go_to(".show", name=name, problem=later[0]) if later else go_to("handing_in.review", name=name)


@blueprint.post("/draft")
@for_page("student")
def draft(name: str, problem: str) -> dict[str, Any]:
    assignment = assignment_named(name)
    _save(assignment, problem)
    return {"remarks": {question: each._asdict() for question, each in _remarks(Status(assignment), problem).items()}}


def _own(assignment: Assignment, problem: str) -> tuple[Key, list[Box]]:
    """The problem with the visitor's numbers."""
    variant = assignment.variant_of(visitor().person.id)
    for each in assignment.problems:
        if each.id == problem:
            key = assignment.key(each, variant)
            return key, boxes(assignment, key, variant)
    raise Unknown(f"{assignment.title} has no such problem.")


def _save(assignment: Assignment, problem: str) -> None:
    course().drafts.save(assignment, visitor(), answers_in(request.form, _own(assignment, problem)[1]))


def _remarks(status: Status, problem: str) -> dict[str, Remark]:
    """By question. The whole draft is read, as it will be when handed in. Without them, the page still serves."""
    with suppress(GraderError, JobFailed):
        if status.answered(problem):
            read = course().dispatcher.run(jobs.read_back, status.assignment, visitor(), list(status.draft.values()))
            return {answer.question: remark_on(answer) for answer in read.answers if answer.problem == problem}
    return {}


def _page(status: Status, problem: str, failure: Failure | None = None) -> str:
    assignment = status.assignment
    key, shown = _own(assignment, problem)
    values = {k: v for box in shown for k, v in box.fields(status.draft.get((problem, box.row.question))).items()}
    try:
        last_check = _last_check(status, key, course().checks.last_of_draft(assignment, visitor(), problem))
    except Exception as error:  # It is shown at every visit, and must not lock the student out of their answers.
        last_check, failure = _last_check(status, key, None), failure or failure_of(error)
    return render_template(
        "student/problem.html",
        status=status,
        problem=key.problem,
        boxes=shown,
        values=values | request.form.to_dict(),  # What could not be saved is still in its box.
        remarks=_remarks(status, problem),
        failure=failure,
        **last_check,
    )


def _last_check(status: Status, key: Key, checked: Checked | None) -> dict[str, Any]:
    """The problem with the place of the mistake marked, and the verdicts on the answers that are still as they were."""
    if checked is None:
        return {"statement": statement(key), "result": None, "verdicts": {}, "solution": ""}
    problem, then = key.problem.id, course().drafts.last_checked(status.assignment, visitor())
    result = next(each for each in checked.shown.problems if each.problem == problem)
    answers = [answer for answer in checked.student.answers if answer.problem == problem]
    pages = feedback_pages(status.assignment, checked.level, self_check=True)
    return {
        "statement": statement(key, case=result.case, members=result.members, nodes=result.nodes),
        "result": result,
        "verdicts": {a.question: a for a in answers if then.get(a[:2]) == status.draft.get(a[:2])},
        "solution": pages.problem(checked.shown, problem) if checked.level == "full" else "",
    }
