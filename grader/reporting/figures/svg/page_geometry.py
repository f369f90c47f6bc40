"""The page is the complex plane, in pixels with y downward, so that turning a shape is a multiplication."""

import cmath
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

RIGHT, DOWN, LEFT, UP = 1 + 0j, 1j, -1 + 0j, -1j

Line = Sequence[complex]  # a polygon where it ends at its start


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Iterable[complex], margin: float = 0.0) -> "Box":
        xs, ys = [], []
        for point in points:
            xs.append(point.real)
            ys.append(point.imag)
        return cls(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @classmethod
    def at(cls, centre: complex, size: complex) -> "Box":
        first, last = centre - size / 2, centre + size / 2
        return cls(first.real, first.imag, last.real, last.imag)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2


def unit(vector: complex) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-9 else RIGHT


def dot(first: complex, second: complex) -> float:
    return (first * second.conjugate()).real


def cross(first: complex, second: complex) -> float:
    return (first.conjugate() * second).imag


def distance(point: complex, start: complex, end: complex) -> float:
    """The distance to the nearest point of a straight line between two ends."""
    share = ((point - start) / (end - start)).real if end != start else 0
    return abs(point - (start if share <= 0 else end if share >= 1 else start + share * (end - start)))


def clearance(direction: complex, others: Iterable[complex]) -> float:
    """The angle, in degrees, to the nearest of the other directions."""
    return math.degrees(min((abs(cmath.phase(other / direction)) for other in others), default=math.pi))


def placed(shape: Iterable[Line], origin: complex, direction: complex) -> list[Line]:
    """A shape that was laid out along the real axis, moved to `origin` and turned to `direction`."""
    return [[origin + point * direction for point in line] for line in shape]


def arc(centre: complex, radius: float, start: complex, sweep: float) -> Line:
    steps = max(2, math.ceil(abs(sweep) / 0.17))
    return [centre + start * cmath.rect(radius, sweep * i / steps) for i in range(steps + 1)]


def curved_arrow(centre: complex, radius: float, middle: complex, sweep: float) -> tuple[Line, Line]:
    """The arc and the head of one that lies towards `middle`, and runs clockwise for a positive sweep."""
    line = arc(centre, radius, middle * cmath.rect(1, -sweep / 2), sweep)
    return line[:-2], arrow(line[-4], line[-1])[1]


def arrow(tail: complex, tip: complex, head: float = 9.0) -> list[Line]:
    back = unit(tail - tip) * head
    return [[tail, tip + back], [tip, tip + back * (1 + 0.33j), tip + back * (1 - 0.33j), tip]]
