"""Mistakes with triangles and quads."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from grader.bank import Instance
from grader.marking.mistakes.changes import (
    among,
    elements_where,
    length_units,
    rows_times,
    with_elements,
    without_balancing,
)
from grader.marking.mistakes.mistake import Change, Misstep, each_and_all, mistake, naming
from grader.mechanics import Array, Element, Polygon, Solution, Triangle

_OTHER = {"stress": "strain", "strain": "stress"}


def _forces(solution: Solution, deformations: Array) -> Array:
    return solution.rigidity @ (deformations - solution.free_deformation)


@mistake("plane-stress-strain", "Plane stress and plane strain exchanged", "used the other matrix D")
def plane_stress_strain(instance: Instance, case: str) -> Iterator[Misstep]:
    def other(element: Any) -> Element:
        return replace(element, plane=_OTHER[element.plane])

    def in_the_stresses(solution: Solution) -> Solution:
        exchanged = throughout(solution)
        return without_balancing(solution, lambda s: _forces(exchanged, s.deformations) - _forces(s, s.deformations))

    solids = {name: e for name, e in instance.model(case).elements.items() if isinstance(e, Triangle) and e.nu}
    if names := tuple(solids):
        plane, throughout = solids[names[0]].plane, with_elements(names, other)
        text = f"The matrix D of plane {_OTHER[plane]} was used, and this body is in plane {plane}."
        yield Misstep(throughout, text, names)
        yield Misstep(lambda solution: in_the_stresses(throughout(solution)), text, names)
        yield Misstep(in_the_stresses, f"{text} The stresses need the same D as the stiffness.", names)


def _by_mode(solution: Solution, names: Collection[str], factors: Any) -> Array:
    """For each deformation: its element's factor where that is one of these, and otherwise 1."""
    return np.where(among(solution, names), factors, 1.0)[solution.mesh.owners()]


def _stiffer(names: Collection[str], factors: Callable[[Solution], Array] | float) -> Change:
    """Puts the wrong volume in front of BᵀDB, while the stresses stay D·B·u."""

    def change(solution: Solution) -> Solution:
        times = _by_mode(solution, names, factors(solution) if callable(factors) else factors)
        stiffer = solution.replacing(rigidity=lambda _, D: rows_times(D, times))
        return without_balancing(stiffer, lambda s: (1 / times - 1) * _forces(s, s.deformations))

    return change


@mistake("area-factor", "A and 2A mixed up", "used a triangle's area where twice its area belongs, or the reverse")
def area_factor(instance: Instance, case: str) -> Iterator[Misstep]:
    def in_B(names: tuple[str, ...], factor: float, solution: Solution) -> Solution:
        return solution.replacing(compatibility=lambda s, B: rows_times(B, _by_mode(s, names, factor)))

    def throughout(names: tuple[str, ...], factor: float, solution: Solution) -> Solution:
        return solution.replacing(areas=lambda s, areas: np.where(among(s, names), factor * areas, areas))

    solution = instance.solution(case)
    triangles = elements_where(
        solution, (isinstance(e, Polygon) and len(e.nodes) == 3 for e in solution.model.elements.values())
    )
    for names in each_and_all(triangles):
        text = (
            f"The area of {naming('element', names)} and twice that area were mixed up. "
            "The determinant of the corners is 2A. B is divided by 2A, and the matrix is multiplied by tA."
        )
        for factor in (2.0, 0.5) if names == triangles else (2.0,):
            yield Misstep(partial(in_B, names, factor), text, names)
            yield Misstep(partial(throughout, names, factor), text, names)
            yield Misstep(_stiffer(names, factor), text, names)


@mistake("thickness-omitted", "Thickness left out", "left the thickness out of the matrices, the loads or both")
def thickness_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    def per_thickness(unit: float, solution: Solution) -> Array:
        return np.array([unit / getattr(element, "thickness", unit) for element in solution.mesh.elements])

    def one_unit_thick(unit: float, element: Any) -> Element:
        return replace(element, thickness=unit)

    def in_the_loads(unit: float, solution: Solution) -> Solution:
        return solution.replacing(element_load=lambda s, loads: loads * per_thickness(unit, s)[s.mesh.end_owners()])

    solution, specs = instance.solution(case), instance.problem.structures[case].elements
    thicknesses = {name: spec.values["thickness"] for name, spec in specs.items() if "thickness" in spec.values}
    names = tuple(thicknesses)
    for unit in length_units(instance, thicknesses) if names else ():
        if not np.allclose(per_thickness(unit, solution), 1):
            text = "The thickness was left out. An element's matrix is tA·BᵀDB."
            yield Misstep(with_elements(names, partial(one_unit_thick, unit)), text, names)
            if solution.model.boundaries or solution.element_load.any():
                yield Misstep(_stiffer(names, partial(per_thickness, unit)), text, names)
            if solution.element_load.any():
                text = "The thickness was left out of the loads. An edge's area is tL, and an element's volume is tA."
                yield Misstep(partial(in_the_loads, unit), text, names)
