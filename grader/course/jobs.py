"""What the worker processes do. Each job is one call of a workflow."""

from dataclasses import replace
from functools import lru_cache

from grader.bank import Assignment
from grader.core.records import Person, ReviewItem, StudentResult
from grader.course.answers import File, Sent, as_sheet
from grader.errors import GraderError
from grader.lms import Upload
from grader.overrides.apply import Overrides
from grader.overrides.record import EVERYONE, OverrideRow
from grader.sheets import Submission, Table, UnreadableFile, read_tables
from grader.workflows.grade_class import ClassWorker, PackedWork, Readable
from grader.workflows.grade_student import Graded, StudentGrader, StudentWork
from grader.workflows.self_check import SelfChecker
from grader.workflows.self_check.self_check_data import data_of

_KEPT = 8  # assignments
_ROWS_SHOWN = 2000
_checker = lru_cache(maxsize=_KEPT)(SelfChecker)


def read_back(assignment: Assignment, person: Person, sent: Sent) -> StudentResult:
    """How each answer is read, with no word on whether it is right."""
    return _format_checker(assignment).check(_read(assignment, person, sent), person, _name(sent)).student


def check(assignment: Assignment, person: Person, sent: Sent) -> StudentResult:
    return _checker(assignment).check(_read(assignment, person, sent), person, _name(sent)).student


def mark(assignment: Assignment, person: Person, sent: Sent, variant: int | None = None) -> tuple[StudentWork, Graded]:
    """Before decisions and lateness. `variant` takes the place of the student's own."""
    try:
        submission = _submission(assignment, person, sent)
    except UnreadableFile as error:
        return StudentWork(person, ()), Graded(None, (ReviewItem(_name(sent), str(error), "file", person.id),))
    return _marked(assignment, StudentWork(person, ((_name(sent), submission),)), variant)


def read_brought(assignment: Assignment, file: Readable) -> tuple[Upload, list[bytes]]:
    return _class_worker(assignment).read(file)


def mark_brought(assignment: Assignment, packed: PackedWork, variant: int | None) -> tuple[StudentWork, Graded]:
    return _marked(assignment, packed.work(), variant)


def tables(assignment: Assignment, file: File) -> list[Table]:
    """The cells that its student could see, as far as a page can show them."""
    try:
        found = read_tables(file.data, file.name)
    except UnreadableFile:
        return []
    return [replace(table, rows=table.rows[:_ROWS_SHOWN]) for table in found if table.rows and not table.hidden]


def _marked(assignment: Assignment, work: StudentWork, variant: int | None) -> tuple[StudentWork, Graded]:
    """The work comes back without its entries, which a class has too many of to keep."""
    parts = tuple((file, replace(submission, entries=())) for file, submission in work.parts)
    return replace(work, parts=parts), _grader(assignment, variant).mark(work)


@lru_cache(maxsize=_KEPT)
def _grader(assignment: Assignment, variant: int | None) -> StudentGrader:
    rows = [OverrideRow(EVERYONE, action=f"variant {variant}")] if variant else []
    return StudentGrader(assignment, Overrides.from_rows(rows, assignment.points()))


@lru_cache(maxsize=_KEPT)
def _class_worker(assignment: Assignment) -> ClassWorker:
    return ClassWorker(assignment, Overrides())


@lru_cache(maxsize=_KEPT)
def _format_checker(assignment: Assignment) -> SelfChecker:
    return SelfChecker(data_of(assignment)._replace(assignment=None))


def _read(assignment: Assignment, person: Person, sent: Sent) -> Submission:
    """For a student who is waiting, and can mend what is unusable."""
    try:
        submission = _submission(assignment, person, sent)
    except UnreadableFile as error:
        raise GraderError(f"{error.what} Fill in your answer sheet, and send it as an .xlsx or .csv file.") from None
    if submission.notices and not submission.entries:
        raise GraderError(f"No answer to {assignment.title} was found. {submission.notices[0]}")
    return submission


def _submission(assignment: Assignment, person: Person, sent: Sent) -> Submission:
    reader = _format_checker(assignment)
    if isinstance(sent, File):
        return reader.read(sent.data, sent.name, person)
    if all(answer.is_blank for answer in sent):
        return Submission("", "", ())
    submission = reader.read(as_sheet(sent), "answers.csv", person)
    # The student never saw that sheet, so its cells' names would mean nothing.
    return replace(submission, entries=tuple(entry._replace(where="") for entry in submission.entries))


def _name(sent: Sent) -> str:
    return sent.name if isinstance(sent, File) else ""
