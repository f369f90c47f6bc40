"""Bringing in an LMS's zip or loose files, and its export for one assignment."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, Response, abort, render_template, request, url_for

from grader.core.phrases import counted
from grader.course.grading.lms_exports import Purpose
from grader.course.refusals import Unconfirmed, Unknown
from grader.errors import GraderError
from grader.web.access import course, for_page
from grader.web.addresses import assignment_named
from grader.web.instructor.forms import ASSIGNMENT, done, field, is_confirmed, one_file, page_of
from grader.web.instructor.marked_class import marked_class
from grader.web.uploads import show_upload

blueprint = Blueprint("bringing_in", __name__, url_prefix=ASSIGNMENT)

_PAGE_OF_PURPOSE: dict[Purpose, str] = {"files": ".page", "return": "returning.page"}


@blueprint.get("/files")
@for_page("instructor")
def page(name: str) -> str:
    marked = marked_class(name)
    assignment, results, students = marked.assignment, marked.results, marked.students
    whose: dict[str, list[str]] = {}
    for student in results.students:
        for file in (*student.files, *student.superseded):
            whose.setdefault(file, []).append(student.id)
    files, wanted = course().brought_in.files(assignment), request.args.get("find", "").casefold()
    working = {each.name for each in files if each.media_type}
    states = {item.file: "Working" for item in results.review if item.file in working and item.student in students}
    states |= {item.file: "Decided by hand" if item.student else "Left out" for item in results.skipped}
    states |= {file: "Not counted" for student in results.students for file in student.superseded}
    states |= {file: "Marked" for student in results.students for file in student.files}
    waiting = {item.file for item in marked.queue}
    rows = sorted((each for each in files if wanted in each.name.casefold()), key=lambda each: each.name not in waiting)
    return render_template(
        "instructor/files.html",
        assignment=assignment,
        batches=course().brought_in.batches(assignment),
        page=page_of(rows),
        count=len(files),
        marked=sum(states.get(each.name) == "Marked" for each in files),
        states=states,
        whose={file: [id] for id, own in marked.unmarked_files.items() for file in own} | whose,
        students=students,
        waiting=waiting,
        given=course().lms_exports.given(assignment, "files"),
    )


@blueprint.post("/files")
@for_page("instructor")
def bring(name: str) -> Response:
    assignment, sent = assignment_named(name), [each for each in request.files.getlist("files") if each.filename]
    if not sent:
        raise GraderError("Choose the LMS's zip, or the students' files, first.")
    with TemporaryDirectory() as folder:
        # Each has a folder of its own, since two may have one name.
        paths = [Path(folder, str(n), _name_on_disk(each.filename or "")) for n, each in enumerate(sent)]
        for path, each in zip(paths, sent, strict=True):
            path.parent.mkdir()
            each.save(path)
        course().brought_in.add(assignment, paths, in_place_of_earlier=field("earlier") == "replace")
    return done(url_for(".page", name=name))


@blueprint.get("/files/<int:number>")
@for_page("instructor")
def file(name: str, number: int) -> Response:
    return show_upload(course().brought_in.file(assignment_named(name), number))


@blueprint.post("/batches/<int:number>/remove")
@for_page("instructor")
def remove(name: str, number: int) -> Response:
    assignment = assignment_named(name)
    batch = next((each for each in course().brought_in.batches(assignment) if each.number == number), None)
    if batch is None:
        raise Unknown("Those files have been removed already.")
    if not is_confirmed():
        raise Unconfirmed(f"This deletes {counted(batch.files, 'file')} from the server, with their marks.")
    course().brought_in.remove(assignment, number)
    return done(url_for(".page", name=name))


@blueprint.post("/lms-export")
@for_page("instructor")
def lms_export(name: str) -> Response:
    assignment = assignment_named(name)
    purpose = next((each for each in _PAGE_OF_PURPOSE if each == field("purpose")), None) or abort(400)
    if field("remove"):
        course().lms_exports.remove(assignment, purpose)
    else:
        course().lms_exports.give(assignment, purpose, one_file())
    return done(url_for(_PAGE_OF_PURPOSE[purpose], name=name))


def _name_on_disk(name: str) -> str:
    """An LMS's name for a file says whose it is, so only what some system forbids is changed."""
    last = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", name)[-1]).rstrip(". ")
    return last.encode("utf-8", "replace")[-240:].decode("utf-8", "ignore") or "file"
