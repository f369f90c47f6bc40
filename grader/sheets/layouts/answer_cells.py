"""Read one row's answer and unit, minding what has spilled into the cells on its right."""

import re

from grader.sheets.cell_text import is_blank, is_prose, is_unit, quoted, starts_with_number
from grader.sheets.layouts.columns import Columns
from grader.sheets.layouts.headings import Role
from grader.sheets.layouts.question_index import Target
from grader.sheets.layouts.script import entry_at
from grader.sheets.layouts.split_cells import (
    filled_length,
    is_left_open,
    is_list,
    join,
    join_brackets,
    may_be_one_number,
    number_end,
)
from grader.sheets.submission import Entry
from grader.sheets.table import Row, Table, as_text

JOINED = "The answer was cut into several cells at a separator, and was put together again."
_SENSE = re.compile(r"\s*\(?(?:[TC]|tension|tensile|compression|compressive|up|down|left|right|[←↑→↓])\)?\s*", re.I)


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
    if len(pieces) > 1 and not _is_sense(pieces[1]):
        has_room = is_last or len(pieces) <= excess + 1
        if (has_room and is_list(pieces)) or (is_last and _is_sentence(pieces[0])):
            end = answer + len(pieces)
    if end == answer + 1:
        return row
    return Row(row.number, (*cells[:answer], join(cells[answer:end], table.separator), *cells[end:]))


def _is_sentence(cell: object) -> bool:
    return isinstance(cell, str) and is_prose(cell) and not starts_with_number(cell)


def _is_sense(cell: object) -> bool:
    return isinstance(cell, str) and bool(_SENSE.fullmatch(cell))


def read_single(table: Table, row: Row, columns: Columns, target: Target, unit: str) -> Entry:
    """The row's answer, which is not blank. `unit` is the one that holds if the row gives none."""
    entry = entry_at(table, row, columns.answer, target, table.text(row, columns.unit).strip() or unit)
    if len(row.cells) <= columns.answer + 1 or entry.fault:
        return entry
    beside, role = row.cells[columns.answer + 1], columns.roles.get(columns.answer + 1)
    if role is None and is_unit(beside):
        return entry._replace(unit=as_text(beside).strip())
    sense = beside if role is None else row.at(columns.sense)
    if _is_sense(sense) and starts_with_number(entry.cell):
        return entry._replace(cell=f"{as_text(entry.cell)} {as_text(sense).strip()}")
    may_hold_decimals = role is Role.UNIT or (table.separator == "," and role in (None, Role.REMARK))
    if may_hold_decimals and may_be_one_number(entry.cell, beside) and (role is not Role.UNIT or beside != 1.0):
        both = quoted(f"{as_text(entry.cell)},{as_text(beside)}")
        return entry._replace(fault=f"This may be {both} cut in two at its comma. Type it with a decimal point.")
    if table.separator and _has_moved(row, columns):
        fault = f"The row has more cells than the header. Put quotation marks around text with a {table.separator!r}."
        return entry._replace(fault=fault)
    return entry


def _has_moved(row: Row, columns: Columns) -> bool:
    """Whether a separator in an earlier cell, such as a prompt or a name, may have pushed the answer to the right."""
    excess = filled_length(row.cells) - columns.width
    if excess <= 0 or not columns.width:
        return False
    free_text = any(
        columns.roles.get(column) in (Role.OTHER, Role.REMARK, Role.NAME) for column in range(columns.answer)
    )
    return free_text and not starts_with_number(row.cells[columns.answer])


def misplaced(row: Row, columns: Columns) -> int | None:
    """For a row whose answer cell is empty: the neighbouring column in which the answer seems to have been typed."""
    unit = as_text(row.at(columns.unit)).strip()
    if unit != "1" and may_be_one_number("0", unit.lstrip("-−+. ")):
        return columns.unit
    right = columns.answer + 1
    return right if right not in columns.roles and not is_blank(row.at(right)) else None
