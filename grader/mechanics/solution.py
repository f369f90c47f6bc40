"""The direct stiffness method, step by step, as it is worked by hand.

Matrices, load vectors and stability can be had from a model that cannot be solved. Reactions act on the structure, and
vectors are in global axes. In a conductor, displacements are temperatures and forces are flows of heat.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from grader.mechanics import stability
from grader.mechanics.elements.base import Element, Geometry, State, cleaned
from grader.mechanics.freedoms import ABSENT, AXES, Array, Numbering
from grader.mechanics.matrices import DENSE_LIMIT, Solver, assembled, congruent, forces_per_load, solver_for
from grader.mechanics.mesh import Group, Mesh
from grader.mechanics.model import Model
from grader.mechanics.steps import Steps, step, step_unaffected_by

_LOADS = {
    "free_deformation_by_cause",
    "element_load_by_cause",
    "free_deformation",
    "element_load",
    "nodal_loads",
    "applied_loads",
}
_SYSTEM = {"stiffness", "load_vector", "reduced_stiffness", "reduced_load_vector"}
# A force that is the difference of terms this many times the loads has lost half of its digits.
_STIFF = 1e8


class Solution(Steps):
    """The working and the results of one model. Matrices are scipy sparse arrays unless it is `dense`."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def _blank(self) -> "Solution":
        return Solution(self.model)

    def with_model(self, model: Model) -> "Solution":
        """Another model, solved with the same steps replaced. What the two have in common is not worked again."""
        twin = Solution(model)
        twin.replaced = self.replaced
        changed = {"nodal_loads"} if model.supports is self.model.supports else {"nodal_loads", "free_dofs"}
        if model.nodes is not self.model.nodes:
            return twin
        if model.elements is self.model.elements and model.boundaries is self.model.boundaries:
            twin._follow(self, changed)
        elif mesh := self.mesh.with_values_of(model):
            twin._follow(self, changed | (_LOADS if mesh.is_as_stiff_as(self.mesh) else {*_LOADS, "rigidity"}))
            vars(twin)["mesh"] = mesh
        return twin

    # Elements

    @step
    def mesh(self) -> Mesh:
        return Mesh(self.model)

    @step
    def numbering(self) -> Numbering:
        return self.mesh.numbering

    @step
    def size(self) -> int:
        return self.numbering.size

    @step
    def dense(self) -> bool:
        return self.size <= DENSE_LIMIT

    @step
    def element_index(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.model.elements)}

    @step
    def lengths(self) -> Array:
        return self.mesh.lengths

    @step
    def directions(self) -> Array:
        """A row of direction cosines for each element."""
        return self.mesh.directions

    @step
    def areas(self) -> Array:
        """The areas of the plane elements, and zero for the others."""
        return self.mesh.areas

    @step
    def _geometries(self) -> dict[int, Geometry]:
        """The geometry of each element that has been asked about so far."""
        return {}

    @step
    def _reach(self) -> Array:
        """A unit of each freedom. A rotation is measured by how far it moves the end of an element."""
        return np.where(self.numbering.rows_of("rx", "rz"), 1 / (self.lengths.max(initial=0) or 1.0), 1.0)

    @step
    def compatibility(self) -> Any:
        """B, which turns the displacements into the deformations of all elements."""
        blocks = [(g.element.compatibility(geometry), g.modes, g.dofs) for g, geometry in self._groups()]
        return assembled(blocks, self.mesh.mode_count, self.size, self.dense)

    @step
    def rigidity(self) -> Any:
        """D, which turns the deformations into the forces."""
        blocks = [(g.element.rigidity(geometry), g.modes, g.modes) for g, geometry in self._groups()]
        return assembled(blocks, self.mesh.mode_count, self.mesh.mode_count, self.dense)

    @step_unaffected_by({"compatibility", "rigidity"})
    def free_deformation_by_cause(self) -> Mapping[str, Array]:
        """The deformations at which the elements carry no force."""
        return self._by_cause(
            lambda g, geometry: (g.element.free_deformations(geometry), g.modes), self.mesh.mode_count
        )

    @step_unaffected_by({"compatibility", "rigidity"})
    def element_load_by_cause(self) -> Mapping[str, Array]:
        """The consistent nodal loads of each element in turn."""
        return self._by_cause(lambda g, geometry: (g.element.loads(geometry), g.ends), len(self.mesh.end_dofs))

    @step
    def free_deformation(self) -> Array:
        return sum(self.free_deformation_by_cause.values(), np.zeros(self.mesh.mode_count))

    @step
    def element_load(self) -> Array:
        return sum(self.element_load_by_cause.values(), np.zeros(len(self.mesh.end_dofs)))

    # Assembly

    @step_unaffected_by(_LOADS)
    def stiffness(self) -> Any:
        return congruent(self.compatibility, self.rigidity)

    @step
    def nodal_loads(self) -> Array:
        return self._by_freedom(self.model.loads)

    @step
    def applied_loads(self) -> Array:
        """The nodal loads and the nodes' shares of distributed loads: what the reactions must balance."""
        nodal, shares = self.nodal_loads, self.element_load
        return cleaned(nodal + self.gathered(shares), 50 * self.gathered(np.abs(shares))) if shares.any() else nodal

    @step
    def load_vector(self) -> Array:
        if not self.free_deformation.any():
            return self.applied_loads + 0.0
        B, locked = self.compatibility, self.rigidity @ self.free_deformation
        return cleaned(self.applied_loads + B.T @ locked, abs(B).T @ np.abs(locked) + np.abs(self.applied_loads))

    # Supports

    @step
    def prescribed(self) -> Array:
        """The displacements that the supports impose, and zero elsewhere."""
        return self._by_freedom({node: support.prescribed for node, support in self.model.supports.items()})

    @step_unaffected_by({*_LOADS, "rigidity"})
    def free_dofs(self) -> Array:
        """The unknowns of the reduced system. An inclined roller has one, along its slope, listed as its x."""
        supports = self.model.supports.items()
        held = {node: dict.fromkeys(s.prescribed if s.roller is None else ["y"], 1.0) for node, s in supports}
        return (self._by_freedom(held) == 0).nonzero()[0]

    @step_unaffected_by({*_LOADS, "rigidity"})
    def expansion(self) -> Any:
        """T, which turns the unknowns of the reduced system into global displacements."""
        rows, count = self.free_dofs.tolist(), len(self.free_dofs)
        columns, values = list(range(count)), [1.0] * count
        for node, support in self.model.supports.items():
            if support.roller is not None:
                column = int(np.searchsorted(self.free_dofs, self.numbering.row(node, "x")))
                values[column], sine = cleaned(np.array([math.cos(support.roller), math.sin(support.roller)]), 1.0)
                rows.append(self.numbering.row(node, "y"))
                columns.append(column)
                values.append(sine)
        entries = np.array([[values]]), np.array([rows], np.intp), np.array([columns], np.intp)
        return assembled([entries], self.size, count, self.dense)

    @step_unaffected_by({*_LOADS, "rigidity"})
    def held(self) -> Array:
        """Whether a support can push in each freedom."""
        return abs(self.expansion) @ np.ones(len(self.free_dofs)) != 1

    @step_unaffected_by({*_LOADS, "rigidity"})
    def reduced_compatibility(self) -> Any:
        B, T = self.compatibility, self.expansion
        return cleaned(B @ T, np.abs(B) @ np.abs(T)) if self.dense else B @ T

    @step_unaffected_by(_LOADS)
    def reduced_stiffness(self) -> Any:
        if "stiffness" in self.replaced:
            return congruent(self.expansion, self.stiffness)
        return congruent(self.reduced_compatibility, self.rigidity)

    @step
    def reduced_load_vector(self) -> Array:
        """The loads on the unknowns, less the forces that prescribed displacements cause there."""
        T = self.expansion
        imposed = self.stiffness @ self.prescribed if self.prescribed.any() else 0.0
        return cleaned(T.T @ (self.load_vector - imposed), abs(T).T @ (np.abs(self.load_vector) + np.abs(imposed)))

    @step_unaffected_by(_LOADS)
    def solver(self) -> Solver | None:
        """Solves the reduced system for any loads. None where it is singular."""
        factors = None if _SYSTEM & self.replaced.keys() else (self.reduced_compatibility, self.rigidity)
        return solver_for(self.reduced_stiffness, factors)

    # Stability

    @step_unaffected_by(_LOADS)
    def free_motions(self) -> Array:
        """The independent motions that deform nothing, a column of global displacements each."""
        if not self.dense and self.solver and stability.plainly_stable(self.solver, self.reduced_stiffness):
            return np.zeros((self.size, 0))
        reach, (acting,) = self._reach, self.rigidity.diagonal().nonzero()
        sizes = (abs(self.compatibility) @ reach)[acting]
        return self.expansion @ stability.free_motions(self.reduced_compatibility[acting], sizes, reach[self.free_dofs])

    @property
    def mechanisms(self) -> int:
        return self.free_motions.shape[1]

    @property
    def stable(self) -> bool:
        return self.mechanisms == 0

    @property
    def indeterminacy(self) -> int:
        """The number of independent states of self-stress."""
        return int(np.count_nonzero(self.rigidity.diagonal())) - len(self.free_dofs) + self.mechanisms

    @step
    def moving_nodes(self) -> tuple[str, ...]:
        """The nodes that a free motion shifts. If it shifts none, those that it turns or warms."""
        motion, numbering = np.abs(self.free_motions).sum(axis=1), self.numbering
        moved = motion > 1e-7 * motion.max()
        shifted = moved & numbering.rows_of(*AXES)
        moving = numbering.row_nodes[shifted if shifted.any() else moved].tolist()
        return tuple(numbering.nodes[i] for i in dict.fromkeys(moving))

    # Results

    @step
    def displacements(self) -> Array:
        if not self.stable:
            raise stability.MechanismError(self.moving_nodes, of_heat=self.numbering.freedoms == ("T",))
        B, D, T, u = self.compatibility, self.rigidity, self.expansion, self.prescribed
        if not len(self.free_dofs):
            return u
        if (solve := self.solver) is None:
            raise np.linalg.LinAlgError("singular to working precision")
        if _SYSTEM & self.replaced.keys():
            u = u + T @ solve(self.reduced_load_vector)
            return cleaned(u, 50 * np.abs(u).max())
        # The first pass solves. The others win back the digits that adding stiff to soft members cost.
        for _ in range(3):
            forces = D @ (B @ u - self.free_deformation)
            u = u + T @ solve(T.T @ (self.applied_loads - B.T @ forces))
        terms = np.full(self.size, 5 * np.abs(u).max())
        if self.dense:
            flexibility = T @ solve(T.T)
            terms += np.abs(flexibility @ B.T) @ self._force_terms(u)
            terms += np.abs(flexibility) @ (np.abs(B).T @ np.abs(forces) + np.abs(self.applied_loads))
        return np.where(self.prescribed != 0, self.prescribed, cleaned(u, terms))

    @step
    def deformations(self) -> Array:
        B, u = self.compatibility, self.displacements
        return cleaned(B @ u, abs(B) @ np.abs(u))

    @step
    def _force_sizes(self) -> Array:
        return self._force_terms(self.displacements)

    @step
    def _rebalancing(self) -> Array | None:
        """The forces that unit loads cause, where a member is so stiff that its deformation is lost in round-off.

        That is so in a frame whose area is made huge to keep it from stretching. Balance then gives the lost digits.
        """
        if not self.dense or (_SYSTEM | {"displacements", "deformations"}) & self.replaced.keys():
            return None
        loads = np.abs(self.reduced_load_vector).max(initial=0)
        if self._force_sizes.max(initial=0) <= _STIFF * (loads or np.inf):
            return None
        per_load = forces_per_load(self.reduced_compatibility, self.rigidity)
        return None if per_load is None else per_load @ self.expansion.T

    @step
    def _force_noise(self) -> Array:
        """The size of the terms whose round-off is left in each force."""
        terms = self._force_sizes
        if self._rebalancing is None:
            return terms
        return np.abs(np.eye(len(terms)) - self._rebalancing @ self.compatibility.T) @ terms

    @step
    def forces(self) -> Array:
        forces = self.rigidity @ (self.deformations - self.free_deformation)
        if self._rebalancing is not None:
            for _ in range(2):
                forces = forces + self._rebalancing @ (self.applied_loads - self.compatibility.T @ forces)
        return cleaned(forces, self._force_noise + 50 * np.abs(forces).max(initial=0))

    @step
    def reactions(self) -> Array:
        """What the elements' forces leave over of the loads at each support; zero where nothing holds."""
        B = self.compatibility
        terms = abs(B).T @ (self._force_noise + 50 * np.abs(self.forces))
        return self.at_supports(cleaned(B.T @ self.forces - self.applied_loads, terms + np.abs(self.applied_loads)))

    @step
    def subtracted_load(self) -> Array:
        """What is taken from each element's k·u to give its end forces: its own loads."""
        return self.element_load

    @step_unaffected_by({"deformations", "forces", "reactions", "subtracted_load"})
    def _end_displacements(self) -> Array:
        """The displacements of each element in turn, with zero for a freedom that a node lacks."""
        dofs = self.mesh.end_dofs
        return self.displacements[dofs] * (dofs != ABSENT)

    def at_supports(self, forces: Array) -> Array:
        """The nodal forces, with zero in every direction that no support holds."""
        return np.where(self.held, forces, 0.0)

    def gathered(self, at_ends: Array) -> Array:
        """The global vector that the elements' own vectors, listed in turn, add up to."""
        return np.bincount(self.mesh.end_dofs - ABSENT, at_ends, self.size + 1)[1:]

    # One element, by its number. Its matrices and vectors are in global axes, and go node by node.

    def element(self, i: int) -> Element:
        return self.mesh.elements[i]

    def geometry(self, i: int) -> Geometry:
        if i not in self._geometries:
            self._geometries[i] = Geometry(self.mesh.points_of(i), self.lengths[i], self.directions[i], self.areas[i])
        return self._geometries[i]

    def state(self, i: int) -> State:
        ends, modes = self.mesh.ends(i), self.mesh.modes(i)
        moves, loads = self._end_displacements[ends], self.subtracted_load[ends]
        return State(self.geometry(i), moves, self.deformations[modes], self.forces[modes], loads)

    def result(self, i: int, name: str, *position: float) -> float:
        """One of the element's `results`."""
        return getattr(self.element(i), name)(self.state(i), *position)

    def compatibility_of(self, i: int) -> Array:
        dofs = self.mesh.dofs(i)
        B = self.compatibility[self.mesh.modes(i)][:, dofs]
        return np.where(dofs == ABSENT, 0.0, B if self.dense else B.toarray())

    def rigidity_of(self, i: int) -> Array:
        D = self.rigidity[self.mesh.modes(i), self.mesh.modes(i)]
        return D if self.dense else D.toarray()

    def stiffness_of(self, i: int) -> Array:
        return congruent(self.compatibility_of(i), self.rigidity_of(i)) + 0.0

    def locked_load_of(self, i: int, free_deformation: Array) -> Array:
        """The nodal loads that stand for a deformation, such as the thermal one, which the nodes prevent."""
        return self.compatibility_of(i).T @ (self.rigidity_of(i) @ free_deformation[self.mesh.modes(i)]) + 0.0

    def load_vector_of(self, i: int) -> Array:
        return self.locked_load_of(i, self.free_deformation) + self.element_load[self.mesh.ends(i)]

    def end_forces_of(self, i: int) -> Array:
        """What the nodes do to the element: k·u less its load vector."""
        B, forces = self.compatibility_of(i), self.forces[self.mesh.modes(i)]
        loads = self.subtracted_load[self.mesh.ends(i)]
        return cleaned(B.T @ forces - loads, 50 * (np.abs(B).T @ np.abs(forces) + np.abs(loads))) + 0.0

    def _groups(self, loaded_only: bool = False) -> Iterator[tuple[Group, Geometry]]:
        for group in (group for group in self.mesh.groups if group.loaded or not loaded_only):
            each = group.indices
            yield group, Geometry(group.points, self.lengths[each], self.directions[each].T, self.areas[each])

    def _by_cause(
        self, part: Callable[[Group, Geometry], tuple[Mapping[str, Array], Array]], size: int
    ) -> dict[str, Array]:
        found: dict[str, Array] = {}
        for group, geometry in self._groups(loaded_only=True):
            causes, places = part(group, geometry)
            for cause, values in causes.items():
                if values.any():
                    found.setdefault(cause, np.zeros(size))[places] = values
        return found

    def _by_freedom(self, by_node: Mapping[str, Mapping[str, float]]) -> Array:
        vector = np.zeros(self.size + 1)  # The spare entry takes what is given for an absent freedom.
        for node, values in by_node.items():
            for freedom, value in values.items():
                vector[self.numbering.row(node, freedom)] = value
        return vector[:-1]

    def _force_terms(self, u: Array) -> Array:
        return abs(self.rigidity) @ (abs(self.compatibility) @ np.abs(u) + np.abs(self.free_deformation))
