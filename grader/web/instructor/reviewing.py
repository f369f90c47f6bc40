"""The review queue, and any answer or file with the student's work beside the key."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, g, render_template, request

from grader.bank import Assignment
from grader.course.grading.decision_log import History
from grader.course.grading.review_queue import Given, QueueItem, answers_to, digest, equal_answers, key_for
from grader.course.refusals import Unknown
from grader.reporting.pages.problem_html import key_html, question_html
from grader.web.access import course, for_page
from grader.web.addresses import assignment_named
from grader.web.fragments import statement
from grader.web.instructor.forms import ASSIGNMENT, page_of
from grader.web.instructor.marked_class import MarkedClass, marked_class
from grader.web.instructor.student_files import files_of, shown

blueprint = Blueprint("reviewing", __name__, url_prefix=ASSIGNMENT)

_NEIGHBOURS = 20  # listed on each side of the item that is shown


@blueprint.get("/review")
@for_page("instructor")
def queue(name: str) -> str:
    """Shows the `item`. Once that is decided, the next has moved up to its place, `at`."""
    history, marked = _class(name)
    items = marked.queue
    if not items:
        return render_template("instructor/nothing_to_review.html", assignment=marked.assignment, history=history)
    at = next((n for n, each in enumerate(items) if each.key == request.args.get("item")), None)
    if at is None:
        at = request.args.get("at", 0, int) % len(items)
    near = list(enumerate(items))[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS + 1]
    return _item_page(marked, history, items[at], at=at, items=items, near=near)


@blueprint.get("/questions/<id:problem>/<id:question>")
@for_page("instructor")
def question(name: str, problem: str, question: str) -> str:
    history, marked = _class(name)
    groups = equal_answers(marked.assignment, answers_to(marked.results, (problem, question)))
    return render_template(
        "instructor/question.html",
        assignment=marked.assignment,
        history=history,
        page=page_of(list(groups.values())),
        **_key(marked.assignment, problem, question, None),
    )


@blueprint.get("/questions/<id:problem>/<id:question>/<id:student>")
@for_page("instructor")
def answer(name: str, problem: str, question: str, student: str) -> str:
    """With `alike`, together with the answers that are equal to this student's."""
    history, marked = _class(name)
    given = answers_to(marked.results, (problem, question))
    groups = equal_answers(marked.assignment, given).values() if "alike" in request.args else ([g] for g in given)
    for members in groups:
        if any(each.student.id == student for each in members):
            item = QueueItem("", "group", student=student, question=(problem, question), members=members)
            return _item_page(marked, history, item)
    raise Unknown("There is no such answer.")


@blueprint.get("/file")
@for_page("instructor")
def file(name: str) -> str:
    history, marked = _class(name)
    path, results = request.args.get("path", ""), marked.results
    if all(each.name != path for each in course().brought_in.files(marked.assignment)):
        raise Unknown("There is no such file. It may have been removed.")
    about = [item for item in (*results.review, *results.skipped) if item.file == path]
    owners = [*(each.id for each in results.students if path in (*each.files, *each.superseded))]
    student = next(filter(None, [*owners, *(item.student for item in about)]), "")
    return _item_page(marked, history, QueueItem("", "brought", tuple(item.message for item in about), path, student))


def answers_digest(members: Sequence[Given]) -> str:
    """A form carries it, so that a mark never lands on an answer that was handed in after the page was shown."""
    return digest([(each.student.id, each.answer.given) for each in members])


def _class(name: str) -> tuple[History, MarkedClass]:
    """The history is read first: a decision in between is then taken as not seen."""
    return course().decisions.history(assignment_named(name)), marked_class(name)


def _item_page(marked: MarkedClass, history: History, item: QueueItem, **in_queue: Any) -> str:
    assignment, values = marked.assignment, dict[str, Any](keys=[])
    result = marked.students.get(item.student)
    wanted = request.args.get("work", item.student)
    one = next((each for each in item.members if each.student.id == wanted), next(iter(item.members), None))
    files = files_of(marked, one.student.id if one else item.student, item.file)
    if item.question:
        values = _key(assignment, *item.question, one.student.variant if one else None)
    elif files:
        variant = result.variant if result and result.variant else assignment.variant_of(item.student)
        keys = filter(None, (key_for(assignment, problem.id, variant) for problem in assignment.problems))
        values = {"variant": variant, "keys": list(keys), "key_html": key_html}
    g.policy = {"frame-src": "'self'"}
    return render_template(
        "instructor/answer.html" if one else "instructor/notice.html",
        assignment=assignment,
        history=history,
        item=item,
        one=one,
        result=result,
        is_brought=any(each.name == item.file for each in course().brought_in.files(assignment)),
        people=[each.person for each in course().accounts.all("student")] if not one else [],
        work=shown(assignment, files, one.answer.where if one else ""),
        answers_digest=answers_digest,
        **values,
        **{"items": None} | in_queue,
    )


def _key(assignment: Assignment, problem: str, question: str, variant: int | None) -> dict[str, Any]:
    key = key_for(assignment, problem, variant)
    if key is None or (problem, question) not in assignment.points():
        raise Unknown(f"{assignment.title} has no such question.")
    asked = next(each for each in key.problem.questions if each.id == question)
    return {
        "problem": key.problem,
        "question": question,
        "points": assignment.points()[problem, question],
        "prompt": question_html(key, asked),
        "key": key_html(key, asked) if asked.ask or asked.answer or asked.expect else "",
        "statement": statement(key),
    }
