"""Conduction along a rod, a fin or a layer of a wall. With k its conductivity, P its perimeter and Q its source:

    K = kA/L·[1 −1; −1 1] + hPL/6·[2 1; 1 2]        f = (QAL/2 + hPL·T∞/2)·[1 1]

Its deformations are the fall of temperature T₁ − T₂ and the temperatures of its two nodes. Its forces are the heat that
flows from its first node to its last, and the two nodes' shares of what its side loses.
"""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass

import numpy as np

from grader.mechanics.elements.base import Element, Geometry, State, given, linear_shape, matrix
from grader.mechanics.freedoms import Array
from grader.notation import AREA, CONDUCTIVITY, CONVECTION, HEAT_SOURCE, LENGTH, TEMPERATURE


@dataclass(frozen=True, slots=True)
class Conductor(Element):
    conductivity: float = given(CONDUCTIVITY, "the conductivity", positive=True)
    A: float = given(AREA, "the area", positive=True)
    _: KW_ONLY
    source: float = given(HEAT_SOURCE, "the heat generated per volume", 0.0, cause="source")
    h: float = given(CONVECTION, "the convection coefficient", 0.0, needs=("perimeter", "ambient"))
    perimeter: float = given(LENGTH, "the perimeter", 0.0, positive=True)
    ambient: float = given(
        TEMPERATURE, "the temperature of the fluid", 0.0, needs=("h",), absolute=True, cause="convection"
    )

    type_name = "conductor"
    coordinates = (1,)
    results = ("flux", "heat_flow")
    law = "heat flow does not match its temperatures"

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return ("T",)

    def compatibility(self, geometry: Geometry) -> Array:
        return np.multiply.outer([[1, -1], [1, 0], [0, 1]], np.ones_like(geometry.length))

    def rigidity(self, geometry: Geometry) -> Array:
        along, side = self.conductivity * self.A / geometry.length, self.h * self.perimeter * geometry.length / 6
        return matrix([[along, 0, 0], [0, 2 * side, side], [0, side, 2 * side]])

    def free_deformations(self, geometry: Geometry) -> Mapping[str, Array]:
        return {"convection": np.array([0 * self.ambient, self.ambient, self.ambient])}

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        return {"source": np.array([self.source * self.A * geometry.length / 2] * 2)}

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        yield from self.length_faults(geometry)
        yield from self.negative_faults("h")

    def shape(self, geometry: Geometry, place: int, *position: float) -> float:
        return linear_shape(geometry, place, *position)

    def heat_flow(self, state: State) -> float:
        return state.forces[0]

    def flux(self, state: State) -> float:
        return self.heat_flow(state) / self.A
