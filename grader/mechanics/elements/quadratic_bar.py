"""The three-node bar. With its nodes in the order first, middle, last, and one area:

    k = EA/(3L)·[7 −8 1; −8 16 −8; 1 −8 7]        f = qL/6·[1 4 1]

Its deformations are the elongation u₃ − u₁ and the second difference u₁ − 2u₂ + u₃. With ξ from −1 to 1 along it, the
strain is (e₁ + 2ξ·e₂)/L.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from grader.mechanics.elements.bar import Bar
from grader.mechanics.elements.base import Geometry, State, exact_sum, matrix
from grader.mechanics.freedoms import Array


@dataclass(frozen=True, slots=True)
class QuadraticBar(Bar):
    node_counts = (3,)
    results = ("force", "elongation", "strain", "stress")

    def compatibility(self, geometry: Geometry) -> Array:
        axis = self.axis(geometry)
        return np.array([np.concatenate([-axis, 0 * axis, axis]), np.concatenate([axis, -2 * axis, axis])])

    def rigidity(self, geometry: Geometry) -> Array:
        A, taper = self.mean_area, self.A[1] - self.A[0]
        return self.E / geometry.length * matrix([[A, taper / 3], [taper / 3, 4 * A / 3]])

    def free_deformations(self, geometry: Geometry) -> Mapping[str, Array]:
        return {cause: np.concatenate([e, 0 * e]) for cause, e in Bar.free_deformations(self, geometry).items()}

    def end_loads(self, geometry: Geometry) -> tuple[float, ...]:
        (q1, q2), L = self.q, geometry.length
        return q1 * L / 6, (q1 + q2) * L / 3, q2 * L / 6

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        yield from Bar.faults(self, geometry)
        first, middle, last = geometry.points
        # A middle that was worked out by hand, such as 0.3333, is near enough.
        if np.linalg.norm((first + last) / 2 - middle) > 1e-3 * geometry.length:
            fix = "List the nodes as first, middle, last, or move it."
            yield "nodes", f"node {self.nodes[1]} must lie midway between the other two. {fix}"

    def shape(self, geometry: Geometry, place: int, *position: float) -> float:
        xi = exact_sum(2 * position[0] / geometry.length, -1)
        return (xi * exact_sum(xi, -1) / 2, exact_sum(1, -(xi**2)), xi * exact_sum(xi, 1) / 2)[place]

    def force(self, state: State, x: float | None = None) -> float:
        return self.stress(state, x) * (self.mean_area if x is None else self.area_at(state.geometry, x))

    def strain(self, state: State, x: float | None = None) -> float:
        return _strain(state.deformations, state.geometry.length, x)

    def stress(self, state: State, x: float | None = None) -> float:
        elastic = np.linalg.solve(self.rigidity(state.geometry), state.forces)
        return self.E * _strain(elastic, state.geometry.length, x)


def _strain(deformations: Array, L: float, x: float | None) -> float:
    xi = 0.0 if x is None else 2 * x / L - 1
    return exact_sum(deformations[0], 2 * xi * deformations[1]) / L
