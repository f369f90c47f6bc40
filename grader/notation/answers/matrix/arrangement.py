"""Where the entries of a student's matrix stand, and the factor that they share."""

import itertools
import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from grader.core.patterns import regex
from grader.notation.ambiguity import Decisions
from grader.notation.answers.matrix.equations import sides_with_values
from grader.notation.answers.matrix.named_entries import named_entries
from grader.notation.answers.matrix.separators import ways_to_split
from grader.notation.answers.matrix.shorthand import loose_factor, plain_matrix
from grader.notation.answers.matrix.symmetry import MARK, completed
from grader.notation.brackets import check_rectangular, groups, split_entries, split_outside, split_rows
from grader.notation.readings import Reader
from grader.notation.typed.cell_text import Cell
from grader.notation.typed.digits import PLAIN_NUMERAL
from grader.notation.typed.sign_labels import IsSymbols
from grader.notation.typed.statements import (
    plain_cell,
    refuse_hedge,
    without_afterthought,
    without_comments,
    without_name,
)
from grader.notation.unreadable import (
    MAX_CELL_LENGTH,
    MAX_ENTRIES,
    MAX_NESTING,
    MAX_VALUE_LENGTH,
    NotationError,
    check_length,
    empty_matrix,
    quote,
    too_deep,
)

T = TypeVar("T")
Grid = Sequence[Sequence[Cell]]
Rows = list[list[Cell]]

_TRANSPOSE = regex(r"(?i)\s?(?:\^\s?t\b|\^\(t\)|\.?'|\.?t\b|transposed?\b)")
# As MATLAB prints it, the factor has a line of its own; so may a unit.
_UNBRACKETED = regex(r"(?s)(?:([^\n]*\*)\n)?(.*\d)(?:\n((?:[kM]?N|lbs?|kips?)(?:/\w+)?))?")
_POINTS_TO_GRID = regex(r"(?is).*[=:]|\W*(?:(?:see|the|in|as|shown|grid|matrix|below)\b\W*)+|↓")


class Vocabulary(NamedTuple):
    is_unit: Callable[[str], bool]  # a piece that belongs to the entry before it
    is_symbols: IsSymbols


class Arrangement(NamedTuple):
    before: str  # the factor in front, or nothing
    after: str  # a factor or a unit; a divisor keeps its slash
    rows: Rows
    is_named: bool = False  # each entry was a statement of its own

    @property
    def factor(self) -> str:
        """All that multiplies the entries, as one expression."""
        if self.after.startswith("/"):
            return f"({self.before or 1}){self.after}"
        return f"({self.before})*({self.after})" if self.before and self.after else self.before or self.after


def fits(rows: Sequence[Sequence[object]], shape: tuple[int, ...]) -> bool:
    """A vector fits as a row and as a column."""
    typed = (len(rows), len(rows[0]))
    return typed == shape if len(shape) == 2 and 1 not in shape else sorted(typed) == sorted((*shape, 1)[:2])


def arrange(cell: Cell, grid: Grid, shape: tuple[int, ...], reader: Reader, vocabulary: Vocabulary) -> Arrangement:
    """Finds a matrix's entries and factor. Where commas and spaces leave a doubt, the expected shape settles it."""
    if not grid and (plain := plain_rows(cell)) and fits(plain, shape):
        return Arrangement("", "", plain)
    text = plain_cell(cell, MAX_CELL_LENGTH) if not isinstance(cell, str) or cell.strip() else ""
    text = without_comments(text, reader)
    refuse_hedge(text)
    is_marked = bool(MARK.search(text))
    text = plain_matrix(MARK.sub(" ", text).strip(" \n,;"))
    if grid and not re.search(r"[\[{][^\]}]*[\s,;][^\]}]*[\]}]", text):
        return _from_grid(text, grid, is_marked, reader)
    if not text:
        raise empty_matrix()
    if rows := named_entries(text, shape, reader, vocabulary.is_symbols):
        return Arrangement("", "", rows, is_named=True)
    sides = sides_with_values(text, len(shape) == 2, reader, vocabulary.is_symbols)
    # In a whole equation, the answer is the last side that has the shape asked for.
    for side in reversed(sides if len(sides) > 1 else []):
        with suppress(NotationError):
            if fits(_from_text(side, shape, is_marked, Reader(reader.context, Decisions()), vocabulary).rows, shape):
                return _from_text(side, shape, is_marked, reader, vocabulary)
    return _from_text(sides[-1], shape, is_marked, reader, vocabulary)


def plain_rows(cell: Cell) -> Rows:
    """The rows of plain numerals in brackets, as in `[1 -1; -1 1]`, which leave no doubt. Anything else gives none."""
    if not isinstance(cell, str) or len(cell) > MAX_VALUE_LENGTH or cell[:1] + cell[-1:] != "[]":
        return []
    rows = [row.removeprefix(" ").split(", " if "," in cell else " ") for row in cell[1:-1].split(";")]
    is_plain = all(len(row) == len(rows[0]) and all(map(PLAIN_NUMERAL.fullmatch, row)) for row in rows)
    return [[*row] for row in rows] if is_plain else []


def _from_text(
    text: str, shape: tuple[int, ...], is_marked: bool, reader: Reader, vocabulary: Vocabulary
) -> Arrangement:
    text = without_afterthought(text.rstrip(" .,;"), reader, vocabulary.is_symbols)
    parts = loose_factor(text, math.prod(shape), vocabulary.is_unit)
    before, body, after = parts if parts and not reader.decide("loose factor") else _locate(text)
    transposed = _TRANSPOSE.match(after)
    rows = _best_rows(body, shape, is_marked, reader, vocabulary.is_unit)
    if not re.search(r"[\[{]", text) and len(rows) == 1 and len(rows[0]) == math.prod(shape) > shape[0] > 1:
        reader.guess("The entries were taken row by row.", "Put semicolons between the rows.")
        rows = [rows[0][start : start + shape[1]] for start in range(0, len(rows[0]), shape[1])]
    if transposed:
        rows, after = [list(column) for column in zip(*rows, strict=True)], after[transposed.end() :]
    if rows in ([["0"]], [["zero"]], [["zeros"]]) and not fits(rows, shape):
        reader.notes.append("The single 0 was read as zero in every entry.")
        rows = [["0"] * shape[-1] for _ in range(shape[0] if len(shape) == 2 else 1)]
    return Arrangement(_before(before), _after(after), rows)


def _from_grid(text: str, grid: Grid, is_marked: bool, reader: Reader) -> Arrangement:
    _check_size(grid)
    rows: Rows = [
        [plain_cell(cell) if isinstance(cell, str) and cell.strip() else cell for cell in row] for row in grid
    ]
    check_length("".join(cell for row in rows for cell in row if isinstance(cell, str)), MAX_CELL_LENGTH)
    is_marked = is_marked or any(isinstance(cell, str) and MARK.search(cell) for row in rows for cell in row)
    rows = [[MARK.sub("", cell).strip() if isinstance(cell, str) else cell for cell in row] for row in rows]
    factor = "" if not text or _POINTS_TO_GRID.fullmatch(text) else without_name(text)
    factor = re.sub(r"^[xX*] ?(?=[\d(])|^\* ?", "", factor)
    rows = completed(rows, is_marked, reader.notes, gaps_are_zero=True)
    return Arrangement("", factor, rows) if factor.startswith("/") else Arrangement(_before(factor), "", rows)


def _check_size(rows: Grid) -> None:
    if sum(map(len, rows)) > MAX_ENTRIES:
        raise NotationError(f"This has more than {MAX_ENTRIES:,} entries. Give only the matrix that is asked for.")


def _locate(text: str) -> tuple[str, str, str]:
    """What stands before the matrix's brackets, between them and after them."""
    for _ in range(MAX_NESTING):
        spans = [(start, end) for start, end in groups(text) if _is_list(text[start : end + 1])]
        square = [span for span in spans if text[span[0]] != "("]
        spans = square or [span for span in spans if re.search("[,;\n&]", text[span[0] : span[1]])] or spans
        if not spans or (not square and len(split_outside(text, r"[;\n]|, ")) > len(spans)):
            parts = _UNBRACKETED.fullmatch(text)
            return (parts[1] or "", parts[2], parts[3] or "") if parts else ("", text, "")
        start, end = spans[0][0], spans[-1][1]
        if len(spans) > 1:
            if all(not text[a[1] + 1 : b[0]].strip(" \n,;") for a, b in itertools.pairwise(spans)):
                return text[:start], text[start : end + 1], text[end + 1 :]
            start, end = max(spans, key=lambda span: len(re.findall(r"[,;\s]+", text[span[0] : span[1]])))
        body = text[start + 1 : end]
        if not re.search(r"[\[{]", body) or len(split_rows(body)) > 1 or len(split_outside(body, "[,;]")) > 1:
            return text[:start], body, text[end + 1 :]
        text = f"{text[:start]} {body} {text[end + 1 :]}".strip()  # brackets around the factor and the matrix
    raise too_deep()


def _is_list(group: str) -> bool:
    body = group[1:-1].strip()
    return (
        bool(re.search(r"[\[{]", body))
        or len(split_outside(body, r"[,;&\n]")) > 1
        or (bool(body) and len(split_entries(body)) > 1)
    )


def _best_rows(
    body: str, shape: tuple[int, ...], is_marked: bool, reader: Reader, is_unit: Callable[[str], bool]
) -> Rows:
    first: Rows | NotationError | None = None
    for rows in ways_to_split(body, shape, is_unit):
        _check_size(rows)
        notes: list[str] = []
        try:
            rows = completed(rows, is_marked, notes, gaps_are_zero=False)
            check_rectangular([len(row) for row in rows])
        except NotationError as error:
            first = first or error
            continue
        if fits(rows, shape):
            reader.notes += notes
            return rows
        first = first or rows
    if isinstance(first, list):
        return first
    raise first or empty_matrix()


def _before(text: str) -> str:
    text = re.sub(r"(?:\*|(?<=[\d)\s])[xX](?<!^x)|\btimes|\.\*|(?<= )\.)$", "", text.strip()).strip()
    return {"-": "-1", "+": ""}.get(text, text)


def _after(text: str) -> str:
    text = re.sub(r"^\( ?[xX*]([^()]*)\)", r"\1", text.strip())
    text = re.sub(r"^(?:\.?\*|[xX](?=[\d\s(])|times\b|,|in (?=[^\W\d]))", "", text.strip()).strip()
    if text.startswith(("+", "-", "^")):
        raise NotationError(f"{quote(text)} follows the matrix. Work it into the entries, and give one matrix.")
    return re.sub(r"^(?=[eE][-+]?\d+\b)", "1", text)


def length_of(cell: Cell, grid: Grid) -> int:
    return len(str(cell)) + sum(len(entry) if isinstance(entry, str) else 1 for row in grid for entry in row)


def read_entries(rows: Rows, read: Callable[[Cell], T]) -> list[list[T]]:
    """Read each different entry once, and say which one cannot be read."""
    known: dict[Cell, T] = {}
    for i, row in enumerate(rows, start=1):
        for j, entry in enumerate(row, start=1):
            try:
                if entry not in known:
                    known[entry] = read(entry)
            except NotationError as error:
                if len(rows) == len(row) == 1:
                    raise
                place = f"Entry {i * j}" if 1 in (len(rows), len(row)) else f"Row {i}, column {j}"
                raise type(error)(f"{place}: {error}") from None
    return [[known[entry] for entry in row] for row in rows]
