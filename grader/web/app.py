"""The Flask application: one blueprint for each subject, and what holds for every request."""

import time
from pathlib import Path

import jinja2
from flask import Flask, Response, current_app, g, request

from grader.course import quotas
from grader.course.course import Course
from grader.reporting.templating import macros
from grader.web import access, assets, entrance, instructor, json_routes, lti, student
from grader.web.addresses import IdConverter
from grader.web.failures import refuse
from grader.web.rates import RateLimit, count_request
from grader.web.wording import FILTERS

BLUEPRINTS = (
    assets.blueprint,
    entrance.blueprint,
    json_routes.blueprint,
    *student.BLUEPRINTS,
    *instructor.BLUEPRINTS,
    *lti.BLUEPRINTS,
)

_POLICY = {
    "default-src": "'none'",
    "script-src": "'self'",
    "style-src": "'self'",
    "img-src": "'self' data:",
    "connect-src": "'self'",
    "form-action": "'self'",
    "base-uri": "'none'",
}


def create_app(course: Course) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["course"] = course
    app.config.update(
        MAX_CONTENT_LENGTH=quotas.REQUEST_BYTES,
        MAX_FORM_MEMORY_SIZE=quotas.TYPED_BYTES,
        MAX_FORM_PARTS=quotas.FORM_FIELDS,
        PROVIDE_AUTOMATIC_OPTIONS=False,
    )
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.url_map.converters["id"] = IdConverter
    _prepare_templates(app)
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    app.extensions["guards"], app.extensions["rate"] = access.guards(app), RateLimit()
    app.before_request(_admit)
    app.after_request(_protect)
    app.register_error_handler(Exception, refuse)
    return app


def _prepare_templates(app: Flask) -> None:
    app.jinja_options = {"undefined": jinja2.StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    app.jinja_env.filters |= FILTERS
    app.jinja_env.globals |= {
        "csrf_token": access.csrf_token,
        "asset": assets.address,
        "quotas": quotas,
        "reports": macros,
    }


def _admit() -> None:
    g.arrived = time.time()  # No wait of ours, as for reading an edited file, may make a hand-in late.
    if request.endpoint is None:
        return
    if request.blueprint != assets.blueprint.name:
        access.course().folder.refresh()
    guard = current_app.extensions["guards"][request.endpoint]
    if guard.by == "nothing":
        return
    account = access.identify(guard)
    if account.role == "instructor":
        request.max_content_length = quotas.INSTRUCTOR_REQUEST_BYTES
    count_request(account)
    if guard.by == "session":
        access.require_csrf_token()


def _protect(response: Response) -> Response:
    """A route may change directives of the content policy for its own response, in the dictionary `g.policy`."""
    ancestors = " ".join(access.course().lti.contexts.frame_origins())
    policy = _POLICY | {"frame-ancestors": ancestors or "'none'"} | g.get("policy", {})
    response.headers["Content-Security-Policy"] = "; ".join(" ".join(each).strip() for each in policy.items())
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "no-referrer"
    response.headers.setdefault("Cache-Control", "no-store")
    if access.course().is_secure:
        response.headers["Strict-Transport-Security"] = "max-age=15552000"
    return response
