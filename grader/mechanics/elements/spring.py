"""A spring between two nodes, which may coincide, or from one node to the ground."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from grader.mechanics.elements.axial import Axial
from grader.mechanics.elements.base import Element, Geometry, State, given, matrix, setting
from grader.mechanics.freedoms import AXES, Array
from grader.notation import MOMENT, STIFFNESS


@dataclass(frozen=True, slots=True)
class Spring(Axial):
    """One to the ground stretches when its node moves in the positive sense."""

    k: float = given(STIFFNESS, "the stiffness", positive=True)

    type_name = "spring"
    node_counts = (1, 2)

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        axes = AXES[:dimensions]
        return axes if self.direction in ("", *axes) else (self.direction,)

    def axis(self, geometry: Geometry) -> Array:
        freedoms = self.freedoms(len(geometry.direction))
        own = np.multiply.outer([name == (self.direction or "x") for name in freedoms], np.ones_like(geometry.length))
        return np.where(geometry.length > 0, geometry.direction, own) if freedoms[0] == "x" else own

    def compatibility(self, geometry: Geometry) -> Array:
        return self.axis(geometry)[None] if len(self.nodes) == 1 else Axial.compatibility(self, geometry)

    def rigidity(self, geometry: Geometry) -> Array:
        return matrix([[self.k]])

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        return {} if len(self.nodes) == 1 else Axial.loads(self, geometry)

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        undirected = not self.direction and len(geometry.direction) > 1
        if len(self.nodes) == 1:
            for key in (key for key in ("alpha", "dT", "q") if np.any(getattr(self, key))):
                yield key, f"an element with one node is a spring to the ground, and has k but no {key}. Remove it."
            if undirected:
                yield "", "say which way this spring to the ground acts, as in direction: y."
        elif not self.has_no_length(geometry):
            yield from self.direction_faults(geometry)
        elif undirected:
            yield "", "zero length: this spring's nodes are at the same point. Move one, or add as in direction: y."


@dataclass(frozen=True, slots=True)
class RotationalSpring(Element):
    """A spring to the ground that resists a rotation or a twist."""

    k: float = given(MOMENT, "the stiffness per radian", positive=True)
    direction: str = setting("the rotation that it resists", choices=("rx", "rz"))

    type_name = "spring"
    node_counts = (1,)
    results = ("torque",)
    law = "moment does not match its rotation"

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return (self.direction,)

    def compatibility(self, geometry: Geometry) -> Array:
        return matrix([[np.ones_like(geometry.length)]])

    def rigidity(self, geometry: Geometry) -> Array:
        return matrix([[self.k]])

    def torque(self, state: State) -> float:
        return state.forces[0]
