"""The instructor's pages for platforms, their courses and their class lists."""

from dataclasses import fields
from typing import Any

from flask import Blueprint, Response, render_template, request

from grader.course.lti.connection import INVITATION_DAYS
from grader.course.lti.contexts import Refusal
from grader.course.refusals import Forbidden
from grader.errors import GraderError
from grader.lms.lti.platform_file import Platform
from grader.lms.lti.transport import extended
from grader.web.access import course, for_page, visitor
from grader.web.addresses import go_to
from grader.web.failures import failure_of

blueprint = Blueprint("lms", __name__, url_prefix="/instructor/lms")


@blueprint.app_template_global()
def refused_launches() -> list[Refusal]:
    return course().lti.contexts.refusals() if _holds_link() else []


@blueprint.get("")
@for_page("instructor")
def home() -> str:
    return _home()


@blueprint.get("/connect")
@for_page("instructor")
def connect() -> str:
    _require_link()
    return _connect()


@blueprint.post("/connect")
@for_page("instructor")
def add() -> Response | tuple[str, int]:
    _require_link()
    typed: dict[str, Any] = {field.name: request.form.get(field.name, "").strip() for field in fields(Platform)}
    typed |= {"deployment_ids": tuple(typed["deployment_ids"].split()), "courses": (), "frame_origins": ()}
    try:
        course().lti.platforms.add(Platform(**typed))
    except GraderError as error:
        return _connect(failure=failure_of(error)), 400
    return go_to(".home")


@blueprint.post("/remove")
@for_page("instructor")
def remove() -> Response:
    """One of a platform's courses, or else the platform."""
    _require_link()
    lti, key = course().lti, (request.form["issuer"], request.form["client_id"])
    if "course" in request.form:
        lti.platforms.disallow(key, request.form["course"])
    else:
        lti.platforms.remove(key)
    lti.enrolment.sign_out_former_teachers()
    return go_to(".home")


@blueprint.post("/refused/<int:number>/allow")
@for_page("instructor")
def allow(number: int) -> Response:
    _require_link()
    course().lti.contexts.allow(number)
    return go_to(".home")


@blueprint.post("/refused/<int:number>/dismiss")
@for_page("instructor")
def dismiss(number: int) -> Response:
    _require_link()
    course().lti.contexts.dismiss(number)
    return go_to(".home")


@blueprint.post("/roster")
@for_page("instructor")
def pull() -> str | tuple[str, int]:
    try:
        return _home(pulled=course().lti.enrolment.pull(as_roster="as_roster" in request.form))
    except GraderError as error:
        return _home(failure=failure_of(error)), 400


@blueprint.post("/students/<int:number>")
@for_page("instructor")
def identify(number: int) -> Response:
    accounts = course().accounts
    course().lti.enrolment.identify(accounts.numbered(number), accounts.find(request.form["student"]))
    return go_to(".home")


def _home(**outcome: Any) -> str:
    lti = course().lti
    contexts = lti.contexts.allowed()
    return render_template(
        "lti/home.html",
        platforms=lti.platforms.all().values(),
        fault=lti.platforms.fault,
        titles={(context.platform.key, context.id): context.title for context in contexts},
        assignments=[(each, lti.contexts.line_items(each.id)) for each in course().assignments(visitor())],
        released=course().marks.released,
        tally=lti.scores.tally,
        unmatched=lti.enrolment.unmatched(),
        listed=[each.person for each in course().accounts.all("student") if each.standing == "listed"],
        holds_link=_holds_link(),
        **{"pulled": None, "failure": None} | outcome,
    )


def _connect(**outcome: Any) -> str:
    lti = course().lti
    return render_template(
        "lti/connect.html",
        tool=lti.tool,
        is_secure=course().is_secure,
        registration_url=extended(f"{course().url}/lti/register", invitation=lti.invitation()),
        days=INVITATION_DAYS,
        public_key=lti.key.public_pem(),
        **{"failure": None} | outcome,
    )


def _holds_link() -> bool:
    return visitor() == course().accounts.link_holder()


def _require_link() -> None:
    """A teacher who came from one of the LMS's courses must not be able to let in another."""
    if not _holds_link():
        raise Forbidden("Only the holder of the instructor's link can change who may come in. Open that link first.")
