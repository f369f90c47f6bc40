"""The instructor's workbooks: sheets that each hold one table, in which text is never a formula.

XlsxWriter makes everything but the tables' bodies: styles, headers, panes and print set-up. The bodies are written
here as XML and put into its sheets, because it takes several times longer per cell and a class has millions.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import lru_cache
from html import escape
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from grader.core.safe_text import cell_text

Value = str | float | None
Style = dict[str, Any]  # XlsxWriter's format properties

TEXT: Style = {"num_format": "@"}
WRAPPED: Style = {"num_format": "@", "text_wrap": True}
CENTRED: Style = {"align": "center"}

_BODY: Style = {"valign": "top", "bottom": 1, "bottom_color": "#D9DEE5"}
_HEADER: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F5A96", "text_wrap": True, "valign": "top"}
_LINE_HEIGHT = 15
_MOST_LINES = 27  # Excel's tallest row
_WIDEST_ON_ONE_PAGE = 260  # characters
_A4 = 9
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # a workbook spells a control character as _x000D_


class Column(NamedTuple):
    title: str
    width: float
    style: Style = TEXT


class TableSheet:
    """One table under optional notes, with a frozen header, set up for printing."""

    def __init__(self, book: Any, name: str, columns: Sequence[Column], notes: Sequence[str], frozen: int) -> None:
        self.sheet = book.add_worksheet(name)
        self.header_row = len(notes)  # from 0
        self._book = book
        self._columns = columns
        self._rows: list[tuple[Sequence[Value], Sequence[int]]] = []
        self._style_count = 0
        self._column_styles = [self.style(column.style) for column in columns]
        self._write_head(notes)
        self.sheet.freeze_panes(self.header_row + 1, frozen)
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.sheet.hide_gridlines(2)
        self._set_up_printing(frozen)

    def style(self, style: Style) -> int:
        """A style's number, for `add_row`."""
        # A row of blank samples tells `xml_with_body` the number that the workbook gave each style.
        self.sheet.write_blank(self.header_row + 1, self._style_count, None, self._book.add_format(_BODY | style))
        self._style_count += 1
        return self._style_count - 1

    def add_row(self, values: Sequence[Value], styles: Sequence[int] | None = None) -> None:
        """Append a row in the columns' own styles, or in `styles`. None, NaN and "" leave a cell blank."""
        self._rows.append((values, styles or self._column_styles))

    def add_filter(self) -> None:
        """Offer sorting and filtering of the rows added so far."""
        self.sheet.autofilter(self.header_row, 0, self.header_row + len(self._rows), len(self._columns) - 1)

    def xml_with_body(self, xml: str) -> Iterator[str]:
        """The sheet as XlsxWriter wrote it, with the rows in place of the samples."""
        start, end = xml.rindex("<row "), xml.index("</sheetData>")
        style_ids = re.findall(r' s="(\d+)"', xml[start:end])
        letters = [xl_col_to_name(index) for index in range(len(self._columns))]
        extent = f'<dimension ref="A1:{letters[-1]}{self.header_row + 1 + len(self._rows)}"'
        yield re.sub(r'<dimension ref="[^"]*"', extent, xml[:start], count=1)

        @lru_cache(maxsize=4096)
        def cell_end(value: Value, style: int) -> str:
            return f' s="{style_ids[style]}"{_content(value)}'

        wrapped = [(index, column.width) for index, column in enumerate(self._columns) if column.style.get("text_wrap")]
        for number, (values, styles) in enumerate(self._rows, start=self.header_row + 2):
            lines = max((_lines_needed(str(values[index]), width) for index, width in wrapped), default=1)
            row = str(number)
            cells = zip(letters, map(cell_end, values, styles), strict=True)
            body = "".join([f'<c r="{letter}{row}"{rest}' for letter, rest in cells])
            # Not a custom height, so that the row still grows with what is typed into it.
            yield f'<row r="{row}" ht="{_LINE_HEIGHT * min(lines, _MOST_LINES)}">{body}</row>'
        yield xml[end:]

    def _write_head(self, notes: Sequence[str]) -> None:
        sheet, add_format = self.sheet, self._book.add_format
        for row, note in enumerate(notes):
            style = {"font_color": "#566373"} if row else {"bold": True, "font_size": 14}
            sheet.write_string(row, 0, cell_text(note), add_format(style))
        lines = max(_lines_needed(column.title, column.width) for column in self._columns)
        sheet.set_row(self.header_row, _LINE_HEIGHT * (lines + 1))  # a line for the filter's button
        for index, column in enumerate(self._columns):
            # Rows that a person adds later keep their leading zeros too.
            below = {key: value for key, value in column.style.items() if key in ("num_format", "text_wrap", "align")}
            sheet.set_column(index, index, column.width, add_format(below))
            header = add_format(_HEADER | {"align": column.style.get("align", "left")})
            sheet.write_string(self.header_row, index, cell_text(column.title), header)

    def _set_up_printing(self, frozen: int) -> None:
        sheet = self.sheet
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(0.4, 0.4, 0.6, 0.6)
        sheet.set_footer("&L&A&RPage &P of &N")
        sheet.repeat_rows(self.header_row)
        if sum(column.width for column in self._columns) <= _WIDEST_ON_ONE_PAGE:
            sheet.fit_to_pages(1, 0)
        elif frozen:
            sheet.repeat_columns(0, frozen - 1)
            sheet.set_print_scale(70)


class Workbook:
    """A workbook of tables. The same content gives the same bytes."""

    def __init__(self, title: str) -> None:
        self._frame = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._frame, {"in_memory": True})
        self._book.set_properties({"title": cell_text(title), "created": datetime(2000, 1, 1)})
        self._tables: list[TableSheet] = []

    def add_table(self, name: str, columns: Sequence[Column], notes: Sequence[str] = (), frozen: int = 0) -> TableSheet:
        """Add a sheet. The first of `notes` is its title, and `frozen` columns stay in view."""
        self._tables.append(TableSheet(self._book, name, columns, notes, frozen))
        return self._tables[-1]

    def to_bytes(self) -> bytes:
        self._book.close()
        tables = {f"xl/worksheets/sheet{number}.xml": table for number, table in enumerate(self._tables, start=1)}
        content = io.BytesIO()
        archive = zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
        with archive, zipfile.ZipFile(self._frame) as frame:
            for name in frame.namelist():
                xml = frame.read(name).decode()
                with archive.open(name, "w") as part:  # dated 1980
                    for text in tables[name].xml_with_body(xml) if name in tables else [xml]:
                        part.write(text.encode())
        return content.getvalue()


def _content(value: Value) -> str:
    if value and isinstance(value, str):
        text = _LOOKS_ESCAPED.sub("_x005F_", escape(cell_text(value), quote=False)).replace("\r", "&#13;")
        return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    if value is None or isinstance(value, str) or not math.isfinite(value):
        return "/>"
    return f"><v>{value:.15g}</v></c>"


def _lines_needed(text: str, width: float) -> int:
    return sum(math.ceil(len(line) / width) or 1 for line in text.split("\n"))
