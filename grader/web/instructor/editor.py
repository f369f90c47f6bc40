"""A file's text beside a live preview: its figure, its key, any variant, its faults, and boxes to try an answer."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from flask import Blueprint, render_template, request

from grader.bank import Assignment, AuthoringError, Key
from grader.bank.loading.assignment_file import read_assignment
from grader.bank.variants import Variants
from grader.core.records import Person
from grader.course import jobs
from grader.course.authoring.course_files import as_if_saved, open_text, require_version, version_of
from grader.course.authoring.new_problems import add_picture
from grader.course.authoring.started_students import consequences
from grader.course.refusals import Unconfirmed
from grader.reporting.pages.problem_html import key_html, problem_html, prompt_html
from grader.reporting.pages.solution_page import worked_html
from grader.web.access import course, for_page
from grader.web.instructor.forms import field, is_confirmed, one_file
from grader.web.instructor.library import asked_path
from grader.web.student.answer_form import answers_in, boxes, remark_on
from grader.web.wording import without_folder
from grader.workflows.validation import validate_assignment

blueprint = Blueprint("editor", __name__, url_prefix="/instructor/editor")

_SAMPLE_VARIANTS = 40  # for a problem that is in no assignment yet


class Fault(NamedTuple):
    line: int | None  # none where it is in another file
    message: str
    is_warning: bool


@blueprint.get("")
@for_page("instructor")
def page() -> str:
    path = asked_path()
    return render_template("instructor/editor.html", path=path, opened=open_text(path), users=_assignments_with(path))


@blueprint.post("/preview")
@for_page("instructor")
def preview() -> dict[str, Any]:
    path, faults, shown = asked_path(), [], None
    try:
        assignment = read_assignment(path, as_if_saved(path, _text()))
        found = validate_assignment(replace(assignment, variants=None), path.name)
        faults = [_placed(each, path) for each in found.faults]
        faults += [_placed(each, path, is_warning=True) for each in found.warnings]
        shown = _preview(assignment, path)
    except AuthoringError as error:
        faults += [_placed(each, path) for each in error.faults]
    return {
        "faults": [fault._asdict() for fault in dict.fromkeys(faults)],
        "html": shown,
        "changed_elsewhere": version_of(path) != field("version"),
    }


@blueprint.post("")
@for_page("instructor")
def save() -> dict[str, str]:
    """A text with faults is saved too, so that no work is lost. The last good version stays in service."""
    path = course().files.path(field("file"))
    version = save_text(path, _text())
    faults = [fault for own in course().folder.faults.values() for fault in own if str(path) in fault]
    marked = [a for a in _assignments_with(path) if course().hand_ins.latest(a) or course().brought_in.batches(a)]
    return {"version": version, "html": render_template("instructor/saved.html", faults=faults, marked=marked)}


@blueprint.post("/picture")
@for_page("instructor")
def picture() -> dict[str, str]:
    return {"name": add_picture(course().files, course().files.path(field("file")).parent, one_file())}


def save_text(path: Path, text: str) -> str:
    """Over the form's `version` of the file, and only after asking where students' numbers would change."""
    require_version(path, field("version"))
    if not is_confirmed() and (upset := list(consequences(course(), path, text))):
        raise Unconfirmed(" ".join(upset))
    return course().files.write_text(path, text, field("version"))


def _text() -> str:
    return request.form.get("text", "").replace("\r\n", "\n")


def _assignments_with(path: Path) -> list[Assignment]:
    return [each.assignment for each in course().folder.served.values() if path in map(Path.resolve, each.sources)]


def _placed(fault: str, path: Path, is_warning: bool = False) -> Fault:
    if own := re.fullmatch(rf"{re.escape(str(path))}, line (\d+): (.*)", fault, re.DOTALL):
        return Fault(int(own[1]), own[2], is_warning)
    return Fault(None, without_folder(fault), is_warning)


def _preview(assignment: Assignment, path: Path) -> str:
    """A problem gets the variants of an assignment that lists it, so that they are the ones that students have."""
    is_problem, users = assignment.document is None, [each for each in _assignments_with(path) if each.variants]
    user = next((each for each in users if each.id == field("assignment")), next(iter(users), None))
    if is_problem:
        assignment = replace(assignment, variants=user.variants if user else Variants(_SAMPLE_VARIANTS, assignment.id))
    variant = request.form.get("variant", None, int)
    variant = variant if variant in assignment.variant_numbers() else None
    keys = assignment.keys_of(variant)
    return render_template(
        "instructor/preview.html",
        assignment=assignment,
        variant=variant,
        users=users if is_problem else None,
        user=user,
        keys=keys,
        problem_html=problem_html,
        prompt_html=prompt_html,
        key_html=key_html,
        worked_html=worked_html,
        **(_trial(assignment, keys[0], variant) if is_problem else {"boxes": []}),
    )


def _trial(assignment: Assignment, key: Key, variant: int | None) -> dict[str, Any]:
    """The students' own boxes, and the marks that what is typed in them would get."""
    shown = boxes.__wrapped__(assignment, key, variant)  # Each keystroke makes a new assignment, not worth keeping.
    sent, result = answers_in(request.form, shown), None
    if not all(answer.is_blank for answer in sent):
        marked = assignment if variant else replace(assignment, variants=None)
        result = jobs.mark(marked, Person("preview"), sent, variant)[1].student
    answers = result.answers if result else ()
    return {
        "boxes": shown,
        "values": request.form,
        "result": result and result.problems[0],
        "remarks": {answer.question: remark_on(answer) for answer in answers},
        "verdicts": {answer.question: answer for answer in answers},
        "checks_marks": True,
    }
