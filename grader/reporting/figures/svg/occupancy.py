"""Which parts of the page are taken: a coarse raster, each row of which is the bits of one integer."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import floor, sqrt

from grader.reporting.figures.svg.page_geometry import Box

_CELL = 2.0
_COLUMNS_LEFT_OF_ZERO = 400

Cells = Sequence[tuple[int, int]]  # rows, each with its bits


def _bits(left: float, right: float) -> int:
    first = floor(left / _CELL)
    return ((2 << (floor(right / _CELL) - first)) - 1) << max(first + _COLUMNS_LEFT_OF_ZERO, 0)


def _rows(top: float, bottom: float) -> range:
    return range(floor(top / _CELL), floor(bottom / _CELL) + 1)


@lru_cache(maxsize=64)
def _insets(rows: int) -> list[float]:
    """How much shorter each row of a round-ended box is, at either end."""
    radius = (rows - 1) * _CELL / 2
    heights = (max(abs(row * _CELL - radius) - _CELL, 0) for row in range(rows))
    return [radius - sqrt(radius**2 - height**2) for height in heights]


# A problem's variants differ in a few labels, so most shapes come again and again.
@lru_cache(maxsize=4096)
def box_cells(box: Box, rounded: bool = False) -> Cells:
    rows = _rows(box.top, box.bottom)
    if rounded:
        return [(row, _bits(box.left + by, box.right - by)) for row, by in zip(rows, _insets(len(rows)), strict=True)]
    bits = _bits(box.left, box.right)
    return [(row, bits) for row in rows]


@lru_cache(maxsize=4096)
def line_cells(start: complex, end: complex, reach: float) -> Cells:
    """The cells within `reach` of a straight line."""
    if start.imag > end.imag:
        start, end = end, start
    x, top, bottom = start.real, start.imag, end.imag
    if bottom - top < 1 or abs(end.real - x) < 1:
        return box_cells(Box.around((start, end), reach))
    slope = (end.real - x) / (bottom - top)
    left, right = min(x, end.real) - reach, max(x, end.real) + reach
    half = abs(slope) * _CELL / 2 + reach * sqrt(1 + slope**2)
    cells = []
    for row in _rows(top - reach, bottom + reach):
        middle = x + slope * ((row + 0.5) * _CELL - top)
        low, high = max(middle - half, left), min(middle + half, right)
        if low <= high:
            cells.append((row, _bits(low, high)))
    return cells


class Occupancy:
    def __init__(self) -> None:
        self._taken: defaultdict[int, int] = defaultdict(int)

    def take(self, cells: Cells) -> None:
        taken = self._taken
        for row, bits in cells:
            taken[row] |= bits

    def is_free(self, cells: Cells) -> bool:
        taken = self._taken
        return not any(taken[row] & bits for row, bits in cells)
