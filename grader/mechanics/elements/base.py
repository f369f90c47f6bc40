"""What an element is: all that assembly, supports, stability, the file reader and the schema know of one.

An element turns the displacements u of its nodes into deformations e = B·u, and those into forces s = D·(e − e₀). Its
stiffness matrix is BᵀDB. For a bar, e is the elongation, D is EA/L and s is the axial force.

The methods that assembly calls are written for one element, and are run on many at once: each number of the element
and of its geometry then has one more axis, which comes last. `matrix` builds arrays that allow for it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields
from functools import cache
from typing import Any, ClassVar, NamedTuple

import numpy as np

from grader.mechanics.freedoms import Array
from grader.notation import Dimension

# A sum this small beside its own terms is zero.
ROUND_OFF = 2e-14


class Property(NamedTuple):
    """Something that an author gives an element: a number, or else a setting, which has no dimension."""

    dimension: Dimension | None
    words: str  # as in "the modulus"
    required: bool = True
    needs: tuple[str, ...] = ()  # other properties, without which this one does nothing
    cause: str = ""  # under which the element lists the loads or the free deformation that come from it
    # Of a number
    positive: bool = False
    between: tuple[float, float] | None = None  # bounds, which it may not reach
    at_ends: bool = False  # a pair, at the first node and at the last, of which the author may give one for both
    absolute: bool = False  # a temperature in °C, and not a change of one
    # Of a setting
    choices: tuple[str, ...] = ()  # it is one of these words
    of_nodes: bool = False  # it names some of the element's nodes
    record: type | None = None  # it is this dataclass of given numbers, written as {x: 1, y: 2}
    listed: bool = False  # it is a tuple of such records


def given(dimension: Dimension | None, words: str, default: Any = MISSING, **facts: Any) -> Any:
    """Declares a field as a Property. Like elements are assembled together, each number then being an array."""
    return field(default=default, metadata={"property": Property(dimension, words, default is MISSING, **facts)})


def setting(words: str, default: Any = MISSING, **facts: Any) -> Any:
    """Declares a Property that is no number. Elements are assembled together only where their settings agree."""
    return given(None, words, default, **facts)


def declared(kind: type) -> Mapping[str, Property]:
    """The properties of a kind of element or record, by their keys in a problem file."""
    return _declared(kind)


@cache
def _declared(kind: Any) -> Mapping[str, Property]:
    return {each.name: each.metadata["property"] for each in fields(kind) if each.metadata}


class Geometry(NamedTuple):
    points: Array  # a row of coordinates for each node
    length: Any  # from the first node to the last
    direction: Array  # the cosines of that line; all zero where it has no length
    area: Any = 0.0  # inside its nodes, in a plane


class State(NamedTuple):
    """An element in a solved structure. A result is worked from the latest of these that gives it, as by hand."""

    geometry: Geometry
    displacements: Array
    deformations: Array
    forces: Array
    loads: Array  # its consistent nodal loads, which its end forces leave out


@dataclass(frozen=True, slots=True)
class Element:
    nodes: tuple[str, ...]

    type_name: ClassVar[str]  # as in a problem file
    node_counts: ClassVar[tuple[int, ...]] = (2,)
    coordinates: ClassVar[tuple[int, ...]] = (1, 2, 3)  # how many the model's nodes may have
    results: ClassVar[tuple[str, ...]] = ()  # the methods that take a State, and perhaps a position
    law: ClassVar[str]  # says that s ≠ D·(e − e₀), after "Member 2's"

    @property
    def bends(self) -> bool:
        return "moment" in self.results

    def __post_init__(self) -> None:
        for name in self._pairs():
            if isinstance(value := getattr(self, name), int | float):
                object.__setattr__(self, name, (value, value))

    @classmethod
    @cache
    def _pairs(cls) -> tuple[str, ...]:
        return tuple(name for name, about in cls.properties().items() if about.at_ends)

    @classmethod
    @cache
    def properties(cls) -> Mapping[str, Property]:
        """The numbers."""
        return {name: about for name, about in declared(cls).items() if about.dimension is not None}

    @classmethod
    @cache
    def settings(cls) -> Mapping[str, Property]:
        return {name: about for name, about in declared(cls).items() if about.dimension is None}

    def freedoms(self, dimensions: int) -> tuple[str, ...]:
        """The freedoms at each of its nodes. Its vectors and matrices list these node by node."""
        raise NotImplementedError

    def released(self) -> Sequence[tuple[int, str]]:
        """The freedoms that it does not hold on to, as at a hinge, each with its node's place among `nodes`."""
        return ()

    def attached(self, neighbours: Sequence["Element"], points: Mapping[str, Sequence[float]]) -> "Element":
        """A boundary, completed with what it takes from the elements that have all its nodes, such as a thickness."""
        return self

    def compatibility(self, geometry: Geometry) -> Array:
        """B, in global axes. Each row is one deformation, and vanishes in a free motion."""
        raise NotImplementedError

    def rigidity(self, geometry: Geometry) -> Array:
        """D. A deformation that nothing resists has zeros in it."""
        raise NotImplementedError

    def free_deformations(self, geometry: Geometry) -> Mapping[str, Array]:
        """e₀ by cause, such as "thermal": how it would deform if nothing held it."""
        return {}

    def loads(self, geometry: Geometry) -> Mapping[str, Array]:
        """The consistent nodal loads by cause, such as "distributed", in global axes."""
        return {}

    def shape(self, geometry: Geometry, place: int, *position: float) -> float:
        """The shape function of one of its nodes. A spring has none."""
        raise NotImplementedError

    def faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        """Why this one element makes no sense here: the key that is at fault, or "", with a message and a fix."""
        yield from ()

    def has_no_length(self, geometry: Geometry) -> bool:
        return bool(geometry.length <= 1e-12 * np.abs(geometry.points[0]).max())

    def length_faults(self, geometry: Geometry) -> Iterator[tuple[str, str]]:
        if self.has_no_length(geometry):
            yield (
                "",
                f"zero length: nodes {self.nodes[0]} and {self.nodes[-1]} are at the same point. Move one of them.",
            )

    def negative_faults(self, key: str) -> Iterator[tuple[str, str]]:
        if getattr(self, key) < 0:
            yield key, f"{self.properties()[key].words} cannot be negative. Correct it."


def matrix(rows: Sequence[Sequence[Any]]) -> Array:
    """An array of entries that are plain numbers, or have a value for each of many elements."""
    entries = [entry for row in rows for entry in row]
    found = np.empty((len(entries), *max(getattr(entry, "shape", ()) for entry in entries)))
    for i, entry in enumerate(entries):
        found[i] = entry
    return found.reshape(len(rows), -1, *found.shape[1:])


def block_diagonal(first: Array, second: Array) -> Array:
    n, size = len(first), len(first) + len(second)
    found = np.zeros((size, size, *first.shape[2:]))
    found[:n, :n], found[n:, n:] = first, second
    return found


def signed_area(points: Array) -> Any:
    """The area of a triangle or a quad, from its diagonals. It is positive where the corners run anticlockwise."""
    (x1, y1), (x2, y2) = points[2] - points[0], points[-1] - points[1]
    return (x1 * y2 - x2 * y1) / 2


def linear_shape(geometry: Geometry, place: int, x: float) -> float:
    return x / geometry.length if place else exact_sum(1, -x / geometry.length)


def linear_shares(per_length: Sequence[Any], L: Any) -> tuple[Any, Any]:
    """The consistent nodal loads of a load that varies linearly between two nodes."""
    first, last = per_length
    return (2 * first + last) * L / 6, (first + 2 * last) * L / 6


def cleaned(sums: Array, terms: Array | float) -> Array:
    """Exactly zero where the terms of a sum cancel."""
    return np.where(np.abs(sums) <= ROUND_OFF * terms, 0.0, sums)


def exact_sum(*terms: float) -> float:
    """Exactly zero where the terms cancel."""
    total = float(sum(terms))
    return 0.0 if abs(total) <= 50 * ROUND_OFF * sum(map(abs, terms)) else total
