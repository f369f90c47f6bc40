"""Quantities of triangles and quads. Those of a quad are taken at its centre."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from grader.bank.quantities.axial_members import TENSION
from grader.bank.quantities.element_results import is_a, result, with_entry
from grader.bank.quantities.quantity import Quantity, Sign, Stage
from grader.bank.quantities.scales import largest, result_scale
from grader.mechanics import Array, Polygon, Solution, Triangle, cleaned
from grader.mechanics.elements.plane.polygon import jacobian
from grader.notation import AREA, CONDUCTIVITY, LENGTH, NUMBER, STRESS

_STRESSES = result_scale("stress_x", "stress_y", "stress_xy")
_STRAINS = result_scale("strain_x", "strain_y", "strain_xy")
_SHEAR = Sign(rule="Shear is positive when it acts along +y on the face that looks along +x.")
# Each component, with its sign convention and its symbols for stress and for strain.
_COMPONENTS = (
    ("x", "Normal", TENSION, ("σx", "sigma x", "sx", "σxx"), ("εx", "epsilon x", "ex", "εxx")),
    ("y", "Normal", TENSION, ("σy", "sigma y", "sy", "σyy"), ("εy", "epsilon y", "ey", "εyy")),
    ("xy", "Shear", _SHEAR, ("τxy", "tau xy", "txy", "σxy"), ("γxy", "gamma xy", "gxy")),
)


def _polygon(solution: Solution, i: int) -> Polygon:
    element = solution.element(i)
    assert isinstance(element, Polygon)
    return element


def _B(solution: Solution, i: int) -> Array:
    return solution.compatibility_of(i)[: len(_polygon(solution, i).material())] + 0.0


def _D(solution: Solution, i: int) -> Array:
    element = _polygon(solution, i)
    count = len(element.material())
    return solution.rigidity_of(i)[:count, :count] / element.volume(solution.geometry(i))


def _dimensions_of_D(solution: Solution, i: int) -> Array:
    element = _polygon(solution, i)
    return np.full(element.material().shape, STRESS if isinstance(element, Triangle) else CONDUCTIVITY)


def _jacobian(solution: Solution, i: int, xi: float, eta: float) -> Array:
    J = jacobian(solution.geometry(i).points, xi, eta)
    return cleaned(J, largest(J)) + 0.0


def _opposite_angle(solution: Solution, i: int) -> float:
    """Half a turn away lies the same direction, so 90° is also −90°."""
    angle = solution.result(i, "principal_angle")
    return angle - np.copysign(np.pi, angle)


def _carry_area(solution: Solution, i: int, area: float) -> Iterator[Solution]:
    if area > 0:
        yield solution.replacing(areas=lambda _, usual: with_entry(usual, i, area))


def _carry_B(solution: Solution, i: int, B: Array) -> Iterator[Solution]:
    place = np.ix_(solution.mesh.modes(i).start + np.arange(len(B)), solution.mesh.dofs(i))
    yield solution.replacing(compatibility=lambda _, usual: with_entry(usual, place, B))


def _carry_D(solution: Solution, i: int, D: Array) -> Iterator[Solution]:
    element, modes = _polygon(solution, i), solution.mesh.modes(i)
    yield solution.replacing(
        rigidity=lambda s, usual: with_entry(usual, (modes, modes), element.rigidity_with(D, s.geometry(i)))
    )


def _of_polygon(name: str, prompt: str, compute: Callable[..., Any], *facts: Any, **more: Any) -> Quantity:
    fault = is_a(lambda element: isinstance(element, Polygon), name)
    return Quantity(name, ("element",), prompt, compute, *facts, fault=fault, **more)


OF_PLANES = (
    _of_polygon(
        "area",
        "Area of element {0}",
        lambda solution, i: solution.areas[i],
        AREA,
        scale=lambda solution, _: largest(solution.areas),
        headings=("area", "A"),
        carry=_carry_area,
    ),
    _of_polygon(
        "B", "Matrix B of element {0}", _B, LENGTH**-1, Stage.RIGIDITY, kind="matrix", carry=_carry_B, in_working=True
    ),
    _of_polygon(
        "D",
        "Matrix D of element {0}",
        _D,
        _dimensions_of_D,
        Stage.RIGIDITY,
        kind="matrix",
        carry=_carry_D,
        in_working=True,
    ),
    Quantity(
        "jacobian",
        ("element", "number", "number"),
        "Jacobian matrix [∂x/∂ξ ∂y/∂ξ; ∂x/∂η ∂y/∂η] of element {0} at ξ = {1}, η = {2}",
        _jacobian,
        LENGTH,
        kind="matrix",
        fault=is_a(lambda element: len(element.nodes) == 4, "jacobian"),
    ),
    *(
        result(
            f"strain_{name}",
            f"{words} strain {symbols[0]} in element {{0}}",
            NUMBER,
            Stage.STRAIN,
            sign=sign,
            scale=_STRAINS,
            headings=(f"strain {name}", *symbols),
            symbol=(symbols[0][0], name),
        )
        for name, words, sign, _, symbols in _COMPONENTS
    ),
    *(
        result(
            f"stress_{name}",
            f"{words} stress {symbols[0]} in element {{0}}",
            STRESS,
            Stage.STRESS,
            sign=sign,
            scale=_STRESSES,
            headings=(f"stress {name}", *symbols),
            symbol=(symbols[0][0], name),
        )
        for name, words, sign, symbols, _ in _COMPONENTS
    ),
    *(
        result(
            f"principal_{n}",
            f"{words} principal stress in the plane of element {{0}}",
            STRESS,
            Stage.RESULT,
            sign=TENSION,
            scale=_STRESSES,
            headings=(f"σ{n}", f"sigma {n}", f"s{n}", f"principal {n}"),
            symbol=("σ", str(n)),
        )
        for n, words in ((1, "Greater"), (2, "Lesser"))
    ),
    result(
        "principal_angle",
        "Angle from x to the greater principal stress in element {0}, between −90° and 90°",
        NUMBER,
        Stage.RESULT,
        sign=Sign("rz", "An angle is positive anticlockwise."),
        headings=("θp", "theta p", "principal angle"),
        symbol=("θ", "p"),
        rival=_opposite_angle,
    ),
    result(
        "von_mises",
        "Von Mises stress in element {0}",
        STRESS,
        Stage.RESULT,
        sign=Sign("magnitude", "A von Mises stress is never negative."),
        scale=_STRESSES,
        headings=("von Mises", "σvm", "σv", "Mises", "equivalent stress"),
    ),
)
