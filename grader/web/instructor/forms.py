"""What the instructor's forms and lists have in common."""

import math
from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar
from urllib.parse import urlencode

from flask import Response, jsonify, make_response, redirect, request, url_for

from grader.core.identity import squashed
from grader.core.records import Person
from grader.course.answers import File
from grader.errors import GraderError
from grader.web.uploads import uploaded

Row = TypeVar("Row")

ASSIGNMENT = "/instructor/assignments/<id:name>"
_ROWS_A_PAGE = 100


class Page(NamedTuple, Generic[Row]):
    rows: Sequence[Row]
    number: int
    last: int
    total: int


def this_page(**changes: object) -> str:
    """Its address, with these changes to the query, and without the word on what was just done."""
    query = {**request.args, "decided": None, "said": None, **changes}
    text = urlencode({name: value for name, value in query.items() if value is not None})
    return url_for(request.endpoint or "", **request.view_args or {}) + (text and f"?{text}")


def page_of(rows: Sequence[Row]) -> Page[Row]:
    last = max(1, math.ceil(len(rows) / _ROWS_A_PAGE))
    number = min(max(request.args.get("page", 1, int), 1), last)
    return Page(rows[(number - 1) * _ROWS_A_PAGE : number * _ROWS_A_PAGE], number, last, len(rows))


def found(rows: Sequence[Row], person_of: Callable[[Row], Person]) -> Sequence[Row]:
    """Those whose name, id or address has every word of the search."""
    words = list(map(squashed, request.args.get("find", "").split()))

    def fits(person: Person) -> bool:
        text = squashed(f"{person.id} {person.name} {person.email}")
        return all(word in text for word in words)

    return [row for row in rows if fits(person_of(row))] if words else rows


def done(address: str) -> Response:
    """The answer to a form that worked. The script sends forms itself, so that one that fails keeps what was typed."""
    if request.accept_mimetypes.best == "application/json":
        return jsonify(next=address)
    return make_response(redirect(address, 303))


def field(name: str) -> str:
    return request.form.get(name, "").replace("\r\n", "\n").strip()


def is_confirmed() -> bool:
    """Whether the instructor has been asked, by `Unconfirmed`, and has agreed."""
    return bool(field("confirmed"))


def one_file() -> File:
    if len(files := uploaded("file")) != 1:
        raise GraderError("Choose a file first.")
    return files[0]
