"""Moodle's offline grading worksheet, whose headings and dates are in the language of whoever downloaded it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.core.dates import read_minutes, read_time
from grader.core.identity import squashed
from grader.core.safe_text import csv_text
from grader.errors import GraderError
from grader.lms.comments import comment_cell
from grader.lms.headings import Grid, PersonColumns, find
from grader.lms.platform import Export, Grade, csv_bytes, warning_about
from grader.lms.roster import GradeColumn, Roster, RosterRow, cell, read_points

_IDENTIFIER = re.compile(r"(?P<prefix>\D+?) ?(?P<key>\d+)")
_LATE = re.compile(r"\b(?:late|spät|verspätet|retard|tarde|retraso|atrasad[oa]|ritardo|laat)\b", re.IGNORECASE)
_QUALIFIED = re.compile(r"(?P<stem>.+?) ?[(（](?P<what>.+)[)）]")
_COMMENTS = re.compile(r"[ck]omm?ent|评语", re.IGNORECASE)
_ENGLISH_DATE = re.compile(r"(?:(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|\d{4}-\d\d-\d\d)\b")
_NO = ("no", "nein", "non", "nao", "nee", "否")


class _Layout(NamedTuple):
    identifier: int
    grade: int | None
    maximum: int | None
    changeable: int | None
    submitted: int | None
    graded: int | None
    comments: int | None


def _layout(header: Sequence[str]) -> _Layout | None:
    identifier, grade = find(header, "Identifier"), find(header, "Grade")
    if identifier is not None and (grade is not None or find(header, "Status") is not None):
        headings = ("Maximum grade, Scale", "Grade can be changed", "Last modified (submission)")
        maximum, changeable, submitted = (find(header, heading) for heading in headings)
        graded, comments = find(header, "Last modified (grade)"), find(header, "Feedback comments")
        return _Layout(identifier, grade, maximum, changeable, submitted, graded, comments)
    # In other languages the two "Last modified (...)" headings stand out, and the rest keep their order.
    dated = [(index, found) for index, text in enumerate(header) if (found := _QUALIFIED.fullmatch(text.strip()))]
    if len(dated) < 2 or dated[-2][1]["stem"] != dated[-1][1]["stem"] or dated[-2][0] < 4:
        return None
    (submitted, _), (graded, heading) = dated[-2:]
    grade = find(header[:submitted], heading["what"]) or submitted - 3
    comments = next((index for index in range(graded + 1, len(header)) if _COMMENTS.search(header[index])), None)
    return _Layout(0, grade, grade + 1, submitted - 1, submitted, graded, comments)


def read(grid: Grid) -> Roster | None:
    layout = _layout(grid.header)
    if layout is None:
        return None
    who = PersonColumns.of(["" if index == layout.identifier else text for index, text in enumerate(grid.header)])
    status = find(grid.header, "Status, Estado, Statut, Stato, 状态")
    own_deadline = find(grid.header, "Due date")
    rows = []
    for line, cells in grid.rows():
        if found := _IDENTIFIER.fullmatch(cell(cells, layout.identifier)):
            row = who.read(line, cells, "moodle", found["key"])
            # A team's folder has a number of the same look, so the name must fit too. Blind marking uses the prefix.
            row = replace(row, archive_names=(row.person.name, found["prefix"]))
            submitted = "" if read_time(cell(cells, own_deadline)) else cell(cells, layout.submitted)
            rows.append(_with_lateness(row, cell(cells, status), submitted))
    if not rows or 2 * len(rows) < len(grid.below):
        return None
    columns = []
    if layout.grade is not None:
        heading = grid.header[layout.grade]
        columns.append(GradeColumn(layout.grade, heading, "", read_points(cell(rows[0].cells, layout.maximum))))
    return Roster("moodle", grid.header, tuple(rows), tuple(columns))


def _with_lateness(row: RosterRow, status: str, submitted: str) -> RosterRow:
    late = next((part for part in status.split(" - ") if _LATE.search(part)), None)
    if late is not None:
        return replace(row, late=True, late_minutes=read_minutes(late))
    return row if "extension" in status.casefold() else replace(row, submitted=read_time(submitted))


def write(roster: Roster, column: GradeColumn, grades: Sequence[Grade]) -> Export:
    layout = _layout(roster.header)
    if layout is None or layout.graded is None:
        raise GraderError(
            'the worksheet has lost its "Last modified (grade)" column, without which Moodle refuses it. '
            "Download it again and use it unedited."
        )
    if column.maximum is None and cell(roster.rows[0].cells, layout.maximum):
        raise GraderError(
            "this assignment is graded on a scale, which takes no points. Set its grade type to Point, "
            "and download the worksheet again."
        )
    rows = [list(roster.header)]
    for row, student, text in grades:
        cells = [typed if typed == "-" else csv_text(typed) for typed in row.cells[: len(roster.header)]]
        cells[column.index] = text
        if layout.comments:
            cells[layout.comments] = comment_cell(student, row.cells[layout.comments])
        rows.append(cells)
    return Export(csv_bytes(rows), _warnings(layout, grades))


def _warnings(layout: _Layout, grades: Sequence[Grade]) -> list[str]:
    locked, stale, graded = [], [], []
    for row, student, _ in grades:
        date = cell(row.cells, layout.graded)
        if squashed(cell(row.cells, layout.changeable)) in _NO:
            locked.append(student)
        elif _ENGLISH_DATE.match(date):
            graded.append(student)
        elif date.strip("-") or cell(row.cells, layout.grade):
            stale.append(student)
    box = 'tick "Allow updating records that have been modified more recently in Moodle than in the spreadsheet"'
    warnings = [
        *warning_about("Moodle will skip these marks, which are locked there; unlock them first", locked),
        *warning_about(f"Moodle cannot read the date of these rows, and skips them as stale unless you {box}", stale),
        *warning_about(
            "These rows were graded in Moodle before. It skips a row as stale if that happened again since the "
            f"download, as after an earlier upload; then download a fresh worksheet, or {box}",
            graded,
        ),
        *warning_about(
            "Some versions of Moodle take a mark of 0 for no change; check these after the upload",
            (grade.student for grade in grades if grade.text == "0"),
        ),
    ]
    if not layout.comments:
        warnings.append(
            'The worksheet has no "Feedback comments" column, so only marks are sent. To send comments too, turn '
            "that feedback type on in the assignment's settings and download the worksheet again."
        )
    return warnings
