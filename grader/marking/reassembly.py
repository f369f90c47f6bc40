"""From element matrices to displacements, with a student's own values put in along the way."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from grader.bank import Stage
from grader.bank.quantities import QUANTITIES, Quantity
from grader.marking.answers import Answer
from grader.marking.chain import NO_SOURCES, Sources
from grader.marking.members import areas, thermal
from grader.marking.significant_figures import HAND_FIGURES
from grader.mechanics import Array, Solution, determinant

Name = tuple[Quantity, int | None]  # a quantity, and the element that it belongs to

# However ill-conditioned a student's matrix is, its rounding excuses no more than this share of the displacements.
_MOST_SOLVING_SLACK = 0.1
_ROUND_OFF = 1e-12


class Reassembly:
    """With `own_members`, forces use what the student's element matrices and thermal vectors imply."""

    def __init__(self, base: Solution, given: Iterable[tuple[Answer, Any]], own_members: bool) -> None:
        self._given = {_name(answer, base): (answer, value) for answer, value in given}
        self.predicted: dict[Name, tuple[Any, Sources]] = {}
        self._figures = 17
        self._of_member: dict[int, Sources] = {}
        rebuilt = self._with_own_members(base)
        self.member_sources = NO_SOURCES.union(*self._of_member.values())
        K, of_K, F, of_F = self._assemble(rebuilt)
        T = rebuilt.expansion
        K_reduced, of_reduced = self._enter(("reduced_stiffness", None), T.T @ K @ T, of_K)
        imposed = of_K if rebuilt.prescribed.any() else NO_SOURCES
        loads = T.T @ (F - K @ rebuilt.prescribed)
        F_reduced, of_loads = self._enter(("reduced_load_vector", None), loads, of_F | imposed)
        self.sources, self.matrix_sources = of_reduced | of_loads, of_K | of_F

        known = self._implied(rebuilt) if own_members else {}
        known.update(stiffness=K, load_vector=F, reduced_stiffness=K_reduced, reduced_load_vector=F_reduced)
        self.shifts = np.zeros((base.size, 0))  # what rounding each equation does to the displacements
        if base.stable and determinant(K_reduced):
            flexibility = np.linalg.inv(K_reduced)
            unknowns = flexibility @ F_reduced
            known["displacements"] = rebuilt.prescribed + T @ unknowns
            residual = 5 * 10.0**-self._figures * (np.abs(K_reduced) @ np.abs(unknowns) + np.abs(F_reduced))
            self.shifts = T @ (flexibility * residual)
            worst, most = np.abs(self.shifts).sum(axis=1).max(), _MOST_SOLVING_SLACK * np.abs(unknowns).max(initial=0)
            self.shifts *= most / worst if worst > most else 1.0
        elif base.stable:
            known["displacements"] = base.displacements
        self.analysis = base.replacing(free_motions=base.free_motions, **known)

    def _enter(self, asked: tuple[str, int | None], predicted: Any, sources: Sources) -> tuple[Any, Sources]:
        name = QUANTITIES[asked[0], int(asked[1] is not None)], asked[1]
        self.predicted[name] = predicted, sources
        if name not in self._given or np.shape(self._given[name][1]) != np.shape(predicted):
            return predicted, sources
        answer, value = self._given[name]
        self._figures = min(self._figures, max(answer.figures, HAND_FIGURES), 6)
        return value, frozenset([answer.id])

    def _with_own_members(self, base: Solution) -> Solution:
        """With the student's lengths and axial stiffnesses, where they gave any."""
        given = sorted({i for q, i in self._given if q.stage < Stage.ELEMENT and i is not None})
        stiffness, free, area = base.rigidity.diagonal().copy(), thermal(base).copy(), areas(base)
        for i in given:
            length, sources = self._enter(("length", i), base.lengths[i], NO_SOURCES)
            if length > 0 and area[i] > 0:
                stiffness[i] *= base.lengths[i] / length
                free[i] *= length / base.lengths[i]
            stiffness[i], self._of_member[i] = self._enter(("axial_stiffness", i), stiffness[i], sources)
        return (
            base.replacing(rigidity=np.diag(stiffness), free_deformations={**base.free_deformations, "thermal": free})
            if given
            else base
        )

    def _assemble(self, rebuilt: Solution) -> tuple[Array, Sources, Array, Sources]:
        K, F = rebuilt.stiffness.copy(), rebuilt.load_vector.copy()
        of_K = of_F = NO_SOURCES
        for i in sorted({i for _, i in self._given if i is not None}):
            dofs, of_member = rebuilt.mesh.dofs(i), self._of_member.get(i, NO_SOURCES)
            true_k, true_load = rebuilt.stiffness_of(i), rebuilt.load_vector_of(i)
            k, sources = self._enter(("stiffness", i), true_k, of_member)
            K[dofs[:, None], dofs] += k - true_k
            of_K |= sources
            true_thermal = rebuilt.locked_load_of(i, thermal(rebuilt))
            of_locked = of_member if rebuilt.free_deformation[i] else NO_SOURCES
            own_thermal, sources = self._enter(("thermal_vector", i), true_thermal, of_locked)
            f, sources = self._enter(("load_vector", i), true_load + own_thermal - true_thermal, sources)
            F[dofs] += f - true_load
            of_F |= sources
        # Taking a term out again leaves round-off where a person has zero.
        K[np.abs(K) < _ROUND_OFF * np.abs(rebuilt.stiffness)] = 0.0
        F[np.abs(F) < _ROUND_OFF * np.abs(rebuilt.load_vector)] = 0.0
        return *self._enter(("stiffness", None), K, of_K), *self._enter(("load_vector", None), F, of_F)

    def _implied(self, rebuilt: Solution) -> dict[str, Any]:
        size, heated = rebuilt.model.dimensions, thermal(rebuilt)
        stiffness, directions = rebuilt.rigidity.diagonal().copy(), rebuilt.directions.copy()
        locked = stiffness * heated
        for (quantity, i), (answer, value) in self._given.items():
            if i is None or answer.correct:
                continue
            whole = quantity.stage == Stage.ELEMENT_LOAD
            if quantity.place and np.trace(block := value[:size, :size]) > 0:
                stiffness[i] = np.trace(block)
                row = block[np.diag(block).argmax()]
                directions[i] = row / np.linalg.norm(row) * (1 if row @ directions[i] >= 0 else -1)
            elif np.ndim(value) == 1 and (heated[i] or not whole):
                row = rebuilt.compatibility_of(i)[0]
                others = rebuilt.load_vector_of(i) - rebuilt.locked_load_of(i, heated) if whole else 0.0
                locked[i] = (value - others) @ row / (row @ row)
            self.member_sources |= {answer.id}
        free = np.divide(locked, stiffness, out=np.zeros_like(locked), where=stiffness != 0)
        return {
            "directions": directions,
            "rigidity": np.diag(stiffness),
            "free_deformations": {**rebuilt.free_deformations, "thermal": free},
        }


def _name(answer: Answer, base: Solution) -> Name:
    reference = answer.step.question.references[0]
    return reference.quantity, base.element_index[reference.ids[0]] if answer.step.members else None
