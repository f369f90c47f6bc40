"""Read one row's answer, with the cells beside it that belong to it."""

from grader.sheets.cell_kinds import date_numbers, is_blank, is_number, is_prose, qualifier, quoted, starts_with_number
from grader.sheets.labels.columns import Columns
from grader.sheets.labels.headings import QUALIFYING_ROLES, Role
from grader.sheets.labels.question_index import Target
from grader.sheets.submission import Entry
from grader.sheets.table import Row, Table, as_text
from grader.sheets.values.qualifiers import qualified, with_default
from grader.sheets.values.split_cells import (
    filled_length,
    is_left_open,
    is_list,
    join,
    join_brackets,
    may_be_one_number,
    number_end,
)

_REACH = 6  # columns
JOINED = "The answer was cut into several cells at a separator, and was put together again."


def mend(table: Table, row: Row, columns: Columns) -> Row:
    """The row with a cut answer joined again, where that is certain; else the same row."""
    cells, answer = row.cells, columns.answer
    if table.separator and len(cells) > columns.width > 0:
        cells = join_brackets(cells, table.separator)
    elif is_left_open(row.at(answer)):
        cells = join_brackets(cells, table.separator, answer)
    return row if len(cells) == len(row.cells) else Row(row.number, cells)


def mend_number(table: Table, row: Row, columns: Columns) -> Row:
    """As `mend`, for 0,25 and 1,3,5 in a text file. In a matrix's row, those would be its entries."""
    cells, answer = row.cells, columns.answer
    if table.separator not in (",", ";") or len(cells) <= answer + 1 or not columns.width:
        return row
    excess, is_last = len(cells) - columns.width, answer == columns.width - 1
    end = answer + 1
    if table.separator == ",":
        into_unit = columns.unit == answer + 1 == columns.width - 1 and cells[answer + 1] != "1"
        end = number_end(cells, answer, answer + excess + into_unit)
    pieces = cells[answer : filled_length(cells)]
    if len(pieces) > 1 and not qualifier(pieces[1]):
        has_room = is_last or len(pieces) <= excess + 1
        if (has_room and is_list(pieces)) or (is_last and _is_sentence(pieces[0])):
            end = answer + len(pieces)
    if end == answer + 1:
        return row
    return Row(row.number, (*cells[:answer], join(cells[answer:end], table.separator), *cells[end:]))


def _is_sentence(cell: object) -> bool:
    return isinstance(cell, str) and is_prose(cell) and not starts_with_number(cell)


def fault_at(table: Table, row: Row, column: int) -> str:
    if fault := table.faults.get((row.number, column)):
        return fault
    if isinstance(cell := row.at(column), str) and date_numbers(cell.strip()):
        return "This is a date, which a spreadsheet may have made of what was typed. Type the value again."
    return ""


def entry_at(table: Table, row: Row, column: int, target: Target, unit: str) -> Entry:
    cell, position = row.cells[column], (row.number, column)
    fault = fault_at(table, row, column)
    cell = cell.strip() if isinstance(cell, str) else cell
    where = table.where(row.number, column)
    return Entry(target.problem, target.question, cell, unit, where, (), fault, table.notes.get(position, ""))


def read_single(table: Table, row: Row, columns: Columns, target: Target, unit: str) -> Entry:
    """The row's answer, which is not blank. `unit` is the one that holds if the row gives none."""
    entry = entry_at(table, row, columns.answer, target, with_default(table.text(row, columns.unit).strip(), unit))
    if entry.fault:
        return entry
    beside, role = row.at(columns.answer + 1), columns.roles.get(columns.answer + 1)
    may_hold_decimals = role is Role.UNIT or (table.separator == "," and role in (None, Role.REMARK))
    if may_hold_decimals and may_be_one_number(entry.cell, beside) and (role is not Role.UNIT or beside != 1.0):
        both = quoted(f"{as_text(entry.cell)},{as_text(beside)}")
        return entry._replace(fault=f"This may be {both} cut in two at its comma. Type it with a decimal point.")
    if table.separator and _has_moved(row, columns):
        fault = f"The row has more cells than the header. Put quotation marks around text with a {table.separator!r}."
        return entry._replace(fault=fault)
    near = [(column, (row.cells[column], columns.roles.get(column))) for column in _near(row, columns)]
    before = [each for column, each in near if column < columns.answer]
    return qualified(entry, before, [each for column, each in near if column > columns.answer])


def _near(row: Row, columns: Columns) -> list[int]:
    """The columns that may qualify the answer. On the left of the question's id, only a heading makes one do so."""
    first, last = min(columns.question, columns.answer), max(columns.width, columns.answer + _REACH)
    places = filter(columns.may_qualify, range(min(len(row.cells), columns.end, last)))
    return [column for column in places if column > first or columns.roles.get(column) in QUALIFYING_ROLES]


def _has_moved(row: Row, columns: Columns) -> bool:
    """Whether a separator in an earlier cell, such as a prompt or a name, may have pushed the answer to the right."""
    excess = filled_length(row.cells) - columns.width
    if excess <= 0 or not columns.width:
        return False
    free_text = any(
        columns.roles.get(column) in (Role.OTHER, Role.UNKNOWN, Role.REMARK, Role.NAME)
        for column in range(columns.answer)
    )
    return free_text and not starts_with_number(row.cells[columns.answer])


def misplaced(row: Row, columns: Columns) -> int | None:
    """For a row whose answer cell is empty: the column in which the answer seems to have been typed."""
    unit = as_text(row.at(columns.unit)).strip()
    if unit != "1" and may_be_one_number("0", unit.lstrip("-−+. ")):
        return columns.unit
    right = columns.answer + 1
    if right not in columns.roles and not is_blank(row.at(right)):
        return right
    if as_text(row.at(columns.question)).partition("=")[2].strip(" ?"):
        return columns.question
    filled = (column for column in _near(row, columns) if column <= right + 1 and not is_blank(row.cells[column]))
    return next((c for c in filled if is_number(row.cells[c]) or columns.roles.get(c) is Role.SENSE), None)
