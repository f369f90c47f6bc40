"""Fill in what a student left out of a matrix: the other half of a symmetric one, or its zeros."""

from grader.core.patterns import regex
from grader.notation.typed.cell_text import Cell
from grader.notation.unreadable import NotationError, empty_matrix

_WORD = r"(?<![^\W\d])sym(?:m?(?:etr(?:ic(?:al)?|y|isch))?)(?![^\W\d])\.?"
MARK = regex(rf"(?i)[(\[] ?(?:by )?{_WORD}(?: matrix)? ?[)\]]|(?:by )?{_WORD}(?: matrix)?:?")
_PLACEHOLDER = regex(r"""[-.*_"\s]*""")
_MIRRORED = "The matrix was read as symmetric, and its other half filled in."


def completed(rows: list[list[Cell]], is_marked: bool, notes: list[str], gaps_are_zero: bool) -> list[list[Cell]]:
    """A triangle becomes a symmetric matrix. Without the mark, two short rows are likelier a slip than a triangle."""
    rows = [["" if isinstance(cell, str) and _PLACEHOLDER.fullmatch(cell) else cell for cell in row] for row in rows]
    if is_marked and len(rows) > max(map(len, rows), default=0) > 1:
        rows = [row for row in rows if any(cell != "" for cell in row)]  # the mark had a row to itself
    size = len(rows)
    filled = [[cell for cell in row if cell != ""] for row in rows]
    if not any(filled):
        raise empty_matrix()
    if size > 1 and (is_marked or size > 2):
        rows = _as_triangle(filled) or rows
    if size > 1 and all(len(row) == size for row in rows):
        rows = _mirrored(rows, is_marked, notes)
    if not any(cell == "" for row in rows for cell in row):
        return rows
    if not gaps_are_zero:
        raise NotationError("An entry of the matrix is missing. Write every entry, with 0 for a zero.")
    notes.append("The empty cells of the grid were read as 0.")
    return [["0" if cell == "" else cell for cell in row] for row in rows]


def _as_triangle(filled: list[list[Cell]]) -> list[list[Cell]] | None:
    """Rows that shrink or grow by one entry, with the other half left empty."""
    size, counts = len(filled), [len(row) for row in filled]
    if counts == list(range(size, 0, -1)):
        return [[*[""] * place, *row] for place, row in enumerate(filled)]
    if counts == list(range(1, size + 1)):
        return [[*row, *[""] * (size - len(row))] for row in filled]
    return None


def _mirrored(rows: list[list[Cell]], is_marked: bool, notes: list[str]) -> list[list[Cell]]:
    size = len(rows)
    below = [(i, j) for i in range(size) for j in range(i)]
    absent = ("", "0", 0.0) if is_marked else ("",)
    for half in (below, [(j, i) for i, j in below]):
        adds_something = any(rows[j][i] not in absent or rows[j][i] != rows[i][j] == "" for i, j in half)
        if adds_something and all(rows[i][j] in absent for i, j in half):
            for i, j in half:
                rows[i][j] = rows[j][i]
            notes.append(_MIRRORED)
            break
    return rows
