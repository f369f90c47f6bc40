"""A student's check of their own file."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from grader.bank import Assignment, Key, bank_files, load_assignment
from grader.bank.document import read_document
from grader.core.points import is_pending, round_points
from grader.core.records import Person, StudentResult
from grader.errors import GraderError
from grader.marking.format_check import read_only
from grader.marking.marker import Marker
from grader.reporting.results_file import student_record
from grader.sheets import Source, Submission, UnreadableFile, read_carried, read_submissions, read_tables
from grader.workflows.carried import SUFFIX, Carried, carried_of, unpack
from grader.workflows.outline import outline_of

_HANDED_OUT = "answers.xlsx"
_USE_THE_SHEET = f"Fill in the handout's {_HANDED_OUT}, save it without a password, and check that file."
_BANK_NOTE = (
    "No handout was found, so this was checked against the numbers of the bundled problems. If your handout has "
    f"other numbers, right answers show as wrong: put its {SUFFIX} file in this folder, and check again."
)


class NeedsStudentId(GraderError):
    """The numbers depend on an id that the file does not give."""


class Checked(NamedTuple):
    student: StudentResult
    title: str
    assignment: Assignment | None  # none where only the format was checked
    notes: tuple[str, ...] = ()

    @property
    def level(self) -> str:
        return self.assignment.self_check if self.assignment else "format"

    @property
    def found_something(self) -> bool:
        faulty = any(answer.verdict in ("wrong", "missing", "unreadable") for answer in self.student.answers)
        return faulty or bool(self.student.messages)

    @property
    def shown(self) -> StudentResult:
        """Out of the points that were checked, so that those which wait for a person do not look lost."""
        student, waiting = self.student, defaultdict[str, float](float)
        for answer in filter(is_pending, student.answers):
            waiting[answer.problem] += answer.max_score
        problems = tuple(p._replace(max_score=round(p.max_score - waiting[p.problem], 6)) for p in student.problems)
        return replace(student, problems=problems, max_score=round_points(sum(p.max_score for p in problems)))

    def key_texts(self) -> dict[tuple[str, str], str]:
        """Empty unless the level is `full`."""
        return {(key.problem.id, q.id): key.text(q) for key in self._keys() for q in key.problem.questions}

    def worked_solutions(self) -> dict[str, str]:
        if self.level != "full":
            return {}
        from grader.reporting.worked.worked_solution import worked_text

        return {key.problem.id: worked_text(key) for key in self._keys()}

    def record(self) -> dict[str, Any]:
        """As a student stands in results.json, with the key and the working where the level shows them."""
        record, keys = student_record(self.student), self.key_texts()
        if keys:
            record["answers"] = [a | {"key": keys[a["problem"], a["question"]]} for a in record["answers"]]
            record["worked"] = self.worked_solutions()
        return record

    def page(self) -> str:
        from grader.reporting.pages.feedback_page import feedback_page, reading_page

        if self.assignment is None:
            return reading_page(self.student, self.title)
        return feedback_page(self.shown, self.assignment, self.level, self_check=True)

    def _keys(self) -> list[Key]:
        if self.assignment is None or self.level != "full":
            return []
        return self.assignment.keys_of(self.student.variant)


def check_file(path: Path, assignment: Assignment | None = None, student_id: str = "") -> Checked:
    if not path.is_file():
        raise GraderError(f"{path}: there is no such file. Check the name, and the folder that you are in.")
    try:
        data = Source(path.name, "", path).read()
        carried, notes = (carried_of(assignment), ()) if assignment else _find_handout(path, data)
    except UnreadableFile as error:
        raise GraderError(f"{path}: {error.what} {_USE_THE_SHEET}") from None
    try:
        submission = _own_submission(read_submissions(data, path.name, outline_of(carried.forms)), student_id, path)
    except UnreadableFile as error:
        submission = Submission("", "", (), (f"{error.what} {_USE_THE_SHEET}",))
        carried = carried._replace(needs_id=False)
    known_id = student_id or submission.student_id
    person = Person(known_id or path.stem, submission.name)
    model = carried.assignment
    if carried.needs_id and not known_id:
        message = "Your numbers depend on your student id. Type it beside 'Student ID' at the top of the sheet"
        if model:
            raise NeedsStudentId(f"{path}: {message}, or give it with --student.")
        submission = replace(submission, notices=(*submission.notices, f"{message}."))
    elif carried.needs_id and not submission.student_id:
        notes += ("Type your student id at the top of the sheet before you hand it in.",)
    elif model and carried.needs_id and model.variant_of(known_id) != model.variant_of(submission.student_id):
        notes += (
            f"This check uses the numbers of {known_id}, but the sheet gives the id {submission.student_id}. "
            "Correct the sheet before you hand it in.",
        )
    if model is None:
        student = read_only(person, submission, {name: forms for name, _, forms in carried.forms})
    else:
        student = Marker(model, withhold=model.self_check != "full").mark(
            person, [submission], model.variant_of(known_id)
        )
    return Checked(replace(student, files=(path.name,), instructor_notes=()), carried.title, model, notes)


def _own_submission(submissions: list[Submission], student_id: str, path: Path) -> Submission:
    if len(submissions) > 1:
        submissions = [each for each in submissions if student_id and each.student_id == student_id]
        if len(submissions) != 1:
            raise GraderError(f"{path} holds several students' answers. Say whose to check with --student ID.")
    return submissions[0]


def _find_handout(path: Path, data: bytes) -> tuple[Carried, tuple[str, ...]]:
    if text := read_carried(data, path.name):
        return unpack(text, str(path)), ()
    cells = {
        cell.strip().casefold()
        for t in read_tables(data, path.name)
        for r in t.rows
        for cell in r.cells
        if isinstance(cell, str)
    }
    beside = list(_beside(path))
    for carried in sorted(beside, key=lambda carried: carried.title.casefold() not in cells):
        names = [name for name, _, _ in carried.forms]
        if any(name.casefold() in cells for name in names) or (len(beside) == 1 and len(names) == 1):
            return carried, ()
    problems = [name for name, file in bank_files().items() if file.parent.name != "assignments" and name in cells]
    if not problems:
        raise GraderError(
            f"{path} does not say which assignment it answers. Use the handed-out workbook, keep the handout's "
            f"{SUFFIX} file in the same folder, or name the assignment with --assignment."
        )
    return carried_of(_from_bank(problems, cells)), (_BANK_NOTE,)


def _beside(path: Path) -> Iterator[Carried]:
    found = sorted(path.parent.glob(f"*{SUFFIX}"))
    for file in found:
        yield unpack(file.read_text("ascii", "replace"), str(file))
    workbook = path.with_name(_HANDED_OUT)
    if not found and workbook.is_file():
        with suppress(UnreadableFile):
            if text := read_carried(Source(workbook.name, "", workbook).read(), workbook.name):
                yield unpack(text, str(workbook))


def _from_bank(problems: list[str], cells: set[str]) -> Assignment:
    """The bundled assignment that the sheet is titled with, or else just these problems."""
    for file in bank_files().values():
        data = read_document(file).data if file.parent.name == "assignments" else {}
        if data.get("title", "").casefold() in cells - {""} and len(data["problems"]) == len(problems):
            assignment = load_assignment(file)
            if {problem.id for problem in assignment.problems} == set(problems):
                return assignment
    loaded = tuple(load_assignment(bank_files()[name]).problems[0] for name in problems)
    return Assignment(loaded[0].id, loaded[0].title if len(loaded) == 1 else "Problems from the bank", loaded)
