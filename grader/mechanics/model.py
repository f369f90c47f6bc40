"""A structure as its author describes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.mechanics.elements import Element


@dataclass(frozen=True, slots=True)
class Support:
    """Either prescribed values by freedom, or a plane roller on a surface whose slope is in radians.

    Holding a freedom that the node does not have does nothing.
    """

    prescribed: Mapping[str, float] = field(default_factory=dict)
    roller: float | None = None


@dataclass(frozen=True, slots=True)
class Model:
    nodes: Mapping[str, tuple[float, ...]]
    elements: Mapping[str, Element]
    supports: Mapping[str, Support] = field(default_factory=dict)
    loads: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # by node, then freedom
    boundaries: tuple[Element, ...] = ()  # loaded or cooled faces and edges: assembled like elements, but unnamed
    triangles: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # interpolate a field; no stiffness
    temperature_zero: float = 0.0  # in °C, of the scale in which its temperatures are given, such as Fahrenheit's

    @property
    def dimensions(self) -> int:
        return len(next(iter(self.nodes.values()), (0,)))
