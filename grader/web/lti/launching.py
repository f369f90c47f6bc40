"""The routes that an LMS sends browsers to.

A launch must come to the browser that began its login. A cookie shows that. Where a browser keeps no cookie in a
frame, the platform's storage shows it, or failing that the launch's `Origin`; the session then needs a new window.
"""

from typing import Any

from flask import Blueprint, Response, g, make_response, redirect, render_template, request
from werkzeug.exceptions import Unauthorized

from grader.course.lti.score_queue import activity_of
from grader.course.refusals import Forbidden
from grader.errors import GraderError
from grader.lms.lti import deep_linking
from grader.lms.lti.launch import Launch
from grader.lms.lti.login import LOGIN_SECONDS, Login, begin_login, login_of
from grader.lms.lti.registration import canvas_configuration
from grader.lms.lti.transport import checked_url, origin
from grader.lms.lti.vocabulary import Json, LtiError
from grader.web import access
from grader.web.access import course, for_anyone
from grader.web.addresses import go_to
from grader.web.failures import failure_of

blueprint = Blueprint("lti", __name__, url_prefix="/lti")

_PICKING_SECONDS = 3600


@blueprint.before_request
def allow_any_frame() -> None:
    """Until a launch is verified we may not know the LMS's own site, and a refusal must be seen there too."""
    g.policy = {"frame-ancestors": "*"}


@blueprint.errorhandler(GraderError)
def refuse(error: GraderError) -> tuple[str, int]:
    status, sentence = failure_of(error)
    return render_template("lti/refusal.html", sentence=sentence), status


@blueprint.get("/jwks")
@for_anyone
def jwks() -> Json:
    return {"keys": [course().lti.key.public_jwk()]}


@blueprint.get("/canvas.json")
@for_anyone
def canvas() -> Json:
    return canvas_configuration(course().lti.tool)


@blueprint.route("/login", methods=["GET", "POST"])
@for_anyone
def login() -> Response:
    lti, asked = course().lti, request.values
    if not asked.get("iss"):
        raise LtiError("This is the tool's login address, and the request names no issuer. Open a link in the LMS.")
    platform = lti.platforms.find(asked["iss"], asked.get("client_id", ""))
    login, address = begin_login(platform, asked, lti.tool.launch_url, lti.seals)
    if login.storage_target:
        storage = _storage(login) | {"value": _proof(login), "next": address}
        response = make_response(render_template("lti/login.html", storage=storage))
    else:
        response = make_response(redirect(address))
    for name, flags in _login_cookies(login).items():
        response.set_cookie(name, _proof(login), LOGIN_SECONDS, httponly=True, **flags)
    return response


@blueprint.post("/launch")
@for_anyone
def launch() -> Response:
    lti, form = course().lti, request.form
    if "error" in form:
        said = form.get("error_description") or form["error"]
        raise LtiError(
            f"The LMS did not sign you in ({said[:200]}). Check the client id and the redirect address there."
        )
    login = login_of(form.get("state", ""), lti.seals)
    claims = lti.verify(login, form.get("id_token", ""))
    launch = lti.listed_launch(login, claims)
    if any(_is_proof(request.cookies.get(name, ""), login) for name in _login_cookies(login)):
        return _enter(login, claims, launch)
    posted_by_lms = request.origin in {*lti.platforms.find(*launch.platform).origins, *launch.origins}
    if not (login.storage_target or (_is_framed() and posted_by_lms)):
        raise LtiError(
            "The launch's state is not this browser's: the cookie from its login did not come back. Open the link in "
            "the LMS again. If the browser blocks cookies in frames, set the link to open in a new window."
        )
    ticket = lti.seals.seal("launch", (login, claims), LOGIN_SECONDS)
    storage = _storage(login) if login.storage_target else {}
    return make_response(render_template("lti/no_cookies.html", ticket=ticket, storage=storage, launch=launch))


@blueprint.get("/launch")
@for_anyone
def not_a_launch() -> Response:
    raise LtiError("This address only takes launches. Open the link in the LMS.")


@blueprint.post("/continue")
@for_anyone
def resume() -> Response:
    """The rest of a launch that came without its cookie."""
    login, claims, launch = _ticket("launch")
    is_ours = request.origin == origin(course().url)
    if not is_ours or (login.storage_target and not _is_proof(request.form.get("proof", ""), login)):
        raise LtiError("The launch's state is not this browser's. Open the link in the LMS again.")
    return _enter(login, claims, launch)


@blueprint.post("/pick")
@for_anyone
def pick() -> str:
    """The ticket stands in for a session, so that choosing needs no cookie."""
    lti, launch = course().lti, _ticket("pick")[2]
    served = course().folder.served.get(name := request.form.get("assignment", ""))
    if name and served is None:
        raise LtiError(f"The assignment '{name}' is no longer in the course folder. Choose another.")
    activity = activity_of(served.assignment) if served else None
    token, address = deep_linking.reply(launch, activity, lti.tool.launch_url, lti.key), deep_linking.return_url(launch)
    g.policy["form-action"] = " ".join(sorted({*lti.platforms.find(*launch.platform).origins, *launch.origins}))
    return render_template("lti/picked.html", token=token, address=address)


@blueprint.get("/register")
@for_anyone
def register() -> str:
    lti, asked = course().lti, request.args
    configuration, token = asked.get("openid_configuration", ""), asked.get("registration_token", "")
    if "invitation" not in asked and _is_link_holder():
        # Any site can send a browser here, so the instructor's session alone calls nothing.
        site = origin(checked_url(configuration, "The LMS's openid_configuration"))
        g.policy = {}
        fields = {"invitation": lti.invitation(), "openid_configuration": configuration, "registration_token": token}
        return render_template("lti/confirm_registration.html", site=site, fields=fields)
    return render_template(
        "lti/registered.html", platform=lti.register(asked.get("invitation", ""), configuration, token)
    )


def _enter(login: Login, claims: Json, launch: Launch) -> Response:
    account = course().lti.admit(login, launch)
    if launch.deep_linking is not None:
        deep_linking.return_url(launch)
        ticket = course().lti.seals.seal("pick", (login, claims), _PICKING_SECONDS)
        activities = list(map(activity_of, course().assignments(account)))
        response = make_response(render_template("lti/pick.html", ticket=ticket, activities=activities))
    elif account.role == "student" and launch.assignment:
        response = go_to("student.assignment", name=launch.assignment)
    else:
        response = go_to(f"{account.role}.home")
    for name, flags in _login_cookies(login).items():
        response.delete_cookie(name, **flags)
    return access.open_session(response, account, framed=_is_framed())


def _ticket(purpose: str) -> tuple[Login, Json, Launch]:
    """The verified launch that one of our own pages carried."""
    opened = course().lti.seals.open(purpose, request.form.get("ticket", ""))
    if opened is None:
        raise LtiError("This page was left open for too long. Open the link in the LMS again.")
    login, claims = Login(*opened[0]), opened[1]
    return login, claims, course().lti.listed_launch(login, claims)


def _is_framed() -> bool:
    return request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame")


def _is_link_holder() -> bool:
    try:
        return access.identify(access.for_page("instructor")) == course().accounts.link_holder()
    except (Unauthorized, Forbidden):
        return False


def _proof(login: Login) -> str:
    """Only the browser that began the login is given this."""
    return course().lti.seals.stamp("browser", login.nonce)


def _is_proof(sent: str, login: Login) -> bool:
    return course().lti.seals.is_stamp(sent, "browser", login.nonce)


def _login_cookies(login: Login) -> dict[str, dict[str, Any]]:
    """Named for the login, since a page may hold several frames. Not every client keeps a secure one from localhost."""
    name = f"{access.cookie_name(course())}-{login.nonce[:12]}"
    cookies: dict[str, dict[str, Any]] = {name: {"secure": True, "samesite": "None", "partitioned": True}}
    return cookies if course().is_secure else cookies | {f"{name}-plain": {}}


def _storage(login: Login) -> dict[str, str]:
    platform = course().lti.platforms.find(login.issuer, login.client_id)
    return {"target": login.storage_target, "origin": origin(platform.auth_url), "key": f"grader-{login.nonce}"}
