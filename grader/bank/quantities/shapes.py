"""Shape functions."""

from grader.bank.quantities.quantity import Quantity
from grader.mechanics import Solution
from grader.mechanics.elements.base import exact_sum


def _shape(solution: Solution, triangle: str, node: str, x: float, y: float) -> float:
    """The linear function that is 1 at this corner of the triangle and 0 at the other two."""
    corners = solution.model.triangles[triangle]
    first = corners.index(node)
    (xi, yi), (xj, yj), (xk, yk) = (solution.model.nodes[corners[(first + step) % 3]] for step in range(3))
    twice_area = (xj - xi) * (yk - yi) - (xk - xi) * (yj - yi)
    return exact_sum((xj - x) * (yk - y), -(xk - x) * (yj - y)) / twice_area + 0.0


def _fault(solution: Solution, triangle: str, node: str, *_: float) -> str:
    if node in solution.model.triangles[triangle]:
        return ""
    return f"node {node} is no corner of triangle {triangle}. Name one of its three nodes."


OF_SHAPES = (
    Quantity(
        "shape",
        ("triangle", "node", "length", "length"),
        "Shape function of node {1} at ({2}, {3})",
        _shape,
        fault=_fault,
    ),
)
