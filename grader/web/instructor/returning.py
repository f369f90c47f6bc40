"""Releasing the marks, and the files that take them back to the LMS."""

import time
from collections.abc import Callable
from typing import NamedTuple

from flask import Blueprint, Response, render_template, request, url_for

from grader.core.phrases import counted
from grader.core.records import StudentResult
from grader.core.safe_text import safe_file_name
from grader.course.refusals import Unconfirmed
from grader.course.terms import terms_of
from grader.errors import GraderError
from grader.lms import FEEDBACK_LMS_NAMES, LMS_NAMES, Export, Roster, feedback_zip, grade_sheet
from grader.lms.platforms.platform import PageOf
from grader.lms.platforms.registry import PLATFORMS
from grader.reporting.results_file import results_json
from grader.web.access import course, for_page
from grader.web.addresses import assignment_named
from grader.web.fragments import feedback_pages
from grader.web.instructor.forms import ASSIGNMENT, done, is_confirmed
from grader.web.instructor.marked_class import MarkedClass, marked_class
from grader.web.uploads import WORKBOOK, download
from grader.workflows.export_files import pages_zip

blueprint = Blueprint("returning", __name__, url_prefix=ASSIGNMENT)


class Outcome(NamedTuple):
    """What a download would come with, so that the instructor reads it first."""

    warnings: list[str]
    refusal: str = ""


@blueprint.get("/return")
@for_page("instructor")
def page(name: str) -> str:
    marked = marked_class(name)
    assignment, roster = marked.assignment, _roster(marked)
    lms = _lms(roster)
    titles = {each: PLATFORMS[each].title if each in PLATFORMS else each.capitalize() for each in LMS_NAMES}
    return render_template(
        "instructor/return.html",
        assignment=assignment,
        students=len(marked.results.students),
        waiting=len(marked.queue),
        is_open=not terms_of(assignment).has_closed(time.time()),
        released=course().marks.released(assignment),
        lms=lms,
        titles=titles | {"csv": "A plain CSV file"},
        platform=PLATFORMS.get(lms),
        roster=roster,
        given=course().lms_exports.given(assignment, "return"),
        sheet=_outcome(lambda: _grade_sheet(marked)),
        feedback=_outcome(lambda: _feedback(marked, lambda student: b"")) if lms in FEEDBACK_LMS_NAMES else None,
    )


@blueprint.post("/release")
@for_page("instructor")
def release(name: str) -> Response:
    marked = marked_class(name, wait=True)
    if (waiting := len(marked.queue)) and not is_confirmed():
        raise Unconfirmed(f"The review queue still has {counted(waiting, 'item')}. An unmarked answer counts as 0.")
    course().marks.release(marked.assignment)
    return done(url_for(".page", name=name))


@blueprint.post("/withdraw")
@for_page("instructor")
def withdraw(name: str) -> Response:
    course().marks.withdraw(assignment_named(name))
    return done(url_for(".page", name=name))


@blueprint.get("/grade-sheet")
@for_page("instructor")
def sheet(name: str) -> Response:
    marked = marked_class(name, wait=True)
    lms = _lms(_roster(marked))
    suffix = "json" if lms == "gradescope" else "csv"
    return download(f"{safe_file_name(name)}-{lms}.{suffix}", _grade_sheet(marked).data)


@blueprint.get("/feedback.zip")
@for_page("instructor")
def feedback(name: str) -> Response:
    """For the LMS that is named. With none, a page under each student's id."""
    marked = marked_class(name, wait=True)
    pages = feedback_pages(marked.assignment, marked.assignment.feedback)

    def page_of(student: StudentResult) -> bytes:
        return pages.page(student).encode("utf-8", "replace")

    data = _feedback(marked, page_of).data if "lms" in request.args else pages_zip(marked.results, page_of)
    return download(f"{safe_file_name(name)}-feedback.zip", data, "application/zip")


@blueprint.get("/gradebook.xlsx")
@for_page("instructor")
def workbook(name: str) -> Response:
    from grader.reporting.workbooks.gradebook import gradebook

    marked = marked_class(name, wait=True)
    return download(f"{safe_file_name(name)}-gradebook.xlsx", gradebook(marked.results, marked.statistics), WORKBOOK)


@blueprint.get("/results.json")
@for_page("instructor")
def results(name: str) -> Response:
    data = "".join(results_json(marked_class(name, wait=True).results)).encode("utf-8", "replace")
    return download(f"{safe_file_name(name)}-results.json", data, "application/json")


def _roster(marked: MarkedClass) -> Roster | None:
    return course().lms_exports.roster(marked.assignment, "return")


def _lms(roster: Roster | None) -> str:
    asked = request.args.get("lms", "")
    return asked if asked in LMS_NAMES else (roster and roster.lms) or "csv"


def _grade_sheet(marked: MarkedClass) -> Export:
    roster = _roster(marked)
    return grade_sheet(marked.results, _lms(roster), roster, request.args.get("column") or None)


def _feedback(marked: MarkedClass, page_of: PageOf) -> Export:
    roster = _roster(marked)
    return feedback_zip(marked.results, _lms(roster), page_of, roster)


def _outcome(export: Callable[[], Export]) -> Outcome:
    try:
        return Outcome(list(export().warnings))
    except GraderError as error:
        return Outcome([], str(error))
