"""Style sheets and scripts. The reports' own style sheet is among them, so that marked work looks the same here."""

import hashlib
from functools import cache
from pathlib import Path

from flask import Blueprint, Response, abort, url_for

from grader.reporting.templating import stylesheet
from grader.web.access import for_anyone

blueprint = Blueprint("assets", __name__)

_TYPES = {".css": "text/css", ".js": "text/javascript"}


@cache
def _files() -> dict[str, bytes]:
    own = (path for path in Path(__file__).with_name("static").iterdir() if path.suffix in _TYPES)
    return {"reports.css": stylesheet().encode(), **{path.name: path.read_bytes() for path in own}}


@cache
def _version() -> str:
    return hashlib.sha256(b"".join(data for _, data in sorted(_files().items()))).hexdigest()[:10]


def address(name: str) -> str:
    """It changes whenever any file does, so a browser may keep them for good, also those that a script imports."""
    return url_for("assets.file", name=name, version=_version())


@blueprint.get("/static/<version>/<name>")
@for_anyone
def file(version: str, name: str) -> Response:
    if name not in _files():
        abort(404)
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}
    return Response(_files()[name], mimetype=_TYPES[Path(name).suffix], headers=headers)
