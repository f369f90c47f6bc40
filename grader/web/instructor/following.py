"""Who has handed in, which mistakes are commonest, and each student's own page."""

from collections import Counter
from datetime import datetime
from typing import Any, NamedTuple

from flask import Blueprint, Response, render_template, request, url_for

from grader.bank import Assignment
from grader.core.records import Person, StudentResult
from grader.course.accounts import Account
from grader.course.grading.background import StillMarking
from grader.course.hand_ins import HandIn
from grader.course.refusals import Unknown
from grader.course.terms import Allowance, terms_of
from grader.errors import GraderError
from grader.marking.mistakes import TITLES
from grader.overrides.decisions import actions_in
from grader.web.access import course, for_page
from grader.web.addresses import assignment_named
from grader.web.fragments import feedback_pages
from grader.web.instructor.forms import ASSIGNMENT, done, field, found, page_of
from grader.web.instructor.marked_class import MarkedClass, marked_class
from grader.web.instructor.student_files import account_of, files_of

blueprint = Blueprint("following", __name__, url_prefix=ASSIGNMENT)

_MOST_EXTRA_CHECKS = 1000


class Standing(NamedTuple):
    person: Person
    state: str
    result: StudentResult | None
    hand_in: HandIn | None
    allowance: Allowance | None


@blueprint.app_errorhandler(StillMarking)
def still_marking(error: StillMarking) -> tuple[str, int]:
    stage = course().marking.stage(error.assignment)
    return render_template("instructor/marking.html", assignment=error.assignment, stage=stage), 202


@blueprint.get("/progress")
@for_page("instructor")
def progress(name: str) -> dict[str, Any]:
    stage = course().marking.stage(assignment_named(name))
    return {"stage": stage and stage._asdict()}


@blueprint.get("")
@for_page("instructor")
def overview(name: str) -> str:
    from grader.reporting.pages.class_page import student_flags
    from grader.reporting.statistics.item_analysis import root_causes

    marked = marked_class(name)
    everyone, state = _standings(marked), request.args.get("state")
    chosen = [each for each in everyone if not state or each.state == state]
    return render_template(
        "instructor/class.html",
        assignment=marked.assignment,
        counts=Counter(each.state for each in everyone),
        page=page_of(found(chosen, lambda each: each.person)),
        waiting=len(marked.queue),
        causes=root_causes(marked.results),
        titles=TITLES,
        flags=student_flags,
        remarkings=course().remarkings.of(marked.assignment),
    )


@blueprint.get("/statistics")
@for_page("instructor")
def statistics(name: str) -> str:
    from grader.reporting.pages.class_page import class_body

    def link(student: StudentResult) -> str:
        return url_for(".student", name=name, student=student.id)

    marked = marked_class(name)
    body = class_body(marked.results, marked.statistics, TITLES, link)
    return render_template("instructor/statistics.html", assignment=marked.assignment, body=body)


@blueprint.get("/changes")
@for_page("instructor")
def changes(name: str) -> str:
    assignment = marked_class(name).assignment
    rows = [(each, change) for each in course().remarkings.of(assignment) for change in each.changes or [[]]]
    return render_template("instructor/changes.html", assignment=assignment, page=page_of(rows))


@blueprint.get("/students/<id:student>")
@for_page("instructor")
def student(name: str, student: str) -> str:
    history = course().decisions.history(assignment_named(name))
    marked, account = marked_class(name), account_of(student)
    assignment, result = marked.assignment, marked.students.get(student)
    decided = history.about(student)
    actions, variant = actions_in(decided.action)
    return render_template(
        "instructor/student.html",
        assignment=assignment,
        person=result.person if result else _required(account).person,
        result=result,
        account=account,
        history=history,
        decided=decided,
        actions=actions,
        variant=variant,
        hand_ins=course().hand_ins.of(assignment, account) if account else [],
        files=files_of(marked, student, every_hand_in=True),
        doubts=[item for item in marked.queue if item.student == student],
        allowance=account and course().allowances.all(assignment).get(account.number, Allowance()),
        checks_left=account and course().checks.left(assignment, account),
    )


@blueprint.get("/students/<id:student>/page")
@for_page("instructor")
def marked_page(name: str, student: str) -> str:
    marked = marked_class(name)
    assignment, result = marked.assignment, marked.students.get(student)
    if result is None:
        raise Unknown("This student has no marks.")
    body = feedback_pages(assignment, assignment.feedback).body(result)
    return render_template("instructor/marked_page.html", assignment=assignment, person=result.person, body=body)


@blueprint.post("/students/<id:student>/allowance")
@for_page("instructor")
def grant(name: str, student: str) -> Response:
    assignment, account = assignment_named(name), _required(account_of(student))
    checks = field("checks") or "0"
    if not (checks.isdecimal() and len(checks) < 9 and int(checks) <= _MOST_EXTRA_CHECKS):
        raise GraderError(f"Type the extra checks as a whole number from 0 to {_MOST_EXTRA_CHECKS}.")
    course().allowances.grant(assignment, account, Allowance(_own_deadline(assignment), int(checks)))
    return done(url_for(".student", name=name, student=student, said="saved"))


def _own_deadline(assignment: Assignment) -> float | None:
    if not field("due"):
        return None
    try:
        due = datetime.fromisoformat(field("due")).replace(tzinfo=assignment.timezone).timestamp()
    except (ValueError, OverflowError, OSError):
        raise GraderError("Give their deadline as a date and a time, or leave it empty.") from None
    if due < (terms_of(assignment).due or 0):
        raise GraderError("That is before the class's deadline. Give a later time, or leave it empty.")
    return due


def _required(account: Account | None) -> Account:
    if account is None:
        raise Unknown("There is no such student in this course.")
    return account


def _standings(marked: MarkedClass) -> list[Standing]:
    """The roster in its order, and then those who are known only from their files."""
    assignment, rest = marked.assignment, dict(marked.students)
    latest, allowances = course().hand_ins.latest(assignment), course().allowances.all(assignment)
    started, standings = course().drafts.started(assignment), []
    for account in course().accounts.all("student"):
        person, number = account.person, account.number
        result, hand_in = rest.pop(person.id, None), latest.get(number)
        if hand_in or (result and result.files) or person.id in marked.unmarked_files:
            state = "handed in"
        elif result or account.standing != "removed":
            state = "started" if number in started else "not started"
        else:
            continue
        standings.append(Standing(person, state, result, hand_in, allowances.get(number)))
    return [*standings, *(Standing(each.person, "handed in", each, None, None) for each in rest.values())]
