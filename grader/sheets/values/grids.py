"""Gather a matrix or a vector that is spread over cells."""

import re
from typing import NamedTuple, TypeVar

from grader.core.handout_format import GRID_ROW_LABEL
from grader.core.patterns import regex
from grader.sheets.cell_kinds import is_blank, is_prose, is_unit
from grader.sheets.labels.columns import Columns
from grader.sheets.labels.headings import QUALIFYING_ROLES, Role
from grader.sheets.labels.question_index import Target
from grader.sheets.submission import Cell, Entry
from grader.sheets.table import Row, Table, as_text
from grader.sheets.values.answer_cells import entry_at, fault_at, read_single
from grader.sheets.values.grid_margins import take_margins
from grader.sheets.values.split_cells import filled_length, join

_WIDEST_GAP = 6  # blank rows that may have been inserted into a grid
_MOST_ROWS = 200
_ROW_LABEL = regex(rf"{GRID_ROW_LABEL} \d+")
_WHOLE_MATRIX = regex(r"[\[{;\n].*[\]}\d)]|\(.*,.*\)", re.DOTALL)
_BRACKETED = regex(r"[^\[]*\[.+\]\s*", re.DOTALL)
_BLOCK_TITLE = regex(r"\s*Columns? \d")  # MATLAB prints a wide matrix in blocks
_ALGEBRA = regex(r"[*/^]|(?:sin|cos|tan|sqrt)\b")
_LAST_CELL_EMPTY = "The grid's last cell is empty, so this may be its common factor or its first entry. Fill the grid."


T = TypeVar("T")


class _Line(NamedTuple):
    row: Row
    cells: list[Cell]  # from the answer column on, without a unit or a remark at the end
    unit: str
    is_labelled: bool  # as the handout labels the rows of its grids


def read_grid(
    table: Table, index: int, row: Row, columns: Columns, target: Target, unit: str
) -> tuple[Entry | None, int]:
    """The answer to a question that has a shape, and the number of the last row that it takes.

    `unit` is the one that holds if the rows give none.
    """
    height, width = target.shape if len(target.shape) == 2 else (target.shape[0], 1)
    reach = max(height, width) if 1 in (height, width) else width  # a vector may run either way
    rows = [row, *table.rows[index + 1 : index + _MOST_ROWS]]
    is_alone = len(rows) == 1 or not is_blank(rows[1].at(columns.question))
    if is_alone and _BRACKETED.fullmatch(as_text(row.at(columns.answer))):
        return read_single(table, row, columns, target, unit), row.number
    margins = take_margins(rows[: reach + height + _WIDEST_GAP], columns, (height, width), target.nodes)
    rows[: len(margins.rows)] = margins.rows
    row = rows[0]
    own = _line(row, columns, reach, reach > 2)
    below = _lines_below(rows, columns, height, width, reach)
    last_row = max(below[-1].row.number if below else row.number, margins.last_row)
    is_handouts = len(below) == height and all(line.is_labelled for line in below)
    while below and not below[-1].cells:
        below.pop()
    factor, lines, fault = _arrange(own, below, columns, height, width)
    lines, unit = _settle_units(table, columns, own, lines, margins.unit, unit)
    if not lines and is_blank(factor):
        return None, last_row
    if not lines:
        entry = entry_at(table, row, columns.answer, target, unit)
        return entry._replace(cell=_times(margins.factor, entry.cell), doubt=margins.doubt), last_row
    grid = _rectangle(lines, reach)
    if text := _as_one_cell(grid, table.separator, height, width):
        factor, grid = _times(factor, text), ()
    elif len(lines) > 1 and len(grid[0]) == width + 1 and not any(line[0] != "" for line in grid[1:]) and factor == "":
        factor, grid = grid[0][0], tuple(line[1:] for line in grid)  # the factor stands in front, as in print
    elif is_handouts and own not in lines and len(grid[0]) <= width:
        grid = _padded(grid, height, width)
    grid = _reordered(grid, margins.order)
    fault = fault or _first_fault(table, [own._replace(cells=own.cells[:1]), *lines], columns)
    where = table.where((row if own.cells else lines[0].row).number, columns.answer)
    factor = _times(margins.factor, factor.strip() if isinstance(factor, str) else factor)
    return Entry(target.problem, target.question, factor, unit, where, grid, fault, doubt=margins.doubt), last_row


def _settle_units(
    table: Table, columns: Columns, own: _Line, lines: list[_Line], in_margin: str, default: str
) -> tuple[list[_Line], str]:
    """The lines, and the unit of them all. Where they differ in unit, each entry is given its own."""
    in_grid = own in lines and len(own.cells) > columns.unit - columns.answer > 0
    units = {_unit_of(table, line, columns) for line in lines if line.cells and (line is not own or not in_grid)}
    unit = own.unit or in_margin or ("" if in_grid else table.text(own.row, columns.unit).strip()) or default
    if len(units := units - {""}) > 1:
        return [_with_unit(line, _unit_of(table, line, columns)) for line in lines], unit
    return lines, next(iter(units), unit)


def _first_fault(table: Table, lines: list[_Line], columns: Columns) -> str:
    for line in lines:
        for column in range(columns.answer, columns.answer + len(line.cells)):
            if found := fault_at(table, line.row, column):
                return f"{table.where(line.row.number, column)}: {found}"
    return ""


def _reordered(grid: tuple[tuple[Cell, ...], ...], order: tuple[int, ...]) -> tuple[tuple[Cell, ...], ...]:
    def along(items: tuple[T, ...]) -> tuple[T, ...]:
        return tuple(items[place] for place in order) if len(items) == len(order) else items

    return tuple(map(along, along(grid)))


def _times(factor: Cell, rest: Cell) -> Cell:
    if is_blank(factor) or is_blank(rest):
        return rest if is_blank(factor) else factor
    return f"{as_text(factor)} * {as_text(rest)}"


def _unit_of(table: Table, line: _Line, columns: Columns) -> str:
    is_entry = 0 <= columns.unit - columns.answer < len(line.cells)
    return line.unit or ("" if is_entry else table.text(line.row, columns.unit).strip())


def _with_unit(line: _Line, unit: str) -> _Line:
    cells = [f"{as_text(cell)} {unit}" if unit and cell != "" and not is_unit(cell) else cell for cell in line.cells]
    return line._replace(cells=cells)


def _is_remark(cell: Cell) -> bool:
    return is_prose(cell) and not _ALGEBRA.search(as_text(cell)[:200])


def _line(row: Row, columns: Columns, reach: int, may_be_full: bool) -> _Line:
    """One row of a grid.

    With `may_be_full`, a last cell that completes it is an entry, even if it reads like a unit.
    """
    cells: list[Cell] = ["" if is_blank(cell) else cell for cell in row.cells[columns.answer : columns.end]]
    if len(cells) > reach:
        lead = next((place for place, cell in enumerate(cells[:3]) if cell != ""), 0)
        gaps = (place for place in range(reach + lead, len(cells)) if cells[place] == "")
        del cells[next(gaps, len(cells)) :]  # what stands apart from the grid is working
    unit = ""
    del cells[filled_length(cells) :]
    while len(cells) > 1 and isinstance(last := cells[-1], str) and (is_unit(last) or _is_remark(last)):
        if may_be_full and len(cells) == reach and is_unit(last) and "/" not in last:
            break
        unit = last.strip() if is_unit(last) else unit
        del cells[filled_length(cells[:-1]) :]
    is_labelled = any(isinstance(cell, str) and _ROW_LABEL.fullmatch(cell) for cell in row.cells[: columns.answer])
    return _Line(row, cells, unit, is_labelled)


def _lines_below(rows: list[Row], columns: Columns, height: int, width: int, reach: int) -> list[_Line]:
    """The rows of the grid. Once it is full, only those that follow without a gap, which make it the wrong shape."""
    first = rows[0]
    keys = [column for column in (columns.problem, *columns.details.values()) if column >= 0]
    lines: list[_Line] = []
    previous = first.number
    for row in rows[1:]:
        gap = row.number - previous - 1
        is_printout = any(_BLOCK_TITLE.match(as_text(cell)) for line in lines for cell in line.cells[:1])
        if not is_blank(row.at(columns.question)) or gap > (_WIDEST_GAP if len(lines) < height or is_printout else 0):
            break
        if any(not is_blank(cell := row.at(key)) and cell != first.at(key) for key in keys):
            break
        line = _line(row, columns, reach, reach > 2 or 1 not in (height, width))
        if len(line.cells) == 1 and not line.is_labelled and _is_remark(line.cells[0]):
            break
        if line.cells or line.is_labelled:
            lines.append(line)
            previous = row.number
    return lines


def _arrange(
    own: _Line, below: list[_Line], columns: Columns, height: int, width: int
) -> tuple[Cell, list[_Line], str]:
    """Decide whether the question's own row is the grid's first. Returns its factor, its lines, and any doubt."""
    first = own.cells[0] if own.cells else ""
    is_vector = 1 in (height, width)
    is_full = len(below) >= height or (is_vector and len(below) == 1 and len(below[0].cells) > 1)
    if not own.cells or (isinstance(first, str) and _WHOLE_MATRIX.search(first[:5000])):
        return first, below, ""
    has_own_heading = columns.roles.get(columns.answer + 1) in (*QUALIFYING_ROLES, Role.OTHER, Role.UNKNOWN)
    runs_down = is_vector and bool(below) and all(len(line.cells) <= 1 for line in below)
    if len(own.cells) > 1 and not runs_down and not (is_full and (has_own_heading or len(own.cells) < width)):
        return "", [own, *below], ""
    if is_full or not below:
        return first, below, ""
    if below[0].is_labelled:
        return first, below, _LAST_CELL_EMPTY if runs_down and len(below) == height - 1 else ""
    is_triangle = [len(line.cells) for line in below] == list(range(2, height + 1))
    if is_triangle or all(len(line.cells) == 1 for line in below):
        return "", [own._replace(cells=own.cells[:1]), *below], ""
    return first, below, ""


def _rectangle(lines: list[_Line], reach: int) -> tuple[tuple[Cell, ...], ...]:
    width = max(len(line.cells) for line in lines)
    lead = min(next((place for place, cell in enumerate(line.cells) if cell != ""), 0) for line in lines if line.cells)
    lead = min(lead, max(0, width - reach))  # a grid that was typed a column too far right
    padded = (line.cells[lead:] + [""] * (width - max(lead, len(line.cells))) for line in lines)
    return tuple(tuple(cell.strip() if isinstance(cell, str) else cell for cell in cells) for cells in padded)


def _padded(grid: tuple[tuple[Cell, ...], ...], height: int, width: int) -> tuple[tuple[Cell, ...], ...]:
    """The grid with the empty cells at its edge put back, unless it is a smaller matrix that is complete."""
    if min(len(grid), len(grid[0])) > 1 and all("" not in line for line in grid):
        return grid
    return tuple(line + ("",) * (width - len(line)) for line in (*grid, *[()] * (height - len(grid))))


def _as_one_cell(grid: tuple[tuple[Cell, ...], ...], separator: str, height: int, width: int) -> str:
    """The text of a matrix that is not an entry to a cell: it is all in one, a row to a cell, or cut by a separator."""
    cells = [cell for line in grid for cell in line if cell != ""]
    if not any(isinstance(cell, str) and re.search(r"[;\[]|[\d)]\s+-?[\d.]", cell) for cell in cells):
        return ""
    if len(cells) == 1:
        return as_text(cells[0])
    if len(grid) == 1 and separator and len(cells) != height * width:
        return join(cells, separator)
    if len(grid[0]) == 1 and width > 1:
        lines = [as_text(cell).strip("[]; ") for cell in cells]
        return f"[{'; '.join(lines)}]" if len(lines) == height else "\n".join(map(as_text, cells))
    return ""
