"""What bars and springs share: one deformation, the elongation, and one force, which is positive in tension."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from grader.mechanics.elements.base import Element, Geometry, State, given, linear_shares, setting
from grader.mechanics.freedoms import AXES, Array
from grader.notation import LENGTH, STIFFNESS, TEMPERATURE


@dataclass(frozen=True, slots=True, kw_only=True)
class Axial(Element):
    alpha: float = given(TEMPERATURE**-1, "the coefficient of thermal expansion", 0.0)
    dT: float = given(TEMPERATURE, "the temperature change", 0.0, needs=("alpha",), cause="thermal")
    misfit: float = given(LENGTH, "how much too long it was made", 0.0, cause="misfit")
    q: tuple[float, float] = given(
        STIFFNESS, "the axial load per length", (0.0, 0.0), at_ends=True, cause="distributed"
    )
    direction: str = setting("the axis that it acts along, where its nodes do not say", "", choices=AXES)

    results: ClassVar[tuple[str, ...]] = ("force", "elongation")
    law = "force does not match its stretch"

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return AXES[:dimensions]

    def axis(self, geometry: Geometry) -> Array:
        """The direction cosines, such as [C, S]."""
        return geometry.direction

    def compatibility(self, geometry: Geometry) -> Array:
        """[−C −S C S]"""
        axis = self.axis(geometry)
        return np.concatenate([-axis, axis])[None]

    def free_deformations(self, geometry: Geometry) -> Mapping[str, Array]:
        return {"thermal": np.array([self.alpha * self.dT * geometry.length]), "misfit": np.array([self.misfit])}

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        return {"distributed": np.concatenate([load * self.axis(geometry) for load in self.end_loads(geometry)])}

    def axial_load(self, geometry: Geometry) -> Sequence[Any]:
        """The axial load per length, at the first node and at the last."""
        return self.q

    def end_loads(self, geometry: Geometry) -> tuple[float, ...]:
        """The consistent nodal loads of q, along the axis."""
        return linear_shares(self.axial_load(geometry), geometry.length)

    def direction_faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        cosines = dict(zip(AXES, geometry.direction.tolist(), strict=False))
        if self.direction and not math.isclose(abs(cosines.get(self.direction, 0.0)), 1.0, rel_tol=1e-12):
            yield "direction", "an element acts along the line between its nodes. Remove 'direction', or move a node."

    def force(self, state: State, x: float | None = None) -> float:
        return state.forces[0]

    def elongation(self, state: State) -> float:
        return state.deformations[0]

    def resultant(self, geometry: Geometry) -> float:
        return sum(self.end_loads(geometry))
