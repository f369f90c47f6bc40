"""The bilinear quad, whose stiffness matrix is the sum of t·BᵀDB·|det J| over 2 × 2 Gauss points.

Its deformations are the three strains at its centre, and the hourglass modes of u and of v (see `polygon`). Its first
three forces are the stresses at its centre times its volume, so its results are worked as a triangle's are.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from grader.mechanics.elements.base import Geometry, block_diagonal, matrix
from grader.mechanics.elements.plane.polygon import hourglass, hourglass_integrals
from grader.mechanics.elements.plane.triangle import Triangle, by_node
from grader.mechanics.freedoms import Array


@dataclass(frozen=True, slots=True)
class Quad(Triangle):
    type_name = "quad"
    node_counts = (4,)

    def compatibility(self, geometry: Geometry) -> Array:
        h = hourglass(geometry)
        return np.concatenate([Triangle.compatibility(self, geometry), [by_node(h, 0 * h), by_node(0 * h, h)]])

    def rigidity_with(self, D: Array, geometry: Geometry) -> Array:
        (xx, xy), (_, yy) = hourglass_integrals(geometry)
        coupled = (D[0, 1] + D[2, 2]) * xy
        bending = matrix([[D[0, 0] * xx + D[2, 2] * yy, coupled], [coupled, D[1, 1] * yy + D[2, 2] * xx]])
        return block_diagonal(self.volume(geometry) * D, self.thickness * bending)

    def free_deformations(self, geometry: Geometry) -> Mapping[str, Array]:
        causes = Triangle.free_deformations(self, geometry)
        return {cause: np.concatenate([strains, 0 * strains[:2]]) for cause, strains in causes.items()}
