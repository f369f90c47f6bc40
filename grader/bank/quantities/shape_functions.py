"""Shape functions."""

from typing import Any

import numpy as np

from grader.bank.quantities.element_results import check_inside, corner_fault, is_a, takes
from grader.bank.quantities.quantity import Quantity
from grader.bank.structure import Structure
from grader.mechanics import Polygon, Solution
from grader.mechanics.elements.plane.polygon import triangle_shape
from grader.notation import LENGTH


def _shape(solution: Solution, i: int, node: str, *position: float) -> float:
    element = solution.element(i)
    return element.shape(solution.geometry(i), element.nodes.index(node), *position) + 0.0


def _along(solution: Solution, i: int, node: str, x: float) -> float:
    check_inside(solution, i, x)
    return _shape(solution, i, node, x)


def _along_fault(solution: Solution, i: int, node: str, *_: Any) -> str:
    if isinstance(solution.element(i), Polygon):
        return "a point in a plane element has two coordinates. Write shape(element, node, x, y), or ξ and η in a quad."
    return is_a(lambda e: e.type_name != "spring", "shape function")(solution, i) or corner_fault(solution, i, node)


def _rotation_shape(solution: Solution, i: int, node: str, x: float) -> float:
    check_inside(solution, i, x)
    element: Any = solution.element(i)
    return element.rotation_shape(solution.geometry(i), element.nodes.index(node), x) + 0.0


def _plane_arguments(structure: Structure, name: str) -> tuple[str, ...]:
    """A quad's point is given in ξ and η. A triangle may be an element, or stand under `triangles`."""
    if name in structure.triangles or (structure.triangles and name not in structure.elements):
        return "triangle", "node", "length", "length"
    measure = "number" if name in structure.elements and len(structure.elements[name].nodes) == 4 else "length"
    return "element", "node", measure, measure


def _in_plane(solution: Solution, which: str | int, node: str, x: float, y: float) -> float:
    if isinstance(which, int):
        return _shape(solution, which, node, x, y)
    corners = solution.model.triangles[which]
    return triangle_shape(np.array([solution.model.nodes[n] for n in corners]), corners.index(node), x, y)


def _plane_fault(solution: Solution, which: str | int, node: str, *_: float) -> str:
    if isinstance(which, str):
        fault = f"node {node} is no corner of triangle {which}. Name one of its three nodes."
        return "" if node in solution.model.triangles[which] else fault
    if isinstance(solution.element(which), Polygon):
        return corner_fault(solution, which, node)
    return "a point along a member has one coordinate. Write shape(element, node, x), with x from its first node."


OF_SHAPES = (
    Quantity(
        "shape",
        ("element", "node", "length"),
        "Shape function of node {1} in element {0}, at {2} from its first node",
        _along,
        fault=_along_fault,
    ),
    Quantity(
        "rotation_shape",
        ("element", "node", "length"),
        "Shape function for the rotation of node {1} in element {0}, at {2} from its first node",
        _rotation_shape,
        LENGTH,
        scale=lambda solution, i, *_: solution.lengths[i],
        fault=lambda solution, i, *rest: (
            takes("moment", "rotation_shape")(solution, i) or corner_fault(solution, i, *rest)
        ),
    ),
    Quantity(
        "shape",
        ("triangle", "node", "length", "length"),
        "Shape function of node {1} at ({2}, {3})",
        _in_plane,
        fault=_plane_fault,
        arguments_of=_plane_arguments,
    ),
)
