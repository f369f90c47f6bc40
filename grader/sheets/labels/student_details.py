"""Find a student's id and name, in columns of their own or beside a label."""

import re

from grader.core.patterns import regex
from grader.sheets.cell_kinds import is_blank
from grader.sheets.labels.headings import BARE_ID, STUDENT, Heading, Role, best_columns, heading
from grader.sheets.table import Row, Table

Details = dict[Role, str]

DETAIL_ROLES = frozenset((Role.STUDENT_ID, Role.LOGIN, Role.NAME, Role.FIRST_NAME, Role.LAST_NAME))
_LABELLED = regex(r"([^:=：]{1,40})[:=：](.*)", re.DOTALL)
_NOT_FILLED_IN = regex(r"[\s_.?-]*|anonymous|n/a|<.*>|\[.*\]|\(.*\)", re.IGNORECASE)
_SUMMARY = regex(
    r"(?:(?:class|grand|overall|column) )?(?:totals?|subtotal|averages?|avg|std ?dev|standard deviation"
    r"|points possible|summe|gesamt|mittelwert|durchschnitt|promedio|moyenne|totale|итого|合计|总计|合計|平均[值分]?"
    r"|(?P<may_be_name>sum|mean|median|count|m(?:ax|in)(?:imum)?))(?: ?:[ \d]*)?",
    re.IGNORECASE,
)


def detail_columns(headings: dict[int, Heading], rows: tuple[Row, ...]) -> dict[Role, int]:
    """A form may have two columns for one thing, and fill only one."""
    named = {column: found for column, found in headings.items() if found.role in DETAIL_ROLES and found != BARE_ID}
    in_use = {column: found for column, found in named.items() if any(not is_blank(row.at(column)) for row in rows)}
    best = best_columns(headings) | best_columns(in_use)
    columns = {role: column for role, column in best.items() if role in DETAIL_ROLES}
    student = next((column for column, found in headings.items() if found == STUDENT), None)
    if student is not None and Role.STUDENT_ID not in columns:
        values = [str(cell) for row in rows[:20] if not is_blank(cell := row.at(student))]
        if values and all(re.fullmatch(r"\S*[\d@]\S*", value.strip()[:100]) for value in values):
            columns = {role: column for role, column in columns.items() if column != student}
            columns[Role.STUDENT_ID] = student
    return columns


def details_in(table: Table, row: Row, columns: dict[Role, int]) -> Details:
    values = {role: _value_at(table, row, column) for role, column in columns.items()}
    return {role: value for role, value in values.items() if value}


def _value_at(table: Table, row: Row, column: int) -> str:
    return "" if (row.number, column) in table.faults else _tidy(table.text(row, column))


def _tidy(text: str) -> str:
    """The text without what people put around an id to protect its zeros: '0012345 and ="0012345"."""
    text = " ".join(text[:200].split())
    if not text.isprintable():
        text = "".join(filter(str.isprintable, text))
    if text.startswith(('="', "'")):
        text = text.removeprefix("=").strip("\"'")
    return "" if _NOT_FILLED_IN.fullmatch(text) else text


def is_summary(table: Table, row: Row, columns: dict[Role, int]) -> bool:
    """Whether the row is a total or an average that a program has put under the students, and so is nobody's."""
    values = details_in(table, row, columns)
    if not values:
        return 0 not in columns.values() and bool(_SUMMARY.fullmatch(table.text(row, 0).strip()))
    found = ((role, _SUMMARY.fullmatch(value)) for role, value in values.items())
    return all(label and (role is Role.STUDENT_ID or not label["may_be_name"]) for role, label in found)


def labelled_details(table: Table, row: Row, below: Row | None) -> Details | None:
    """Read "Student ID | 0012345", "Name: Pat", or labels with their values below. None if the row has no label."""
    labels: dict[int, tuple[Heading, str]] = {}
    for column, cell in enumerate(row.cells):
        if isinstance(cell, str) and cell:
            inline = _LABELLED.match(cell)
            if found := heading(inline[1] if inline else cell):
                labels[column] = (found, _tidy(inline[2]) if inline else "")
    headings = {column: found for column, (found, _) in labels.items()}
    columns = {role: column for role, column in best_columns(headings).items() if role in DETAIL_ROLES}
    if not columns:
        return None
    values = {column: labels[column][1] or _beside(table, row, column, headings) for column in labels}
    columns |= best_columns({c: found for c, found in headings.items() if values[c] and found.role in columns})
    details = {role: values[column] for role, column in columns.items()}
    if not any(details.values()) and below and below.number == row.number + 1 and _holds_values_for(below, row):
        return details_in(table, below, detail_columns(headings, (below,)))
    return {role: value for role, value in details.items() if value}


def details_above(table: Table, count: int) -> Details:
    """What the labels in the first `count` rows say."""
    rows = table.rows[:count]
    details: Details = {}
    for row, below in zip(rows, (*rows[1:], None), strict=False):
        details = (labelled_details(table, row, below) or {}) | details
    return details


def _beside(table: Table, row: Row, label: int, headings: dict[int, Heading]) -> str:
    for column in range(label + 1, min(label + 4, len(row.cells))):
        if column in headings and not (column == label + 1 and headings[column] == STUDENT):
            break
        if not is_blank(row.cells[column]):
            value, rest = _value_at(table, row, column), [cell for cell in row.cells[column + 1 :] if cell != ""]
            surname_first = table.separator == "," and len(rest) == 1 and row.at(column + 1) == rest[0]
            if surname_first and headings[label].role is Role.NAME and column + 1 not in headings:
                return f"{value}, {_value_at(table, row, column + 1)}".rstrip(", ")
            return "" if value.endswith(":") else value
    return ""


def _holds_values_for(below: Row, labels: Row) -> bool:
    """A label left unfilled must not take the title or the instruction that stands under it."""
    filled = [(column, cell) for column, cell in enumerate(below.cells) if not is_blank(cell)]
    if any(heading(cell) or is_blank(labels.at(column)) or ":" in str(cell) for column, cell in filled):
        return False
    return len(filled) > 1 or bool(re.fullmatch(r"\w{0,3}\d{4,}\S*", str(filled[0][1]) if filled else ""))
