"""The instructor's workbooks: sheets that each hold one table, in which text is never a formula."""

import io
import math
import re
import zipfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from datetime import datetime
from functools import cache, lru_cache
from html import escape
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins
from openpyxl.writer.excel import ExcelWriter

from grader.core.safe_text import cell_text

LINE_HEIGHT = 15
_LAST_ROW = 1_048_576
_WIDEST_ON_ONE_PAGE = 260  # characters
_MOST_LINES = 27  # Excel's tallest row
_A4 = 9
_FIXED_DATE = datetime(2000, 1, 1)
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # a workbook spells a control character as _x000D_


class Style(NamedTuple):
    """How a cell looks. Colours are RRGGBB."""

    number_format: str = "General"
    align: str | None = None
    valign: str = "top"
    wrap: bool = False
    shrink: bool = False
    bold: bool = False
    italic: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str = ""
    border: tuple[str, str] | None = None  # a line's style and colour, all round
    rule: tuple[str, str] | None = None  # the same, above the cell

    def apply(self, target: Any) -> None:
        """Gives this look to a cell or a column."""
        target.number_format = self.number_format
        target.alignment = Alignment(self.align, self.valign, wrap_text=self.wrap, shrink_to_fit=self.shrink)
        target.font = Font(name="Calibri", size=self.size, bold=self.bold, italic=self.italic, color=self.colour)
        if self.fill:
            target.fill = PatternFill("solid", f"FF{self.fill}")
        side, top = (Side(*line) if line else Side() for line in (self.border, self.rule or self.border))  # type: ignore[arg-type]
        target.border = Border(side, side, top, side)


TEXT = Style("@")
WRAPPED = Style("@", wrap=True)
CENTRED = Style(align="center")
MUTED = "566373"
_HEADER = Style(wrap=True, bold=True, colour="FFFFFF", fill="1F5A96")
_TITLE, _NOTE = Style(bold=True, size=14), Style(colour=MUTED)

Value = str | float | None  # None, NaN and "" leave a cell blank


class Styled(NamedTuple):
    """A cell that differs from its column."""

    value: Value
    style: Style


class Column(NamedTuple):
    title: str
    width: float
    style: Style | None = TEXT  # None for numbers in bulk, which are written faster with no style
    choices: tuple[str, ...] = ()  # for a drop-down that refuses nothing


class TableSheet(NamedTuple):
    """One table under optional notes, of which the first is a title. `frozen` columns stay in view."""

    name: str
    columns: Sequence[Column]
    rows: Iterable[Sequence[Value | Styled]]
    notes: Sequence[str] = ()
    frozen: int = 0
    sortable: bool = True


def table_workbook(title: str, tables: Iterable[TableSheet]) -> bytes:
    """openpyxl writes all but the tables' rows, for which it takes ten times as long as writing their XML does."""
    book, rows = Workbook(write_only=True), {}
    for number, table in enumerate(tables, 1):
        sheet = book.create_sheet(table.name)
        _lay_out(sheet, table)
        rows[f"xl/worksheets/sheet{number}.xml"] = _fill(sheet, table)
    return _with_rows(workbook_bytes(book, title), rows)


def workbook_bytes(book: Workbook, title: str) -> bytes:
    """Saves the workbook without the time of day, so that the same content gives the same bytes."""
    book.properties.title, book.properties.creator = cell_text(title)[:255], "grader"
    book.properties.created = book.properties.modified = _FIXED_DATE
    content = io.BytesIO()
    ExcelWriter(book, _UndatedZip(content)).save()
    return content.getvalue()


def cell_maker(sheet: Any) -> Callable[[Value | Styled, Style | None], Any]:
    """Makes what a write-only sheet's `append` takes. Text stays text, even where it reads =1+1 or #N/A."""

    @cache
    def blank(style: Style) -> Cell:
        # Styling a cell is slow, and copying a styled one is not.
        style.apply(model := WriteOnlyCell(sheet))
        return model

    def cell(value: Value | Styled, style: Style | None) -> Any:
        if isinstance(value, Styled):
            value, style = value
        if isinstance(value, float) and not math.isfinite(value):
            value = None
        if style is None and not isinstance(value, str):
            return value
        made = copy(blank(style or TEXT))
        if not isinstance(value, str):
            made.value = value
        elif value:
            made.value, made.data_type = _LOOKS_ESCAPED.sub("_x005F_", cell_text(value)), "s"
        return made

    return cell


class _UndatedZip(zipfile.ZipFile):
    def __init__(self, content: io.BytesIO) -> None:
        super().__init__(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1)

    def open(self, name: Any, mode: Any = "r", *args: Any, **options: Any) -> Any:
        if mode == "w":
            name.date_time = _FIXED_DATE.timetuple()[:6]
        return super().open(name, mode, *args, **options)


def _lay_out(sheet: Any, table: TableSheet) -> None:
    header = len(table.notes) + 1
    for number, column in enumerate(table.columns, 1):
        letter = get_column_letter(number)
        sheet.column_dimensions[letter].width = column.width + 1
        if column.style:  # Rows that a person adds later keep their leading zeros too.
            column.style._replace(fill="", border=None).apply(sheet.column_dimensions[letter])
        if column.choices:
            cells = f"{letter}{header + 1}:{letter}{_LAST_ROW}"
            sheet.data_validations.append(DataValidation("list", f'"{",".join(column.choices)}"', sqref=cells))
    lines = max(lines_needed(column.title, column.width) for column in table.columns)
    sheet.row_dimensions[header].height = LINE_HEIGHT * (lines + 1)  # a line for the filter's button
    sheet.freeze_panes = f"{get_column_letter(table.frozen + 1)}{header + 1}"

    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", _A4
    sheet.page_margins = PageMargins(0.4, 0.4, 0.6, 0.6, 0.3, 0.3)
    sheet.print_options.gridLines = True
    sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
    sheet.print_title_rows = f"{header}:{header}"
    if sum(column.width for column in table.columns) <= _WIDEST_ON_ONE_PAGE:
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    elif table.frozen:
        sheet.print_title_cols, sheet.page_setup.scale = f"A:{get_column_letter(table.frozen)}", 70


def _fill(sheet: Any, table: TableSheet) -> list[bytes]:
    """Appends the notes and the header, and returns the XML of the rows below them."""
    cell = cell_maker(sheet)
    for number, note in enumerate(table.notes):
        sheet.append([cell(note, _NOTE if number else _TITLE)])
    styles = [column.style for column in table.columns]
    aligned = [_HEADER._replace(align=style.align if style else "right") for style in styles]
    sheet.append(list(map(cell, (column.title for column in table.columns), aligned)))
    header, letters = len(table.notes) + 1, [get_column_letter(place + 1) for place in range(len(styles))]
    wrapped = [(place, each.width - 2) for place, each in enumerate(table.columns) if each.style and each.style.wrap]
    content = lru_cache(4096)(lambda value, style: _cell_xml(cell(value, style)))
    rows = []
    for number, row in enumerate(table.rows, header + 1):
        # LibreOffice does not fit the rows itself when it opens the file.
        lines = max((lines_needed(_text_of(row[place]), width) for place, width in wrapped), default=1)
        height = f' ht="{LINE_HEIGHT * min(lines, _MOST_LINES)}" customHeight="1"' if lines > 1 else ""
        contents = zip(letters, map(content, row, styles), strict=False)
        cells = "".join([f'<c r="{letter}{number}"{xml}</c>' for letter, xml in contents if xml])
        rows.append(f'<row r="{number}"{height}>{cells}</row>'.encode())
    if table.sortable:
        sheet.auto_filter.ref = f"A{header}:{letters[-1]}{header + len(rows)}"
    return rows


def _text_of(value: Value | Styled) -> str:
    return str(value.value if isinstance(value, Styled) else value)


def _cell_xml(cell: Cell | float | None) -> str:
    """What stands between a cell's address and its closing tag. Nothing, for a blank without a style."""
    value, style = (cell.value, f' s="{cell.style_id}"') if isinstance(cell, Cell) else (cell, "")
    if isinstance(value, str):
        text = escape(value, quote=False).replace("\r", "&#13;")
        return f'{style} t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'
    return (style and f"{style}>") if value is None else f"{style}><v>{value:.16g}</v>"


def _with_rows(workbook: bytes, rows: Mapping[str, list[bytes]]) -> bytes:
    """`rows` go to the end of their sheets, which are named by their paths in the zip."""
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, _UndatedZip(content) as new:
        for part in old.infolist():
            head, end, tail = old.read(part).partition(b"</sheetData>")
            with new.open(part, "w") as file:
                file.writelines([head, *rows.get(part.filename, ()), end, tail])
    return content.getvalue()


def lines_needed(text: str, width: float) -> int:
    """How many lines wrapped text takes in a column that is `width` characters wide."""
    return sum(math.ceil(len(line) / width) or 1 for line in text.split("\n"))
