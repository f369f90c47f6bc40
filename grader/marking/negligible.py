"""What passes for zero: a small share of the problem's other quantities of the same kind."""

from typing import Any

import numpy as np

from grader.bank import QUANTITIES, UNSOLVABLE, Instance, Question, Reference, Stage
from grader.mechanics import Solution
from grader.notation import Dimension

NEGLIGIBLE_SHARE = 0.002


def negligible(question: Question, instance: Instance) -> float:
    value = instance.answer(question) if question.form.shape or question.references else 0.0
    if question.form.shape and (largest := _largest(value)):
        return NEGLIGIBLE_SHARE * largest
    if not question.references:
        return NEGLIGIBLE_SHARE * _like(instance.solution(question.case), question.form.unit.dimension)
    return sum(_largest(_nudged(question, instance, reference) - value) for reference in question.references)


def _nudged(question: Question, instance: Instance, moved: Reference) -> Any:
    """The answer, with one of its quantities off by a negligible amount."""

    def lookup(reference: Reference) -> Any:
        value = instance.quantity(reference)
        if reference != moved:
            return value
        scale = _largest(value) if np.ndim(value) else 0.0
        step = NEGLIGIBLE_SHARE * (scale or _scale(instance, reference))
        # Adding to every entry could leave a singular matrix singular.
        return value + step * (np.eye(len(value)) if np.ndim(value) == 2 and not question.form.shape else 1)

    return instance.answer(question, lookup)


def _scale(instance: Instance, reference: Reference) -> float:
    return reference.quantity.scale(instance.solution(reference.case), *instance.arguments(reference))


def _like(solution: Solution, dimension: Dimension) -> float:
    """The scale of the first result that has this dimension."""
    alike = (
        q
        for q in QUANTITIES.values()
        if q.stage >= Stage.DISPLACEMENT and q.kind == "number" and q.dimension == dimension
    )
    try:
        return next((quantity.scale(solution) for quantity in alike), 0.0)
    except UNSOLVABLE:
        return 0.0


def _largest(values: Any) -> float:
    sizes = np.abs(np.asarray(values, dtype=float))
    return float(sizes[np.isfinite(sizes)].max(initial=0.0))
