"""Finds each label a clear place beside the thing that it names."""

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import chain, product
from typing import NamedTuple

from grader.reporting.figures.svg import lettering
from grader.reporting.figures.svg.lettering import Text
from grader.reporting.figures.svg.occupancy import Occupancy, box_cells, line_cells
from grader.reporting.figures.svg.page_geometry import Box
from grader.reporting.figures.svg.pens import INK, THIN
from grader.reporting.figures.svg.svg_canvas import Canvas, badge_size

COMPASS = [cmath.rect(1, math.tau * i / 16) for i in range(16)]
SHARES = (0.5, 0.4, 0.6, 0.32, 0.68, 0.24, 0.76)  # of the way along a member
_LEADER_LENGTHS = (22, 32, 44, 58)


class Kind(IntEnum):
    """The kinds of label, in the order in which they choose their places."""

    ANGLE = 0
    NODE = 1
    LOAD = 2
    MEMBER = 3
    REMARK = 4


class Spot(NamedTuple):
    """A label may stand `gap` away from `anchor`, in this direction."""

    anchor: complex
    direction: complex
    gap: float = 4.0


@dataclass(frozen=True, slots=True)
class Label:
    kind: Kind
    text: Text
    spots: Iterable[Spot]  # the best first
    colour: str = INK
    target: complex | None = None  # what a leader may point at, where no spot is clear
    footnote: Text = ()  # what to say under the figure, where that fails too
    seats: Iterable[complex] = ()  # where a number may cover its own member, before a leader is tried
    second_line: Text = ()

    @property
    def size(self) -> complex:
        size = lettering.size(self.text)
        if self.second_line:
            below = lettering.size(self.second_line)
            return complex(max(size.real, below.real), size.imag + below.imag + 2)
        bold = size + 0.12 * size.real
        return badge_size(self.text) if self.kind is Kind.MEMBER else bold if self.kind is Kind.NODE else size


def beside(start: complex, end: complex, side: complex, gap: float) -> Iterator[Spot]:
    """Spots along a line, from its middle outward, on either side but this one first."""
    for share in SHARES:
        for direction in (side, -side):
            yield Spot(start + share * (end - start), direction, gap)


def place(canvas: Canvas, label: Label) -> bool:
    """Writes the label at its best clear spot, and tells whether there was one."""
    centres = chain(
        (centre for spot in label.spots if _is_clear(canvas.taken, label, centre := _centre(label, spot))),
        (seat for seat in label.seats if _is_clear(canvas.marked, label, seat)),
    )
    best = next(centres, None)
    if best is None and (best := _draw_leader(canvas, label)) is None:
        return False
    if label.kind is Kind.MEMBER:
        canvas.badge(label.text, best)
    elif label.second_line:
        for text, way in ((label.text, -0.5j), (label.second_line, 0.5j)):
            canvas.write(text, best + way * (label.size.imag - lettering.size(text).imag), label.colour)
    else:
        canvas.write(label.text, best, label.colour, ' font-weight="bold"' if label.kind is Kind.NODE else "")
    return True


def _is_clear(occupancy: Occupancy, label: Label, centre: complex) -> bool:
    return occupancy.is_free(box_cells(Box.at(centre, label.size + 2 + 1j), label.kind is Kind.MEMBER))


def _centre(label: Label, spot: Spot) -> complex:
    size, x, y = label.size, abs(spot.direction.real), abs(spot.direction.imag)
    reach = x * (size.real - size.imag) + size.imag if label.kind is Kind.MEMBER else x * size.real + y * size.imag
    return spot.anchor + spot.direction * (spot.gap + reach / 2)


def _draw_leader(canvas: Canvas, label: Label) -> complex | None:
    """Draws a leader to a clear place, and returns that. It crosses nothing if it can, and never crosses text."""
    if label.target is None:
        return None
    for obstacles, length, way in product((canvas.taken, canvas.lettered), _LEADER_LENGTHS, COMPASS):
        centre = _centre(label, Spot(label.target, way, length))
        end = centre - way * (1 + _to_edge(label.size, way))
        if (
            _is_clear(canvas.taken, label, centre)
            and obstacles.is_free(line_cells(label.target + 13 * way, end, 1))
            and canvas.lettered.is_free(line_cells(label.target, end, 1))
        ):
            canvas.stroke(THIN, [[label.target, end]])
            return centre
    return None


def _to_edge(size: complex, direction: complex) -> float:
    return 0.5 / max(abs(direction.real) / size.real, abs(direction.imag) / size.imag)
