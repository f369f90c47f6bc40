"""Mend a row in which a separator that was not quoted has cut an answer into several cells."""

import re
from collections.abc import Sequence

from grader.core.patterns import regex
from grader.sheets.cell_kinds import is_blank, is_unit
from grader.sheets.submission import Cell
from grader.sheets.table import as_text

_OPENS = regex(r"[\[({]")
_WHOLE_PART = regex(r"(?<![\d.^])\d+$")
_DECIMALS = regex(r"\d")
# A unit may start with a digit too: 1/degC, 10^-3 m.
_SCALED_UNIT = regex(r"1\s*/|10\s*(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])|1[eE][-+]?\d+\s*[^\W\d]")


def _depth(cell: Cell) -> int:
    if not isinstance(cell, str) or len(cell) == 1:  # a bracket on its own is drawn round a grid
        return 0
    return sum(map(cell.count, "[({")) - sum(map(cell.count, "])}"))


def is_left_open(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_OPENS.search(cell)) and _depth(cell) > 0


def join_brackets(cells: Sequence[Cell], separator: str, first: int = 0) -> tuple[Cell, ...]:
    """From `first` on, join each cell that opens a bracket with those up to the one that closes it."""
    joined = list(cells[:first])
    start = first
    while start < len(cells):
        end, depth = start + 1, _depth(cells[start])
        while depth > 0 and end < len(cells):
            depth += _depth(cells[end])
            end += 1
        if depth > 0:
            return (*joined, *cells[start:])
        joined.append(cells[start] if end == start + 1 else join(cells[start:end], separator))
        start = end
    return tuple(joined)


def join(cells: Sequence[Cell], separator: str) -> str:
    return (separator if separator in (",", ";") else " " if separator else ",").join(map(as_text, cells))


def may_be_one_number(left: Cell, right: Cell) -> bool:
    """Whether two neighbours read as a number cut at its comma: 0 and 25."""
    left, right = as_text(left), as_text(right)
    return bool(_DECIMALS.match(right) and _WHOLE_PART.search(left[-40:]) and not _SCALED_UNIT.match(right))


def number_end(cells: Sequence[Cell], start: int, last: int) -> int:
    """One past the last piece of the number that starts at `start`, going no further than `last`."""
    end = start + 1
    while end <= last and end < len(cells) and may_be_one_number(cells[end - 1], cells[end]):
        end += 1
    return end


def filled_length(cells: Sequence[Cell]) -> int:
    length = len(cells)
    while length and is_blank(cells[length - 1]):
        length -= 1
    return length


def is_list(cells: Sequence[Cell]) -> bool:
    """Whether these read as the items of a set, such as 2, 5 and 7."""
    item = r"\s*(?:and )?(?:[^\W\d]{1,8} ?)?\d{1,3}(?:-\d{1,3})?\s*|\s*[A-Za-z]{1,2}\s*"
    return all(re.fullmatch(item, as_text(cell)[:30]) and not is_unit(cell) for cell in cells)
