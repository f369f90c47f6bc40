import io

import numpy as np
from openpyxl import load_workbook

from grader.core.table_workbook import LINE_HEIGHT, WRAPPED, Column, Style, Styled, TableSheet, table_workbook

COLUMNS = [Column("Text", 12, WRAPPED), Column("Number", 10, None)]


def sheets_of(*tables):
    return load_workbook(io.BytesIO(table_workbook("Title", tables))).worksheets


def test_values_read_back_as_they_were_given():
    rows = [[" a < b & c ", 0.1], ["=1+1", np.int64(3)], ["</sheetData>", -2.5e-12], ["one\r\ntwo", None], ["007", "7"]]
    first, second = sheets_of(TableSheet("First", COLUMNS, rows, ["A note"]), TableSheet("Second", COLUMNS, [["z", 1]]))
    assert [list(row) for row in first.iter_rows(min_row=3, values_only=True)] == rows
    assert first["A4"].data_type == "s"
    assert first.auto_filter.ref == "A2:B7"
    assert list(second.values) == [("Text", "Number"), ("z", 1)]


def test_cells_keep_their_styles_and_wrapped_text_gets_its_height():
    rows = [["x" * 25, Styled(2, Style(bold=True))], [None, float("nan")]]
    [sheet] = sheets_of(TableSheet("Marks", COLUMNS, rows))
    assert sheet["B2"].font.bold
    assert sheet.row_dimensions[2].height == 3 * LINE_HEIGHT
    assert (sheet["A3"].value, sheet["A3"].number_format, sheet["B3"].value) == (None, "@", None)
