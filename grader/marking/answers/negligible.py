"""What passes for zero: a small share of the problem's other quantities of the same kind."""

from typing import Any

import numpy as np

from grader.bank import QUANTITIES, UNSOLVABLE, Instance, Question, Reference, Stage
from grader.bank.quantities.scales import largest
from grader.marking.answers.parts import Part
from grader.mechanics import Solution
from grader.notation import Dimension

NEGLIGIBLE_SHARE = 0.002  # what three figures leave of a typical term, where terms cancel


def negligible(part: Part, instance: Instance) -> Any:
    """Entry by entry, for a matrix whose entries differ in unit."""
    question = part.question
    value = instance.answer(question) if question.form.shape or question.references else 0.0
    if question.form.shape and largest(value):
        units = question.form.entry_units if np.shape(value) == question.form.shape else ()
        scales = {unit: largest(np.ravel(value)[[each == unit for each in units]]) for unit in set(units)}
        return NEGLIGIBLE_SHARE * (
            np.reshape([scales[unit] for unit in units], np.shape(value)) if units else largest(value)
        )
    if not question.references:
        if question.case not in instance.problem.structures:
            return 0.0
        return NEGLIGIBLE_SHARE * _like(instance.solution(question.case), question.form.unit.dimension)
    return sum(largest(_nudged(question, instance, reference) - value) for reference in question.references)


def _nudged(question: Question, instance: Instance, moved: Reference) -> Any:
    """The answer, with one of its quantities off by a negligible amount."""

    def lookup(reference: Reference) -> Any:
        value = instance.quantity(reference)
        if reference != moved:
            return value
        scale = largest(value) if np.ndim(value) else 0.0
        step = NEGLIGIBLE_SHARE * (scale or instance.scale_of(reference))
        # Adding to every entry could leave a singular matrix singular.
        return value + step * (np.eye(len(value)) if np.ndim(value) == 2 and not question.form.shape else 1)

    return instance.answer(question, lookup)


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
