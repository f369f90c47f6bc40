"""A solution's results as one vector, with how each answer depends on it and how a change in it is carried on.

The vector lists the displacements, the elements' deformations, their forces, and the reactions. The steps between
these are linear, so a student's working can be held as its departure from the solution. Departures come as columns.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from grader.bank import Instance
from grader.marking.answers.parts import Part
from grader.mechanics import ABSENT, Array, Solution

STEPS = ("displacements", "deformations", "forces", "reactions")
# A gradient is found over this share of a result's size. Round-off then leaves it right to about one part in 1e10.
_NUDGE = 1e-5
NOISE = 1e-7  # a coefficient this small beside the others of its row is round-off
# Nobody solves a larger model by hand. It gets follow-through, but no slack and no search for a hidden error.
_HAND_FREEDOMS = 60


class Linearised:
    """`parts` are the numbers and vectors that are asked of this case. Each entry of each has a row.

    So has a state, whose row is the force that it is the sign of.
    """

    def __init__(self, instance: Instance, case: str, parts: Sequence[Part], like: "Linearised | None" = None) -> None:
        """It takes over the gradients of `like` wherever they still hold."""
        self.case, self.origin, self.solution = case, instance.origin, instance.solution(case)
        solution, results = self.solution, [getattr(self.solution, name) for name in STEPS]
        ends = np.cumsum([0, *map(len, results)]).tolist()
        self.size, self.steps = ends[-1], [slice(*ends[i : i + 2]) for i in range(len(STEPS))]
        self.by_hand = solution.size <= _HAND_FREEDOMS and solution.dense
        self.is_determinate = self.by_hand and np.count_nonzero(solution.rigidity.diagonal()) == len(solution.free_dofs)
        # The size at which each result would store as much energy as the largest does. It takes the units out.
        K, D = (np.where(each > 0, each, 1.0) for each in (solution.stiffness.diagonal(), solution.rigidity.diagonal()))
        sizes = np.sqrt(np.concatenate([1 / K, 1 / D, D, K]))
        self.sizes = sizes * (np.abs(np.concatenate(results) / sizes).max() or 1.0)

        evaluators = [instance.evaluator(part.question) for part in parts]
        values = [np.ravel(evaluate(instance, solution)) for evaluate in evaluators]
        ends = np.cumsum([0, *map(len, values)]).tolist()
        self.rows = {part.id: slice(*ends[i : i + 2]) for i, part in enumerate(parts)}
        self.values = np.concatenate([[], *values])

        # A sum of the results changes by its gradient however far they move. A size or a root does so only nearby.
        far = 3 * self.sizes * np.cos(np.arange(self.size) ** 2) - 2 * np.concatenate(results)
        moved = self.departed(solution, far)
        changes = np.concatenate([[], *(np.ravel(evaluate(instance, moved)) for evaluate in evaluators)]) - self.values

        def sums(gradient: Array) -> set[str]:
            holds = np.abs(gradient @ far - changes) <= 10 * NOISE * (np.abs(gradient) @ self.sizes)
            return {name for name, rows in self.rows.items() if holds[rows].all()}

        is_alike = like is not None and like.steps == self.steps and like.rows == self.rows
        self.gradient: Array = like.gradient.copy() if like and is_alike else np.zeros((len(self.values), self.size))
        known = sums(self.gradient) if is_alike else set()
        self._find_gradients(instance, [part for part in parts if part.id not in known])
        # At a jump, such as that of a sign at zero, there is no gradient. One that is far too steep shows it.
        if len(known) < len(parts):
            steep = _NUDGE * np.abs(self.gradient) @ self.sizes > np.hypot(changes, self.values) / 10
            self.gradient[steep & (np.abs(self.gradient @ far) > 2 * np.abs(changes))] = 0.0
        self.sums = known if len(known) == len(parts) else sums(self.gradient)
        self.is_like = is_alike and len(known) == len(parts) and _same_structure(solution, like.solution)  # type: ignore[union-attr]

    def touched_by(self, part: Part) -> Array:
        """Whether a question can depend on each of the results."""
        solution, touched = self.solution, np.zeros(self.size, dtype=bool)
        moves, deformations, forces, reactions = (touched[step] for step in self.steps)
        for reference in (each for each in part.question.references if each.case == self.case):
            if reference.quantity.subject == "element":
                i = solution.element_index[reference.ids[0]]
                moves[[dof for dof in solution.mesh.dofs(i).tolist() if dof != ABSENT]] = True
                deformations[solution.mesh.modes(i)] = forces[solution.mesh.modes(i)] = True
            elif reference.quantity.subject == "node":
                at_node = solution.numbering.row_nodes == solution.numbering.node_index[reference.ids[0]]
                moves[at_node] = True
                reactions[at_node & solution.held] = True
            else:
                touched[:] = True
        return touched

    def departed(self, solution: Solution, departure: Array) -> Solution:
        """The solution with its results moved by this."""
        results = np.concatenate([getattr(solution, name) for name in STEPS]) + departure
        results[np.abs(results) < NOISE * np.abs(departure)] = 0.0
        return solution.replacing(**{name: results[step] for name, step in zip(STEPS, self.steps, strict=True)})

    def carried(self, slips: Array, to_reactions: bool = True) -> Array:
        """What slips in the results lead to, when each is carried into the later steps.

        Without `to_reactions`, the reactions are worked straight from the displacements, as K·u − F.
        """
        B, D, columns = self.solution.compatibility, self.solution.rigidity, slips.copy()
        moves, deformations, forces, reactions = (columns[step] for step in self.steps)
        deformations += B @ moves
        forces += D @ deformations
        reactions += self.solution.held[:, None] * (B.T @ (forces if to_reactions else D @ (B @ moves)))
        return columns

    def slips(self, **steps: Array) -> Array:
        """Columns that hold these changes to the named steps, and nothing else."""
        columns = np.zeros((self.size, next(iter(steps.values())).shape[1]))
        for name, changes in steps.items():
            columns[self.steps[STEPS.index(name)]] = changes
        return columns

    def solved(self, loads: Any = 0.0, **steps: Array) -> Array:
        """What further nodal loads lead to. Changes to other steps count as made before the system was solved."""
        slips = self.slips(**steps) if steps else np.zeros((self.size, loads.shape[1]))
        resisted = self.solution.compatibility.T @ self.carried(slips)[self.steps[2]]
        slips[self.steps[0]] += self.flexibility @ (loads - resisted)
        slips[self.steps[3]] -= self.solution.held[:, None] * loads
        return self.carried(slips)

    @cached_property
    def flexibility(self) -> Array:
        T, solve = self.solution.expansion, self.solution.solver
        return T @ solve(T.T) if solve and T.size else np.zeros((len(T), len(T)))

    def imbalance(self, columns: Array) -> Array:
        """What each departure leaves out of balance at each freedom."""
        return self.solution.compatibility.T @ columns[self.steps[2]] - columns[self.steps[3]]

    def _find_gradients(self, instance: Instance, parts: Sequence[Part]) -> None:
        touched = np.array([self.touched_by(part) for part in parts]).reshape(len(parts), self.size)
        changes, nudges = np.zeros_like(self.gradient), _NUDGE * self.sizes
        for i in np.flatnonzero(touched.any(axis=0)).tolist():
            nudged = self.departed(self.solution, np.where(np.arange(self.size) == i, nudges, 0.0))
            for part in compress(parts, touched[:, i].tolist()):
                rows, values = self.rows[part.id], np.ravel(instance.evaluator(part.question)(instance, nudged))
                if any(each.quantity.rival for each in part.question.references):
                    values = np.copysign(values, self.values[rows])  # A nudge that breaks a tie reverses the sign.
                changes[rows, i] = values - self.values[rows]
        changes = denoised(np.where(np.isfinite(changes), changes, 0.0)) / nudges
        for part in parts:
            self.gradient[self.rows[part.id]] = changes[self.rows[part.id]]


def _same_structure(one: Solution, other: Solution) -> bool:
    """Whether only their loads differ."""
    pairs = ((getattr(one, name), getattr(other, name)) for name in ("compatibility", "rigidity", "expansion"))
    return all(first is second or (one.dense and np.array_equal(first, second)) for first, second in pairs)


def denoised(rows: Array) -> Array:
    """For rows whose entries have one unit."""
    sizes = np.abs(rows)
    return np.where(sizes > NOISE * sizes.max(axis=1, keepdims=True, initial=0.0), rows, 0.0)
