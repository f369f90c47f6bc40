"""The blank answer sheet that is handed out, as a workbook and as CSV."""

import csv
import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from grader.core import handout_format as layout
from grader.core.phrases import counted
from grader.core.safe_text import cell_text, csv_text

_PROBLEM, _QUESTION, _PROMPT, _UNIT, _ANSWER = range(len(layout.COLUMNS))
_HEADER_ROW = 5
_PROMPT_WIDTH = 52
_ANSWER_WIDTHS = 26, 16, 13  # with no grid, with narrow grids, with wide ones
_NARROW_GRID = 4
_LONG_ANSWER_COLUMNS = 3
_LEAST_LINES = {"text": 5, "formula": 2}
_LINE_HEIGHT = 15
_LONGEST_LIST = 255  # Excel's limit for a drop-down that is typed in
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

_INK, _RULE, _FAINT = "#1F3A5F", "#DDE2E8", "#66717D"
_DASHED = 3
_CELL = {"valign": "vcenter", "num_format": "@"}  # as Text, so that 1-2 stays 1-2 and 007 stays 007
_INPUT = _CELL | {"bg_color": "#FFF9DB", "border": 1, "border_color": "#C9B458"}
_STYLES: dict[str, dict[str, Any]] = {
    "plain": _CELL,
    "title": {"bold": True, "font_size": 15, "font_color": _INK, "valign": "vcenter"},
    "label": _CELL | {"bold": True},
    "instructions": {"italic": True, "font_color": _FAINT, "valign": "vcenter", "text_wrap": True},
    "header": _CELL | {"bold": True, "font_color": "white", "bg_color": _INK},
    "problem": _CELL | {"font_color": _FAINT},
    "unit": _CELL | {"align": "center"},
    "prompt": {"valign": "vcenter", "text_wrap": True},
    "hint": {"font_color": _FAINT, "italic": True, "font_size": 9},
    "grid label": _CELL | {"font_color": _FAINT, "font_size": 9, "align": "right", "indent": 1},
    "input": _INPUT,
    "answer": _INPUT | {"text_wrap": True},
    # Paler than a grid, so that nobody takes it for the first entry.
    "factor": _INPUT | {"text_wrap": True, "align": "center", "bg_color": "#FFFEF7", "border": _DASHED},
    "grid": _INPUT | {"align": "center", "shrink": True},
}


@dataclass(frozen=True)
class SheetRow:
    """One question of the answer sheet."""

    problem: str
    question: str
    prompt: str
    unit: str
    kind: str  # number, formula, matrix, formula_matrix, word, set or text
    shape: tuple[int, ...] = ()  # (n,) for a vector, (rows, columns) for a matrix
    options: tuple[str, ...] = ()  # for a drop-down
    points: float = 1

    @property
    def grid(self) -> tuple[int, int]:
        """The rows and columns of its grid. A vector stands upright."""
        return (self.shape[0], math.prod(self.shape[1:])) if self.shape else (0, 0)


def write_answer_csv(path: Path, title: str, rows: Sequence[SheetRow], student_id: str = "", name: str = "") -> None:
    """Write the sheet as UTF-8 with a byte-order mark, without which Excel garbles the symbols."""
    records = [[title], [layout.ID_LABEL, student_id], [layout.NAME_LABEL, name], [], list(layout.COLUMNS)]
    records += [[row.problem, row.question, _prompt_with_form(row), row.unit] for row in rows]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        padded = (record + [""] * (len(layout.COLUMNS) - len(record)) for record in records)
        csv.writer(file).writerows(map(csv_text, record) for record in padded)


def _prompt_with_form(row: SheetRow) -> str:
    """The CSV file has no grids or drop-downs, so its prompts say what they would have shown."""
    if row.shape:
        height, width = row.grid
        form = f"{height} entries, like [1 2 3]" if width == 1 else f"{height} by {width}, row by row like [1 2; 3 4]"
        return f"{row.prompt} ({form})".strip()
    return f"{row.prompt} ({' / '.join(row.options)})".strip() if row.options else row.prompt


def write_answer_workbook(
    path: Path, title: str, rows: Sequence[SheetRow], carried: str, student_id: str = "", name: str = ""
) -> None:
    """Write the workbook. `carried` is ASCII text for the self-check, which goes into a hidden sheet."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        # A fixed date, so that the same assignment always gives the same bytes.
        book.set_properties({"title": cell_text(title)[:255], "created": datetime(2000, 1, 1)})
        sheet = _AnswerSheet(book, rows)
        sheet.write_top(title, student_id, name)
        sheet.write_questions()
        if carried:
            _write_carried(book, carried)
    path.write_bytes(buffer.getvalue())


def _write_carried(book: Any, carried: str) -> None:
    sheet = book.add_worksheet(layout.CARRIED_SHEET)
    sheet.write_string(0, 0, layout.CARRIED_MARK)
    for row, start in enumerate(range(0, len(carried), layout.CHUNK_LENGTH), 1):
        sheet.write_string(row, 0, layout.CHUNK_EDGE + carried[start : start + layout.CHUNK_LENGTH] + layout.CHUNK_EDGE)
    sheet.hide()


class _AnswerSheet:
    def __init__(self, book: Any, rows: Sequence[SheetRow]) -> None:
        self._rows = rows
        self._sheet = book.add_worksheet("Answers")
        self._styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        # Each question has a faint rule above it, and each problem a dark one.
        self._question_styles = {
            name: book.add_format(style if "border" in style else style | {"top": 1, "top_color": _RULE})
            for name, style in _STYLES.items()
        }
        rule = {"top": 2, "top_color": _INK}
        self._problem_styles = {name: book.add_format(style | rule) for name, style in _STYLES.items()}
        self._last_column = _ANSWER + max([1, *(row.grid[1] for row in rows)]) - 1
        self._lay_out_page()

    def _lay_out_page(self) -> None:
        sheet, plain = self._sheet, self._styles["plain"]
        for column, texts in (
            (_PROBLEM, [layout.ID_LABEL, *(row.problem for row in self._rows)]),
            (_QUESTION, ["question", *(row.question for row in self._rows)]),
            (_UNIT, ["unit", *(row.unit for row in self._rows)]),
        ):
            sheet.set_column(column, column, min(max(map(len, texts)), 40) + 3, plain)
        sheet.set_column(_PROMPT, _PROMPT, _PROMPT_WIDTH)
        extra = self._last_column - _ANSWER
        sheet.set_column(_ANSWER, self._last_column, _ANSWER_WIDTHS[(extra > 0) + (extra >= _NARROW_GRID)], plain)
        if extra:
            sheet.set_landscape()
        sheet.hide_gridlines(2)
        sheet.freeze_panes(_HEADER_ROW + 1, 0)
        sheet.repeat_rows(_HEADER_ROW)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer("&CPage &P of &N")
        sheet.set_selection(1, 1, 1, 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.activate()

    def _write(self, row: int, column: int, text: str, style: Any) -> None:
        if text:
            self._sheet.write_string(row, column, cell_text(text), style)
        else:
            self._sheet.write_blank(row, column, None, style)

    def write_top(self, title: str, student_id: str, name: str) -> None:
        sheet, styles = self._sheet, self._styles
        sheet.set_row(0, 26)
        self._write(0, 0, title, styles["title"])
        for row, (label, value) in enumerate(((layout.ID_LABEL, student_id), (layout.NAME_LABEL, name)), 1):
            sheet.set_row(row, 19)
            self._write(row, 0, label, styles["label"])
            sheet.merge_range(row, 1, row, _PROMPT, "", styles["input"])
            self._write(row, 1, value, styles["input"])
        sheet.set_row(3, 4)
        sheet.set_row(4, 2 * _LINE_HEIGHT)
        sheet.merge_range(4, 0, 4, _ANSWER, _INSTRUCTIONS, styles["instructions"])
        sheet.set_row(_HEADER_ROW, 19)
        for column in range(self._last_column + 1):
            self._write(_HEADER_ROW, column, "".join(layout.COLUMNS[column : column + 1]), styles["header"])

    def write_questions(self) -> None:
        line, problem = _HEADER_ROW + 1, None
        for row in self._rows:
            self._write_question(line, row, self._question_styles if row.problem == problem else self._problem_styles)
            line, problem = self._write_grid(line + 1, *row.grid), row.problem

    def _write_question(self, line: int, row: SheetRow, styles: dict[str, Any]) -> None:
        prompt = row.prompt
        lines = sum(math.ceil(len(part) / (_PROMPT_WIDTH - 2)) or 1 for part in prompt.split("\n"))
        if row.shape:
            lines += 1
        self._sheet.set_row(line, 6 + _LINE_HEIGHT * max(lines, _LEAST_LINES.get(row.kind, 1)))
        self._write(line, _PROBLEM, row.problem, styles["problem"])
        self._write(line, _QUESTION, row.question, styles["label"])
        if row.shape and prompt:
            hint = "\nEntries go in the grid; a common factor, if any, in the dashed cell."
            self._sheet.write_rich_string(
                line, _PROMPT, cell_text(prompt), self._styles["hint"], hint, styles["prompt"]
            )
        else:
            self._write(line, _PROMPT, prompt, styles["prompt"])
        self._write(line, _UNIT, row.unit, styles["unit"])
        for column in range(_ANSWER + 1, self._last_column + 1):
            self._write(line, column, "", styles["plain"])
        style = styles["factor" if row.shape else "answer"]
        last = min(self._last_column, _ANSWER + _LONG_ANSWER_COLUMNS - 1)
        if row.kind in _LEAST_LINES and last > _ANSWER:
            self._sheet.merge_range(line, _ANSWER, line, last, "", style)
        else:
            self._write(line, _ANSWER, "", style)
        self._sheet.data_validation(line, _ANSWER, line, _ANSWER, _guidance(row))

    def _write_grid(self, first: int, height: int, width: int) -> int:
        """Returns the line after the grid."""
        for place in range(height):
            self._sheet.set_row(first + place, 18)
            self._write(first + place, _PROMPT, f"{layout.GRID_ROW_LABEL} {place + 1}", self._styles["grid label"])
            for column in range(_ANSWER, _ANSWER + width):
                self._write(first + place, column, "", self._styles["grid"])
        return first + height


def _guidance(row: SheetRow) -> dict[str, Any]:
    """What the answer cell offers when it is selected: its points, a hint, and any drop-down."""
    hint = _HINTS.get(row.kind, "")
    if row.shape:
        hint = _VECTOR_HINT if row.grid[1] == 1 else _GRID_HINT
    points = counted(row.points, "point")
    guidance: dict[str, Any] = {"validate": "any", "input_message": f"{points}. {hint}".strip()}
    options = [cell_text(option) for option in row.options]
    if options and len(",".join(options)) <= _LONGEST_LIST and not any(mark in "".join(options) for mark in ',"'):
        # Other spellings are understood too, so the list refuses nothing.
        return guidance | {"validate": "list", "source": options, "show_error": False}
    if options:
        guidance["input_message"] = f"{points}. One of: {' / '.join(options)}"[:255]
    return guidance
