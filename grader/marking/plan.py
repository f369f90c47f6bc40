"""Where each question stands in a hand solution."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from grader.bank import Instance, Question, Reference, Stage
from grader.mechanics import AXES, Array
from grader.notation import Call, Negate, parse_unit


class Slot(NamedTuple):
    """The place of an answer among the results of an analysis."""

    case: str
    results: str
    position: int | None  # none for the whole array
    sign: int  # -1 where the negative is asked, 0 where the size is


@dataclass(frozen=True, slots=True)
class Step:
    question: Question
    stage: float  # an expression comes half a stage after the last of its quantities
    slot: Slot | None
    members: tuple[str, ...]
    nodes: tuple[str, ...]

    @property
    def asks_stiffness_matrix(self) -> bool:
        reference = self.question.reference
        return reference is not None and reference.quantity.name in ("stiffness", "reduced_stiffness")

    @property
    def mechanical(self) -> bool:
        """Whether it is worked out from loads and stiffnesses, so that a mistake upstream can change it."""
        reference = self.question.reference
        is_verdict = reference is not None and reference.quantity.kind == "truth"
        return bool(self.question.references) and self.stage >= Stage.AXIAL_STIFFNESS and not is_verdict


class Plan:
    """`instance` is the problem at any values: only its numbering is used."""

    def __init__(self, instance: Instance) -> None:
        steps = [_step(question, instance) for question in instance.problem.questions]
        self.steps = {step.question.id: step for step in sorted(steps, key=lambda step: step.stage)}
        self.carried_dofs = {case: _dofs_used(steps, instance, case) for case in instance.problem.structures}
        asked = [step.question.form for step in steps if step.stage == Stage.DISPLACEMENT]
        units = [form.unit for form in asked if not form.symbols]
        us_units = any(step.question.form.us_units for step in steps)
        # Three figures in inches are not three figures in metres.
        self.displacement_unit = (units[0] if units else parse_unit("in" if us_units else "m")).factor


def _step(question: Question, instance: Instance) -> Step:
    slot = _slot(question, instance)
    stages = [reference.quantity.stage for reference in question.references]
    stage: float = max(stages, default=Stage.RESULT + 1)
    if stages and not slot and not question.reference:
        # One that is built on a force may have been worked from the stress.
        stage = (Stage.RESULT if stage > Stage.DISPLACEMENT else stage) + 0.5
    return Step(question, stage, slot, _ids(question.references, "element", "bar"), _ids(question.references, "node"))


def _ids(references: tuple[Reference, ...], *kinds: str) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys(
            reference.ids[0] for reference in references if reference.ids and reference.quantity.arguments[0] in kinds
        )
    )


def _slot(question: Question, instance: Instance) -> Slot | None:
    if len(question.references) != 1 or not question.references[0].quantity.results:
        return None
    reference = question.references[0]
    sign = {reference.call: 1, Negate(reference.call): -1, Call("abs", (reference.call,)): 0}.get(question.ask)
    return (
        None if sign is None else Slot(reference.case, reference.quantity.results, index_of(reference, instance), sign)
    )


def index_of(reference: Reference, instance: Instance) -> int | None:
    """The degree of freedom or the element that a result belongs to."""
    if not reference.ids:
        return None
    analysis, quantity = instance.analysis(reference.case), reference.quantity
    if quantity.arguments[0] == "node":
        return analysis.dof(reference.ids[0], AXES.index(quantity.role or "x"))
    return analysis.element_index[reference.ids[0]]


def _dofs_used(steps: list[Step], instance: Instance, case: str) -> Array:
    """The unknown displacements that later answers are computed from."""
    references = tuple(
        reference
        for step in steps
        for reference in step.question.references
        if reference.case == case and step.stage > Stage.DISPLACEMENT and reference.quantity.stage >= Stage.DISPLACEMENT
    )
    if not references:
        return np.zeros(0, dtype=np.intp)
    analysis = instance.analysis(case)
    unknown = np.flatnonzero(abs(analysis.freedom) @ np.ones(len(analysis.free_dofs)))
    if analysis.dense and not all(reference.ids for reference in references):
        return unknown
    nodes = [analysis.node_index[node] for node in _ids(references, "node")]
    used = np.isin(analysis.members.ends[:, 0], nodes) | np.isin(analysis.members.ends[:, 1], nodes)
    used[[analysis.element_index[element] for element in _ids(references, "element", "bar")]] = True
    return np.intersect1d(unknown, analysis.members.dofs[used])
