"""A model whose values are still expressions, and the numeric model that parameter values make of it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from grader.bank.loading.document import Place
from grader.mechanics import Bar, Element, GroundSpring, Model, Spring, Support
from grader.notation import Node, Unit, evaluate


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

    def at(self, parameters: Mapping[str, float]) -> float:
        return float(evaluate(self.tree, parameters)) * self.scale


@dataclass(frozen=True, slots=True)
class ElementSpec:
    nodes: tuple[str, ...]  # one for a spring to the ground
    values: Mapping[str, Value]  # those given of E, A, k, alpha, dT and misfit
    q: tuple[Value, ...]  # none, or at the first node and at the second
    axis: int
    directed: bool  # whether the author gives the axis
    place: Place


@dataclass(frozen=True, slots=True)
class SupportSpec:
    prescribed: Mapping[int, Value]
    roller: Value | None = None


@dataclass(frozen=True, slots=True)
class Structure:
    nodes: Mapping[str, tuple[Value, ...]]
    elements: Mapping[str, ElementSpec]
    supports: Mapping[str, SupportSpec]
    loads: Mapping[str, Mapping[int, Value]]  # by node, then axis
    triangles: Mapping[str, tuple[str, ...]]
    title: str = ""  # of a further case
    figure: bool = True  # whether a handout draws it

    @property
    def dimensions(self) -> int:
        return len(next(iter(self.nodes.values())))

    def values(self) -> Iterator[Value]:
        for point in self.nodes.values():
            yield from point
        for element in self.elements.values():
            yield from (*element.values.values(), *element.q)
        for support in self.supports.values():
            yield from (*support.prescribed.values(), *([support.roller] if support.roller else []))
        for load in self.loads.values():
            yield from load.values()

    def build(self, parameters: Mapping[str, float]) -> Model:
        return _ModelBuilder(self, parameters).model()


class _ModelBuilder:
    def __init__(self, structure: Structure, parameters: Mapping[str, float]) -> None:
        self.structure, self.parameters = structure, parameters
        self.faults: list[tuple[Place, str]] = []
        self.nodes = {name: tuple(map(self.number, point)) for name, point in structure.nodes.items()}

    def model(self) -> Model:
        structure, number = self.structure, self.number
        elements = {name: self.element(spec) for name, spec in structure.elements.items()}
        supports = {node: self.support(spec) for node, spec in structure.supports.items()}
        axes = range(structure.dimensions)
        loads = {n: tuple(number(load[a]) if a in load else 0.0 for a in axes) for n, load in structure.loads.items()}
        for name, corners in structure.triangles.items():
            (x1, y1), (x2, y2), (x3, y3) = (self.nodes[corner] for corner in corners)
            if math.isclose((x2 - x1) * (y3 - y1), (x3 - x1) * (y2 - y1), rel_tol=1e-12):
                self.faults.append((("model", "triangles", name), "its corners lie on one line. Move one of them."))
        if self.faults:
            raise Unsound(*self.faults)
        return Model(self.nodes, elements, supports, loads, structure.triangles)

    def number(self, value: Value) -> float:
        number = value.at(self.parameters)
        if not math.isfinite(number):
            self.faults.append((value.place, f"'{value.text}' gives no finite number. Look for a division by zero."))
        return number

    def support(self, spec: SupportSpec) -> Support:
        prescribed = {axis: self.number(value) for axis, value in spec.prescribed.items()}
        return Support(prescribed, self.number(spec.roller) if spec.roller else None)

    def element(self, spec: ElementSpec) -> Element:
        values = {name: self.number(value) for name, value in spec.values.items()}
        for name, words in (("E", "the modulus"), ("A", "the area"), ("k", "the stiffness")):
            if values.get(name, 1) <= 0:
                value = spec.values[name]
                found = f"{values[name] / value.unit.factor:g} {value.unit.text}"
                self.faults.append(
                    (value.place, f"{words} must be positive, and '{value.text}' is {found}. Correct it.")
                )
        if len(spec.nodes) == 1:
            return GroundSpring(spec.nodes, values["k"], values.get("misfit", 0.0), spec.axis)
        first, second = (self.nodes[node] for node in spec.nodes)
        together = math.dist(first, second) <= 1e-12 * max(map(abs, first))
        if together and "k" not in values:
            message = f"zero length: nodes {' and '.join(spec.nodes)} are at the same point. Move one of them."
            self.faults.append((spec.place, message))
        elif together and not spec.directed and len(first) > 1:
            message = "zero length: this spring's nodes are at the same point. Move one, or add as in direction: y."
            self.faults.append((spec.place, message))
        elif spec.directed and not together and not _along(spec.axis, first, second):
            message = "an element acts along the line between its nodes. Remove 'direction', or move a node."
            self.faults.append(((*spec.place, "direction"), message))
        q = (self.number(spec.q[0]), self.number(spec.q[1])) if spec.q else (0.0, 0.0)
        return Spring(spec.nodes, q=q, axis=spec.axis, **values) if "k" in values else Bar(spec.nodes, q=q, **values)


def _along(axis: int, first: tuple[float, ...], second: tuple[float, ...]) -> bool:
    return math.isclose(abs(second[axis] - first[axis]), math.dist(first, second), rel_tol=1e-12)
