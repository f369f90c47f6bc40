"""What passes for zero: a small share of the problem's other quantities of the same kind."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from grader.bank import UNSOLVABLE, Instance, Question, Reference, Stage
from grader.mechanics import Analysis
from grader.notation import FORCE, LENGTH, NUMBER, STIFFNESS, STRESS, Dimension

NEGLIGIBLE_SHARE = 0.002


def negligible(question: Question, instance: Instance) -> float:
    value = instance.answer(question) if question.form.shape or question.references else 0.0
    if question.form.shape and (largest := _largest(value)):
        return NEGLIGIBLE_SHARE * largest
    if not question.references:
        return NEGLIGIBLE_SHARE * _scale(instance.analysis(question.case), question.form.unit.dimension, Stage.RESULT)
    return sum(_largest(_nudged(question, instance, reference) - value) for reference in question.references)


def _nudged(question: Question, instance: Instance, moved: Reference) -> Any:
    """The answer, with one of its quantities off by a negligible amount."""

    def lookup(reference: Reference) -> Any:
        value, quantity = instance.quantity(reference), reference.quantity
        if reference != moved:
            return value
        scale = _largest(value) if np.ndim(value) else 0.0
        step = NEGLIGIBLE_SHARE * (
            scale or _scale(instance.analysis(reference.case), quantity.dimension, quantity.stage)
        )
        # Adding to every entry could leave a singular matrix singular.
        return value + step * (np.eye(len(value)) if np.ndim(value) == 2 and not question.form.shape else 1)

    return instance.answer(question, lookup)


def _scale(analysis: Analysis, dimension: Dimension, stage: Stage) -> float:
    if stage == Stage.GEOMETRY:
        return _largest(analysis.members.length) if dimension == LENGTH else 1.0
    if stage >= Stage.DISPLACEMENT:
        try:
            if found := max(map(_largest, _results(analysis, dimension)), default=0.0):
                return found
        except UNSOLVABLE:
            pass
    # All of that kind are zero, so measure by what the loads would cause if they did not cancel.
    members = analysis.members
    stiffness = _largest(members.stiffness)
    causes = analysis.applied_loads, members.stiffness * members.free_stretch, stiffness * analysis.prescribed
    force = max(map(_largest, causes))
    length = force / (stiffness or np.inf)
    return {
        FORCE: force,
        STIFFNESS: stiffness,
        LENGTH: length,
        STRESS: force / (_largest(members.area) or np.inf),
        NUMBER: length / (_largest(members.length) or np.inf),
    }.get(dimension, 0.0)


def _results(analysis: Analysis, dimension: Dimension) -> Iterator[Any]:
    names = {FORCE: ("forces", "reactions"), LENGTH: ("displacements",), STRESS: ("stresses",), NUMBER: ("strains",)}
    return (getattr(analysis, name) for name in names.get(dimension, ()))


def _largest(values: Any) -> float:
    sizes = np.abs(np.asarray(values, dtype=float))
    return float(sizes[np.isfinite(sizes)].max(initial=0.0))
