"""A file to its submissions: find each sheet's layout, and put the sheets together under their students."""

import re
from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from grader.core.handout_format import CARRIED_MARK, CARRIED_SHEET, CHUNK_EDGE
from grader.core.identity import is_rounded_id
from grader.sheets.cell_text import quoted
from grader.sheets.formats.detect import read_tables
from grader.sheets.formats.text_formulas import TextFormulas
from grader.sheets.layouts.by_student import by_student
from grader.sheets.layouts.headings import Role
from grader.sheets.layouts.one_column import split_lines
from grader.sheets.layouts.question_index import QuestionIndex, index_of
from grader.sheets.layouts.row_per_answer import read_headless, read_row_per_answer
from grader.sheets.layouts.row_per_student import read_row_per_student
from grader.sheets.layouts.script import MAX_NOTICES, Details, Script
from grader.sheets.layouts.student_details import details_above
from grader.sheets.refusals import UnreadableFile
from grader.sheets.submission import Entry, Outline, Submission
from grader.sheets.table import Table, as_text

_COVER_ROWS = 30
_SEARCHED_ROWS, _SEARCHED_COLUMNS = 200, 10
_SCRATCH_NAME = re.compile(
    r"(?<![a-z])(?:scratch\w*|work(?:ings?)?|rough|drafts?|calc(?:s|ulations?)?|notes?|old|backup|temp|tmp|example)"
    r"(?![a-z])",
    re.IGNORECASE,
)
_NO_TABLE = (
    'No table of answers was found. It needs a header row with "question" and "answer" (and "problem", where there '
    "are several), or a column for each question. Ask for the answers on the answer sheet that was handed out."
)


class _Purpose(IntEnum):
    """How far a sheet is meant as the student's answers. Only the best that has any counts in full."""

    ANSWERS = 0
    WORKING = 1
    HIDDEN = 2


class _Sheet(NamedTuple):
    table: Table
    purpose: _Purpose
    scripts: list[Script]


def read_submissions(data: bytes, name: str, outline: Outline) -> list[Submission]:
    return submissions_in(read_tables(data, name), outline)


def submissions_in(tables: Sequence[Table], outline: Outline) -> list[Submission]:
    """Each student's answers in a file. Raises UnreadableFile, also where it holds no table of answers."""
    ids = index_of(outline)
    tables = [table for table in tables if table.rows and not _is_carrier(table)]
    if not tables:
        raise UnreadableFile("The file is empty: no cell has anything in it. Ask for the file with the answers.")
    read = [_read_sheet(table, ids) for table in tables]
    sheets = [sheet for sheet in read if sheet]
    if not sheets:
        raise UnreadableFile(_NO_TABLE)
    answered = [sheet for sheet in sheets if any(script.entries for script in sheet.scripts)]
    best = min(sheet.purpose for sheet in answered or sheets)
    students = by_student([script for sheet in sheets if sheet.purpose <= best for script in sheet.scripts])
    for sheet in answered:
        if sheet.purpose > best:
            _add_lesser_sheet(sheet, students)
        elif sheet.table.hidden:
            students[0].notices.append(f"The answers were read from the hidden sheet {quoted(sheet.table.name)}.")
    if len(students) == 1 and not (students[0].student_id and students[0].name):
        others = [table for table, sheet in zip(tables, read, strict=True) if not sheet or sheet.purpose > best]
        students[0].details = _cover_details(others, students[0].details)
    for table, found in zip(tables, read, strict=True):
        if not found and not table.hidden:
            _mention_unread(table, ids, students)
    formulas = TextFormulas(list(tables))
    return [_submission(student, sheets[0].table.separator, formulas) for student in students]


def _read_sheet(table: Table, ids: QuestionIndex, may_split: bool = True) -> _Sheet | None:
    found = read_row_per_answer(table, ids) or read_row_per_student(table, ids)
    if found is None and (scripts := read_headless(table, ids)):
        found = scripts, False
    if found is None:
        split = split_lines(table) if may_split else None
        return _read_sheet(split, ids, may_split=False) if split else None
    scripts, is_plain = found
    is_scratch = (
        _SCRATCH_NAME.search(table.name) and not ids.problems(table.name) and "answer" not in table.name.lower()
    )
    purpose = _Purpose.ANSWERS if is_plain and not is_scratch else _Purpose.WORKING
    return _Sheet(table, _Purpose.HIDDEN if table.hidden else purpose, scripts)


def _mention_unread(table: Table, ids: QuestionIndex, students: list[Script]) -> None:
    """A sheet in no layout that we know is working, unless it seems to hold answers that no other sheet has."""
    answered = {(entry.problem, entry.question) for student in students for entry in student.entries}
    problems = ids.problems(table.name) or None
    rows = (row for row in table.rows[:_SEARCHED_ROWS] if sum(cell != "" for cell in row.cells) > 1)
    labels = (cell for row in rows for cell in row.cells[:_SEARCHED_COLUMNS] if isinstance(cell, str) and cell)
    matches = (ids.questions(label, problems).targets for label in labels)
    missing = {found[0].question: None for found in matches if found and answered.isdisjoint(t[:2] for t in found)}
    if len(missing) >= (1 if problems else 2):
        students[0].notices.append(
            f"The sheet {quoted(table.name)} may hold answers to {_listed(list(missing))}, but was not read. "
            'It needs a header row with "question" and "answer".'
        )


def _listed(questions: list[str]) -> str:
    return ", ".join(dict.fromkeys(questions[:5])) + ", ..." * (len(questions) > 5)


def _cover_details(tables: list[Table], details: Details) -> Details:
    """Complete the details from a cover sheet, where "Name" may also head a list of anything else."""
    for table in tables:
        found = {} if table.hidden else details_above(table, _COVER_ROWS)
        if Role.STUDENT_ID in found and details.get(Role.STUDENT_ID, found[Role.STUDENT_ID]) == found[Role.STUDENT_ID]:
            return found | details
    return details


def _add_lesser_sheet(sheet: _Sheet, students: list[Script]) -> None:
    """A hidden or scratch sheet counts only if it answers nothing that the answer sheets do. Either way, say so."""
    called = f"{'hidden sheet' if sheet.table.hidden else 'sheet'} {quoted(sheet.table.name)}"
    by_id = {student.student_id: student for student in students}
    for script in by_student(sheet.scripts):
        student = by_id.get(script.student_id, students[0])
        is_theirs = script.student_id == student.student_id != "" or (len(students) == 1 and not script.student_id)
        given = {(entry.problem, entry.question): _content(entry) for entry in student.entries}
        if (
            script.entries
            and is_theirs
            and not any((entry.problem, entry.question) in given for entry in script.entries)
        ):
            student.entries += script.entries
            student.notices.append(f"Some answers were found only in the {called}, and were read from there.")
        elif other := [e for e in script.entries if given.get((e.problem, e.question)) != _content(e)]:
            questions = _listed([entry.question for entry in other])
            student.notices.append(f"The {called} has other values for {questions}. They were not marked.")


def _content(entry: Entry) -> tuple[str, ...]:
    return tuple(as_text(cell) for line in ((entry.cell,), *entry.grid) for cell in line)


def _submission(student: Script, separator: str, formulas: TextFormulas) -> Submission:
    notices = student.notices[:MAX_NOTICES]
    if more := student.unlisted + len(student.notices) - len(notices):
        notices.append(f"{more:,} more rows were not read either.")
    if is_rounded_id(student.student_id):
        notices.append(f"A spreadsheet has rounded the student id to {student.student_id}. Type it again, as text.")
        student = replace(student, details=student.details | {Role.STUDENT_ID: ""})
    return Submission(student.student_id, student.name, formulas.work_out(student.entries), tuple(notices), separator)


def _is_carrier(table: Table) -> bool:
    return table.name == CARRIED_SHEET or (bool(table.rows) and CARRIED_MARK in table.rows[0].cells)


def read_carried(data: bytes, name: str) -> str | None:
    return carried_in(read_tables(data, name))


def carried_in(tables: Sequence[Table]) -> str | None:
    """What the handout put into this workbook for the self-check. A student can edit it, so it proves nothing."""
    for table in filter(_is_carrier, tables):
        cells = (cell for row in table.rows for cell in row.cells if isinstance(cell, str))
        chunks = [cell[1:-1] for cell in cells if cell.startswith(CHUNK_EDGE) and cell.endswith(CHUNK_EDGE)]
        if chunks:
            return "".join(chunks)
    return None
