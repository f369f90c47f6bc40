"""The ways in and out."""

from flask import Blueprint, Response
from werkzeug.exceptions import Unauthorized

from grader.core.server_addresses import LINK_PATH
from grader.web.access import close_session, course, for_anyone, for_page, open_session, visitor
from grader.web.addresses import go_to
from grader.web.rates import count_request

blueprint = Blueprint("entrance", __name__)


@blueprint.get("/healthz")
@for_anyone
def health() -> dict[str, str]:
    return {"status": "ok"}


@blueprint.get(f"{LINK_PATH}<token>")
@for_anyone
def link(token: str) -> Response:
    """Trades a private link for a session, and takes the token out of the address bar."""
    account = course().accounts.by_token(token)
    if account is None:
        raise Unauthorized("This link is not complete, or has been replaced. Ask your instructor for your link.")
    count_request(account)
    return open_session(go_to(f"{account.role}.home"), account)


@blueprint.get("/")
@for_page("student", "instructor")
def home() -> Response:
    return go_to(f"{visitor().role}.home")


@blueprint.post("/sign-out")
@for_page("student", "instructor")
def sign_out() -> Response:
    return close_session(go_to("entrance.home"))
