"""Excel 97-2003 workbooks (.xls)."""

import io

import xlrd

from grader.sheets import file_limits
from grader.sheets.file_limits import UnreadableFile
from grader.sheets.formats.cell_formulas import settled_tables
from grader.sheets.formats.workbook import EPOCH_1900, EPOCH_1904, Book, Sheet, number_format, raised
from grader.sheets.table import Table

_SUPERSCRIPT = 1


def read_xls(data: bytes) -> list[Table]:
    try:
        source = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True, on_demand=True
        )
        book = Book(EPOCH_1904 if source.datemode else EPOCH_1900)
        for index in range(source.nsheets):
            cells = source.sheet_by_index(index)
            book.spend_area(sum(map(cells.row_len, range(cells.nrows))))
            _fill(book.add_sheet(cells.name, cells.visibility != 0), cells, source)
            source.unload_sheet(index)
    except UnreadableFile:
        raise
    except Exception as error:  # xlrd meets a damaged file with any kind of exception
        raise file_limits.encrypted() if "encrypted" in str(error) else file_limits.damaged("workbook") from error
    return settled_tables(book)


def _with_superscripts(text: str, runs: list[tuple[int, int]], source: xlrd.Book) -> str:
    """`runs` gives where each font starts."""
    ends = [start for start, _ in runs[1:]] + [len(text)]
    return text[: runs[0][0]] + "".join(
        raised(text[start:end]) if source.font_list[font].escapement == _SUPERSCRIPT else text[start:end]
        for (start, font), end in zip(runs, ends, strict=True)
    )


def _fill(sheet: Sheet, cells: xlrd.sheet.Sheet, source: xlrd.Book) -> None:
    for index in range(cells.nrows):
        kinds = cells.row_types(index)
        sheet.book.spend_cells(len(kinds) - kinds.count(xlrd.XL_CELL_EMPTY) - kinds.count(xlrd.XL_CELL_BLANK))
        for column, (kind, value) in enumerate(zip(kinds, cells.row_values(index), strict=True)):
            if kind == xlrd.XL_CELL_TEXT:
                runs = cells.rich_text_runlist_map.get((index, column))
                sheet.put(index + 1, column, _with_superscripts(value, runs, source) if runs else value)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                sheet.put(index + 1, column, "TRUE" if value else "FALSE")
            elif kind == xlrd.XL_CELL_ERROR:
                sheet.put_error(index + 1, column, xlrd.error_text_from_code.get(int(value), "#N/A"))
            elif kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                key = source.xf_list[cells.cell_xf_index(index, column)].format_key
                code = source.format_map[key].format_str if key in source.format_map else None
                sheet.put_number(index + 1, column, float(value), number_format(code or key))
