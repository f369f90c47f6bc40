"""Quantities of beams and frame members, in each one's local axes."""

from collections.abc import Callable, Iterator
from typing import Any

from grader.bank.quantities.element_results import corner_fault, result, takes
from grader.bank.quantities.quantity import Quantity, Sign, Stage
from grader.bank.quantities.scales import displacement_scale, load_scale, that_bend
from grader.bank.quantities.system import (
    END_FORCES,
    carry_element_load,
    carry_element_stiffness,
    element_loads,
    element_rows,
    element_stiffnesses,
)
from grader.mechanics import AXES, Array, Solution, cleaned, largest_in_size
from grader.notation import FORCE, LENGTH, MOMENT, NUMBER

SAGGING = Sign(
    "moment",
    "A bending moment is positive when it sags the member: when it stretches the side towards local −y.",
    disputed=True,
)
SHEAR = Sign(
    rule="Shear is the slope of the bending moment: it is positive when the forces on the first node's side of the cut "
    "add up along local +y.",
    disputed=True,
)
_END_MOMENT = Sign("rz", "An end moment is what the node does to the member, positive anticlockwise.", disputed=True)
_FIXED_END_FORCES = Sign(rule="Fixed-end forces are what fixed ends do to the member: its nodal loads, reversed.")
AT_ENDS = (END_FORCES, _END_MOMENT, _FIXED_END_FORCES)


def _max_moment(solution: Solution) -> float:
    return largest_in_size([solution.result(i, "max_moment") for i in that_bend(solution)])


def _rival_moment(solution: Solution, *chosen: int) -> float:
    beams: dict[int, Any] = {i: solution.element(i) for i in chosen or that_bend(solution)}
    moments = [moment for i, beam in beams.items() for moment in beam.critical_moments(solution.state(i))]
    return min(moments) if largest_in_size(moments) > 0 else max(moments)


def _moment_scale(solution: Solution, *_: Any) -> float:
    """A span's own load bends it, though the moments at its nodes may be zero."""
    return (that_bend(solution) and abs(_max_moment(solution))) or load_scale("rz")(solution)


def _end_moment(solution: Solution, i: int, node: str) -> float:
    return solution.end_forces_of(i).reshape(2, -1)[solution.element(i).nodes.index(node), -1]


def _transformation(solution: Solution, i: int) -> Array:
    element: Any = solution.element(i)
    return element.transformation(solution.geometry(i))


def _local_stiffness(solution: Solution, i: int) -> Array:
    T, k = _transformation(solution, i), solution.stiffness_of(i)
    return cleaned(T @ k @ T.T, abs(T) @ abs(k) @ abs(T.T)) + 0.0


def _carry_local_stiffness(solution: Solution, i: int, k: Array) -> Iterator[Solution]:
    T = _transformation(solution, i)
    return carry_element_stiffness(solution, i, T.T @ k @ T)


def _local(vector: Callable[[Solution, int], Array], sign: int = 1) -> Callable[[Solution, int], Array]:
    def compute(solution: Solution, i: int) -> Array:
        T, found = sign * _transformation(solution, i), vector(solution, i)
        return cleaned(T @ found, 50 * abs(T) @ abs(found)) + 0.0

    return compute


def _carry_fixed_end_forces(solution: Solution, i: int, forces: Array) -> Iterator[Solution]:
    return carry_element_load(Solution.load_vector_of)(solution, i, -_transformation(solution, i).T @ forces)


def _matrix(name: str, prompt: str, *facts: Any, **more: Any) -> Quantity:
    return Quantity(
        name, ("element",), prompt, *facts, kind="matrix", rows=element_rows, fault=takes("moment", name), **more
    )


OF_BENDING = (
    result(
        "moment",
        "Bending moment in element {0} at {1} from its first node",
        MOMENT,
        Stage.STRESS,
        along=True,
        sign=SAGGING,
        scale=_moment_scale,
        headings=("moment", "M", "bending moment", "BM"),
        symbol=("M",),
        diagram="moment",
    ),
    result(
        "shear",
        "Shear force in element {0} at {1} from its first node",
        FORCE,
        Stage.STRESS,
        along=True,
        sign=SHEAR,
        scale=load_scale(*AXES),
        headings=("shear", "V", "shear force", "SF"),
        symbol=("V",),
        diagram="shear",
    ),
    result(
        "deflection",
        "Deflection of element {0} at {1} from its first node",
        LENGTH,
        Stage.STRAIN,
        along=True,
        sign=Sign("y", "A deflection is positive along local +y, a quarter turn anticlockwise from the member."),
        scale=displacement_scale(*AXES),
        headings=("deflection",),
        symbol=("v′",),
        diagram="displacement",
    ),
    result(
        "slope",
        "Slope of element {0} at {1} from its first node",
        NUMBER,
        Stage.STRAIN,
        along=True,
        sign=Sign("rz", "A slope is positive anticlockwise."),
        scale=displacement_scale("rz"),
    ),
    result(
        "max_moment",
        "Bending moment of largest size in element {0}, with its sign",
        MOMENT,
        Stage.RESULT,
        sign=SAGGING,
        scale=_moment_scale,
        headings=("Mmax", "max moment", "maximum moment"),
        symbol=("M", "max"),
        diagram="moment",
        rival=_rival_moment,
    ),
    Quantity(
        "max_moment",
        (),
        "Bending moment of largest size, with its sign",
        _max_moment,
        MOMENT,
        Stage.RESULT,
        sign=SAGGING,
        scale=_moment_scale,
        fault=lambda solution: "" if that_bend(solution) else "no element bends. Use type: beam or type: frame.",
        diagram="moment",
        rival=_rival_moment,
    ),
    Quantity(
        "end_moment",
        ("element", "node"),
        "Moment on the end of element {0} at node {1}",
        _end_moment,
        MOMENT,
        Stage.STRESS,
        sign=_END_MOMENT,
        scale=_moment_scale,
        fault=lambda solution, i, node: takes("moment", "end_moment")(solution, i) or corner_fault(solution, i, node),
    ),
    _matrix(
        "transformation",
        "Transformation matrix of element {0}, from global to local axes",
        _transformation,
        symbol=("T",),
    ),
    _matrix(
        "local_stiffness",
        "Stiffness matrix of element {0}, in its local axes",
        _local_stiffness,
        element_stiffnesses,
        Stage.RIGIDITY,
        carry=_carry_local_stiffness,
        symbol=("k′",),
    ),
    _matrix(
        "fixed_end_forces",
        "Fixed-end forces on element {0}, in its local axes",
        _local(Solution.load_vector_of, -1),
        element_loads,
        Stage.ELEMENT,
        sign=_FIXED_END_FORCES,
        scale=load_scale(*AXES, "rz"),
        carry=_carry_fixed_end_forces,
    ),
    _matrix(
        "local_end_forces",
        "End forces on element {0}, in its local axes",
        _local(Solution.end_forces_of),
        element_loads,
        Stage.RESULT,
        sign=END_FORCES,
        in_working=True,
        scale=load_scale(*AXES, "rz"),
    ),
)
