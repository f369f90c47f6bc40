"""No LMS: a class list typed by hand, and a grade sheet for any spreadsheet."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.core.points import points_text
from grader.core.records import Results
from grader.core.safe_text import csv_text
from grader.lms.headings import Grid, PersonColumns
from grader.lms.platform import Export, csv_bytes
from grader.lms.roster import Roster, cell

_ID = re.compile(r"['#]?(?=.{4})[A-Za-z]{0,4}\d+[A-Za-z]?")


def read_roster(grid: Grid) -> Roster:
    who = PersonColumns.of(grid.header)
    if who.number is None and who.username is None:
        who = replace(who, number=_sole_column(grid, _ID.fullmatch))
    return _roster(grid, who)


def read_headless(rows: Sequence[tuple[int, list[str]]]) -> Roster | None:
    """A list with no headings, if just one of its columns looks like ids."""
    grid = Grid(("",) * max(len(cells) for _, cells in rows), rows)
    number, email = _sole_column(grid, _ID.fullmatch), _sole_column(grid, lambda text: "@" in text)
    if number is None:
        return None
    name = _sole_column(grid, lambda text: " " in text)
    return _roster(grid, PersonColumns(number=number, email=email, full_name=name))


def _sole_column(grid: Grid, fits: Callable[[str], object]) -> int | None:
    """The one column whose cells all fit, and are not mostly the same, as a course code would be."""
    columns = ([cell(cells, index) for _, cells in grid.rows()] for index in range(len(grid.header)))
    found = [index for index, texts in enumerate(columns) if 2 * len(set(texts)) > len(texts) and all(map(fits, texts))]
    return found[0] if len(found) == 1 else None


def _roster(grid: Grid, who: PersonColumns) -> Roster:
    rows = []
    for line, cells in grid.rows():
        row = who.read(line, cells)
        # A lone cell of several words under a list with ids is a footer or a section's title.
        lone = len(who.indices) > 1 and sum(bool(text.strip()) for text in cells) == 1
        if row.person.id and not (lone and row.numbered and (" " in row.person.id or row.person.id.isalpha())):
            rows.append(row)
    return Roster("", grid.header, tuple(rows))


def write(results: Results) -> Export:
    rows = [["id", "name", "score", "max_score", "late", "excused"]]
    for student in results.students:
        score = "" if student.excused else points_text(student.score)
        flags = ("yes" if flag else "" for flag in (student.late, student.excused))
        rows.append([csv_text(student.id), csv_text(student.name), score, points_text(student.max_score), *flags])
    data = csv_bytes(rows)
    # Excel reads UTF-8 only after a byte-order mark.
    return Export(data if data.isascii() else csv_bytes(rows, encoding="utf-8-sig"))
