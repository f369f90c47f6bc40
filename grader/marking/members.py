"""A solution as follow-through reads it: arrays of results, with one axial force to each element."""

from typing import Any

import numpy as np

from grader.bank import Reference, Stage
from grader.mechanics import AXES, Array, Solution

_OF_ELEMENTS = {
    Stage.DEFORMATION: "deformations",
    Stage.STRAIN: "strains",
    Stage.FORCE: "forces",
    Stage.STRESS: "stresses",
}
STEPS = ("displacements", "deformations", "forces", "reactions")


def is_axial(solution: Solution) -> bool:
    """Whether it has only bars and springs. In other models, nothing is followed through."""
    elements = solution.mesh.elements
    only_stretch = solution.mesh.mode_count == len(elements) and all("elongation" in e.results for e in elements)
    return only_stretch and bool(solution.numbering.rows_of(*AXES).all())


def results_of(reference: Reference) -> str:
    """The array that holds a quantity, if any does."""
    quantity = reference.quantity
    if quantity.stage == Stage.DISPLACEMENT:
        return "displacements"
    if quantity.subject == "node" and quantity.kind == "number":
        return "reactions"
    return _OF_ELEMENTS.get(quantity.stage, "")


def results(solution: Solution, name: str) -> Array:
    if name == "strains":
        return solution.deformations / np.where(solution.lengths > 0, solution.lengths, np.nan)
    return solution.forces / areas(solution) if name == "stresses" else getattr(solution, name)


def areas(solution: Solution) -> Array:
    """NaN for a spring."""
    given: list[Any] = [getattr(element, "A", np.nan) for element in solution.mesh.elements]
    return np.array([sum(A) / 2 if isinstance(A, tuple) else A for A in given])


def is_grounded(solution: Solution) -> bool:
    return any(len(element.nodes) == 1 for element in solution.mesh.elements)


def thermal(solution: Solution) -> Array:
    return solution.free_deformations.get("thermal", np.zeros(solution.mesh.mode_count))
