"""The two-node bar, whose stiffness matrix along its own axis is EA/L·[1 −1; −1 1]."""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.mechanics.elements.axial import Axial
from grader.mechanics.elements.base import Geometry, State, exact_sum, given, matrix
from grader.mechanics.freedoms import Array
from grader.notation import AREA, STRESS


@dataclass(frozen=True, slots=True)
class Bar(Axial):
    E: float = given(STRESS, "the modulus", positive=True)
    A: float = given(AREA, "the area", positive=True)

    type_name = "bar"
    results = (*Axial.results, "strain", "stress", "exact_force", "exact_stress", "exact_displacement")

    def rigidity(self, geometry: Geometry) -> Array:
        return matrix([[self.E * self.A / geometry.length]])

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        if self.has_no_length(geometry):
            yield "", f"zero length: nodes {' and '.join(self.nodes)} are at the same point. Move one of them."
        else:
            yield from self.direction_faults(geometry)

    def strain(self, state: State) -> float:
        """ΔL/L, with the thermal part in it."""
        return self.elongation(state) / state.geometry.length

    def stress(self, state: State) -> float:
        return self.force(state) / self.A

    def exact_force(self, state: State, x: float) -> float:
        L, (q1, q2) = state.geometry.length, self.q
        return exact_sum(self.force(state), self.end_loads(state.geometry)[0], -q1 * x, -(q2 - q1) * x**2 / (2 * L))

    def exact_stress(self, state: State, x: float) -> float:
        return self.exact_force(state, x) / self.A

    def exact_displacement(self, state: State, x: float) -> float:
        """Along the bar: the nodal values, which are exact, and what q adds between them."""
        L, (q1, q2) = state.geometry.length, self.q
        u1, u2 = state.displacements.reshape(2, -1) @ state.geometry.direction
        between = exact_sum(self.end_loads(state.geometry)[0] * x, -q1 * x**2 / 2, -(q2 - q1) * x**3 / (6 * L))
        return exact_sum(u1 * (1 - x / L), u2 * x / L, between / (self.E * self.A))
