"""A class list typed by hand."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from grader.lms.rosters.person_columns import PersonColumns, RosterTable
from grader.lms.rosters.roster import Roster, cell

_ID = re.compile(r"['#]?(?=.{4})[A-Za-z]{0,4}\d+[A-Za-z]?")


def read_roster(table: RosterTable) -> Roster:
    who = PersonColumns.of(table.header)
    if who.number is None and who.username is None:
        who = replace(who, number=_sole_column(table, _ID.fullmatch))
    return _roster(table, who)


def read_headless(rows: Sequence[tuple[int, list[str]]]) -> Roster | None:
    """A list with no headings, if just one of its columns looks like ids."""
    table = RosterTable(("",) * max(len(cells) for _, cells in rows), rows)
    number, email = _sole_column(table, _ID.fullmatch), _sole_column(table, lambda text: "@" in text)
    if number is None:
        return None
    name = _sole_column(table, lambda text: " " in text)
    return _roster(table, PersonColumns(number=number, email=email, full_name=name))


def _sole_column(table: RosterTable, fits: Callable[[str], object]) -> int | None:
    """The one column whose cells all fit, and are not mostly the same, as a course code would be."""
    columns = ([cell(cells, index) for _, cells in table.rows()] for index in range(len(table.header)))
    found = [index for index, texts in enumerate(columns) if 2 * len(set(texts)) > len(texts) and all(map(fits, texts))]
    return found[0] if len(found) == 1 else None


def _roster(table: RosterTable, who: PersonColumns) -> Roster:
    rows = []
    for line, cells in table.rows():
        row = who.read(line, cells)
        # A lone cell of several words under a list with ids is a footer or a section's title.
        lone = len(who.indices) > 1 and sum(bool(text.strip()) for text in cells) == 1
        if row.person.id and not (lone and row.numbered and (" " in row.person.id or row.person.id.isalpha())):
            rows.append(row)
    return Roster("", table.header, tuple(rows))
