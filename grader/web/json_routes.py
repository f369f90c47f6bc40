"""The routes for scripts. The token alone says who is asking."""

from typing import Any

from flask import Blueprint, Response, g, request

from grader.course import quotas
from grader.course.answers import Sent, answers_from_json
from grader.course.terms import on_course_clock
from grader.errors import GraderError
from grader.reporting.results_file import results_json, student_record
from grader.web.access import course, for_script, visitor
from grader.web.addresses import assignment_named
from grader.web.uploads import own_workbook, uploaded

blueprint = Blueprint("api", __name__, url_prefix="/api/assignments")

Json = dict[str, Any]


@blueprint.get("")
@for_script("student", "instructor")
def assignments() -> list[Json]:
    return [{"id": each.id, "title": each.title} for each in course().assignments(visitor())]


@blueprint.get("/<id:name>")
@for_script("student")
def about(name: str) -> Json:
    assignment = assignment_named(name)
    terms = course().allowances.terms(assignment, visitor())
    times = {"opens": terms.opens, "due": terms.due, "closes": terms.closes}
    return {
        "id": assignment.id,
        "title": assignment.title,
        "self_check": assignment.self_check,
        "checks_left": course().checks.left(assignment, visitor()),
        **{key: on_course_clock(assignment, time).isoformat() if time else None for key, time in times.items()},
    }


@blueprint.get("/<id:name>/workbook")
@for_script("student")
def workbook(name: str) -> Response:
    return own_workbook(assignment_named(name), visitor())


@blueprint.post("/<id:name>/check")
@for_script("student")
def check(name: str) -> Json:
    return course().checks.check(assignment_named(name), visitor(), _sent()).record()


@blueprint.post("/<id:name>/hand-in")
@for_script("student")
def hand_in(name: str) -> tuple[Json, int]:
    assignment = assignment_named(name)
    taken = course().hand_ins.take(assignment, visitor(), _sent(), uploaded("working"), g.arrived)
    return {"receipt": taken.receipt, "time": on_course_clock(assignment, taken.time).isoformat("T", "seconds")}, 201


@blueprint.get("/<id:name>/mine")
@for_script("student")
def mine(name: str) -> Json:
    assignment = assignment_named(name)
    own: Json = {"receipt": None, "answers": []}
    for latest in course().hand_ins.of(assignment, visitor())[:1]:
        answers = course().hand_ins.answers(latest)
        own["receipt"] = latest.receipt
        own["answers"] = [{"problem": a.problem, "question": a.question, "answer": a.whole} for a in answers]
    if result := course().marks.shown_to(assignment, visitor()):
        own["result"] = student_record(result)
    return own


@blueprint.get("/<id:name>/results")
@for_script("instructor")
def results(name: str) -> Response:
    return Response(results_json(course().marks.of_class(assignment_named(name))), mimetype="application/json")


@blueprint.post("/<id:name>/release")
@for_script("instructor")
def release(name: str) -> Json:
    course().marks.release(assignment_named(name))
    return {"released": True}


def _sent() -> Sent:
    if request.mimetype != "multipart/form-data":
        request.max_content_length = quotas.TYPED_BYTES
        return answers_from_json(request.get_data())
    if len(files := uploaded("file")) != 1:
        raise GraderError("Send one CSV file or workbook, in the field 'file'.")
    return files[0]
