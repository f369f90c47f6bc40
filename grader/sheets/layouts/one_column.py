"""Split a table whose rows are each all in one cell."""

from grader.core.patterns import regex
from grader.sheets.formats.delimited import find_separator, read_delimited
from grader.sheets.labels.headings import heading, role_of
from grader.sheets.labels.student_details import DETAIL_ROLES
from grader.sheets.table import Row, Table

_MOST_ROWS = 20_000
_SPACED = regex(r" {2,}")


def split_lines(table: Table) -> Table | None:
    """The table cut into columns, or None if it has them already.

    This is a CSV file that a spreadsheet opened with another separator, or text lined up with spaces.
    """
    if len(table.rows) > _MOST_ROWS:
        return None
    if 2 * sum(map(_is_alone, table.rows)) < len(table.rows):
        return None
    details = [row for row in table.rows[:30] if not _is_alone(row) and role_of(row.cells[0]) in DETAIL_ROLES]
    lines = {row.number: (table.separator or ",").join(_texts(table, row)) for row in table.rows if row not in details}
    text = "\n".join(lines.values())
    separator = find_separator(text)
    if any(sum(heading(cell) is not None for cell in line.split(separator)) > 1 for line in lines.values()):
        cut = [read_delimited(f"sep={separator}\n{line}").rows for line in lines.values()]
        rows = [Row(number, own[0].cells) for number, own in zip(lines, cut, strict=True) if own]
    else:
        rows, separator = _split_at_spaces(lines), ""
    split = Table(table.name, tuple(sorted(rows + details)), table.hidden, separator, shown=table.shown)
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
            cells = [line]
        rows.append(Row(number, tuple(cells)))
    return rows
