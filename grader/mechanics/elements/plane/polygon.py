"""The shape functions of the linear triangle and the bilinear quad, whose corners may run in either sense.

A quad's corners lie at (ξ, η) = (−1, −1), (1, −1), (1, 1) and (−1, 1). A field on it is a linear field, with the
gradient that it has at the centre, plus some amount of ξη, which is called its hourglass mode. The 2 × 2 Gauss rule
never couples the two, so a quad's matrix is a triangle's formula with four corners, plus a term for the hourglass.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from grader.mechanics.elements.base import Element, Geometry, exact_sum, given, signed_area
from grader.mechanics.freedoms import Array
from grader.notation import LENGTH

_XI, _ETA = _CORNERS = np.array([[-1.0, 1, 1, -1], [-1, -1, 1, 1]])
_GAUSS_POINTS = _CORNERS.T / np.sqrt(3)


@dataclass(frozen=True, slots=True, kw_only=True)
class Polygon(Element):
    thickness: float = given(LENGTH, "the thickness", positive=True)

    coordinates = (2,)

    def material(self) -> Array:
        """The textbooks' D, which turns strains into stresses, or a gradient of temperature into a flux."""
        raise NotImplementedError

    def rigidity_with(self, D: Array, geometry: Geometry) -> Array:
        raise NotImplementedError

    def rigidity(self, geometry: Geometry) -> Array:
        return self.rigidity_with(self.material(), geometry)

    def volume(self, geometry: Geometry) -> float:
        return self.thickness * geometry.area

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        return corner_faults(geometry.points)

    def shape(self, geometry: Geometry, place: int, *position: float) -> float:
        """A corner's shape function, at x and y in a triangle, and at ξ and η in a quad."""
        return (
            triangle_shape(geometry.points, place, *position) if len(self.nodes) == 3 else _bilinear(*position)[place]
        )


def corner_faults(points: Array) -> Iterator[tuple[str, str]]:
    turns = np.array([signed_area(points[[i - 2, i - 1, i]]) for i in range(len(points))])
    turns[np.abs(turns) <= 1e-12 * np.ptp(points, axis=0).max() ** 2] = 0.0
    if not turns.any():
        yield "", "its corners lie on one line. Move one of them."
    elif turns.min() < 0 < turns.max():
        fix = "List its nodes in order round its edge, and keep every angle under 180°."
        yield "nodes", f"this quad is turned inside out: its sides cross, or a corner points inwards. {fix}"


def triangle_shape(points: Array, place: int, x: float, y: float) -> float:
    """The linear function that is 1 at this corner and 0 at the other two."""
    (xj, yj), (xk, yk) = points[place - 2], points[place - 1]
    return exact_sum((xj - x) * (yk - y), -(xk - x) * (yj - y)) / (2 * signed_area(points)) + 0.0


def jacobian(points: Array, xi: float, eta: float) -> Array:
    """[∂x/∂ξ ∂y/∂ξ; ∂x/∂η ∂y/∂η] of a quad."""
    slopes = np.array([_XI * (1 + _ETA * eta), _ETA * (1 + _XI * xi)]) / 4
    return np.einsum("an,nb...->ab...", slopes, points - points[0])


def gradients(geometry: Geometry) -> Array:
    """∂N/∂x = (yⱼ − yₖ)/2A and ∂N/∂y = (xₖ − xⱼ)/2A at the centre, where j is the next corner and k the last."""
    points, corners = geometry.points, np.arange(len(geometry.points))
    across = points[corners + 1 - len(points)] - points[corners - 1]
    return np.array([across[:, 1], -across[:, 0]]) / (2 * np.copysign(geometry.area, signed_area(points)))


def shares(geometry: Geometry) -> Array:
    """∫N dA: each corner's share of the area."""
    if len(geometry.points) == 3:
        return np.array([geometry.area / 3] * 3)
    found = sum(np.multiply.outer(_bilinear(*at), _determinant(jacobian(geometry.points, *at))) for at in _GAUSS_POINTS)
    return found * (geometry.area / signed_area(geometry.points))


def hourglass(geometry: Geometry) -> Array:
    """The weights that pick the amount of ξη out of a quad's corner values. They give zero for a linear field."""
    points = geometry.points - geometry.points[0]
    signs = np.multiply.outer(_XI * _ETA, np.ones_like(geometry.area))
    true_gradients = gradients(geometry._replace(area=np.abs(signed_area(points))))
    return (signs - np.einsum("n...,na...,am...->m...", signs, points, true_gradients)) / 4


def hourglass_integrals(geometry: Geometry) -> Array:
    """∫∇(ξη)·∇(ξη)ᵀ dA over a quad, by the 2 × 2 Gauss rule."""
    total: Any = 0.0
    for xi, eta in _GAUSS_POINTS:
        J = jacobian(geometry.points, xi, eta)
        slope = np.array([J[1, 1] * eta - J[0, 1] * xi, J[0, 0] * xi - J[1, 0] * eta])  # times det J
        total += slope[:, None] * slope[None] / np.abs(_determinant(J))
    return total


def _bilinear(xi: float, eta: float) -> Array:
    return (1 + _XI * xi) * (1 + _ETA * eta) / 4


def _determinant(J: Array) -> Any:
    return J[0, 0] * J[1, 1] - J[0, 1] * J[1, 0]
