"""A sheet of any format, as rows of cells."""

from collections.abc import Container, Mapping, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from grader.sheets.submission import Cell

Position = tuple[int, int]  # row number from 1, column index from 0


class Row(NamedTuple):
    number: int  # from 1
    cells: tuple[Cell, ...]  # from column A

    def at(self, column: int) -> Cell:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    def without(self, positions: Container[Position]) -> "Row":
        return Row(
            self.number, tuple("" if (self.number, c) in positions else cell for c, cell in enumerate(self.cells))
        )


@dataclass(frozen=True)
class Table:
    """One sheet, or one text file. A text file's cells are verbatim and untrimmed."""

    name: str  # empty for a text file
    rows: tuple[Row, ...]  # only those with something in them
    hidden: bool = False
    separator: str = ""  # of a text file
    # Why a cell has no value that can be trusted, and what to do. It holds the error, the date or the formula as text.
    faults: Mapping[Position, str] = field(default_factory=dict)
    notes: Mapping[Position, str] = field(default_factory=dict)  # how a value was recovered
    shown: Mapping[Position, str] = field(default_factory=dict)  # numbers whose format adds leading zeros

    def text(self, row: Row, column: int) -> str:
        """A cell as text: 1000001.0 is "1000001", and a number formatted 0000000 keeps its zeros."""
        cell = row.cells[column] if 0 <= column < len(row.cells) else ""
        return cell if isinstance(cell, str) else self.shown.get((row.number, column)) or as_text(cell)

    def without(self, positions: Set[Position]) -> "Table":
        numbers = {number for number, _ in positions}
        rows = (row.without(positions) if row.number in numbers else row for row in self.rows)
        return replace(self, rows=tuple(row for row in rows if any(cell != "" for cell in row.cells)))

    def text_rows(self) -> list[tuple[int, list[str]]]:
        """Each row's number, and its cells as text."""
        return [(row.number, [self.text(row, column) for column in range(len(row.cells))]) for row in self.rows]

    def where(self, row_number: int, column: int) -> str:
        """A cell's address, such as "Answers!C7", or "C7" in a text file."""
        return f"{self.column_address(column)}{row_number}"

    def column_address(self, column: int) -> str:
        return f"{self.name}!{column_letters(column)}" if self.name else column_letters(column)


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() and abs(cell) < 1e16 else f"{cell:.15g}"


def column_letters(column: int) -> str:
    letter = chr(ord("A") + column % 26)
    return letter if column < 26 else column_letters(column // 26 - 1) + letter


def column_index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def position_of(address: str) -> Position:
    """The opposite of `Table.where`."""
    cell = address.rpartition("!")[2]
    letters = cell.rstrip("0123456789")
    return int(cell[len(letters) :]), column_index(letters)
