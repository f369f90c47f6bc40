"""Work out a formula that stayed text because its cell is formatted as Text, as the handout's answer cells are."""

from functools import cached_property

from grader.sheets.formats.cell_formulas import FormulaReader
from grader.sheets.formats.workbook import Book, Sheet
from grader.sheets.submission import Cell, Entry
from grader.sheets.table import Table

_NOTE = "The formula stayed text in its cell, so it was worked out from the cells that it names."


class TextFormulas:
    def __init__(self, tables: list[Table]) -> None:
        self._tables = tables

    def work_out(self, entries: list[Entry]) -> tuple[Entry, ...]:
        return tuple([self._entry(entry) if entry.grid or _is_formula(entry.cell) else entry for entry in entries])

    def _entry(self, entry: Entry) -> Entry:
        name = entry.where.rpartition("!")[0]
        if not name or entry.fault or entry.note:
            return entry
        cell = self._cell(name, entry.cell)
        grid = tuple(tuple(self._cell(name, own) for own in line) for line in entry.grid)
        return entry if (cell, grid) == (entry.cell, entry.grid) else entry._replace(cell=cell, grid=grid, note=_NOTE)

    def _cell(self, name: str, cell: Cell) -> Cell:
        if not _is_formula(cell):
            return cell
        value = self._reader.from_numbers(name, str(cell)[1:])
        return cell if value is None else value

    @cached_property
    def _reader(self) -> FormulaReader:
        book = Book()
        sheets = [Sheet(book, table.name, table.hidden) for table in self._tables]
        for sheet, table in zip(sheets, self._tables, strict=True):
            sheet.rows = {row.number: list(row.cells) for row in table.rows}
            sheet.faults = dict(table.faults)
            sheet.unsaved = {
                (row.number, column): str(cell)[1:]
                for row in table.rows
                for column, cell in enumerate(row.cells)
                if _is_formula(cell)
            }
        return FormulaReader(sheets)


def _is_formula(cell: Cell) -> bool:
    return isinstance(cell, str) and cell[:1] == "="
