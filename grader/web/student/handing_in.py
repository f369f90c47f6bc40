"""Handing in what was typed or a file, and the receipt."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from flask import Blueprint, Response, g, render_template, request

from grader.core.records import AnswerResult
from grader.course import jobs
from grader.course.answers import Sent
from grader.course.workers import JobFailed
from grader.errors import GraderError
from grader.web.access import course, for_page, visitor
from grader.web.addresses import assignment_named, go_to
from grader.web.failures import Failure, failure_of
from grader.web.fragments import checked_body
from grader.web.student.answer_form import remark_on
from grader.web.student.status import Status, status_of
from grader.web.uploads import own_workbook, show_upload, uploaded

blueprint = Blueprint("handing_in", __name__)

Done = TypeVar("Done")


@blueprint.get("/assignments/<id:name>/hand-in")
@for_page("student")
def review(name: str, failure: Failure | None = None) -> str:
    status = status_of(name)
    read = _as_read(status, list(status.draft.values())) if status.draft else []
    return render_template("student/hand_in.html", status=status, read=read, remark_on=remark_on, failure=failure)


@blueprint.post("/assignments/<id:name>/hand-in")
@for_page("student")
def hand_in(name: str) -> Response | tuple[str, int]:
    status = status_of(name)
    return _or_again(review, name, lambda: _take(status, list(status.draft.values())))


@blueprint.get("/assignments/<id:name>/sheet")
@for_page("student")
def sheet(name: str, failure: Failure | None = None, check: str = "") -> str:
    return render_template("student/sheet.html", status=status_of(name), failure=failure, check=check)


@blueprint.post("/assignments/<id:name>/sheet")
@for_page("student")
def upload(name: str) -> Response | str | tuple[str, int]:
    status = status_of(name)

    def act() -> Response | str:
        if len(files := uploaded("file")) != 1:
            raise GraderError("Choose your answer sheet first.")
        if request.form.get("then") == "hand-in":
            return _take(status, files[0])
        return sheet(name, check=checked_body(course().checks.check(status.assignment, visitor(), files[0])))

    return _or_again(sheet, name, act)


@blueprint.get("/assignments/<id:name>/workbook")
@for_page("student")
def workbook(name: str) -> Response:
    return own_workbook(assignment_named(name), visitor())


@blueprint.get("/receipts/<receipt>")
@for_page("student")
def receipt(receipt: str) -> str:
    hand_ins = course().hand_ins
    taken = hand_ins.by_receipt(receipt, visitor())
    answers = [answer for answer in hand_ins.answers(taken) if not answer.is_blank]
    status, files = status_of(taken.assignment), hand_ins.files(taken)
    titles = {problem.id: problem.title for problem in status.assignment.problems}
    return render_template(
        "student/receipt.html", status=status, hand_in=taken, answers=answers, files=files, titles=titles
    )


@blueprint.get("/receipts/<receipt>/files/<int:number>")
@for_page("student", "instructor")
def file(receipt: str, number: int) -> Response:
    return show_upload(course().hand_ins.file(course().hand_ins.by_receipt(receipt, visitor()), number))


def _take(status: Status, sent: Sent) -> Response:
    taken = course().hand_ins.take(status.assignment, visitor(), sent, uploaded("working"), g.arrived)
    return go_to(".receipt", receipt=taken.receipt)


def _or_again(page: Callable[[str, Failure], str], name: str, act: Callable[[], Done]) -> Done | tuple[str, int]:
    """Where it fails, the form's own page says why."""
    try:
        return act()
    except (GraderError, JobFailed) as error:
        failure = failure_of(error)
        return page(name, failure), failure.status


def _as_read(status: Status, sent: Sent) -> list[AnswerResult]:
    """Nothing that goes wrong here may stand in the way of the Hand in button."""
    with suppress(GraderError, JobFailed):
        return list(course().dispatcher.run(jobs.read_back, status.assignment, visitor(), sent).answers)
    return []
