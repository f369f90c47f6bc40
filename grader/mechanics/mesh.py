"""A model's elements as arrays: like ones stacked together, each with its places in the global vectors."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import fields
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from grader.mechanics.elements.base import Element, Geometry, declared, signed_area
from grader.mechanics.freedoms import AXES, FREEDOMS, Array, Numbering, columns_of
from grader.mechanics.model import Model

# A direction cosine below this is round-off in the coordinates, as from cos 90°.
_NO_SLOPE = 1e-14


class Group(NamedTuple):
    """Elements of one type, with the same settings. In each array, the last axis runs over them."""

    element: Element  # its properties are arrays
    indices: Array  # their places among all elements
    points: Array
    dofs: Array  # the global row of each of the element's freedoms; ABSENT where its node lacks it
    modes: Array  # the place of each of its deformations among those of all elements
    ends: Array  # the place of each of its freedoms among those of all elements
    loaded: bool  # whether any has a load or a free deformation of its own


class _Stack(NamedTuple):
    """A group, before the freedoms are numbered."""

    element: Element
    indices: Array
    nodes: Array  # by their numbers
    freedoms: tuple[str, ...]
    released: Sequence[tuple[int, str]]


class Mesh:
    """Elements are counted in the model's order, and its boundaries come after them."""

    def __init__(self, model: Model) -> None:
        self.elements = [*model.elements.values(), *_attached(model)]
        self.names = list(model.elements)
        self.points = np.fromiter(chain.from_iterable(model.nodes.values()), float).reshape(-1, model.dimensions)
        number = dict(zip(model.nodes, range(len(model.nodes)), strict=True))
        stacks = [_stack(self.elements, alike, number, model.dimensions) for alike in _alike(self.elements)]
        self.numbering = Numbering(list(model.nodes), _freedoms_present(stacks, len(number), model.dimensions))
        self._measure(stacks, model.dimensions)
        self._place(stacks, model.dimensions)

    def _measure(self, stacks: Sequence[_Stack], dimensions: int) -> None:
        """Finds each element's length, direction and area."""
        spans, self.areas = np.zeros((len(self.elements), dimensions)), np.zeros(len(self.elements))
        for _, indices, nodes, _, _ in stacks:
            spans[indices] = self.points[nodes[-1]] - self.points[nodes[0]]
            if len(nodes) > 2 and dimensions == 2:
                self.areas[indices] = np.abs(signed_area(self.points[nodes].transpose(0, 2, 1)))
        self.lengths = np.sqrt((spans * spans).sum(axis=1))
        self.directions = spans / np.where(self.lengths > 0, self.lengths, 1.0)[:, None]
        self.directions[np.abs(self.directions) < _NO_SLOPE] = 0.0

    def _place(self, stacks: Sequence[_Stack], dimensions: int) -> None:
        """Gives each element its places in the vectors of deformations, of end forces and of displacements."""
        mode_counts, end_counts = np.zeros((2, len(self.elements) + 1), dtype=np.intp)
        for _, indices, nodes, freedoms, _ in stacks:
            mode_counts[indices + 1] = _mode_count(self.elements[indices[0]], dimensions)
            end_counts[indices + 1] = len(nodes) * len(freedoms)
        first_mode, first_end = mode_counts.cumsum(), end_counts.cumsum()
        self._first_mode, self._first_end = first_mode.tolist(), first_end.tolist()  # Plain numbers slice faster.
        self.mode_count: int = self._first_mode[-1]
        self.end_dofs = np.zeros(self._first_end[-1], dtype=np.intp)
        self.groups: list[Group] = []
        for element, indices, nodes, freedoms, _ in stacks:
            dofs = self.numbering.table[nodes][:, :, columns_of(freedoms)].transpose(0, 2, 1).reshape(-1, len(indices))
            modes = first_mode[indices] + np.arange(mode_counts[indices[0] + 1])[:, None]
            ends = first_end[indices] + np.arange(len(dofs))[:, None]
            self.end_dofs[ends] = dofs
            points = self.points[nodes].transpose(0, 2, 1)
            self.groups.append(Group(element, indices, points, dofs, modes, ends, _is_loaded(element)))

    def with_values_of(self, model: Model) -> "Mesh | None":
        """The mesh of a model on the same nodes, or None if its elements differ in more than their numbers."""
        elements = [*model.elements.values(), *_attached(model)]
        if list(model.elements) != self.names or len(elements) != len(self.elements):
            return None
        changed = {i for i, (old, new) in enumerate(zip(self.elements, elements, strict=True)) if old is not new}
        if any(_form(self.elements[i]) != _form(elements[i]) for i in changed):
            return None
        twin = copy(self)
        twin.elements, twin.groups = elements, []
        for group in self.groups:
            if changed.intersection(indices := group.indices.tolist()):
                stacked = _stacked([elements[i] for i in indices])
                group = group._replace(element=stacked, loaded=_is_loaded(stacked))
            twin.groups.append(group)
        return twin

    def is_as_stiff_as(self, other: "Mesh") -> bool:
        """Whether its elements differ from the other's only in their loads."""
        pairs = ((a, b) for a, b in zip(self.elements, other.elements, strict=True) if a is not b)
        return all(
            about.cause or getattr(a, key) == getattr(b, key) for a, b in pairs for key, about in a.properties().items()
        )

    def modes(self, i: int) -> slice:
        """Element i's part of a vector of deformations or forces."""
        return slice(self._first_mode[i], self._first_mode[i + 1])

    def ends(self, i: int) -> slice:
        """Element i's part of a vector that lists each element's freedoms in turn."""
        return slice(self._first_end[i], self._first_end[i + 1])

    def dofs(self, i: int) -> Array:
        return self.end_dofs[self.ends(i)]

    def owners(self) -> Array:
        """The element that each deformation belongs to."""
        return np.repeat(np.arange(len(self.elements)), np.diff(self._first_mode))

    def end_owners(self) -> Array:
        """The element that each entry belongs to, in a vector that lists each element's freedoms in turn."""
        return np.repeat(np.arange(len(self.elements)), np.diff(self._first_end))

    def points_of(self, i: int) -> Array:
        return self.points[[self.numbering.node_index[node] for node in self.elements[i].nodes]]


def _stack(elements: Sequence[Element], alike: list[int], number: Mapping[str, int], dimensions: int) -> _Stack:
    members = [elements[i] for i in alike]
    names = chain.from_iterable(map(attrgetter("nodes"), members))
    nodes = np.fromiter(map(number.__getitem__, names), np.intp).reshape(len(members), -1).T
    return _Stack(_stacked(members), np.array(alike), nodes, members[0].freedoms(dimensions), members[0].released())


def _freedoms_present(stacks: Sequence[_Stack], node_count: int, dimensions: int) -> Array:
    """Whether each node has each of FREEDOMS: it has those that some element holds on to."""
    present = np.zeros((node_count, len(FREEDOMS)), dtype=bool)
    for _, _, nodes, freedoms, released in stacks:
        for place, at in enumerate(nodes):
            present[at[:, None], columns_of(name for name in freedoms if (place, name) not in released)] = True
    if not (joined := present.any(axis=1)).all():  # Nothing holds such a node, but it has its rows of zeros.
        present[~joined] = present.any(axis=0) if stacks else [name in AXES[:dimensions] for name in FREEDOMS]
    return present


def _attached(model: Model) -> list[Element]:
    at_node: dict[str, list[Element]] = defaultdict(list)
    for element in model.elements.values() if model.boundaries else ():
        for node in element.nodes:
            at_node[node].append(element)
    return [
        boundary.attached([e for e in at_node[boundary.nodes[0]] if boundary.nodes[-1] in e.nodes], model.nodes)
        for boundary in model.boundaries
    ]


def _is_loaded(stacked: Element) -> bool:
    given = (getattr(stacked, name) for name, about in declared(type(stacked)).items() if about.cause)
    return any(np.count_nonzero(value) if isinstance(value, np.ndarray) else value for value in given)


_MODE_COUNTS: dict[tuple[type, int], int] = {}


def _mode_count(element: Element, dimensions: int) -> int:
    """How many deformations it has, which depends only on its kind and its number of nodes."""
    kind = type(element), len(element.nodes)
    if kind not in _MODE_COUNTS:
        nowhere = Geometry(np.zeros((len(element.nodes), dimensions)), np.float64(0), np.zeros(dimensions))
        with np.errstate(all="ignore"):
            _MODE_COUNTS[kind] = len(element.compatibility(nowhere))
    return _MODE_COUNTS[kind]


@cache
def _settings(kind: Any) -> list[str]:
    return [each.name for each in fields(kind) if each.name not in ("nodes", *kind.properties())]


@cache
def _likeness(kind: Any) -> Callable[[Element], Any]:
    of_nodes = [name for name, about in kind.settings().items() if about.of_nodes]
    return attrgetter("__class__", *(name for name in _settings(kind) if name not in of_nodes))


def _form(element: Element) -> tuple[Any, ...]:
    kind: Any = type(element)
    return element.nodes, _likeness(kind)(element), element.released()


def _alike(elements: Sequence[Element]) -> list[list[int]]:
    """A setting that names nodes, such as hinges, counts only by the freedoms that it releases."""
    kinds: set[Any] = set(map(type, elements))
    getters = {kind: _likeness(kind) for kind in kinds}
    groups: dict[Any, list[int]] = defaultdict(list)
    for i, element in enumerate(elements):
        groups[getters[type(element)](element), len(element.nodes), element.released()].append(i)
    return list(groups.values())


def _stacked(members: Sequence[Element]) -> Element:
    first = members[0]
    kind: Any = type(first)
    values = {name: getattr(first, name) for name in _settings(kind)}
    for name in first.properties():
        each = list(map(attrgetter(name), members))
        if each.count(each[0]) == len(each):
            values[name] = np.array(each[0], dtype=float)[..., None].repeat(len(each), axis=-1)
        elif isinstance(each[0], tuple):
            values[name] = np.fromiter(chain.from_iterable(each), float).reshape(len(each), -1).T
        else:
            values[name] = np.array(each, dtype=float)
    return kind(first.nodes, **values)
