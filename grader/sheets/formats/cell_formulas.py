"""Rewrite a formula that has no saved value as plain arithmetic, where its meaning is certain. Nothing is run."""

import re
from collections.abc import Sequence

from grader.core.patterns import regex
from grader.sheets.formats.workbook import Book, Sheet
from grader.sheets.submission import Cell
from grader.sheets.table import Position, Table, column_index, column_letters

_MAX_LENGTH = 1000
_MAX_DEPTH = 30
_MAX_SUMMED = 100

_NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?"
_SHEET = r"(?:(?P<sheet>'(?:[^']|'')+'|\w+)!)?"
_CELL = r"\$?(?P<column>[A-Za-z]{1,3})\$?(?P<row>\d{1,7})"
_REFERENCE = regex(rf"(?<![\w.]){_SHEET}{_CELL}(?![\w(])")
_SUM = regex(rf"\bSUM\({_SHEET}{_CELL}:\$?(?P<last_column>[A-Z]{{1,3}})\$?(?P<last_row>\d{{1,7}})\)", re.I)
_ARITHMETIC = regex(rf"(?:{_NUMBER}|(?:sqrt|abs)\(|pi\b|[-+*/^() ])++")
_PLAIN_NUMBER = regex(rf"[-+]?{_NUMBER}")
_ALGEBRA = regex(r"[\w.+\-*/^() ]+")
_CALL = regex(r"([^\W\d]\w{2,})\(")
_NO_SAVED_VALUE = "The formula has no saved value. Open the file in a spreadsheet program and save it again."
_ALGEBRA_FUNCTIONS = frozenset(("sqrt", "abs", "sin", "cos", "tan"))


def _has_symbols(formula: str) -> bool:
    has_symbol = re.search(r"[^\W\d]", re.sub(_NUMBER, "", _CALL.sub("", formula)))
    return bool(has_symbol) and _ALGEBRA_FUNCTIONS.issuperset(name.lower() for name in _CALL.findall(formula))


def _is_arithmetic(formula: str) -> bool:
    return bool(_ARITHMETIC.fullmatch(formula.lower().replace("pi()", "pi")))


def _may_be_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell.startswith(("=", "#")) or bool(_PLAIN_NUMBER.fullmatch(cell.strip()))


def settled_tables(book: Book) -> list[Table]:
    """The book's sheets, with each formula that has no usable value worked out, taken as algebra, or faulted."""
    reader = FormulaReader(book.sheets)
    for sheet in book.sheets:
        for position, formula in sheet.suspects.items():
            if reader.is_typed_algebra(sheet, formula):
                _put_algebra(sheet, position, formula)
        for position, formula in sheet.unsaved.items():
            if (value := reader.recover(sheet, position)) is not None:
                sheet.put(*position, value)
                sheet.notes[position] = "The formula had no saved value, so it was worked out."
            elif reader.is_typed_algebra(sheet, formula) and not formula.isalnum():
                _put_algebra(sheet, position, formula)
            else:
                sheet.faults[position] = _NO_SAVED_VALUE
    return [sheet.table() for sheet in book.sheets]


def _put_algebra(sheet: Sheet, position: Position, formula: str) -> None:
    sheet.put(*position, "=" + formula)
    sheet.faults.pop(position, None)
    sheet.notes[position] = "The spreadsheet took this for a formula of its own; its text was used."


class _Uncertain(Exception):
    """A formula's value cannot be told without a spreadsheet program."""


class FormulaReader:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets = {sheet.name.casefold(): sheet for sheet in sheets}
        self._known: dict[tuple[str, Position], Cell | None] = {}

    def is_typed_algebra(self, sheet: Sheet, formula: str) -> bool:
        """Whether this is an answer in symbols, as -PL/EA or -k1-k2: what looks like a reference leads to no number."""
        if len(formula) > _MAX_LENGTH or not _ALGEBRA.fullmatch(formula):
            return False
        cells = (sheet.get(*_position(reference)) for reference in _REFERENCE.finditer(formula))
        symbols = _REFERENCE.sub("x", formula)
        return not any(map(_may_be_number, cells)) and _has_symbols(symbols) and not _is_arithmetic(symbols)

    def from_numbers(self, sheet_name: str, formula: str) -> Cell | None:
        """As `recover`, for a formula that is surely no algebra: it names cells, and each holds a number."""
        sheet = self._sheets[sheet_name.casefold()]
        if len(formula) > _MAX_LENGTH or not _REFERENCE.search(formula):
            return None
        try:
            value = self._rewrite(sheet, formula.strip(), 0)
            _operand(value)
        except _Uncertain:
            return None
        return value

    def recover(self, sheet: Sheet, position: Position, depth: int = 0) -> Cell | None:
        """A number, another cell's text, or "=" and an expression; None where the value is not certain."""
        key = (sheet.name, position)
        if key not in self._known:
            self._known[key] = None  # what a circular reference finds
            try:
                self._known[key] = self._rewrite(sheet, sheet.unsaved[position].strip(), depth)
            except _Uncertain:
                return None
        return self._known[key]

    def _rewrite(self, sheet: Sheet, formula: str, depth: int) -> Cell:
        if len(formula) > _MAX_LENGTH or depth > _MAX_DEPTH:
            raise _Uncertain
        if _PLAIN_NUMBER.fullmatch(formula) and abs(float(formula)) < float("inf"):
            return float(formula)
        if text := re.fullmatch(r'"([^"]*)"', formula):
            return text[1]
        if reference := _REFERENCE.fullmatch(formula):
            return self._value(sheet, reference, depth)
        plain = _SUM.sub(_spell_out_sum, re.sub(r"\bPI\(\)", "pi", formula, flags=re.IGNORECASE))
        plain = _REFERENCE.sub(lambda reference: _operand(self._value(sheet, reference, depth)), plain).lower()
        if len(plain) > _MAX_LENGTH or not _is_arithmetic(plain) or _binds_differently(plain):
            raise _Uncertain
        return "=" + plain

    def _value(self, sheet: Sheet, reference: re.Match[str], depth: int) -> Cell:
        name = (reference["sheet"] or "").strip("'").replace("''", "'").casefold()
        target, position = self._sheets.get(name) if name else sheet, _position(reference)
        if target is None or position in target.faults:
            raise _Uncertain
        value = self.recover(target, position, depth + 1) if position in target.unsaved else target.get(*position)
        if value is None or value == "":
            raise _Uncertain
        return value


def _position(reference: re.Match[str]) -> Position:
    return int(reference["row"]), column_index(reference["column"])


def _spell_out_sum(call: re.Match[str]) -> str:
    first_row, first_column = _position(call)
    rows = range(first_row, int(call["last_row"]) + 1)
    columns = range(first_column, column_index(call["last_column"]) + 1)
    if not 0 < len(rows) * len(columns) <= _MAX_SUMMED:
        raise _Uncertain
    sheet = f"{call['sheet']}!" if call["sheet"] else ""
    return "(" + "+".join(f"{sheet}${column_letters(column)}{row}" for row in rows for column in columns) + ")"


def _operand(value: Cell) -> str:
    if isinstance(value, float):
        digits = repr(value).removesuffix(".0")
        return f"({digits})" if value < 0 else digits
    if value.startswith("=") and _is_arithmetic(value[1:]):
        return f"({value[1:]})"
    if _PLAIN_NUMBER.fullmatch(value.strip()):
        return f"({value.strip()})"
    raise _Uncertain


def _binds_differently(arithmetic: str) -> bool:
    """A spreadsheet takes -2^2 as 4 and 2^3^2 as 64, where a textbook has -4 and 512."""
    shape = re.sub(rf"{_NUMBER}|pi", "n", re.sub("sqrt|abs| ", "", arithmetic))
    while True:
        if re.search(r"(?:^|[-+*/^(])-n\^|\^[-+]*n\^", shape):
            return True
        shape, groups = re.subn(r"\([^()]*\)", "n", shape)
        if not groups:
            return False
