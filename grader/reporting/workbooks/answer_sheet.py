"""The blank answer sheet that is handed out, as a workbook and as CSV."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Color
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.page import PageMargins

from grader.core import handout_format as layout
from grader.core.phrases import counted
from grader.core.safe_text import cell_text, csv_bytes, csv_text
from grader.core.table_workbook import LINE_HEIGHT, Style, cell_maker, lines_needed, workbook_bytes
from grader.reporting.workbooks.sheet_rows import SheetRow

_PROBLEM, _QUESTION, _PROMPT, _UNIT, _ANSWER = range(1, len(layout.COLUMNS) + 1)
_ID_ROW, _NAME_ROW, _INSTRUCTIONS_ROW, _HEADER_ROW = 2, 3, 5, 6
_PROMPT_WIDTH = 52
_ANSWER_WIDTHS = 26, 16, 13  # with no grid, with narrow grids, with wide ones
_NARROW_GRID = 4
_LONG_ANSWER_COLUMNS = 3
_LEAST_LINES = {"text": 5, "formula": 2}
_LONGEST_TEXT = 255  # Excel's limit for a drop-down that is typed in, and for a cell's hint
_INSTRUCTIONS = (
    "Type in the yellow cells. If you work in another unit, type it after the number. "
    "Leave the first two columns as they are."
)
_HINTS = {
    "formula": "A formula in the problem's symbols, such as 2*P*L/(E*A).",
    "set": "List them with commas between, or type none.",
    "text": "A sentence or two in your own words.",
}
_GRID_HINT = "Fill the grid, with any common factor here; or type it all here, as [1 -1; -1 1]."
_VECTOR_HINT = "Fill the cells below, with any common factor here; or type it all here, as [1; 2; 3]."
_GRID_NOTE = "\nEntries go in the grid; a common factor, if any, in the dashed cell."

_INK, _FAINT, _EDGE = "1F3A5F", "66717D", "C9B458"
_QUESTION_RULE, _PROBLEM_RULE = ("thin", "DDE2E8"), ("medium", _INK)
_PLAIN = Style("@", valign="center")  # as Text, so that 1-2 stays 1-2 and 007 stays 007
_PROSE = Style(valign="center", wrap=True)
_LABEL = _PLAIN._replace(bold=True)
_INPUT = _PLAIN._replace(fill="FFF9DB", border=("thin", _EDGE))
# Paler than a grid, so that nobody takes it for the first entry.
_FACTOR = _PLAIN._replace(wrap=True, align="center", fill="FFFEF7", border=("dashed", _EDGE))


def sheet_as_csv(title: str, rows: Sequence[SheetRow], student_id: str = "", name: str = "") -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles the symbols."""
    records = [[title], [layout.ID_LABEL, student_id], [layout.NAME_LABEL, name], [], list(layout.COLUMNS)]
    records += [[row.problem, row.question, _prompt_with_form(row), row.unit] for row in rows]
    padded = (record + [""] * (len(layout.COLUMNS) - len(record)) for record in records)
    return csv_bytes((list(map(csv_text, record)) for record in padded), encoding="utf-8-sig")


def _prompt_with_form(row: SheetRow) -> str:
    """The CSV file has no grids or drop-downs, so its prompts say what they would have shown."""
    if row.shape:
        height, width = row.grid
        form = f"{height} entries, like [1 2 3]" if width == 1 else f"{height} by {width}, row by row like [1 2; 3 4]"
        return f"{row.prompt} ({form})".strip()
    return f"{row.prompt} ({' / '.join(row.options)})".strip() if row.options else row.prompt


def sheet_as_workbook(
    title: str, rows: Sequence[SheetRow], carried: str, student_id: str = "", name: str = ""
) -> bytes:
    """`carried` is ASCII text for the self-check, which goes into a hidden sheet."""
    book = Workbook(write_only=True)
    sheet = _AnswerSheet(book.create_sheet("Answers"), rows)
    sheet.write_top(title, student_id, name)
    sheet.write_questions()
    sheet.finish()
    if carried:
        hidden = book.create_sheet(layout.CARRIED_SHEET)
        hidden.sheet_state = "hidden"
        hidden.append([layout.CARRIED_MARK])
        for start in range(0, len(carried), layout.CHUNK_LENGTH):
            hidden.append([layout.CHUNK_EDGE + carried[start : start + layout.CHUNK_LENGTH] + layout.CHUNK_EDGE])
    return workbook_bytes(book, title)


class _AnswerSheet:
    def __init__(self, sheet: Any, rows: Sequence[SheetRow]) -> None:
        self._sheet, self._rows, self._cell = sheet, rows, cell_maker(sheet)
        self._last_column = _ANSWER + max([1, *(row.grid[1] for row in rows)]) - 1
        self._lines: dict[int, list[Any]] = defaultdict(lambda: [None] * self._last_column)
        self._set_widths()
        sheet.freeze_panes = f"A{_HEADER_ROW + 1}"
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.orientation = "landscape" if self._last_column > _ANSWER else "portrait"
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
        sheet.page_margins = PageMargins(0.5, 0.5, 0.6, 0.7, 0.3, 0.3)
        sheet.print_title_rows = f"{_HEADER_ROW}:{_HEADER_ROW}"
        sheet.oddFooter.center.text = "Page &P of &N"

    def _set_widths(self) -> None:
        def fitting(*texts: str) -> int:
            return min(max(map(len, texts)), 40) + 3

        extra = self._last_column - _ANSWER
        widths = [
            fitting(layout.ID_LABEL, *(row.problem for row in self._rows)),
            fitting("question", *(row.question for row in self._rows)),
            _PROMPT_WIDTH,
            fitting("unit", *(row.unit for row in self._rows)),
            *[_ANSWER_WIDTHS[(extra > 0) + (extra >= _NARROW_GRID)]] * (extra + 1),
        ]
        for column, width in enumerate(widths, 1):
            dimension = self._sheet.column_dimensions[get_column_letter(column)]
            dimension.width = width + 1
            (_PROSE if column == _PROMPT else _PLAIN).apply(dimension)

    def _write(self, line: int, column: int, text: str, style: Style) -> Any:
        cell = self._lines[line][column - 1] = self._cell(text, style)
        return cell

    def _write_across(self, line: int, first: int, last: int, text: str, style: Style) -> None:
        for column in range(first, last + 1):
            self._write(line, column, text if column == first else "", style)
        if last > first:
            self._sheet.merged_cells.add(f"{get_column_letter(first)}{line}:{get_column_letter(last)}{line}")

    def finish(self) -> None:
        for line in range(1, max(self._lines) + 1):
            self._sheet.append(self._lines[line])

    def write_top(self, title: str, student_id: str, name: str) -> None:
        for line, height in enumerate((26, 19, 19, 4, 2 * LINE_HEIGHT, 19), 1):
            self._sheet.row_dimensions[line].height = height
        self._write(1, _PROBLEM, title, Style(valign="center", bold=True, size=15, colour=_INK))
        for line, label, value in ((_ID_ROW, layout.ID_LABEL, student_id), (_NAME_ROW, layout.NAME_LABEL, name)):
            self._write(line, _PROBLEM, label, _LABEL)
            self._write_across(line, _QUESTION, _PROMPT, value, _INPUT)
        faint = _PROSE._replace(italic=True, colour=_FAINT)
        self._write_across(_INSTRUCTIONS_ROW, _PROBLEM, _ANSWER, _INSTRUCTIONS, faint)
        for column, heading in enumerate([*layout.COLUMNS, *[""] * (self._last_column - _ANSWER)], 1):
            self._write(_HEADER_ROW, column, heading, _LABEL._replace(colour="FFFFFF", fill=_INK))

    def write_questions(self) -> None:
        line, problem = _HEADER_ROW + 1, None
        for row in self._rows:
            self._write_question(line, row, _QUESTION_RULE if row.problem == problem else _PROBLEM_RULE)
            self._write_grid(line + 1, row)
            line, problem = line + 1 + row.grid[0], row.problem

    def _write_question(self, line: int, row: SheetRow, rule: tuple[str, str]) -> None:
        lines = lines_needed(row.prompt, _PROMPT_WIDTH - 2) + bool(row.shape)
        self._sheet.row_dimensions[line].height = 6 + LINE_HEIGHT * max(lines, _LEAST_LINES.get(row.kind, 1))
        plain = _PLAIN._replace(rule=rule)
        self._write(line, _PROBLEM, row.problem, plain._replace(colour=_FAINT))
        self._write(line, _QUESTION, row.question, plain._replace(bold=True))
        prompt = self._write(line, _PROMPT, row.prompt, _PROSE._replace(rule=rule))
        if row.shape and row.prompt:
            note = TextBlock(InlineFont("Calibri", sz=9, i=True, color=Color(_FAINT)), _GRID_NOTE)
            prompt.value = CellRichText(prompt.value, note)
        self._write(line, _UNIT, row.unit, plain._replace(align="center"))
        for column in range(_ANSWER + 1, self._last_column + 1):
            self._write(line, column, "", plain)
        style = _FACTOR if row.shape else _INPUT._replace(wrap=True)
        last = min(self._last_column, _ANSWER + _LONG_ANSWER_COLUMNS - 1) if row.kind in _LEAST_LINES else _ANSWER
        self._write_across(line, _ANSWER, last, "", style._replace(rule=rule) if rule is _PROBLEM_RULE else style)
        self._guide(line, _ANSWER, _guidance(row))

    def _write_grid(self, first: int, row: SheetRow) -> None:
        height, width = row.grid
        label = _PLAIN._replace(colour=_FAINT, size=9, align="right")
        for place in range(height):
            self._sheet.row_dimensions[first + place].height = 18
            self._write(first + place, _PROMPT, f"{layout.GRID_ROW_LABEL} {place + 1}", label)
            for column in range(_ANSWER, _ANSWER + width):
                self._write(first + place, column, "", _INPUT._replace(align="center", shrink=True))
                if row.entry_units:
                    unit = row.entry_units[place][column - _ANSWER]
                    self._guide(first + place, column, DataValidation(showInputMessage=True, prompt=f"In {unit}."))

    def _guide(self, line: int, column: int, guidance: DataValidation) -> None:
        guidance.add(f"{get_column_letter(column)}{line}")
        self._sheet.data_validations.append(guidance)


def _guidance(row: SheetRow) -> DataValidation:
    """What the answer cell offers when it is selected: its points, a hint, and any drop-down."""
    hint = (_VECTOR_HINT if row.grid[1] == 1 else _GRID_HINT) if row.shape else _HINTS.get(row.kind, "")
    options = [cell_text(option) for option in row.options]
    guidance = DataValidation(allow_blank=True, showInputMessage=True)
    if options and len(",".join(options)) <= _LONGEST_TEXT and not any(mark in "".join(options) for mark in ',"'):
        # Other spellings are understood too, so the list refuses nothing.
        guidance.type, guidance.formula1 = "list", f'"{",".join(options)}"'
    elif options:
        hint = f"One of: {' / '.join(options)}"
    guidance.prompt = f"{counted(row.points, 'point')}. {hint}".strip()[:_LONGEST_TEXT]
    return guidance
