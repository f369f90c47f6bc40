"""The course's own problems and the bank's, with their figures."""

import base64
from functools import lru_cache
from pathlib import Path

from flask import Blueprint, Response, g, render_template, request, url_for

from grader.bank import bank_files, load_assignment
from grader.course.authoring.course_files import Listed, listed, version_of
from grader.course.authoring.new_problems import copy_problem, use_own_copy
from grader.course.refusals import Unknown
from grader.errors import GraderError
from grader.reporting.figures import draw
from grader.web.access import course, for_page
from grader.web.addresses import assignment_named
from grader.web.instructor.forms import done, field

blueprint = Blueprint("library", __name__, url_prefix="/instructor/problems")

_SVG = "image/svg+xml"
_NO_FIGURE = b'<svg xmlns="http://www.w3.org/2000/svg"/>'


def own_problems() -> list[Listed]:
    every = (listed(name, path) for name, path in course().files.all().items())
    return [each for each in every if not each.is_assignment]


@lru_cache(maxsize=1)
def bank_problems() -> list[Listed]:
    return [each for each in map(listed, *zip(*bank_files().items(), strict=True)) if not each.is_assignment]


def asked_path() -> Path:
    """That of the request's `bank`, an id, or else of its `file` in the course folder."""
    if "bank" not in request.values:
        return course().files.path(request.values.get("file", ""))
    if path := bank_files().get(request.values["bank"]):
        return path
    raise Unknown("The bank has no such problem.")


@blueprint.get("")
@for_page("instructor")
def problems() -> str:
    return render_template("instructor/library.html", own=own_problems(), bank=bank_problems())


@blueprint.get("/figure")
@for_page("instructor")
def figure() -> Response:
    """Each is fetched apart, so that the list opens without solving anything."""
    path = asked_path()
    data, kind = _figure(path, version_of(path))
    g.policy = {"sandbox": "", "script-src": "'none'"}  # An author's SVG may hold a script.
    return Response(data, mimetype=kind)


@blueprint.post("/copy")
@for_page("instructor")
def copy() -> Response:
    """With the text of the editor, where that is sent."""
    name = copy_problem(course().files, asked_path(), field("id"), request.form.get("text"))
    return done(url_for("editor.page", file=name))


@blueprint.post("/adopt/<id:name>")
@for_page("instructor")
def adopt(name: str) -> Response:
    return done(url_for("editor.page", file=use_own_copy(course(), assignment_named(name), field("problem"))))


@lru_cache(maxsize=512)
def _figure(path: Path, _version: str) -> tuple[bytes, str]:
    try:
        assignment = load_assignment(path)
        problem = assignment.problems[0]
        if problem.image:
            kind, _, data = problem.image.url.removeprefix("data:").partition(";base64,")
            return base64.b64decode(data), kind
        return draw(assignment.key(problem)).encode() if problem.structures[""].nodes else _NO_FIGURE, _SVG
    except GraderError:
        return _NO_FIGURE, _SVG
