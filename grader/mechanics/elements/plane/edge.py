"""What acts on one side of a plane element, of length L and thickness t.

a traction or a flux p:  f = ptL/2·[1 1]
convection:              K = htL/6·[2 1; 1 2]        f = htL·T∞/2·[1 1]
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields

import numpy as np

from grader.mechanics.elements.base import Element, Geometry, given, linear_shares, signed_area
from grader.mechanics.elements.plane.polygon import Polygon
from grader.mechanics.elements.plane.triangle import Triangle
from grader.mechanics.freedoms import Array
from grader.notation import CONVECTION, HEAT_FLUX, STRESS, TEMPERATURE


@dataclass(frozen=True, slots=True, kw_only=True)
class Edge(Element):
    """An edge as its author gives it. It acts only once it is attached to the element whose side it is."""

    x: tuple[float, float] = given(STRESS, "the traction along x", (0.0, 0.0), at_ends=True, cause="traction")
    y: tuple[float, float] = given(STRESS, "the traction along y", (0.0, 0.0), at_ends=True, cause="traction")
    pressure: tuple[float, float] = given(STRESS, "the pressure", (0.0, 0.0), at_ends=True, cause="traction")
    flux: tuple[float, float] = given(HEAT_FLUX, "the flux inwards", (0.0, 0.0), at_ends=True, cause="flux")
    h: float = given(CONVECTION, "the convection coefficient", 0.0, needs=("ambient",))
    ambient: float = given(
        TEMPERATURE, "the temperature of the fluid", 0.0, needs=("h",), absolute=True, cause="convection"
    )

    type_name = "edge"
    coordinates = (2,)
    law = "loss of heat does not match its temperatures"

    def attached(self, neighbours: Sequence[Element], points: Mapping[str, Sequence[float]]) -> Element:
        owners = [e for e in neighbours if isinstance(e, Polygon) and self._sense_in(e)]
        if not owners:
            return self
        owner = owners[0]
        anticlockwise = np.sign(signed_area(np.array([points[node] for node in owner.nodes])))
        return (LoadedEdge if isinstance(owner, Triangle) else HeatedEdge)(
            **{each.name: getattr(self, each.name) for each in fields(Edge)},
            thickness=owner.thickness,
            inwards=float(anticlockwise) * self._sense_in(owner) * (len(owners) == 1),
        )

    def _sense_in(self, element: Element) -> int:
        """1 if the element lists these two nodes one after the other, −1 if the other way, 0 if they are no side."""
        first, last = map(element.nodes.index, self.nodes)
        return {1: 1, len(element.nodes) - 1: -1}.get((last - first) % len(element.nodes), 0)

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return ()

    def compatibility(self, geometry: Geometry) -> Array:
        return np.zeros((0, 2 * len(self.freedoms(2)), *np.shape(geometry.length)))

    def rigidity(self, geometry: Geometry) -> Array:
        return np.zeros((0, 0, *np.shape(geometry.length)))

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        fix = "Name two neighbouring corners of one element, and give each side its own entry."
        yield "nodes", f"nodes {' and '.join(self.nodes)} are not the ends of a side of any plane element. {fix}"


@dataclass(frozen=True, slots=True, kw_only=True)
class _AttachedEdge(Edge):
    thickness: float
    inwards: float  # 1 where local y points into the body, −1 where it points out, and 0 between two elements

    def _shares(self, geometry: Geometry, per_area: Sequence[float]) -> Array:
        return self.thickness * np.array(linear_shares(per_area, geometry.length))

    def _foreign(self, keys: Sequence[str], message: str) -> Iterator[tuple[str, str]]:
        return ((key, message) for key in keys if np.any(getattr(self, key)))


@dataclass(frozen=True, slots=True, kw_only=True)
class LoadedEdge(_AttachedEdge):
    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return "x", "y"

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        (C, S), pressure = geometry.direction, self.inwards * self._shares(geometry, self.pressure)
        x, y = self._shares(geometry, self.x) - S * pressure, self._shares(geometry, self.y) + C * pressure
        return {"traction": np.array([x[0], y[0], x[1], y[1]])}

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        yield from self._foreign(("flux", "h"), "only a conductor's edge takes heat. Give x, y or pressure.")
        if not self.inwards:
            yield from self._foreign(("pressure",), "this side lies between two elements. Give x and y instead.")


@dataclass(frozen=True, slots=True, kw_only=True)
class HeatedEdge(_AttachedEdge):
    """Its deformations are its two temperatures, and its forces the two nodes' shares of the heat that it loses."""

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        return ("T",)

    def compatibility(self, geometry: Geometry) -> Array:
        return np.multiply.outer(np.eye(2), np.ones_like(geometry.length))

    def rigidity(self, geometry: Geometry) -> Array:
        return np.multiply.outer([[2, 1], [1, 2]], self.h * self.thickness * geometry.length / 6)

    def free_deformations(self, geometry: Geometry) -> Mapping[str, Array]:
        return {"convection": np.array([self.ambient, self.ambient])}

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        return {"flux": self._shares(geometry, self.flux)}

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        yield from self.negative_faults("h")
        yield from self._foreign(("x", "y", "pressure"), "a conductor takes no force. Give flux, or h with ambient.")
