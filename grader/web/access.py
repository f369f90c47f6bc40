"""Who is asking, and whether they may. Every route says whom it is for, or the server does not start."""

import hashlib
import hmac
from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeVar

from flask import Flask, Response, current_app, g, request
from werkzeug.exceptions import Unauthorized

from grader.course.accounts import SESSION_SECONDS, Account, Role
from grader.course.course import Course
from grader.course.refusals import Forbidden

View = TypeVar("View", bound=Callable[..., Any])

CSRF_FIELD, CSRF_HEADER = "csrf", "X-CSRF-Token"
_READING = ("GET", "HEAD")


class Guard(NamedTuple):
    by: Literal["session", "token", "nothing"]
    roles: tuple[Role, ...] = ()

    def __call__(self, view: View) -> View:
        vars(view)["guard"] = self
        return view


def for_page(*roles: Role) -> Guard:
    """Needs a session, and for all but reading, the session's CSRF token."""
    return Guard("session", roles)


def for_script(*roles: Role) -> Guard:
    """Needs a bearer token. Cookies count for nothing, so no other site can send it."""
    return Guard("token", roles)


for_anyone = Guard("nothing")


def guards(app: Flask) -> dict[str, Guard]:
    """By endpoint."""
    if unguarded := [name for name, view in app.view_functions.items() if not hasattr(view, "guard")]:
        raise TypeError(f"Say whom these routes are for: {', '.join(unguarded)}")
    return {name: vars(view)["guard"] for name, view in app.view_functions.items()}


def course() -> Course:
    return current_app.extensions["course"]


def visitor() -> Account:
    """Whoever passed the route's guard."""
    return g.account


def identify(guard: Guard) -> Account:
    """Raises where the request has no credentials of the guard's kind, or those of another role."""
    if guard.by == "token":
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        account = course().accounts.by_token(token.strip()) if scheme.lower() == "bearer" else None
        advice = "Send the token at the end of your private link, as 'Authorization: Bearer TOKEN'."
    else:
        account = course().accounts.by_session(_session_secret())
        advice = "You are not signed in. Open your private link, or come in from your course's own site."
    if account is None:
        raise Unauthorized(advice)
    g.account = account
    if account.role not in guard.roles:
        raise Forbidden(f"This is only for the course's {guard.roles[0]}s.")
    return account


def require_csrf_token() -> None:
    if request.method in _READING:
        return
    sent = request.headers.get(CSRF_HEADER) or request.form.get(CSRF_FIELD, "")
    if not hmac.compare_digest(sent.encode("utf-8", "replace"), csrf_token().encode()):
        raise Forbidden("This form is from an earlier session, or from another site. Reload the page and try again.")


def csrf_token() -> str:
    """Only a page of this session can hold it, and it gives nothing of the cookie away."""
    return hmac.new(_session_secret().encode("utf-8", "replace"), b"csrf", hashlib.sha256).hexdigest()


def open_session(response: Response, account: Account, framed: bool = False) -> Response:
    """With `framed`, it works inside another site's frame, in a cookie that the browser keeps for that site alone."""
    secret = course().accounts.open_session(account)
    # The two kinds of cookie can stand side by side, and the browser would then send both.
    response.delete_cookie(cookie_name(course()), **_cookie_flags(not framed))
    response.set_cookie(cookie_name(course()), secret, SESSION_SECONDS, **_cookie_flags(framed))
    return response


def close_session(response: Response) -> Response:
    course().accounts.end_session(_session_secret())
    for framed in (True, False):
        response.delete_cookie(cookie_name(course()), **_cookie_flags(framed))
    return response


def cookie_name(of: Course) -> str:
    """Cookies take no notice of ports and several courses may share a host. `__Host-` keeps sibling hosts out."""
    return f"{'__Host-' if of.is_secure else ''}grader-{of.id}"


def _session_secret() -> str:
    return request.cookies.get(cookie_name(course()), "")


def _cookie_flags(framed: bool) -> dict[str, Any]:
    secure = framed or course().is_secure
    return {"httponly": True, "secure": secure, "samesite": "None" if framed else "Lax", "partitioned": framed}
