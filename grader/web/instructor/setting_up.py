"""An assignment's file as a form. Only the keys whose boxes were changed are written again."""

from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any
from zoneinfo import available_timezones

from flask import Blueprint, Response, render_template, request, url_for

from grader.bank import Assignment, AuthoringError
from grader.bank.loading.assignment_file import read_assignment
from grader.course.authoring.course_files import ABSENT, as_if_saved, open_text, require_version
from grader.course.authoring.top_level_keys import with_keys
from grader.course.refusals import Conflict
from grader.errors import GraderError
from grader.web.access import course, for_page
from grader.web.addresses import assignment_named
from grader.web.instructor.editor import save_text
from grader.web.instructor.forms import ASSIGNMENT, done, field
from grader.web.instructor.library import bank_problems, own_problems
from grader.web.wording import for_time_box
from grader.workflows.validation import validate_assignment

blueprint = Blueprint("setting_up", __name__)

_TIMES = ("opens", "due", "closes")
# Each box is named for its key, or for a key within one.
_BOXES = (
    *("title", *_TIMES, "timezone", "checks", "self_check", "feedback", "variants.count"),
    *("late_penalty.once", "late_penalty.per_day", "late_penalty.max", "late_penalty.grace_minutes"),
)
_ENTRY_KEYS = ("problem", "points", "weight")


@blueprint.get("/instructor/new-assignment")
@for_page("instructor")
def new() -> str:
    return _form(None, course().path / "new.yaml", None, ABSENT)


@blueprint.post("/instructor/new-assignment")
@for_page("instructor")
def create() -> Response:
    name = field("id")
    path = course().files.new_path(name)
    if name in course().folder.served:
        raise Conflict(f"An assignment has the name {name} already. Choose another.")
    course().files.write_text(path, _edited(path, with_keys("", {"format": "1", "id": name}), None), ABSENT)
    return done(url_for(".page", name=name, said="saved"))


@blueprint.get(f"{ASSIGNMENT}/setup")
@for_page("instructor")
def page(name: str) -> str:
    assignment, path = assignment_named(name), _path(name)
    version = open_text(path).version  # first, so that an edit in between is not taken for one that was shown
    try:
        return _form(assignment, path, read_assignment(path), version)
    except GraderError:
        return _form(assignment, path, None, version)


@blueprint.post(f"{ASSIGNMENT}/setup")
@for_page("instructor")
def save(name: str) -> Response:
    path = _path(name)
    require_version(path, field("version"))
    save_text(path, _edited(path, open_text(path).text, read_assignment(path)))
    return done(url_for(".page", name=name, said="saved"))


@cache
def _zones() -> list[str]:
    return sorted(available_timezones())


def _path(name: str) -> Path:
    return course().files.path(course().folder.served[assignment_named(name).id].file)


def _form(assignment: Assignment | None, path: Path, on_disk: Assignment | None, version: str) -> str:
    files = course().files
    return render_template(
        "instructor/setup.html",
        assignment=assignment,
        file=files.name_of(path),
        is_faulty=assignment and not on_disk,
        version=version,
        values=_values(on_disk),
        entries=_entries(on_disk),
        own={files.reference(each.name, path): each.title for each in own_problems() if not each.is_faulty},
        bank={each.name: each.title for each in bank_problems()},
        zones=_zones(),
        own_zone=datetime.now().astimezone().tzname(),
    )


def _values(assignment: Assignment | None) -> dict[str, str]:
    if assignment is None or assignment.document is None:
        return dict.fromkeys(_BOXES, "")
    values = {}
    for box in _BOXES:
        key, _, inner = box.partition(".")
        value = assignment.document.data.get(key) or ""
        if key in _TIMES and value:
            value = for_time_box(getattr(assignment, key).timestamp(), assignment)
        values[box] = value.get(inner, "") if isinstance(value, dict) else value
    return values | {key: getattr(assignment, key) for key in ("self_check", "feedback")}


def _entries(assignment: Assignment | None) -> list[dict[str, str]]:
    listed = assignment.document.data["problems"] if assignment and assignment.document else []
    return [each if isinstance(each, dict) else {"problem": each} for each in listed]


def _edited(path: Path, text: str, before: Assignment | None) -> str:
    """Raises GraderError where the file would have faults."""
    data = before.document.data if before and before.document else {}
    changes: dict[str, Any] = {}
    for box, was in _values(before).items():
        key, _, inner = box.partition(".")
        if (now := field(box)) == was:
            continue
        if inner:
            within = (changes.get(key, data.get(key)) or {}) | {inner: now}
            changes[key] = {name: value for name, value in within.items() if value} or None
        else:
            changes[key] = (now.replace("T", " ") if key in _TIMES else now) or None
    if not field("variants.count") and "variants" in changes:
        changes["variants"] = None
    rows = zip(*map(request.form.getlist, _ENTRY_KEYS), strict=False)
    entries = [_entry(*map(str.strip, row)) for row in rows if row[0]]
    if not entries:
        raise GraderError("Choose at least one problem.")
    if entries != _entries(before):
        changes["problems"] = [each if len(each) > 1 else each["problem"] for each in entries]
    text = with_keys(text, changes)
    try:
        faults = validate_assignment(read_assignment(path, as_if_saved(path, text)), path.name).faults
    except AuthoringError as error:
        faults = list(error.faults)
    if faults:  # The form has no lines.
        raise AuthoringError(*(each.partition(": ")[2] if each.startswith(str(path)) else each for each in faults))
    return text


def _entry(problem: str, points: str, weight: str) -> dict[str, str]:
    return {"problem": problem} | ({"points": points} if points else {"weight": weight} if weight else {})
