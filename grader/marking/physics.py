"""Where a student's own numbers first contradict the physics. No check uses or reveals the key."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from grader.bank import Instance, Stage
from grader.marking.answers import Answer
from grader.marking.members import areas, is_axial, is_grounded
from grader.marking.significant_figures import half_unit
from grader.mechanics import AXES, Array, Solution

# Of the terms of a sum: three-figure values, and direction cosines rounded like them, stay inside this.
_WITHIN = 0.008
_MOST_NAMED = 3


class Failure(NamedTuple):
    text: str
    answers: frozenset[str]  # the questions whose values it involves
    members: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()


def failures(instance: Instance, case: str, answers: Sequence[Answer], suspects: Collection[str]) -> list[Failure]:
    """The first failure of each kind that involves a suspect answer, in the order of a hand solution."""
    analysis = instance.solution(case)
    answers = [answer for answer in answers if not answer.is_number_for_formula]
    found = [failure for answer in answers if answer.id in suspects for failure in _of_matrix(answer, analysis)][:1]
    if (
        not analysis.dense
        or not is_axial(analysis)
        or not any(answer.step.slot for answer in answers if answer.id in suspects)
    ):
        return found
    numbers = _Numbers(analysis, instance, case, answers)
    for check in (numbers.stretches, numbers.stresses, numbers.joints, numbers.reactions):
        found += islice((failure for failure in check() if not failure.answers.isdisjoint(suspects)), 1)
    return found[:_MOST_NAMED]


def _of_matrix(answer: Answer, analysis: Solution) -> Iterator[Failure]:
    if not answer.step.asks_stiffness_matrix or answer.misshapen:
        return
    reference = answer.step.question.references[0]
    K, ids = answer.one_draw(answer.value), frozenset([answer.id])
    allowed = 2 * _WITHIN * np.abs(K)
    if (uneven := np.abs(K - K.T) > allowed + allowed.T).any():
        row, column = np.argwhere(uneven)[0] + 1
        yield Failure(f"Your {answer.id} is not symmetric: compare row {row}, column {column} with its mirror.", ids)
    elif (np.diag(K) < 0).any():
        yield Failure(f"Your {answer.id} has a negative entry on its diagonal, which no stiffness matrix has.", ids)
    elif reference.quantity.stage != Stage.REDUCED and is_axial(analysis) and not is_grounded(analysis):
        slide = np.tile(np.eye(analysis.model.dimensions), (len(K) // analysis.model.dimensions, 1))
        if (resisting := np.abs(K @ slide) > allowed @ slide).any():
            row = np.argwhere(resisting)[0, 0] + 1
            yield Failure(
                f"Row {row} of your {answer.id} gives a force when all nodes slide together. It must not.", ids
            )


class _Numbers:
    """The student's results, with NaN for those not given."""

    def __init__(self, analysis: Solution, instance: Instance, case: str, answers: Sequence[Answer]) -> None:
        self.analysis, self.B = analysis, analysis.compatibility
        self.nodes, self.elements = list(analysis.model.nodes), list(analysis.model.elements)
        moves = analysis.expansion.any(axis=1)
        self.values = {
            "displacements": np.where(moves, np.nan, analysis.prescribed),
            "reactions": np.where(analysis.held, np.nan, 0.0),
            "forces": np.full(len(self.elements), np.nan),
            "stresses": np.full(len(self.elements), np.nan),
        }
        self.ids: dict[str, dict[int, str]] = {name: {} for name in self.values}
        self.rounding = np.zeros(analysis.size)
        for answer in answers:
            slot = answer.step.slot
            if slot and slot.sign and slot.case == case and slot.results in self.values and not answer.misshapen:
                value = answer.formula(instance) if answer.formula else answer.value
                for i, each in enumerate(value.tolist()) if slot.position is None else [(slot.position, value)]:
                    self.values[slot.results][i] = slot.sign * each if abs(each) < 1e100 else np.nan
                    self.ids[slot.results][i] = answer.id
                    if slot.results == "displacements":
                        self.rounding[i] = half_unit(each, answer.step.question.form.unit.factor)
        at_rest, stretched = (analysis.replacing(deformations=analysis.free_deformation + by) for by in (0, 1))
        stiffness, forces = stretched.forces - at_rest.forces, self.values["forces"]
        self.forces = np.where(np.isnan(forces), self.values["stresses"] * areas(analysis), forces)
        self.force_ids = self.ids["stresses"] | self.ids["forces"]
        self.from_stretch = stiffness * (_times(self.B, self.values["displacements"]) - analysis.free_deformation)
        self.stretch_slack = stiffness * (np.abs(self.B) @ self.rounding + _WITHIN * np.abs(analysis.free_deformation))

    def stretches(self) -> Iterator[Failure]:
        allowed = _WITHIN * (np.abs(self.forces) + np.abs(self.from_stretch)) + 1.5 * self.stretch_slack
        for i in np.flatnonzero(np.abs(self.forces - self.from_stretch) > allowed).tolist():
            name, what = self.elements[i], "force" if i in self.ids["forces"] else "stress"
            ids = _among(self.ids["displacements"], self.B[i]) | {self.force_ids[i]}
            yield Failure(f"Member {name}'s {what} does not match its stretch.", ids, (name,))

    def stresses(self) -> Iterator[Failure]:
        forces, implied = self.values["forces"], self.values["stresses"] * areas(self.analysis)
        for i in np.flatnonzero(np.abs(forces - implied) > _WITHIN * (np.abs(forces) + np.abs(implied))).tolist():
            name, ids = self.elements[i], frozenset([self.ids["forces"][i], self.ids["stresses"][i]])
            yield Failure(f"Member {name}'s stress is not its force divided by its area.", ids, (name,))

    def joints(self) -> Iterator[Failure]:
        typed = ~np.isnan(self.forces)
        forces = np.where(typed, self.forces, self.from_stretch)
        outside = self.analysis.applied_loads + self.values["reactions"]
        slack = _WITHIN * np.abs(forces) + np.where(typed, 0.0, 1.5 * self.stretch_slack)
        allowed = _times(np.abs(self.B.T), slack) + _WITHIN * np.abs(outside) + 1e-3 * _largest(forces)
        failing = np.flatnonzero(np.abs(_times(self.B.T, forces) - outside) > allowed).tolist()
        for dof in sorted(failing, key=lambda dof: dof in self.ids["reactions"]):
            node, axis = self.nodes[dof // self.analysis.model.dimensions], AXES[dof % self.analysis.model.dimensions]
            meeting = self.B[:, dof] != 0
            ids = _among(self.force_ids, meeting) | _among(
                self.ids["displacements"], self.B[meeting & ~typed].any(axis=0)
            )
            what = "member forces" if typed[meeting].any() else "displacements"
            if dof in self.ids["reactions"]:
                ids, what = ids | {self.ids["reactions"][dof]}, f"reaction and {what}"
            yield Failure(f"Your {what} leave joint {node} out of balance in {axis}.", ids, nodes=(node,))

    def reactions(self) -> Iterator[Failure]:
        if not self.ids["reactions"] or is_grounded(self.analysis):
            return
        reactions, loads = self.values["reactions"], self.analysis.applied_loads
        words, motions = _rigid_motions(self.analysis)
        allowed = np.abs(motions) @ (_WITHIN * (np.abs(np.where(np.isnan(reactions), 0, reactions)) + np.abs(loads)))
        for i in np.flatnonzero(np.abs(_times(motions, reactions + loads)) > allowed + 1e-3 * _largest(reactions)):
            ids = _among(self.ids["reactions"], motions[i])
            yield Failure(f"Your reactions do not balance the loads {words[i]}.", ids)


@lru_cache(maxsize=256)
def _rigid_motions(analysis: Solution) -> tuple[list[str], Array]:
    """Forces in balance do no work in these."""
    size, points = analysis.model.dimensions, np.array(list(analysis.model.nodes.values()))
    motions = {f"in {AXES[axis]}": np.tile(np.eye(size)[axis], len(points)) for axis in range(size)}
    if size == 2:
        points = (points - points.mean(axis=0)) / (np.ptp(points) or 1.0)
        motions["in moment"] = (points[:, ::-1] * [-1, 1]).ravel()
    return list(motions), np.array(list(motions.values()))


def _times(matrix: Array, values: Array) -> Array:
    """NaN only where a value that is missing is needed."""
    missing = np.isnan(values)
    if not missing.any():
        return matrix @ values
    return np.where((matrix != 0) @ missing, np.nan, matrix @ np.where(missing, 0.0, values))


def _among(ids: dict[int, str], weights: Array) -> frozenset[str]:
    return frozenset(name for i, name in ids.items() if weights[i])


def _largest(values: Array) -> float:
    return float(np.fmax.reduce(np.abs(values), initial=0.0))
