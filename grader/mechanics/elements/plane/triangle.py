"""The constant-strain triangle, whose stiffness matrix is tA·BᵀDB. With β₁ = y₂ − y₃, γ₁ = x₃ − x₂ and so on round:

    B = 1/2A·[β₁ 0 β₂ 0 β₃ 0; 0 γ₁ 0 γ₂ 0 γ₃; γ₁ β₁ γ₂ β₂ γ₃ β₃]
    D = E/(1 − ν²)·[1 ν 0; ν 1 0; 0 0 (1 − ν)/2]                              in plane stress
    D = E/((1 + ν)(1 − 2ν))·[1 − ν  ν  0; ν  1 − ν  0; 0  0  (1 − 2ν)/2]      in plane strain

Its deformations are the strains εx, εy and γxy, and its forces are the stresses times its volume.
"""

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass

import numpy as np

from grader.mechanics.elements.base import Geometry, State, exact_sum, given, matrix, setting
from grader.mechanics.elements.plane.polygon import Polygon, gradients, shares
from grader.mechanics.freedoms import Array
from grader.notation import BODY_FORCE, NUMBER, STRESS, TEMPERATURE


@dataclass(frozen=True, slots=True)
class BodyForce:
    x: float = given(BODY_FORCE, "the force along x per volume", 0.0, cause="body")
    y: float = given(BODY_FORCE, "the force along y per volume", 0.0, cause="body")


@dataclass(frozen=True, slots=True)
class Triangle(Polygon):
    E: float = given(STRESS, "the modulus", positive=True)
    nu: float = given(NUMBER, "Poisson's ratio", between=(-1, 0.5))
    _: KW_ONLY
    plane: str = setting(
        "whether the stress or the strain through its thickness is zero", "stress", choices=("stress", "strain")
    )
    alpha: float = given(TEMPERATURE**-1, "the coefficient of thermal expansion", 0.0)
    dT: float = given(TEMPERATURE, "the temperature change", 0.0, needs=("alpha",), cause="thermal")
    body: BodyForce = setting("the body force", BodyForce(), record=BodyForce, cause="body")  # noqa: RUF009

    type_name = "triangle"
    node_counts = (3,)
    results = (
        *("stress_x", "stress_y", "stress_xy", "strain_x", "strain_y", "strain_xy"),
        *("principal_1", "principal_2", "principal_angle", "von_mises"),
    )
    law = "stresses do not match its strains"

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return "x", "y"

    def material(self) -> Array:
        E, nu = self.E, self.nu
        if self.plane == "stress":
            return E / (1 - nu**2) * matrix([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])
        return E / ((1 + nu) * (1 - 2 * nu)) * matrix([[1 - nu, nu, 0], [nu, 1 - nu, 0], [0, 0, (1 - 2 * nu) / 2]])

    def compatibility(self, geometry: Geometry) -> Array:
        d_dx, d_dy = gradients(geometry)
        return np.array([by_node(d_dx, 0 * d_dx), by_node(0 * d_dy, d_dy), by_node(d_dy, d_dx)])

    def rigidity_with(self, D: Array, geometry: Geometry) -> Array:
        return self.volume(geometry) * D

    def free_deformations(self, geometry: Geometry) -> Mapping[str, Array]:
        """In plane strain, what cannot grow through the thickness grows in the plane."""
        strain = self.alpha * self.dT * (1 if self.plane == "stress" else 1 + self.nu)
        return {"thermal": np.array([strain, strain, 0 * strain])}

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        if self.body == BodyForce():
            return {}
        volumes = self.thickness * shares(geometry)
        return {"body": by_node(self.body.x * volumes, self.body.y * volumes)}

    def strain_x(self, state: State) -> float:
        return state.deformations[0]

    def strain_y(self, state: State) -> float:
        return state.deformations[1]

    def strain_xy(self, state: State) -> float:
        """The engineering shear strain γ."""
        return state.deformations[2]

    def stress_x(self, state: State) -> float:
        return self._stresses(state)[0]

    def stress_y(self, state: State) -> float:
        return self._stresses(state)[1]

    def stress_xy(self, state: State) -> float:
        return self._stresses(state)[2]

    def principal_1(self, state: State) -> float:
        """The greater of the two in the plane."""
        centre, radius = self._mohr_circle(state)
        return exact_sum(centre, radius)

    def principal_2(self, state: State) -> float:
        centre, radius = self._mohr_circle(state)
        return exact_sum(centre, -radius)

    def principal_angle(self, state: State) -> float:
        """Anticlockwise from x to the greater principal stress, above −90° and up to 90°."""
        x, y, xy = self._stresses(state)
        return math.atan2(2 * xy + 0.0, exact_sum(x, -y)) / 2

    def von_mises(self, state: State) -> float:
        """In plane strain, the stress through the thickness counts."""
        x, y, xy = self._stresses(state)
        z = 0.0 if self.plane == "stress" else self.nu * (x + y) - self.E * self.alpha * self.dT
        return math.sqrt(sum(exact_sum(a, -b) ** 2 for a, b in ((x, y), (y, z), (z, x))) / 2 + 3 * xy**2)

    def _stresses(self, state: State) -> Array:
        return state.forces[:3] / self.volume(state.geometry)

    def _mohr_circle(self, state: State) -> tuple[float, float]:
        x, y, xy = self._stresses(state)
        return (x + y) / 2, math.hypot((x - y) / 2, xy)


def by_node(x: Array, y: Array) -> Array:
    """[x₁ y₁ x₂ y₂ ...]"""
    return np.stack([x, y], axis=1).reshape(-1, *x.shape[1:])
