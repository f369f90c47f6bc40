"""From element matrices to displacements, with a student's own values put in along the way."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from grader.marking.answers import Answer
from grader.marking.chain import NO_SOURCES, Sources
from grader.marking.significant_figures import HAND_FIGURES
from grader.mechanics import Analysis, Array, Members, determinant

Name = tuple[str, int | None]  # a quantity, and the element that it belongs to

# However ill-conditioned a student's matrix is, its rounding excuses no more than this share of the displacements.
_MOST_SOLVING_SLACK = 0.1
_ROUND_OFF = 1e-12


class Reassembly:
    """With `own_members`, forces use what the student's element matrices and thermal vectors imply."""

    def __init__(self, base: Analysis, given: Iterable[tuple[Answer, Any]], own_members: bool) -> None:
        self._given = {_name(answer, base): (answer, value) for answer, value in given}
        self.predicted: dict[Name, tuple[Any, Sources]] = {}
        self._figures = 17
        self._of_member: dict[int, Sources] = {}
        rebuilt = self._with_own_members(base)
        self.member_sources = NO_SOURCES.union(*self._of_member.values())
        K, of_K, F, of_F = self._assemble(rebuilt)
        T = rebuilt.freedom
        K_reduced, of_reduced = self._enter(("reduced_stiffness", None), T.T @ K @ T, of_K)
        imposed = of_K if rebuilt.prescribed.any() else NO_SOURCES
        loads = T.T @ (F - K @ rebuilt.prescribed)
        F_reduced, of_loads = self._enter(("reduced_load_vector", None), loads, of_F | imposed)
        self.sources, self.matrix_sources = of_reduced | of_loads, of_K | of_F

        self.analysis = base.changed(self._implied(rebuilt) if own_members else None)
        known = vars(self.analysis)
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

    def _enter(self, name: Name, predicted: Any, sources: Sources) -> tuple[Any, Sources]:
        self.predicted[name] = predicted, sources
        if name not in self._given or np.shape(self._given[name][1]) != np.shape(predicted):
            return predicted, sources
        answer, value = self._given[name]
        self._figures = min(self._figures, max(answer.figures, HAND_FIGURES), 6)
        return value, frozenset([answer.id])

    def _with_own_members(self, base: Analysis) -> Analysis:
        """With the student's lengths and axial stiffnesses, where they gave any."""
        members = base.members
        given = sorted({i for name, i in self._given if name in ("length", "axial_stiffness") and i is not None})
        stiffness, thermal = members.stiffness.copy(), members.thermal.copy()
        for i in given:
            length, sources = self._enter(("length", i), members.length[i], NO_SOURCES)
            if length > 0 and members.area[i] > 0:
                stiffness[i] *= members.length[i] / length
                thermal[i] *= length / members.length[i]
            stiffness[i], self._of_member[i] = self._enter(("axial_stiffness", i), stiffness[i], sources)
        return base.changed(replace(members, stiffness=stiffness, thermal=thermal)) if given else base

    def _assemble(self, rebuilt: Analysis) -> tuple[Array, Sources, Array, Sources]:
        K, F = rebuilt.stiffness.copy(), rebuilt.load_vector.copy()
        of_K = of_F = NO_SOURCES
        for i in sorted({i for _, i in self._given if i is not None}):
            dofs, of_member = rebuilt.element_dofs(i), self._of_member.get(i, NO_SOURCES)
            true_k, true_load = rebuilt.element_stiffness(i), rebuilt.element_load(i)
            k, sources = self._enter(("stiffness", i), true_k, of_member)
            K[dofs[:, None], dofs] += k - true_k
            of_K |= sources
            true_thermal = rebuilt.element_thermal_load(i)
            of_locked = of_member if rebuilt.members.free_stretch[i] else NO_SOURCES
            thermal, sources = self._enter(("thermal_vector", i), true_thermal, of_locked)
            f, sources = self._enter(("load_vector", i), true_load + thermal - true_thermal, sources)
            F[dofs] += f - true_load
            of_F |= sources
        # Taking a term out again leaves round-off where a person has zero.
        K[np.abs(K) < _ROUND_OFF * np.abs(rebuilt.stiffness)] = 0.0
        F[np.abs(F) < _ROUND_OFF * np.abs(rebuilt.load_vector)] = 0.0
        return *self._enter(("stiffness", None), K, of_K), *self._enter(("load_vector", None), F, of_F)

    def _implied(self, rebuilt: Analysis) -> Members:
        members, size = rebuilt.members, rebuilt.dimensions
        stiffness, direction = members.stiffness.copy(), members.direction.copy()
        locked = members.stiffness * members.thermal
        for (name, i), (answer, value) in self._given.items():
            if i is None or answer.correct:
                continue
            if name == "stiffness" and np.trace(block := value[:size, :size]) > 0:
                stiffness[i] = np.trace(block)
                row = block[np.diag(block).argmax()]
                direction[i] = row / np.linalg.norm(row) * (1 if row @ direction[i] >= 0 else -1)
            elif name == "thermal_vector" or (name == "load_vector" and members.thermal[i]):
                row = rebuilt.element_row(i)
                others = rebuilt.element_load(i) - rebuilt.element_thermal_load(i) if name == "load_vector" else 0.0
                locked[i] = (value - others) @ row / (row @ row)
            self.member_sources |= {answer.id}
        thermal = np.divide(locked, stiffness, out=np.zeros_like(locked), where=stiffness != 0)
        return replace(members, stiffness=stiffness, direction=direction, thermal=thermal)


def _name(answer: Answer, base: Analysis) -> Name:
    reference = answer.step.question.references[0]
    return reference.quantity.name, base.element_index[reference.ids[0]] if answer.step.members else None
