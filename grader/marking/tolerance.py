"""How near an answer must be."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from grader.bank import DEFAULT_TOLERANCE, Question
from grader.marking.significant_figures import half_unit
from grader.marking.working import Estimate
from grader.mechanics import Array

_EDGE = 1 + 1e-9


class Band(NamedTuple):
    """The values that pass for a number, or entry by entry for a matrix or a formula's draws."""

    value: Any
    low: Any
    high: Any

    def fits(self, given: Any) -> bool:
        if isinstance(self.value, float):
            return bool(self.low <= given <= self.high)
        return given.shape == self.value.shape and bool(self.inside(given).all())

    def inside(self, given: Any) -> Any:
        return (self.low <= given) & (given <= self.high)


class Words(NamedTuple):
    value: Any
    any_will_do: bool = False

    def fits(self, given: Any) -> bool:
        return self.any_will_do or bool(given == self.value)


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


def target_of(question: Question, estimates: Sequence[Estimate], negligible: Callable[[int], float]) -> Target:
    """There is an estimate for each instance, and `negligible` gives what passes for zero in an instance."""
    form, tolerance = question.form, question.tolerance
    first = estimates[0]
    if form.kind == "motion":
        return Motions(first.value, tolerance.relative or DEFAULT_TOLERANCE)
    if form.kind not in ("number", "matrix"):
        return Words(first.value, bool(first.slack) and tolerance.relative >= DEFAULT_TOLERANCE)
    if not form.symbols and not form.shape:
        value = float(first.value)
        return Band(
            value, *_limits(question, value, float(first.slack), 0.0 if value else negligible(0), tolerance.absolute)
        )
    values = np.array([estimate.value for estimate in estimates], dtype=float)
    # A formula that happens to pass through zero at one draw is not held to a finer standard there.
    typical = np.median(np.abs(values), axis=0) * 0.5 * tolerance.relative
    least = np.maximum(np.where(np.isfinite(typical), typical, 0.0), tolerance.absolute).ravel().tolist()
    limits = []
    for instance, estimate in enumerate(estimates):
        floor = negligible(instance) if not values[instance].all() else 0.0
        slacks = np.broadcast_to(estimate.slack, values.shape[1:]).ravel().tolist()
        for value, slack, absolute in zip(values[instance].ravel().tolist(), slacks, least, strict=True):
            limits.append(_limits(question, value, slack, floor, absolute))
    # Not the question's shape: a mistake about the supports changes the size of the reduced system.
    shape = values.shape if form.symbols else values.shape[1:]
    low, high = np.array(limits).reshape(-1, 2).T
    return Band(values.reshape(shape), low.reshape(shape), high.reshape(shape))


def _limits(question: Question, value: float, slack: float, negligible: float, absolute: float) -> tuple[float, float]:
    size, relative = abs(value), question.tolerance.relative
    if size == math.inf:
        return math.inf, math.inf
    # An author who asks for more than 1% asks for more than three figures.
    strictness = min(1.0, relative / DEFAULT_TOLERANCE)
    if not size:
        allowed = max(absolute, strictness * (negligible + 1.005 * slack)) * _EDGE
        return -allowed, allowed
    if slack:
        slack = strictness * (slack + half_unit(size + slack, question.form.unit.factor))
    allowed = max(relative * size, absolute, slack) * _EDGE or 1e-12 * size
    return value - allowed, value + allowed
