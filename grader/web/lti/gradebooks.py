"""Whether each student's mark has arrived in the LMS, and why not."""

from collections import Counter
from typing import get_args

from flask import Blueprint, Response, render_template, request

from grader.bank import Assignment
from grader.course.lti.contexts import LineItem
from grader.course.lti.score_queue import State
from grader.course.refusals import Unknown
from grader.web.access import course, for_page
from grader.web.addresses import assignment_named, go_to

blueprint = Blueprint("gradebooks", __name__, url_prefix="/instructor/lms/marks/<id:name>")


@blueprint.get("")
@for_page("instructor")
def marks(name: str) -> str:
    lti, assignment = course().lti, assignment_named(name)
    line_items, columns = lti.contexts.line_items(assignment.id), []
    for line_item in line_items:
        rows = sorted(lti.scores.deliveries(assignment, line_item), key=lambda row: get_args(State).index(row.state))
        columns.append((line_item, rows, Counter(row.state for row in rows)))
    return render_template(
        "lti/marks.html",
        assignment=assignment,
        released=course().marks.released(assignment),
        columns=columns,
        without_account=lti.scores.released.of(assignment).without_account if columns else [],
        without_column=[each for each in lti.contexts.allowed() if each not in (item.context for item in line_items)],
    )


@blueprint.post("/courses/<int:number>")
@for_page("instructor")
def add_column(name: str, number: int) -> Response:
    contexts = course().lti.contexts
    contexts.want_line_item(contexts.numbered(number), assignment_named(name).id)
    return go_to(".marks", name=name)


@blueprint.post("/columns/<int:number>/retry")
@for_page("instructor")
def retry(name: str, number: int) -> Response:
    assignment, overwrite = assignment_named(name), request.form.getlist("overwrite", int)
    course().lti.scores.retry_now(assignment, _line_item(assignment, number), overwrite)
    return go_to(".marks", name=name)


@blueprint.post("/columns/<int:number>/forget")
@for_page("instructor")
def forget(name: str, number: int) -> Response:
    course().lti.contexts.forget_line_item(_line_item(assignment_named(name), number).number)
    return go_to(".marks", name=name)


def _line_item(assignment: Assignment, number: int) -> LineItem:
    for line_item in course().lti.contexts.line_items(assignment.id):
        if line_item.number == number:
            return line_item
    raise Unknown("The marks of this assignment no longer go to that column.")
