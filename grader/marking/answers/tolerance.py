"""How near an answer must be."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from grader.bank import DEFAULT_TOLERANCE, Instance
from grader.bank.solving.expect import range_of_temperatures
from grader.marking.answers.parts import Part
from grader.marking.answers.significant_figures import half_unit
from grader.mechanics import Array

_EDGE = 1 + 1e-9  # The edge of the tolerance passes, whatever round-off does to it.


class Band(NamedTuple):
    """The values that pass for a number, or entry by entry for a matrix or a formula's draws."""

    value: Any
    low: Any
    high: Any

    def fits(self, given: Any) -> bool:
        if isinstance(self.value, float):
            return bool(self.low <= given <= self.high)
        return np.shape(given) == self.value.shape and bool(self.inside(given).all())

    @property
    def is_loose(self) -> bool:
        """Whether a number passes although it is off by a quarter."""
        return isinstance(self.value, float) and self.high - self.low > 0.5 * abs(self.value)

    def inside(self, given: Any) -> Any:
        return (self.low <= given) & (given <= self.high)


class Words(NamedTuple):
    value: Any

    def fits(self, given: Any) -> bool:
        return bool(given == self.value)


class Motions(NamedTuple):
    """Any mix of the free motions passes, at any scale but zero."""

    value: Array  # orthonormal columns
    relative: float

    def fits(self, given: Array) -> bool:
        if given.shape != self.value.shape[:1]:
            return False
        size = np.abs(given).max()
        strained = given - self.value @ (self.value.T @ given)
        return bool(0 < size < math.inf and np.abs(strained).max() <= self.relative * size)


Target = Band | Words | Motions


def strictness(part: Part) -> float:
    """The share of the slack that applies. An author who asks for better than 1% asks for more than three figures."""
    return min(1.0, part.question.tolerance.relative / DEFAULT_TOLERANCE)


def allowed_by_tolerance(part: Part, instance: Instance, values: Any) -> Any:
    tolerance = part.question.tolerance
    sizes = abs(values)
    if part.has_no_zero:
        sizes = 0 * sizes + range_of_temperatures(instance, part.question)
    return np.maximum(tolerance.relative * sizes, tolerance.absolute)


def target_of(
    part: Part, instance: Instance, values: Sequence[Any], slack: Any, negligible: Callable[[int], Any]
) -> Target:
    """There is a value for each draw, and `negligible` gives what passes for zero at a draw."""
    form = part.form
    if form.kind == "motion":
        return Motions(values[0], part.question.tolerance.relative or DEFAULT_TOLERANCE)
    if not part.numeric:
        return Words(values[0])
    if not form.symbols and not form.shape and 0 < (size := abs(value := float(values[0]))) < math.inf:
        slack = slack and strictness(part) * (slack + half_unit(size + slack, form.unit.factor))
        allowed = max(allowed_by_tolerance(part, instance, size), slack) * _EDGE or 1e-12 * size
        return Band(value, float(value - allowed), float(value + allowed))
    # Not the question's shape: a mistake about the supports changes the size of the reduced system.
    drawn = np.array(values, dtype=float)
    allowed = allowed_by_tolerance(part, instance, drawn)
    if form.symbols:
        # A formula that happens to pass through zero at one draw is not held to a finer standard there.
        allowed = np.fmax(allowed, np.median(allowed, axis=0) / 2)
    if np.any(slack):
        # The answer itself is rounded last.
        last = half_unit(np.abs(drawn) + slack, form.factors if drawn.shape[1:] == form.shape else 1.0)
        slack = np.where(slack > 0, slack + last, 0.0)
    if not drawn.all() and not part.has_no_zero:
        floors = np.array([np.broadcast_to(negligible(i), drawn.shape[1:]) for i in range(len(drawn))])
        slack = slack + np.where(drawn == 0, floors, 0.0)
    allowed = np.maximum(np.maximum(allowed, strictness(part) * slack) * _EDGE, 1e-12 * np.abs(drawn))
    middle = np.where(np.isinf(drawn), np.inf, drawn)  # Unbounded is the same in either direction.
    allowed = np.where(np.isinf(drawn), 0.0, allowed)
    limits = drawn, middle - allowed, middle + allowed
    if form.symbols:
        return Band(*limits)
    return Band(*(each[0] if form.shape else float(each[0]) for each in limits))
