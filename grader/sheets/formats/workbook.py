"""Collect a workbook's cells, whatever its format, and settle what its dates and errors are worth."""

import math
import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from grader.core.patterns import regex
from grader.sheets import file_limits
from grader.sheets.cell_kinds import is_unit
from grader.sheets.submission import Cell
from grader.sheets.table import Position, Row, Table, as_text

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
_EARLIEST_TYPED_DATE = datetime(1930, 1, 1)  # what Excel makes of the two-digit year 30
_LAST_SERIAL = 2_950_000
_RETYPE = "Format the cell as Text and type the value again."
_LITERALS = regex(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\[\]]*\]|general|am/pm', re.IGNORECASE)
_DECORATION = regex(r'("[^"]*"|\\.)|[_*].|\[[^\]]*\]|^\+')  # padding and colours, outside quoted text
_WITH_UNIT = regex(r'(?:General|[#,.0?]*[#0?](?:E[-+]0+)?)(,{0,3})((?: |\\.|"[^"]*")+)')
_SUPERSCRIPTS = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")
_EXPONENT = regex(r"[-+−–]?[0-9]*")
_NOT_AN_EXPONENT = regex(r"[^0-9]*")  # the st of 1st, a degree sign, a transpose
_BUILT_IN_FORMATS = {
    **dict.fromkeys((14, 15, 16, *range(27, 32), 34, 35, 36, *range(50, 59)), "d-m-y"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 46, 47), "h:mm:ss"),
    17: "mmm-yy",
    22: "d-m-y h:mm",
}


class NumberFormat(NamedTuple):
    """What matters of a format that changes a number's meaning."""

    has_date: bool = False
    has_day: bool = False
    has_time: bool = False
    padded: str = ""  # a pattern of zeros, such as 0000000 or 000-0000
    unit: str = ""  # shown after the number, as by 0.0 "kN"
    divisor: int = 1  # each comma before that unit shows the number in thousands


@lru_cache(maxsize=512)
def number_format(code: str | int) -> NumberFormat | None:
    """Classify a format code, or a built-in format's number. None is a plain number."""
    code = (_BUILT_IN_FORMATS.get(code, "") if isinstance(code, int) else code[:255]).partition(";")[0]
    shown = _WITH_UNIT.fullmatch(_DECORATION.sub(r"\1", code).strip())
    if shown and is_unit(unit := re.sub(r'["\\]', "", shown[2]).strip()):
        return NumberFormat(unit=unit, divisor=1000 ** len(shown[1]))
    bare = _LITERALS.sub("", code).lower()
    if not re.search("[0#?]", re.sub(r"s\.0+", "s", bare)):
        has_time = "h" in bare or "s" in bare
        has_date = "d" in bare or "y" in bare or ("m" in bare and not has_time)
        return NumberFormat(has_date, "d" in bare, has_time) if has_date or has_time else None
    pattern = re.sub(r'["\\]', "", code)
    return NumberFormat(padded=pattern) if re.fullmatch(r"[A-Za-z]*0[0 -]*0", pattern) else None


class Sheet:
    """A sheet while it is being read."""

    def __init__(self, book: "Book", name: str, hidden: bool) -> None:
        self.book, self.name, self.hidden = book, name, hidden
        self.rows: dict[int, list[Cell]] = {}
        self.faults: dict[Position, str] = {}
        self.notes: dict[Position, str] = {}
        self.shown: dict[Position, str] = {}
        self.unsaved: dict[Position, str] = {}  # formulas with no saved value
        self.suspects: dict[Position, str] = {}  # formulas that gave 0 or an error, and may be algebra such as -k1-k2

    def put(self, row: int, column: int, value: Cell) -> None:
        cells = self.rows.setdefault(row, [])
        if column < len(cells):
            cells[column] = value
            return
        if column > len(cells):
            self.book.spend_area(column - len(cells))
            cells += [""] * (column - len(cells))
        cells.append(value)

    def get(self, row: int, column: int) -> Cell:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else ""

    def put_number(self, row: int, column: int, value: float, style: NumberFormat | None, formula: str = "") -> None:
        if not math.isfinite(value):
            self.put_error(row, column, "#NUM!")
            return
        self.put(row, column, value)
        if value == 0 and formula.startswith(("-", "+")):
            self.suspects[row, column] = formula
        if style is None:
            return
        if style.unit:
            self.put(row, column, f"{as_text(value / style.divisor)} {style.unit}")
        elif not style.padded:
            self._settle_date(row, column, value, style)
        elif value >= 0 and value.is_integer():
            self.shown[row, column] = _pad(as_text(value), style.padded)

    def put_iso_date(self, row: int, column: int, text: str) -> None:
        """Puts a date or a time that the format stores as text, and not as a number of days."""
        try:
            days = (datetime.fromisoformat(text).replace(tzinfo=None) - self.book.epoch) / timedelta(days=1)
        except ValueError:
            self._put_date(row, column, "time", text[:40])
        else:
            self.put_number(row, column, days, NumberFormat(has_date=True, has_day=True, has_time=True))

    def _settle_date(self, row: int, column: int, value: float, style: NumberFormat) -> None:
        moment = self.book.epoch + timedelta(seconds=round(value * 86400)) if 0 <= value < _LAST_SERIAL else None
        if moment is None or (style.has_date and _cannot_have_been_typed(moment, value, style)):
            self.notes[row, column] = "The cell is formatted as a date; the number in it was used."
        elif style.has_date:
            self._put_date(row, column, "date", moment.isoformat(" ").removesuffix(" 00:00:00"))
        else:
            self._put_date(row, column, "time", moment.time().isoformat())

    def _put_date(self, row: int, column: int, kind: str, text: str) -> None:
        self.put(row, column, text)
        message = f"The spreadsheet turned this into the {kind} {text}, so what was typed is lost. {_RETYPE}"
        self.faults[row, column] = message

    def put_error(self, row: int, column: int, error: str, formula: str = "") -> None:
        if error == "#NAME?" or formula.startswith(("-", "+")):
            self.suspects[row, column] = formula
        self.put(row, column, error)
        message = f"The cell shows the error {error[:20]}. Mend its formula, or type the value."
        self.faults[row, column] = message

    def put_unsaved(self, row: int, column: int, formula: str) -> None:
        self.put(row, column, "=" + formula)
        self.unsaved[row, column] = formula

    def table(self) -> Table:
        rows = [Row(number, tuple(cells)) for number, cells in sorted(self.rows.items()) if _is_filled(cells)]
        return Table(self.name, tuple(rows), self.hidden, faults=self.faults, notes=self.notes, shown=self.shown)


def _is_filled(cells: list[Cell]) -> bool:
    # The last cell nearly always settles it.
    return bool(cells and (not isinstance(last := cells[-1], str) or last.strip() or "".join(map(str, cells)).strip()))


def _cannot_have_been_typed(moment: datetime, value: float, style: NumberFormat) -> bool:
    """Whether this is a plain number in a cell that kept a date format."""
    if not style.has_time and not value.is_integer():
        return moment.year < 2000
    from_month_and_year = not style.has_day and moment.day == 1  # 1.1905 becomes January 1905 in Germany
    return moment < _EARLIEST_TYPED_DATE and not from_month_and_year


def _pad(digits: str, pattern: str) -> str:
    places = pattern.count("0")
    if len(digits) > places:
        return pattern[: pattern.index("0")] + digits
    remaining = iter(digits.zfill(places))
    return "".join(next(remaining) if character == "0" else character for character in pattern)


class Book:
    """A workbook while it is being read. It holds the whole file to the limits."""

    def __init__(self, epoch: datetime = EPOCH_1900) -> None:
        self.epoch = epoch
        self.sheets: list[Sheet] = []
        self._cells = self._area = 0

    def add_sheet(self, name: str, hidden: bool) -> Sheet:
        if len(self.sheets) >= file_limits.MAX_SHEETS:
            raise file_limits.past_limit("sheets", file_limits.MAX_SHEETS)
        self.sheets.append(Sheet(self, name, hidden))
        return self.sheets[-1]

    def spend_cells(self, count: int) -> None:
        self._cells += count
        file_limits.check_cells(self._cells)

    def spend_area(self, count: int) -> None:
        self._area += count
        file_limits.check_cells(self._cells, self._area)


def raised(text: str) -> str:
    """A superscript, in characters that need no formatting: 2×10⁻³ must not become 2×10-3."""
    if _EXPONENT.fullmatch(text.strip()):
        return text.translate(_SUPERSCRIPTS)
    return text if _NOT_AN_EXPONENT.fullmatch(text) else f"^({text})"
