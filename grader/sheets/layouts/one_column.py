"""Split a table whose rows are each all in one cell."""

import re

from grader.sheets.formats.delimited import find_separator, read_delimited
from grader.sheets.layouts.headings import heading
from grader.sheets.table import Row, Table

_MOST_ROWS = 20_000
_SPACED = re.compile(r" {2,}")
_ASSIGNED = re.compile(r"([^:=]{1,80})[:=](.*)")


def split_lines(table: Table) -> Table | None:
    """The table cut into columns, or None if it has them already.

    This is a CSV file that a spreadsheet opened with another separator, or text typed as "u2 = 0.5 mm".
    """
    if len(table.rows) > _MOST_ROWS:
        return None
    whole = sum(_is_alone(row) or bool(table.separator and "=" in table.text(row, 0)) for row in table.rows)
    if 2 * whole < len(table.rows):
        return None
    lines = {row.number: (table.separator or ",").join(_texts(table, row)) for row in table.rows}
    text = "\n".join(lines.values())
    separator = find_separator(text)
    if any(sum(heading(cell) is not None for cell in line.split(separator)) > 1 for line in lines.values()):
        cut = [read_delimited(f"sep={separator}\n{line}", table.encoding).rows for line in lines.values()]
        rows = [Row(number, own[0].cells) for number, own in zip(lines, cut, strict=True) if own]
    else:
        rows, separator = _split_at_spaces(lines), ""
    split = Table(table.name, tuple(rows), table.hidden, separator, table.encoding)
    return split if 2 * sum(_is_alone(row) for row in rows) < len(rows) else None


def _texts(table: Table, row: Row) -> list[str]:
    cells = [table.text(row, column).replace("\n", " ") for column in range(len(row.cells))]
    while cells and not cells[-1].strip():
        cells.pop()
    return cells


def _is_alone(row: Row) -> bool:
    return all(cell == "" for cell in row.cells[1:])


def _split_at_spaces(lines: dict[int, str]) -> list[Row]:
    """Under a header of single words, the last column takes the rest of the line, so it must be the answer's."""
    rows = []
    most = 0
    for number, line in lines.items():
        words = line.split()
        if 1 < len(words) < 10 and all(map(heading, words)) and not heading(line):
            most = len(words) - 1 if words[-1].lower().startswith("answer") else 0
            cells = words
        elif most:
            cells = line.split(maxsplit=most)
        elif len(spaced := _SPACED.split(line.strip())) > 1 and "=" not in line:
            cells = spaced
        else:
            cells = list(match.groups()) if (match := _ASSIGNED.fullmatch(line)) else [line]
        rows.append(Row(number, tuple(cells)))
    return rows
