"""Between addresses and what they name."""

from typing import Any

from flask import Response, make_response, redirect, url_for
from werkzeug.routing import BaseConverter

from grader.bank import Assignment
from grader.core.server_addresses import ESCAPED_SLASH, path_step
from grader.web.access import course, visitor


class IdConverter(BaseConverter):
    """An author's id, which may hold any character."""

    def to_url(self, value: str) -> str:
        return path_step(value)

    def to_python(self, value: str) -> str:
        return value.replace(ESCAPED_SLASH, "/")


def assignment_named(name: str) -> Assignment:
    return course().assignment(name, visitor())


def go_to(endpoint: str, **values: Any) -> Response:
    """The answer to a form: the browser then reads that page, and reloading it sends nothing again."""
    return make_response(redirect(url_for(endpoint, **values), 303))
