"""What an answer of zero is held against: the largest quantity of its kind in the problem.

Where all of a kind are zero, the scale is what the loads would cause if they did not cancel.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from grader.mechanics import Array, MechanismError, Solution


def largest(values: Any) -> float:
    sizes = np.abs(np.asarray(values, dtype=float))
    return float(sizes[np.isfinite(sizes)].max(initial=0.0))


def that_bend(solution: Solution) -> list[int]:
    return [i for i, element in enumerate(solution.model.elements.values()) if element.bends]


def displacement_scale(*freedoms: str) -> Callable[..., float]:
    """A beam's deflection between its nodes counts, as the nodes of a frame that cannot sway hardly move."""

    def scale(solution: Solution, *_: Any) -> float:
        rows = solution.numbering.rows_of(*freedoms)
        stiffest = largest(solution.stiffness.diagonal()[rows]) or np.inf
        beams = that_bend(solution) if "y" in freedoms else []
        middles = [solution.result(i, "deflection", solution.lengths[i] / 2) for i in beams]
        return largest(np.append(solution.displacements[rows], middles)) or (_energy(solution) / stiffest) ** 0.5

    return scale


def temperature_range(solution: Solution, *_: Any) -> float:
    """The span from the coldest node or fluid to the hottest. Unlike a temperature, it is the same on every scale."""
    fluids = [getattr(e, "ambient", 0.0) for e in solution.mesh.elements if getattr(e, "h", 0)]
    temperatures = np.append(solution.displacements[solution.numbering.rows_of("T")], fluids)
    spread = np.ptp(temperatures)
    return float(spread) if spread > 1e-9 * largest(temperatures) else 1.0


def load_scale(*freedoms: str) -> Callable[..., float]:
    """The largest force, moment or flow that goes with these freedoms, in the elements or at the supports."""

    def scale(solution: Solution, *_: Any) -> float:
        rows, B = solution.numbering.rows_of(*freedoms), solution.compatibility
        with suppress(MechanismError):
            at_each_end = solution.forces * np.sqrt((B * B) @ rows / 2)
            if found := max(largest(at_each_end), largest(solution.reactions[rows])):
                return found
        return (_energy(solution) * largest(solution.stiffness.diagonal()[rows])) ** 0.5

    return scale


def result_scale(*results: str) -> Callable[..., float]:
    """The largest of these results over all the elements."""

    def among(solution: Solution) -> float:
        elements = enumerate(solution.model.elements.values())
        return largest([getattr(e, r)(solution.state(i)) for i, e in elements for r in results if r in e.results])

    def scale(solution: Solution, *_: Any) -> float:
        if found := among(solution):
            return found
        energy, D = _energy(solution), solution.rigidity.diagonal()
        return among(solution.replacing(deformations=np.sqrt(_per(energy, D)), forces=np.sqrt(energy * D)))

    return scale


def _energy(solution: Solution) -> float:
    """The most that any one load, free deformation or settlement would store. It puts all kinds on one scale."""
    K, D = solution.stiffness.diagonal(), solution.rigidity.diagonal()
    causes = _per(solution.applied_loads**2, K), D * solution.free_deformation**2, K * solution.prescribed**2
    return max(map(largest, causes))


def _per(values: Any, stiffness: Array) -> Array:
    return values / np.where(stiffness > 0, stiffness, np.inf)
