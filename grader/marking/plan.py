"""Where each question stands in a hand solution."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from grader.bank import Instance, Question, Reference, Stage
from grader.marking.members import is_axial, results_of
from grader.mechanics import Array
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
        return reference is not None and reference.quantity.place is not None

    @property
    def mechanical(self) -> bool:
        """Whether it is worked out from loads and stiffnesses, so that a mistake upstream can change it."""
        reference = self.question.reference
        is_verdict = reference is not None and reference.quantity.kind == "truth"
        return bool(self.question.references) and self.stage >= Stage.RIGIDITY and not is_verdict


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
    return Step(question, stage, slot, _ids(question.references, "element"), _ids(question.references, "node"))


def _ids(references: tuple[Reference, ...], *kinds: str) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys(
            reference.ids[0] for reference in references if reference.ids and reference.quantity.arguments[0] in kinds
        )
    )


def _slot(question: Question, instance: Instance) -> Slot | None:
    if len(question.references) != 1 or not results_of(question.references[0]):
        return None
    reference = question.references[0]
    if not is_axial(instance.solution(reference.case)):
        return None
    sign = {reference.call: 1, Negate(reference.call): -1, Call("abs", (reference.call,)): 0}.get(question.ask)
    return None if sign is None else Slot(reference.case, results_of(reference), index_of(reference, instance), sign)


def index_of(reference: Reference, instance: Instance) -> int | None:
    """The degree of freedom or the element that a result belongs to."""
    if not reference.ids:
        return None
    analysis, quantity = instance.solution(reference.case), reference.quantity
    if quantity.arguments[0] == "node":
        return analysis.numbering.row(reference.ids[0], quantity.sign.role or "x")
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
    analysis = instance.solution(case)
    unknown = np.flatnonzero(abs(analysis.expansion) @ np.ones(len(analysis.free_dofs)))
    if analysis.dense and not all(reference.ids for reference in references):
        return unknown
    nodes, names = set(_ids(references, "node")), _ids(references, "element")
    elements = enumerate(analysis.model.elements.items())
    used = [analysis.mesh.dofs(i) for i, (name, e) in elements if name in names or not nodes.isdisjoint(e.nodes)]
    return np.intersect1d(unknown, np.concatenate([unknown[:0], *used]))
