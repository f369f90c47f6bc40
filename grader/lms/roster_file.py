"""Reading a roster: any LMS's own export, or a plain list."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from grader.core.identity import exact_id, is_rounded_id, name_words, squashed
from grader.core.phrases import describe
from grader.core.safe_text import printable
from grader.errors import GraderError
from grader.lms.platforms.registry import PLATFORMS
from grader.lms.rosters import plain_list
from grader.lms.rosters.person_columns import PersonColumns, RosterTable
from grader.lms.rosters.roster import Roster, RosterRow

_MOST_TITLE_ROWS = 30
_LONG_NUMBER = re.compile(r"(?<![\d.,])\d{5}")

# What a row that sums a list up starts with, and the other words in it.
_SUMMING = frozenset(
    name_words(
        "total totals subtotal grand overall class average averages avg mean median count sum number students "
        "gesamt summe anzahl durchschnitt mittelwert moyenne totale promedio média totaal gemiddelde "
        "合计 总计 平均 平均分"
    )
)
_IN_SUMMARY = _SUMMING | {"of", "in", "all", "student", "enrolled", "size", "score", "mark", "grade", "points"}

_Rows = Sequence[tuple[int, list[str]]]


def read_roster(path: Path) -> Roster:
    try:
        return parse_roster(path.read_bytes(), str(path))
    except OSError as error:
        raise GraderError(
            f"{path}: the roster cannot be opened ({error.strerror}). Check its name, and close any program that "
            "has it open."
        ) from error


def parse_roster(data: bytes, source: str) -> Roster:
    """Read a class list in any encoding, separator or workbook format. `source` is its file's name."""
    sheets = list(filter(None, _sheets(data, source)))
    exports = (lms.read_roster(table) for rows in sheets for table in _tables(rows) for lms in PLATFORMS.values())
    roster = next(filter(None, exports), None) or _plain_list(sheets)
    if roster is None:
        first = printable(", ".join(sheets[0][0][1]), 120) if sheets else ""
        raise GraderError(
            f'{source}: no row of headings says which column holds the students; the first row is "{first}". '
            'Use the LMS\'s gradebook export as it was downloaded, or a list with the headings "id" and "name".'
        )
    if not (rows := _checked(roster.rows, source)):
        raise GraderError(f"{source}: there are headings, but no students under them. Export the whole class again.")
    return replace(roster, rows=rows, source=source)


def _sheets(data: bytes, source: str) -> list[_Rows]:
    from grader.sheets import UnreadableFile, read_tables

    try:
        tables = read_tables(data, Path(source).name)
    except UnreadableFile as error:
        raise GraderError(
            f"{source}: the roster cannot be read. {error.what} "
            "Use the LMS's gradebook export, or a list in .csv or .xlsx."
        ) from error
    filled = [table for table in tables if table.rows]
    shown = [table for table in filled if not table.hidden] or filled
    return [[row for row in table.text_rows() if not _is_ornament(row[1]) and not _sums_up(row[1])] for table in shown]


def _is_ornament(cells: Sequence[str]) -> bool:
    """Whether a row is a rule or a Markdown fence, as a list that was pasted from elsewhere may have."""
    text = "".join(cells).strip()
    return text.startswith(("```", "~~~")) or not any(map(str.isalnum, text))


def _sums_up(cells: Sequence[str]) -> bool:
    """Whether a row is a total or an average: such words and small figures, and nothing that could be an id."""
    words = (word for text in cells for word in re.findall(r"[^\W_]+", text))
    first = next(words, "")
    if squashed(first) not in _SUMMING:
        return False
    figures = not any(_LONG_NUMBER.search(text) for text in cells)
    rest = [squashed(word) for word in words]
    # With no figure, several cells of such words are a row of headings.
    headings = sum(map(bool, cells)) > 1 and not any(map(str.isdigit, rest))
    return figures and not headings and all(word.isdigit() or word in _IN_SUMMARY for word in rest)


def _tables(rows: _Rows) -> Iterator[RosterTable]:
    """The table as it would be with each of its first rows for the header, less any empty columns to its left."""
    for place, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        filled = [column for column, text in enumerate(cells) if text.strip()]
        if filled:
            below = rows[place + 1 :]
            if filled[0]:
                below = [(line, row[filled[0] :]) for line, row in below]
            yield RosterTable(tuple(cells[filled[0] : filled[-1] + 1]), below)


def _plain_list(sheets: Sequence[_Rows]) -> Roster | None:
    """The list under the row that names the most about a person. Sheets with the same headings are sections."""
    tables = [
        (len(PersonColumns.of(table.header).indices), sheet, table)
        for sheet, rows in enumerate(sheets)
        for table in _tables(rows)
    ]
    known, _, best = max(tables, key=lambda each: each[0], default=(0, 0, None))
    if not known or best is None:
        return plain_list.read_headless(sheets[0]) if sheets else None
    sections = {sheet: table for _, sheet, table in reversed(tables) if table.header == best.header}
    return plain_list.read_roster(
        RosterTable(best.header, [row for sheet in sorted(sections) for row in sections[sheet].below])
    )


def _checked(rows: Sequence[RosterRow], source: str) -> tuple[RosterRow, ...]:
    """One row for each student. Someone in two sections may be listed twice."""
    seen: dict[str, RosterRow] = {}
    for row in rows:
        person = row.person
        if is_rounded_id(person.id):
            raise GraderError(
                f"{source}, row {row.line}: a spreadsheet has rounded the id to {person.id}, and its digits are lost. "
                "Download the roster again, and use it without saving it from Excel."
            )
        first = seen.setdefault(exact_id(person.id), row) if person.id else row
        if first.person != person or (first is not row and person.id == person.name):
            raise GraderError(
                f"{source}, rows {first.line} and {row.line}: {printable(describe(first.person))} and "
                f"{printable(describe(person))} cannot be told apart. Give each student an id of their own."
            )
    return tuple(seen.values())
