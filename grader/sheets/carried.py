"""The text that a handed-out workbook carries for the self-check."""

from grader.core.handout_format import CARRIED_MARK, CARRIED_SHEET, CHUNK_EDGE
from grader.sheets.formats import read_tables
from grader.sheets.table import Table


def is_carrier(table: Table) -> bool:
    return table.name == CARRIED_SHEET or (bool(table.rows) and CARRIED_MARK in table.rows[0].cells)


def read_carried(data: bytes, name: str) -> str | None:
    """What the handout put into this workbook, or None. It is the student's to edit, so it proves nothing."""
    for table in filter(is_carrier, read_tables(data, name)):
        cells = (cell for row in table.rows for cell in row.cells if isinstance(cell, str))
        chunks = [cell[1:-1] for cell in cells if cell.startswith(CHUNK_EDGE) and cell.endswith(CHUNK_EDGE)]
        if chunks:
            return "".join(chunks)
    return None
