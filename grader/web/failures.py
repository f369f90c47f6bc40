"""Every failure becomes a status and a sentence."""

import errno
import logging
from typing import NamedTuple

from flask import Response, jsonify, make_response, render_template, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed, NotFound, RequestEntityTooLarge

from grader.course import quotas
from grader.course.refusals import Conflict, Forbidden, NotSaved, TooLarge, TooOften, Unconfirmed, Unknown
from grader.course.workers import JobFailed
from grader.errors import GraderError

_STATUSES = {Forbidden: 403, Unknown: 404, Conflict: 409, Unconfirmed: 428, TooLarge: 413, TooOften: 429, NotSaved: 507}
_SENTENCES = {
    NotFound: "There is nothing at this address.",
    MethodNotAllowed: "This address does not take that kind of request.",
    RequestEntityTooLarge: quotas.TOO_LARGE,
}
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_OUR_FAULT = "The grader has a fault of its own, and it is not your doing. Try again, and tell whoever runs the course."

log = logging.getLogger(__name__)


class Failure(NamedTuple):
    status: int
    sentence: str


def failure_of(error: Exception) -> Failure:
    """Logs those that are the server's own, by route and never by address, which may hold a token."""
    if isinstance(error, OSError) and error.errno in _NO_ROOM:  # for the temporary copy of an upload
        error = NotSaved(error.strerror)
    if isinstance(error, HTTPException):
        failure = Failure(error.code or 500, _SENTENCES.get(type(error), error.description or ""))
    elif isinstance(error, GraderError):
        failure = Failure(_STATUSES.get(type(error), 400), str(error))
    else:
        failure = Failure(503 if isinstance(error, JobFailed) else 500, _OUR_FAULT)
    if failure.status >= 500:
        log.error("%s failed: %s", request.endpoint, error, exc_info=error if failure.status == 500 else None)
    return failure


def refuse(error: Exception) -> Response:
    status, sentence = failure_of(error)
    if request.path.startswith("/api/") or request.accept_mimetypes.best == "application/json":
        response = jsonify(error=sentence)
    else:
        response = make_response(render_template("refusal.html", status=status, sentence=sentence))
    response.status_code = status
    if status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response
