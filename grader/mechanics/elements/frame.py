"""The plane frame member: a bar and a beam on the same two nodes, each with its own terms of the matrix.

    k = Tᵀ·k′·T, where T has [C S 0; −S C 0; 0 0 1] for each node, and k′ is in local axes

Its deformations are the bar's elongation and the beam's two end rotations. Its forces are N, M₁ and M₂.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from grader.mechanics.elements.bar import Bar
from grader.mechanics.elements.base import Geometry, State, block_diagonal, cleaned, exact_sum, given, matrix
from grader.mechanics.elements.beam import SAME_PLACE, Beam
from grader.mechanics.freedoms import Array
from grader.notation import STIFFNESS


@dataclass(frozen=True, kw_only=True)
class Frame(Beam, Bar):
    wx: tuple[float, float] = given(
        STIFFNESS, "the load along x per length of member", (0.0, 0.0), at_ends=True, cause="distributed"
    )
    wy: tuple[float, float] = given(
        STIFFNESS, "the load along y per length of member", (0.0, 0.0), at_ends=True, cause="distributed"
    )

    type_name = "frame"
    coordinates = (2,)
    results = (*Beam.results, "force", "elongation", "strain", "stress", "exact_force", "exact_stress")
    law = "end forces do not match its stretch and bending"

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return "x", "y", "rz"

    def normal(self, geometry: Geometry) -> Sequence[Any]:
        C, S = geometry.direction
        return -S, C

    def axis(self, geometry: Geometry) -> Array:
        """[C S 0], as stretching turns no node."""
        C, S = geometry.direction
        return np.array([C, S, 0 * C])

    def transformation(self, geometry: Geometry) -> Array:
        C, S = geometry.direction
        return np.kron(np.eye(2), matrix([[C, S, 0], [-S, C, 0], [0, 0, 1]])) + 0.0

    def axial_load(self, geometry: Geometry) -> Sequence[Any]:
        C, S = geometry.direction
        return [self.q[end] + C * self.wx[end] + S * self.wy[end] for end in (0, 1)]

    def transverse_load(self, geometry: Geometry) -> Sequence[Any]:
        C, S = geometry.direction
        return [self.w[end] - S * self.wx[end] + C * self.wy[end] for end in (0, 1)]

    def compatibility(self, geometry: Geometry) -> Array:
        return np.concatenate([Bar.compatibility(self, geometry), Beam.compatibility(self, geometry)])

    def rigidity(self, geometry: Geometry) -> Array:
        return block_diagonal(Bar.rigidity(self, geometry), Beam.rigidity(self, geometry))

    def free_deformations(self, geometry: Geometry) -> Mapping[str, Array]:
        return {cause: np.concatenate([e, 0 * e, 0 * e]) for cause, e in Bar.free_deformations(self, geometry).items()}

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        across, along = Beam.loads(self, geometry), dict(Bar.loads(self, geometry))
        for load in self.point:
            share, force = load.at / geometry.length, load.x * self.axis(geometry)
            along["point"] = along.get("point", 0) + np.concatenate([(1 - share) * force, share * force])
        return {cause: cleaned(across[cause] + along[cause], np.abs(across[cause])) for cause in across}

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        yield from list(Beam.faults(self, geometry)) or self.direction_faults(geometry)

    def force(self, state: State, x: float | None = None) -> float:
        """The axial force, including the member's own loads. Under a point load it is the mean of the two sides."""
        L = state.geometry.length
        x = L / 2 if x is None else x
        here = [-p.x / 2 for p in self.point if abs(p.at - x) <= SAME_PLACE * L and SAME_PLACE < x / L < 1 - SAME_PLACE]
        return exact_sum(self.exact_force(state, x), *here)

    def stress(self, state: State, x: float | None = None) -> float:
        """The axial part."""
        return self.force(state, x) / (self.mean_area if x is None else self.area_at(state.geometry, x))

    def exact_force(self, state: State, x: float) -> float:
        L = state.geometry.length
        passed = [-p.x for p in self.point if p.at <= max(x - SAME_PLACE * L, SAME_PLACE * L)]
        return exact_sum(Bar.exact_force(self, state, x), *(p.x * (1 - p.at / L) for p in self.point), *passed)
