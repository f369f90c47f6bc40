"""Making and undoing decisions, and the overrides sheet that holds the same records."""

from urllib.parse import quote

from flask import Blueprint, Response, render_template, request, url_for

from grader.core.identity import split_ids
from grader.core.phrases import counted
from grader.core.records import Person
from grader.core.safe_text import printable, safe_file_name
from grader.course.grading.decision_rows import answer_row, news_in_sheet, summary_of
from grader.course.grading.review_queue import answers_to
from grader.course.refusals import Conflict, Unconfirmed
from grader.errors import GraderError
from grader.overrides.record import EVERYONE, IGNORE, OverrideRow
from grader.overrides.write import overrides_sheet
from grader.web.access import course, for_page, visitor
from grader.web.addresses import assignment_named
from grader.web.instructor.forms import ASSIGNMENT, done, field, is_confirmed, one_file, page_of
from grader.web.instructor.marked_class import MarkedClass, marked_class
from grader.web.instructor.reviewing import answers_digest
from grader.web.uploads import WORKBOOK, download

blueprint = Blueprint("deciding", __name__, url_prefix=ASSIGNMENT)


@blueprint.get("/decisions")
@for_page("instructor")
def log(name: str) -> str:
    """It marks nothing, so a decision can be undone whatever state the class is in."""
    assignment = assignment_named(name)
    history = course().decisions.history(assignment)
    entries = [entry for entry in reversed(history.entries.values()) if not entry.undoes]
    return render_template("instructor/decisions.html", assignment=assignment, history=history, page=page_of(entries))


@blueprint.post("/decisions/answers")
@for_page("instructor")
def on_answers(name: str) -> Response:
    """One mark and comment for a group of answers, or for the one that `only` names."""
    marked, ids = marked_class(name, wait=True), set(field("students").splitlines())
    members = [g for g in answers_to(marked.results, (field("problem"), field("question"))) if g.student.id in ids]
    chosen = [each for each in members if field("only") in ("", each.student.id)]
    if not chosen or answers_digest(members) != field("answers"):
        raise Conflict("Nothing was saved, because an answer has changed since this page was opened. Reload it.")
    score, comment = ("", "") if field("clear") else (field("score"), field("comment"))
    return _decide(name, [answer_row(*each, score, comment) for each in chosen])


@blueprint.post("/decisions")
@for_page("instructor")
def on_anything(name: str) -> Response:
    """One row of the sheet: about a student, a problem, everyone's answers to a question, or a file."""
    marked, student, file = marked_class(name, wait=True), field("student"), field("file")
    actions = [*request.form.getlist("action"), *([f"variant {field('variant')}"] if field("variant") else [])]
    about = {"problem": field("problem"), "question": field("question"), "file": file}
    if not (student or any(about.values())):
        raise GraderError("Say whom or what this is about.")
    if IGNORE in actions:
        return _decide(name, [OverrideRow(file=file, action=IGNORE)])
    ids = [] if student in ("", EVERYONE) else split_ids(student) if file else [student]
    people = [_person(marked, each) for each in ids]
    row = OverrideRow(
        "; ".join(person.id for person in people) or student,
        "; ".join(person.name for person in people if person.name),
        score=field("score"),
        comment=field("comment"),
        action=", ".join(filter(None, actions)),
        **about,
    )
    if file and not (row.is_edit or course().decisions.history(marked.assignment).about(file=file).is_edit):
        raise GraderError("Type the id of the student whose file this is.")
    return _decide(name, [row])


@blueprint.post("/decisions/dismiss")
@for_page("instructor")
def dismiss(name: str) -> Response:
    marked = marked_class(name, wait=True)
    for item in marked.queue:
        if item.key == field("item") and item.messages:
            summary = f"Seen, with no change: {printable(' '.join(filter(None, (item.file, *item.messages))), 200)}"
            return _back(name, course().decisions.dismiss(marked.assignment, visitor(), summary, item.key))
    raise Conflict("This has left the queue since the page was opened. Reload it.")


@blueprint.post("/decisions/<int:number>/undo")
@for_page("instructor")
def undo(name: str, number: int) -> Response:
    return _back(name, course().decisions.undo(assignment_named(name), visitor(), number))


@blueprint.get("/overrides.xlsx")
@for_page("instructor")
def sheet(name: str) -> Response:
    marked = marked_class(name, wait=True)
    data = overrides_sheet(marked.results, course().decisions.history(marked.assignment).rows)
    return download(f"{safe_file_name(name)}-overrides.xlsx", data, WORKBOOK)


@blueprint.post("/overrides.xlsx")
@for_page("instructor")
def take_sheet(name: str) -> Response:
    file, marked = one_file(), marked_class(name, wait=True)
    assignment, history = marked.assignment, course().decisions.history(marked.assignment)
    rows = news_in_sheet(file, assignment, history, marked.results, is_confirmed())
    summary = f"{counted(len(rows), 'row')} from {file.name}"
    return _back(name, course().decisions.decide(assignment, visitor(), summary, rows, history.revision))


def _decide(name: str, rows: list[OverrideRow]) -> Response:
    """The class's marks have the decision in them by the time that it is reported as saved."""
    assignment, seen = assignment_named(name), request.form.get("seen", 0, int)
    number = course().decisions.decide(assignment, visitor(), summary_of(rows), rows, seen)
    course().marks.of_class(assignment)
    return _back(name, number)


def _back(name: str, decision: int) -> Response:
    """To the form's `then`, which must be one of the instructor's pages. That offers to undo the decision."""
    then = field("then") if field("then").startswith(url_for("instructor.home")) else url_for(".log", name=name)
    return done(f"{quote(then, safe='/?&=%+')}{'&' if '?' in then else '?'}decided={decision}")


def _person(marked: MarkedClass, typed: str) -> Person:
    """A mistyped id would make a new student, so that is asked about."""
    if typed in marked.students:
        return marked.students[typed].person
    try:
        return course().accounts.find(typed).person
    except GraderError:
        if not is_confirmed():
            message = f"Nobody in this course has the id '{typed}'. It would be listed as another student."
            raise Unconfirmed(message) from None
        return Person(typed)
