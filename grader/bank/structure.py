"""A model whose values are still expressions, and the numeric model that parameter values make of it."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from grader.bank.documents.document import Place
from grader.bank.givens.temperatures import ABSOLUTE_ZERO
from grader.mechanics import Element, Model, Property, Solution, Support, declared
from grader.mechanics.elements.plane.polygon import corner_faults
from grader.notation import Node, Unit, evaluate, temperature_zero


class Unsound(Exception):
    """At these parameter values the model, or something asked of it, makes no sense."""

    def __init__(self, *faults: tuple[Place, str]) -> None:
        super().__init__(*faults)
        self.faults = faults


@dataclass(frozen=True, slots=True)
class Value:
    text: str
    tree: Node
    scale: float  # to SI: other than 1 for a bare number
    unit: Unit  # the one to show it in
    place: Place
    absolute: bool = False  # a temperature, and not a change of one

    @property
    def zero(self) -> float:
        """What 0 in its unit stands for."""
        return temperature_zero(self.unit) if self.absolute else 0.0

    def at(self, parameters: Mapping[str, float]) -> float:
        return float(evaluate(self.tree, parameters)) * self.scale


@dataclass(frozen=True, slots=True)
class ElementSpec:
    """What the author gives an element, by the keys that its kind declares."""

    kind: type[Element]
    nodes: tuple[str, ...]
    values: Mapping[str, Any]  # each a Value, a pair of them at the ends, a record's by key, or a tuple of records
    settings: Mapping[str, Any]  # words, and tuples of nodes
    place: Place

    def build(self, number: Callable[[Value, Property], float]) -> Element:
        def built(about: Property, given: Any) -> Any:
            if isinstance(given, Value):
                return number(given, about)
            if isinstance(given, tuple):
                return tuple(built(about, each) for each in given)
            assert about.record
            return about.record(**by_key(about.record, given))

        def by_key(kind: type, values: Mapping[str, Any]) -> dict[str, Any]:
            return {key: built(declared(kind)[key], given) for key, given in values.items()}

        # Only a statics problem lacks what is required, and there any stiffness gives the same forces.
        stand_ins = {key: 1.0 for key, about in self.kind.properties().items() if about.required}
        return self.kind(self.nodes, **stand_ins | by_key(self.kind, self.values), **self.settings)


@dataclass(frozen=True, slots=True)
class SupportSpec:
    prescribed: Mapping[str, Value]  # by freedom
    roller: Value | None = None
    word: str = ""  # such as pin, which under a beam holds no more than a roller does, but is drawn otherwise


@dataclass(frozen=True, slots=True, eq=False)
class Structure:
    """One case's model, with expressions for its values. A problem without a model has one with no nodes."""

    nodes: Mapping[str, tuple[Value, ...]]
    elements: Mapping[str, ElementSpec]
    supports: Mapping[str, SupportSpec]
    loads: Mapping[str, Mapping[str, Value]]  # by node, then freedom
    triangles: Mapping[str, tuple[str, ...]]
    boundaries: tuple[ElementSpec, ...] = ()  # faces and edges that are loaded or cooled
    statics: bool = False  # a truss with no stiffness, of which only what follows from balance can be known
    temperature_zero: float = 0.0  # in °C, of the scale that its temperatures are given on
    title: str = ""  # of a further case
    figure: bool = True  # whether a handout draws it

    @property
    def dimensions(self) -> int:
        return len(next(iter(self.nodes.values()), (0,)))

    def ids(self, kind: str) -> Collection[str]:
        """The ids of the nodes, the elements or the triangles."""
        return {"node": self.nodes, "element": self.elements, "triangle": self.triangles}[kind].keys()

    def values(self) -> Iterator[Value]:
        yield from values_in(self.nodes)
        yield from values_in(tuple(each.values for each in (*self.elements.values(), *self.boundaries)))
        yield from values_in(tuple((support.prescribed, support.roller or ()) for support in self.supports.values()))
        yield from values_in(self.loads)

    def build(self, parameters: Mapping[str, float]) -> Solution:
        """The model at these values, ready to be solved."""
        return _built(self, tuple(parameters.items()))


@lru_cache(maxsize=64)
def _built(structure: Structure, parameters: tuple[tuple[str, float], ...]) -> Solution:
    """Loading solves a problem to check its questions, and its key then needs the same solution."""
    return _ModelBuilder(structure, dict(parameters)).solution()


def values_in(given: Any) -> Iterator[Value]:
    """Every value in nested mappings and tuples."""
    if isinstance(given, Value):
        yield given
    else:
        for each in given if isinstance(given, tuple) else given.values():
            yield from values_in(each)


class _ModelBuilder:
    def __init__(self, structure: Structure, parameters: Mapping[str, float]) -> None:
        self.structure, self.parameters = structure, parameters
        self.faults: list[tuple[Place, str]] = []

    def solution(self) -> Solution:
        structure = self.structure
        model = Model(
            {name: tuple(map(self.number, point)) for name, point in structure.nodes.items()},
            {name: spec.build(self.bounded) for name, spec in structure.elements.items()},
            {node: self.support(spec) for node, spec in structure.supports.items()},
            {node: self.by_freedom(load) for node, load in structure.loads.items()},
            tuple(spec.build(self.bounded) for spec in structure.boundaries),
            structure.triangles,
            structure.temperature_zero,
        )
        solution = Solution(model)
        self.check_geometry(solution)
        if self.faults:
            raise Unsound(*dict.fromkeys(self.faults))
        return solution

    def check_geometry(self, solution: Solution) -> None:
        model = solution.model
        for i, spec in enumerate((*self.structure.elements.values(), *self.structure.boundaries)):
            for key, message in solution.element(i).faults(solution.geometry(i)):
                self.faults.append(((*spec.place, key) if key else spec.place, message))
        for name, corners in model.triangles.items():
            for _, message in corner_faults(np.array([model.nodes[corner] for corner in corners])):
                self.faults.append((("model", "triangles", name), message))

    def number(self, value: Value) -> float:
        number = value.at(self.parameters)
        if value.absolute and number < ABSOLUTE_ZERO - 1e-9:
            self.faults.append((value.place, f"'{value.text}' is below absolute zero. Correct it, or its unit."))
        if math.isfinite(number):
            return number
        raise Unsound((value.place, f"'{value.text}' gives no finite number. Look for a division by zero."))

    def bounded(self, value: Value, about: Property) -> float:
        number = self.number(value)
        low, high = about.between or (0 if about.positive else -math.inf, math.inf)
        if not low < number < high:
            bounds = f"between {low:g} and {high:g}" if about.between else "positive"
            found = f"{number / value.unit.factor:g} {value.unit.text}".strip()
            self.faults.append(
                (value.place, f"{about.words} must be {bounds}, and '{value.text}' is {found}. Correct it.")
            )
        return number

    def by_freedom(self, values: Mapping[str, Value]) -> dict[str, float]:
        return {freedom: self.number(value) for freedom, value in values.items()}

    def support(self, spec: SupportSpec) -> Support:
        return Support(self.by_freedom(spec.prescribed), self.number(spec.roller) if spec.roller else None)
