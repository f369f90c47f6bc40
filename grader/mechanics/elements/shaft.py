"""The shaft in torsion, whose stiffness matrix is GJ/L·[1 −1; −1 1].

Twists and torques follow the right hand about +x.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.mechanics.elements.base import Element, Geometry, State, given, linear_shape, matrix
from grader.mechanics.freedoms import Array
from grader.notation import SECOND_MOMENT, STRESS


@dataclass(frozen=True, slots=True)
class Shaft(Element):
    G: float = given(STRESS, "the shear modulus", positive=True)
    J: float = given(SECOND_MOMENT, "the polar moment of area", positive=True)

    type_name = "shaft"
    coordinates = (1,)
    results = ("torque",)
    law = "torque does not match its twist"

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return ("rx",)

    def compatibility(self, geometry: Geometry) -> Array:
        """The twist of its right end less that of its left, whichever node comes first."""
        (C,) = geometry.direction
        return matrix([[-C, C]])

    def rigidity(self, geometry: Geometry) -> Array:
        return matrix([[self.G * self.J / geometry.length]])

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        return self.length_faults(geometry)

    def shape(self, geometry: Geometry, place: int, *position: float) -> float:
        return linear_shape(geometry, place, *position)

    def torque(self, state: State) -> float:
        return state.forces[0]
