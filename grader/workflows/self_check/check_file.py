"""`grader check`: finds the handout that a student's file answers, and whose numbers to use."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from grader.bank import Assignment, bank_files, load_assignment
from grader.bank.documents.document import read_document
from grader.core.handout_format import WORKBOOK_NAME
from grader.core.records import Person
from grader.errors import GraderError
from grader.sheets import Source, Submission, Table, UnreadableFile, carried_in, read_tables, submissions_in
from grader.workflows.self_check.checker import USE_THE_SHEET, Checked, SelfChecker, own_submission
from grader.workflows.self_check.self_check_data import SUFFIX, SelfCheckData, data_of, unpack

_BANK_NOTE = (
    "No handout was found, so this was checked against the numbers of the bundled problems. If your handout has "
    f"other numbers, right answers show as wrong: put its {SUFFIX} file in this folder, and check again."
)


class NeedsStudentId(GraderError):
    """The numbers depend on an id that the file does not give."""


def check_file(path: Path, assignment: Assignment | None = None, student_id: str = "") -> Checked:
    if not path.is_file():
        raise GraderError(f"{path}: there is no such file. Check the name, and the folder that you are in.")
    try:
        tables = _tables(path)
    except UnreadableFile as error:
        if assignment is None:
            raise GraderError(f"{path}: {error.what} {USE_THE_SHEET}") from None
        return SelfChecker(assignment).unreadable(error, Person(student_id or path.stem), path.name)
    data, notes = (data_of(assignment), []) if assignment else _find_handout(path, tables)
    checker = SelfChecker(data)
    try:
        submission = own_submission(submissions_in(tables, checker.outline), student_id)
    except UnreadableFile as error:
        return checker.unreadable(error, Person(student_id or path.stem), path.name)._replace(notes=tuple(notes))
    if submission is None:
        raise GraderError(f"{path} holds several students' answers. Say whose to check with --student ID.")
    known_id = student_id or submission.student_id
    if data.needs_id and not known_id:
        message = "Your numbers depend on your student id. Type it beside 'Student ID' at the top of the sheet"
        if data.assignment:
            raise NeedsStudentId(f"{path}: {message}, or give it with --student.")
        submission = replace(submission, notices=(*submission.notices, f"{message}."))
    elif data.needs_id:
        notes += _about_the_id(submission, known_id, data.assignment)
    checked = checker.check(submission, Person(known_id or path.stem, submission.name), path.name)
    return checked._replace(notes=tuple(notes))


def _about_the_id(submission: Submission, student_id: str, assignment: Assignment | None) -> Iterator[str]:
    if not submission.student_id:
        yield "Type your student id at the top of the sheet before you hand it in."
    elif assignment and assignment.variant_of(student_id) != assignment.variant_of(submission.student_id):
        yield (
            f"This check uses the numbers of {student_id}, but the sheet gives the id {submission.student_id}. "
            "Correct the sheet before you hand it in."
        )


def words_in(tables: Sequence[Table]) -> set[str]:
    """The text of every cell, among which are the assignment's title and its problems' ids."""
    return {cell.strip().casefold() for t in tables for row in t.rows for cell in row.cells if isinstance(cell, str)}


def _tables(path: Path) -> Sequence[Table]:
    return read_tables(Source(path.name, "", path).read(), path.name)


def _find_handout(path: Path, tables: Sequence[Table]) -> tuple[SelfCheckData, list[str]]:
    """Looks in the workbook itself, else beside it, else in the bank. Also returns what to tell the student of that."""
    if text := carried_in(tables):
        return unpack(text, str(path)), []
    cells = words_in(tables)
    beside = list(_beside(path))
    for data in sorted(beside, key=lambda data: data.title.casefold() not in cells):
        names = [name for name, _, _ in data.forms]
        if any(name.casefold() in cells for name in names) or (len(beside) == 1 and len(names) == 1):
            return data, []
    problems = [name for name, file in bank_files().items() if file.parent.name != "assignments" and name in cells]
    if not problems:
        raise GraderError(
            f"{path} does not say which assignment it answers. Use the handed-out workbook, keep the handout's "
            f"{SUFFIX} file in the same folder, or name the assignment with --assignment."
        )
    return data_of(_from_bank(problems, cells)), [_BANK_NOTE]


def _beside(path: Path) -> Iterator[SelfCheckData]:
    found = sorted(path.parent.glob(f"*{SUFFIX}"))
    for file in found:
        yield unpack(file.read_text("ascii", "replace"), str(file))
    workbook = path.with_name(WORKBOOK_NAME)
    if not found and workbook.is_file():
        with suppress(UnreadableFile):
            if text := carried_in(_tables(workbook)):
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
