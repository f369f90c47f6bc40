"""A student's assignments, each one's front page, and its marks."""

from flask import Blueprint, render_template

from grader.course.refusals import Unknown
from grader.reporting.pages.handout_page import guide_html
from grader.web.access import course, for_page, visitor
from grader.web.fragments import feedback_pages
from grader.web.student.status import Status, status_of

blueprint = Blueprint("student", __name__, url_prefix="/assignments")


@blueprint.get("")
@for_page("student")
def home() -> str:
    return render_template("student/home.html", statuses=list(map(Status, course().assignments(visitor()))))


@blueprint.get("/<id:name>")
@for_page("student")
def assignment(name: str) -> str:
    status = status_of(name)
    return render_template("student/assignment.html", status=status, guide=guide_html(status.assignment))


@blueprint.get("/<id:name>/marks")
@for_page("student")
def marks(name: str) -> str:
    status = status_of(name)
    if not status.marks_are_out:
        raise Unknown("The marks have not been released yet.")
    result = course().marks.shown_to(status.assignment, visitor())
    body = result and feedback_pages(status.assignment, status.assignment.feedback).body(result)
    return render_template("student/marks.html", status=status, body=body)
