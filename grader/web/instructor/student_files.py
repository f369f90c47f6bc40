"""A student's files, from their hand-ins and from what was brought in, as the pages show them beside the key."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from flask import url_for

from grader.bank import Assignment
from grader.course import jobs
from grader.course.accounts import Account
from grader.course.answers import File
from grader.course.grading.brought_in import BroughtFile
from grader.course.hand_ins import media_type
from grader.course.workers import JobFailed
from grader.sheets import Table
from grader.sheets.table import column_letters
from grader.web.access import course
from grader.web.instructor.marked_class import MarkedClass

_ROWS, _ROWS_AROUND, _COLUMNS, _SHEETS = 200, 6, 16, 4
_SHOWN_BY_BROWSERS = ("application/pdf", "image/jpeg", "image/png", "image/gif", "image/webp")


class StudentFile(NamedTuple):
    name: str
    address: str
    read: Callable[[], File]
    counts: bool = True  # and is no earlier attempt


class Cells(NamedTuple):
    """Part of a sheet."""

    title: str
    letters: list[str]
    rows: list[tuple[int, list[tuple[str, bool]]]]  # each number, and each cell's text and whether it is the answer
    is_cut: bool


class Shown(NamedTuple):
    file: StudentFile
    media_type: str | None
    sheets: Sequence[Cells] = ()


def account_of(student: str) -> Account | None:
    """None for someone who is known only from a file."""
    return next((each for each in course().accounts.all("student") if each.person.id == student), None)


def brought(assignment: Assignment, file: BroughtFile, counts: bool = True) -> StudentFile:
    address = url_for("bringing_in.file", name=assignment.id, number=file.number)
    return StudentFile(file.name, address, partial(course().brought_in.file, assignment, file.number), counts)


def files_of(marked: MarkedClass, student: str, also: str = "", every_hand_in: bool = False) -> list[StudentFile]:
    """With the brought-in file named `also` first, whoever's it is."""
    assignment, hand_ins, result = marked.assignment, course().hand_ins, marked.students.get(student)
    named = marked.unmarked_files.get(student, ())
    earlier = result.superseded if result else ()
    names = dict.fromkeys([also, *(result.files if result else ()), *named, *(earlier if every_hand_in else ())])
    stored = {file.name: file for file in course().brought_in.files(assignment) if file.name in names}
    files = [brought(assignment, stored[name], name not in earlier) for name in names if name in stored]
    account = account_of(student) if student else None
    for place, hand_in in enumerate(hand_ins.of(assignment, account) if account else ()):
        for file in hand_ins.files(hand_in):
            # Working that came with an earlier hand-in need not be sent again.
            if every_hand_in or not place or file.kind == "working":
                address = url_for("handing_in.file", receipt=hand_in.receipt, number=file.number)
                files.append(StudentFile(file.name, address, partial(hand_ins.file, hand_in, file.number), not place))
    return files


def shown(assignment: Assignment, files: Sequence[StudentFile], where: str = "") -> list[Shown]:
    """Where a cell is named, a sheet shows the rows round it."""
    return [_shown(assignment, file, where) for file in files]


def _shown(assignment: Assignment, file: StudentFile, where: str) -> Shown:
    content = file.read()
    if kind := media_type(content.data):
        return Shown(file, kind if kind in _SHOWN_BY_BROWSERS else None)
    with suppress(JobFailed):
        tables = course().dispatcher.for_instructor.run(jobs.tables, assignment, content)
        around = [cells for table in tables for cells in _around(table, where)]
        return Shown(file, None, around or [_cells(table, 0, _ROWS) for table in tables[:_SHEETS]])
    return Shown(file, None)


def _around(table: Table, where: str) -> Iterator[Cells]:
    for place, row in enumerate(table.rows if where else ()):
        if where.endswith(str(row.number)) and where in (table.where(row.number, n) for n in range(len(row.cells))):
            yield _cells(table, max(0, place - _ROWS_AROUND), place + _ROWS_AROUND + 1, where)


def _cells(table: Table, start: int, end: int, where: str = "") -> Cells:
    rows = table.rows[start:end]
    width = max(len(row.cells) for row in rows)
    marked = next((n for row in rows for n in range(width) if where and table.where(row.number, n) == where), 0)
    first = max(0, marked - _COLUMNS // 2) if marked >= _COLUMNS else 0
    columns = range(first, min(width, first + _COLUMNS))
    texts = [(row.number, [(table.text(row, n), table.where(row.number, n) == where) for n in columns]) for row in rows]
    is_cut = len(rows) < len(table.rows) or len(columns) < width
    return Cells(table.name, list(map(column_letters, columns)), texts, is_cut)
