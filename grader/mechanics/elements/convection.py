"""Convection at an end face. It adds hA to the node's diagonal of K, and hA·T∞ to its load."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from grader.mechanics.elements.base import Element, Geometry, given, matrix
from grader.mechanics.freedoms import Array
from grader.notation import AREA, CONVECTION, TEMPERATURE


@dataclass(frozen=True, slots=True)
class Convection(Element):
    """Its deformation is the face's temperature, and its force the heat that the face loses."""

    h: float = given(CONVECTION, "the convection coefficient")
    A: float = given(AREA, "the area", positive=True)
    ambient: float = given(TEMPERATURE, "the temperature of the fluid", absolute=True, cause="convection")

    type_name = "convection"
    node_counts = (1,)
    law = "loss of heat does not match its temperature"

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return ("T",)

    def compatibility(self, geometry: Geometry) -> Array:
        return matrix([[np.ones_like(geometry.length)]])

    def rigidity(self, geometry: Geometry) -> Array:
        return matrix([[self.h * self.A]])

    def free_deformations(self, geometry: Geometry) -> Mapping[str, Array]:
        return {"convection": np.array([self.ambient])}

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        return self.negative_faults("h")
