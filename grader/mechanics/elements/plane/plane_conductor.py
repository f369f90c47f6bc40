"""Conduction on a linear triangle or a bilinear quad. With k its conductivity and Q its source, a triangle has

    K = ktA·BᵀB, where B = 1/2A·[β₁ β₂ β₃; γ₁ γ₂ γ₃]        f = QtA/3·[1 1 1]

Its deformations are the gradient of temperature at its centre, and on a quad the hourglass mode (see `polygon`).
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass

import numpy as np

from grader.mechanics.elements.base import Geometry, State, block_diagonal, given, matrix
from grader.mechanics.elements.plane.polygon import Polygon, gradients, hourglass, hourglass_integrals, shares
from grader.mechanics.freedoms import Array
from grader.notation import CONDUCTIVITY, HEAT_SOURCE


@dataclass(frozen=True, slots=True)
class PlaneConductor(Polygon):
    conductivity: float = given(CONDUCTIVITY, "the conductivity", positive=True)
    _: KW_ONLY
    source: float = given(HEAT_SOURCE, "the heat generated per volume", 0.0, cause="source")

    type_name = "conductor"
    node_counts = (3, 4)
    results = ("flux_x", "flux_y")
    law = "flux does not match its temperatures"

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return ("T",)

    def compatibility(self, geometry: Geometry) -> Array:
        B = gradients(geometry)
        return B if len(self.nodes) == 3 else np.concatenate([B, [hourglass(geometry)]])

    def material(self) -> Array:
        return matrix([[self.conductivity, 0], [0, self.conductivity]])

    def rigidity_with(self, D: Array, geometry: Geometry) -> Array:
        if len(self.nodes) == 3:
            return self.volume(geometry) * D
        of_hourglass = self.thickness * (D * hourglass_integrals(geometry)).sum(axis=(0, 1))
        return block_diagonal(self.volume(geometry) * D, matrix([[of_hourglass]]))

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        return {"source": self.source * self.thickness * shares(geometry)}

    def flux_x(self, state: State) -> float:
        return -state.forces[0] / self.volume(state.geometry) + 0.0

    def flux_y(self, state: State) -> float:
        return -state.forces[1] / self.volume(state.geometry) + 0.0
