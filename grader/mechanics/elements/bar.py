"""The two-node bar, whose stiffness matrix along its own axis is EA/L·[1 −1; −1 1].

Where it tapers, the integral of EA·BᵀB gives the same matrix with the mean area.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from grader.mechanics.elements.axial import Axial
from grader.mechanics.elements.base import Geometry, State, exact_sum, given, linear_shape, matrix
from grader.mechanics.freedoms import Array
from grader.notation import AREA, STRESS


@dataclass(frozen=True, slots=True)
class Bar(Axial):
    E: float = given(STRESS, "the modulus", positive=True)
    A: tuple[float, float] = given(AREA, "the area", positive=True, at_ends=True)

    type_name = "bar"
    results: ClassVar[tuple[str, ...]] = (
        *Axial.results,
        "strain",
        "stress",
        "exact_force",
        "exact_stress",
        "exact_displacement",
    )

    @property
    def mean_area(self) -> float:
        return (self.A[0] + self.A[1]) / 2

    def area_at(self, geometry: Geometry, x: float) -> float:
        return self.A[0] + (self.A[1] - self.A[0]) * x / geometry.length

    def rigidity(self, geometry: Geometry) -> Array:
        return matrix([[self.E * self.mean_area / geometry.length]])

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        yield from list(self.length_faults(geometry)) or self.direction_faults(geometry)

    def shape(self, geometry: Geometry, place: int, *position: float) -> float:
        return linear_shape(geometry, place, *position)

    def strain(self, state: State, x: float | None = None) -> float:
        """ΔL/L all along it, with the thermal part in it."""
        return self.elongation(state) / state.geometry.length

    def stress(self, state: State, x: float | None = None) -> float:
        return self.force(state) / self.mean_area

    def exact_force(self, state: State, x: float) -> float:
        L, (q1, q2) = state.geometry.length, self.axial_load(state.geometry)
        return exact_sum(state.forces[0], self.end_loads(state.geometry)[0], -q1 * x, -(q2 - q1) * x**2 / (2 * L))

    def exact_stress(self, state: State, x: float) -> float:
        return self.exact_force(state, x) / self.area_at(state.geometry, x)

    def exact_displacement(self, state: State, x: float) -> float:
        """The displacement along a bar of one area: the exact nodal values, and what q adds between them."""
        L, (q1, q2) = state.geometry.length, self.q
        u1, u2 = state.displacements.reshape(2, -1) @ state.geometry.direction
        between = exact_sum(self.end_loads(state.geometry)[0] * x, -q1 * x**2 / 2, -(q2 - q1) * x**3 / (6 * L))
        return exact_sum(u1 * (1 - x / L), u2 * x / L, between / (self.E * self.mean_area))
