"""Files on their way in and out."""

import io
import re

from flask import Response, g, request, send_file

from grader.bank import Assignment
from grader.core.safe_text import printable, safe_file_name
from grader.course.accounts import Account
from grader.course.answers import File
from grader.course.hand_ins import media_type
from grader.web.access import course
from grader.workflows.handout import answer_workbook

_LONGEST_NAME = 120
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def uploaded(field: str) -> list[File]:
    """A browser sends an empty part where no file was chosen."""
    files = [(each.filename or "", each.read()) for each in request.files.getlist(field)]
    return [File(_plain_name(name), data) for name, data in files if name or data]


def _plain_name(name: str) -> str:
    return printable(re.split(r"[/\\]", name)[-1][-_LONGEST_NAME:].strip()).replace("\\", "_") or "file"


def download(name: str, data: bytes, mimetype: str = "application/octet-stream") -> Response:
    return send_file(io.BytesIO(data), mimetype, as_attachment=True, download_name=name)


def show_upload(file: File) -> Response:
    """A photo or a PDF is shown as what its bytes say that it is. All else is a download. None can run a script."""
    kind = media_type(file.data)
    # The page that frames it may itself be in an LMS's frame.
    ancestors = " ".join(["'self'", *course().lti.contexts.frame_origins()])
    g.policy = {"sandbox": "", "script-src": "'none'", "frame-ancestors": ancestors}
    if kind is None:
        return download(file.name, file.data)
    return send_file(io.BytesIO(file.data), kind, download_name=file.name)


def own_workbook(assignment: Assignment, student: Account) -> Response:
    """Checks are counted here, so it carries no model at any level of `self_check`."""
    course().drafts.note_opened(assignment, student)
    data = answer_workbook(assignment, student.person, with_model=False)
    return download(f"{safe_file_name(assignment.id)}-answers.xlsx", data, WORKBOOK)
