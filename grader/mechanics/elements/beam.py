"""The Euler–Bernoulli beam. For v₁, θ₁, v₂, θ₂ in local axes, and a uniform load w:

    k = EI/L³·[ 12   6L  −12   6L ]        f = [ wL/2    ]
              [ 6L  4L²  −6L  2L² ]            [ wL²/12  ]
              [−12  −6L   12  −6L ]            [ wL/2    ]
              [ 6L  2L²  −6L  4L² ]            [ −wL²/12 ]

That is the slope-deflection method: the deformations are the end rotations measured from the chord, θ − (v₂ − v₁)/L,
and EI/L·[4 2; 2 4] turns them into anticlockwise end moments. With a hinge at one end, the other has 3EI/L.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise
from math import factorial
from typing import Any, ClassVar

import numpy as np

from grader.mechanics.elements.base import Element, Geometry, State, exact_sum, given, linear_shares, matrix, setting
from grader.mechanics.freedoms import Array
from grader.notation import FORCE, LENGTH, MOMENT, SECOND_MOMENT, STIFFNESS, STRESS

# Two places along a member are the same if they differ by less than this share of its length.
SAME_PLACE = 1e-9
# By whether the first end and the last are hinged: what becomes of the end moments once the hinges let go.
_RELEASE = {
    (False, False): np.eye(2),
    (True, False): np.array([[0, 0], [-0.5, 1]]),
    (False, True): np.array([[1, -0.5], [0, 0]]),
    (True, True): np.zeros((2, 2)),
}

# One term of the bending moment by Macaulay's method: (c, a, n) is c·⟨x − a⟩ⁿ/n!.
Term = tuple[float, float, int]


@dataclass(frozen=True, slots=True)
class PointLoad:
    """A force or a couple within a span, in the element's local axes."""

    at: float = given(LENGTH, "the distance from the first node")
    x: float = given(FORCE, "the force along the member", 0.0, cause="point")
    y: float = given(FORCE, "the force across the member", 0.0, cause="point")
    rz: float = given(MOMENT, "the couple", 0.0, cause="point")


@dataclass(frozen=True)  # A frame member is also a bar, and only one of its two bases can have slots.
class Beam(Element):
    E: float = given(STRESS, "the modulus", positive=True)
    I: float = given(SECOND_MOMENT, "the second moment of area", positive=True)
    _: KW_ONLY
    w: tuple[float, float] = given(
        STIFFNESS, "the transverse load per length", (0.0, 0.0), at_ends=True, cause="distributed"
    )
    point: tuple[PointLoad, ...] = setting("a point load", (), record=PointLoad, listed=True, cause="point")
    hinges: tuple[str, ...] = setting("its ends that carry no moment", (), of_nodes=True)

    type_name = "beam"
    coordinates = (1,)
    results: ClassVar[tuple[str, ...]] = ("max_moment", "moment", "shear", "deflection", "slope")
    law = "end moments do not match its bending"

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return "y", "rz"

    def released(self) -> Sequence[tuple[int, str]]:
        return (
            tuple((place, "rz") for place, node in enumerate(self.nodes) if node in self.hinges) if self.hinges else ()
        )

    def normal(self, geometry: Geometry) -> Sequence[Any]:
        """Local y, by its components along a node's translations. It points down on a beam that runs leftwards."""
        return (geometry.direction[0],)

    def transverse_load(self, geometry: Geometry) -> Sequence[Any]:
        """The load per length along local y, at the first node and at the last."""
        return self.w

    def compatibility(self, geometry: Geometry) -> Array:
        """[1/L 1 −1/L 0; 1/L 0 −1/L 1]"""
        first = [each / geometry.length for each in self.normal(geometry)]
        last = [-each for each in first]
        return matrix([[*first, 1, *last, 0], [*first, 0, *last, 1]])

    def rigidity(self, geometry: Geometry) -> Array:
        return np.multiply.outer(self._release() @ [[4, 2], [2, 4]], self.E * self.I / geometry.length)

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        """What a simple span passes to its nodes, and the end moments with the forces that balance them."""
        found, normal = {}, self.normal(geometry)
        for cause, (f1, f2, *held) in self._span_loads(geometry).items():
            m1, m2 = self._release() @ held
            f1, f2 = f1 + (m1 + m2) / geometry.length, f2 - (m1 + m2) / geometry.length
            found[cause] = np.array([*(f1 * n for n in normal), m1, *(f2 * n for n in normal), m2])
        return found

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        yield from self.length_faults(geometry)
        for node in self.hinges:
            if node not in self.nodes:
                yield "hinges", f"node {node} is no end of this element. Name node {' or '.join(self.nodes)}."
        if any(not -SAME_PLACE * geometry.length <= p.at <= (1 + SAME_PLACE) * geometry.length for p in self.point):
            yield "point", f"a point load lies outside the element. Measure 'at' from its first node, {self.nodes[0]}."
        if "x" not in self.freedoms(len(geometry.direction)) and any(p.x for p in self.point):
            yield "point", "a beam carries no load along x. Remove it, or use type: frame with two coordinates."

    def shape(self, geometry: Geometry, place: int, *position: float) -> float:
        """The cubic that goes with a node's deflection."""
        s = position[0] / geometry.length
        return exact_sum(3 * s**2, -2 * s**3) if place else exact_sum(1, -3 * s**2, 2 * s**3)

    def rotation_shape(self, geometry: Geometry, place: int, x: float) -> float:
        """The cubic that goes with a node's rotation."""
        s = x / geometry.length
        return x * exact_sum(s**2, -s) if place else x * exact_sum(1, -2 * s, s**2)

    def transformation(self, geometry: Geometry) -> Array:
        """T, which turns global components into local ones."""
        return np.diag([geometry.direction[0], 1] * 2)

    def resultant(self, geometry: Geometry) -> float:
        return sum(self.transverse_load(geometry)) * geometry.length / 2

    def moment(self, state: State, x: float) -> float:
        """EI·v″, so sagging is positive. Under a couple, it is the value on the first node's side."""
        return _macaulay(self._moment_terms(state), state.geometry.length, x, 0)

    def shear(self, state: State, x: float) -> float:
        """dM/dx. Under a point load, it is the value on the first node's side."""
        L, loads = state.geometry.length, state.loads.reshape(2, -1)
        # These are zero unless the load vector is a mistaken one, whose end shears are still k·d less its entries.
        of_end_moments = loads[:, -1].sum() / L * np.array([1, -1])
        balanced = sum(self._span_loads(state.geometry).values(), np.zeros(4))[:2] + of_end_moments
        first, last = map(exact_sum, loads[:, :-1] @ self.normal(state.geometry), -balanced)
        return exact_sum(_macaulay(self._moment_terms(state), L, x, -1), -first * (1 - x / L), last * x / L)

    def slope(self, state: State, x: float) -> float:
        """At a hinge it is this element's own rotation, and not the node's."""
        (v1, v2), L, curvature = self._end_deflections(state), state.geometry.length, self._curvature_terms(state)
        return exact_sum(v2 / L, -v1 / L, _macaulay(curvature, L, x, 1), -_macaulay(curvature, L, L, 2) / L)

    def deflection(self, state: State, x: float) -> float:
        """The displacement along local y."""
        (v1, v2), L, curvature = self._end_deflections(state), state.geometry.length, self._curvature_terms(state)
        bent = _macaulay(curvature, L, x, 2), -_macaulay(curvature, L, L, 2) * x / L
        return exact_sum(v1, -v1 * x / L, v2 * x / L, *bent)

    def max_moment(self, state: State) -> float:
        return largest_in_size(self.critical_moments(state))

    def critical_moments(self, state: State) -> list[float]:
        """Wherever the moment may peak: at an end, beside a point load, or where the shear is zero."""
        terms, L = self._moment_terms(state), state.geometry.length
        moments = []
        for start, end in pairwise(sorted({0.0, L, *(min(max(p.at, 0.0), L) for p in self.point)})):
            acting = [term for term in terms if term[1] <= start + SAME_PLACE * L]
            shear = np.array([_macaulay(acting, L, end, -3) / 2, *(_macaulay(acting, L, end, n) for n in (-2, -1))])
            shear[0] *= abs(shear[0]) * L > SAME_PLACE * abs(shear[1])  # Round-off must not make it a quadratic.
            places = start, end, *np.clip(end + np.roots(shear).real, start, end)
            moments += [_macaulay(acting, L, x, 0, closed=True) for x in places]
        return moments

    def _release(self) -> Array:
        return _RELEASE[self.nodes[0] in self.hinges, self.nodes[1] in self.hinges]

    def _span_loads(self, geometry: Geometry) -> dict[str, Array]:
        """By cause: the two forces that a simple span passes on, and the two moments that fixed ends would add."""
        (w1, w2), L = self.transverse_load(geometry), geometry.length
        shares = linear_shares((w1, w2), L)
        found = {"distributed": np.array([*shares, (3 * w1 + 2 * w2) * L**2 / 60, -(2 * w1 + 3 * w2) * L**2 / 60])}
        for load in self.point:
            a, b, P, M = load.at, L - load.at, load.y, load.rz
            moments = (P * a * b + M * (b - 2 * a)) * b / L**2, (-P * a * b + M * (a - 2 * b)) * a / L**2
            found["point"] = found.get("point", 0) + np.array([(P * b - M) / L, (P * a + M) / L, *moments])
        return found

    def _moment_terms(self, state: State) -> list[Term]:
        return self._terms(state.geometry, state.forces[-2:], state.loads.reshape(2, -1)[:, -1])

    def _curvature_terms(self, state: State) -> list[Term]:
        """The terms of M/EI, found from the deformations, as a deflection is worked by hand."""
        bending = Beam.rigidity(self, state.geometry) @ state.deformations[-2:]
        held = self._release() @ sum(self._span_loads(state.geometry).values(), np.zeros(4))[2:]
        return [(c / (self.E * self.I), a, n) for c, a, n in self._terms(state.geometry, bending, held)]

    def _terms(self, geometry: Geometry, bending: Array, held: Array) -> list[Term]:
        """The bending moment, where the end moments are those of bending less those of the load vector."""
        (w1, w2), L = self.transverse_load(geometry), geometry.length
        m1, m2 = (exact_sum(bending[end], -held[end]) for end in (0, 1))
        terms = [(-m1, 0.0, 0), (m1 / L, 0.0, 1), (m2 / L, 0.0, 1), (w1, 0.0, 2), ((w2 - w1) / L, 0.0, 3)]
        terms += [(-loads[0], 0.0, 1) for loads in self._span_loads(geometry).values()]
        return terms + [term for p in self.point for term in ((p.y, p.at, 1), (-p.rz, p.at, 0))]

    def _end_deflections(self, state: State) -> Array:
        return state.displacements.reshape(2, -1)[:, :-1] @ self.normal(state.geometry)


def _macaulay(terms: Sequence[Term], L: float, x: float, integrals: int, closed: bool = False) -> float:
    """The terms' sum, integrated so many times. One that starts at x counts only at the first node, or if closed."""
    reach = x + SAME_PLACE * L if closed else max(x - SAME_PLACE * L, SAME_PLACE * L)
    powers = ((c, max(x - a, 0.0), n + integrals) for c, a, n in terms if a <= reach and n + integrals >= 0)
    return exact_sum(*(c * distance**n / factorial(n) for c, distance, n in powers))


def largest_in_size(moments: Sequence[float]) -> float:
    """The moment of largest size, with its sign. Of two that are the same size, it is the sagging one."""
    sagging, hogging = max(moments), min(moments)
    return sagging if sagging >= -hogging * (1 - 1e-9) else hogging
