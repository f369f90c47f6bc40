"""Reads `model` and its further `cases`, and checks that they hang together."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from grader.bank.angles import ANGLE_UNITS, angles_in, check_angle
from grader.bank.loading.document import Document, Place
from grader.bank.parameters import Parameters, dimensions_of, names_in, parameter_values, written_unit
from grader.bank.structure import ElementSpec, Structure, SupportSpec, Value
from grader.bank.unit_system import UnitSystem
from grader.core.phrases import suggestion
from grader.mechanics import AXES
from grader.notation import (
    AREA,
    FORCE,
    LENGTH,
    NUMBER,
    STIFFNESS,
    STRESS,
    TEMPERATURE,
    Dimension,
    Matrix,
    Name,
    Node,
    NotationError,
    Number,
    Unit,
    describe,
    dimension_of,
    evaluate,
    parse_expression,
    parse_unit,
    walk,
)

_PROPERTIES = {"E": STRESS, "A": AREA, "k": STIFFNESS, "alpha": TEMPERATURE**-1, "dT": TEMPERATURE, "misfit": LENGTH}
_SECTIONS = ("nodes", "elements", "supports", "loads", "triangles")

_Entries = dict[str, dict[str, tuple[Any, Place]]]  # by section and id


def slots(model: Mapping[str, Any]) -> Iterator[tuple[str, Dimension]]:
    """The text of each value in a model or a case, with the dimension that it must have."""
    for point in model.get("nodes", {}).values():
        yield from ((text, LENGTH) for text in _listed(point))
    for element in model.get("elements", {}).values():
        yield from ((element[key], dimension) for key, dimension in _PROPERTIES.items() if key in element)
        yield from ((text, STIFFNESS) for text in _listed(element.get("q", [])))
    for section, dimension in (("supports", LENGTH), ("loads", FORCE)):
        for entry in model.get(section, {}).values():
            yield from ((entry[axis], dimension) for axis in AXES if isinstance(entry, dict) and axis in entry)


def read_structures(document: Document, parameters: Parameters, units: UnitSystem) -> dict[str, Structure]:
    """The model under "", and each further case under its name."""
    reader = _Reader(document, parameters, units)
    base = _entries(document.data["model"], ("model",))
    structures = {"": reader.structure(base)}
    document.raise_faults()
    for name, case in document.data.get("cases", {}).items():
        changes = _entries(case, ("cases", name))
        entries = {section: base[section] | changes[section] for section in _SECTIONS}
        for section, ids in case.get("remove", {}).items():
            for removed in _listed(ids):
                if entries[section].pop(removed, None) is None:
                    fix = suggestion(removed, base[section], section)
                    document.fault(("cases", name, "remove", section), f"there is no '{removed}' to remove. {fix}")
        if entries["nodes"]:
            figure = case.get("figure", "true").lower() == "true"
            structures[name] = replace(reader.structure(entries), title=case.get("title", name), figure=figure)
        else:
            document.fault(("cases", name, "remove"), "this leaves no nodes. Keep at least one.")
    document.raise_faults()
    return structures


def _entries(model: Mapping[str, Any], place: Place) -> _Entries:
    return {s: {name: (raw, (*place, s, name)) for name, raw in model.get(s, {}).items()} for s in _SECTIONS}


def _listed(raw: Any) -> list[str]:
    return raw if isinstance(raw, list) else [raw]


class _Reader:
    def __init__(self, document: Document, parameters: Parameters, units: UnitSystem) -> None:
        self.fault, self.parameters, self.units = document.fault, parameters, units
        self.dimensions = dimensions_of(parameters)
        self.trees = {name: parameter.tree for name, parameter in parameters.items()}
        self.values = parameter_values(parameters, {})
        self.read: dict[tuple[str, Dimension], tuple[Node, float, Unit]] = {}
        self.nodes: dict[str, tuple[Value, ...]] = {}
        self.axes = ""

    def structure(self, entries: _Entries) -> Structure:
        self.nodes = {}
        for name, (raw, place) in entries["nodes"].items():
            self.nodes[name] = tuple(self.value(text, LENGTH, (*place, i)) for i, text in enumerate(_listed(raw)))
            first, point = next(iter(self.nodes.items()))
            self.axes = AXES[: len(point)]
            if len(self.nodes[name]) != len(point):
                counts = f"this has {len(self.nodes[name])} coordinates and node {first} has {len(point)}"
                self.fault(place, f"{counts}. Give every node the same number.")
        for name, (_, place) in (*entries["supports"].items(), *entries["loads"].items()):
            self.check_node(name, place)
        if not entries["elements"] and not entries["triangles"]:
            self.fault(("model",), "there are no elements. Add one under 'elements', as in 1: {nodes: [1, 2], k: 5}.")
        return Structure(
            self.nodes,
            {name: self.element(*entry) for name, entry in entries["elements"].items()},
            {name: self.support(*entry) for name, entry in entries["supports"].items()},
            {name: self.by_axis(raw, FORCE, place) for name, (raw, place) in entries["loads"].items()},
            {name: self.triangle(*entry) for name, entry in entries["triangles"].items()},
        )

    def value(self, text: str, dimension: Dimension, place: Place) -> Value:
        try:
            if (text, dimension) not in self.read:
                self.read[text, dimension] = self.interpret(text, dimension)
        except NotationError as error:
            self.fault(place, str(error))
            return Value(text, Number(1.0, "1"), 1.0, self.units.unit(dimension), place)
        return Value(text, *self.read[text, dimension], place)

    def interpret(self, text: str, dimension: Dimension) -> tuple[Node, float, Unit]:
        """The tree, its scale to SI and the unit to show it in. The only value without a dimension is a slope."""
        unit, tree = self.units.unit(dimension), parse_expression(text, self.parameters)
        found, names = dimension_of(tree, self.dimensions), sorted(names_in(tree))
        if any(isinstance(node, Matrix) for node in walk(tree)) or isinstance(evaluate(tree, self.values), bool):
            raise NotationError(f"'{text}' must be a single number or quantity.")
        for angle in (*angles_in(tree), *([tree] if dimension == NUMBER == found else [])):
            check_angle(angle, self.trees, self.values)
        shown = written_unit(text, tree) or (self.parameters[tree.name].unit if isinstance(tree, Name) else unit)
        is_angle = shown.text in ANGLE_UNITS
        if found != dimension and (found != NUMBER or is_angle):
            kind = "an angle" if is_angle else describe(found)
            needed = "an angle" if dimension == NUMBER else describe(dimension)
            kinds = "".join(f" ({name} is {describe(self.dimensions[name])}.)" for name in names if not is_angle)
            wrong = f"wrong dimension: '{text}' is {kind}, and {needed} is needed here."
            raise NotationError(f"{wrong} Use a unit such as {unit.text or 'deg'}.{kinds}")
        if found != dimension:
            return tree, unit.factor, unit
        inherited = (self.parameters[name].unit for name in names if self.dimensions[name] == found)
        return tree, 1.0, written_unit(text, tree) or next(inherited, unit)

    def check_node(self, name: str, place: Place) -> None:
        if name not in self.nodes:
            self.fault(place, f"unknown node '{name}'. Add it under 'nodes'. {suggestion(name, self.nodes, 'nodes')}")

    def check_axis(self, axis: str, place: Place) -> None:
        if axis not in self.axes:
            have = f"the nodes have only {' and '.join(self.axes)}"
            self.fault(place, f"there is no {axis} axis: {have}. Remove it, or give the nodes more coordinates.")

    def by_axis(self, raw: Mapping[str, str], dimension: Dimension, place: Place) -> dict[int, Value]:
        for axis in raw:
            self.check_axis(axis, (*place, axis))
        return {AXES.index(axis): self.value(text, dimension, (*place, axis)) for axis, text in raw.items()}

    def element(self, raw: Mapping[str, Any], place: Place) -> ElementSpec:
        nodes = tuple(node for node in raw["nodes"] if node != "ground" or node in self.nodes)
        for node in nodes:
            self.check_node(node, (*place, "nodes"))
        if len(set(nodes)) != len(nodes) or not nodes:
            self.fault((*place, "nodes"), "zero length: both ends are the same node. Name two different nodes.")
        if {"E", "A", "k"} & raw.keys() not in ({"E", "A"}, {"k"}):
            self.fault(place, "an element has either E and A (a bar) or k (a spring). Give one or the other.")
        elif len(nodes) == 1 and (extra := sorted({"E", "alpha", "dT", "q"} & raw.keys())):
            self.fault(place, f"an element with one node is a spring to the ground, and has k but no {extra[0]}.")
        if "dT" in raw and "alpha" not in raw:
            self.fault((*place, "dT"), "dT needs alpha, the coefficient of thermal expansion. Add it.")
        if "direction" in raw:
            self.check_axis(raw["direction"], (*place, "direction"))
        elif len(nodes) == 1 and len(self.axes) > 1:
            self.fault(place, "say which way this spring to the ground acts, as in direction: y.")
        values = {key: self.value(raw[key], kind, (*place, key)) for key, kind in _PROPERTIES.items() if key in raw}
        q = [self.value(text, STIFFNESS, (*place, "q")) for text in _listed(raw.get("q", []))]
        return ElementSpec(
            nodes, values, (*q[:1], *q[-1:]), AXES.index(raw.get("direction", "x")), "direction" in raw, place
        )

    def support(self, raw: Any, place: Place) -> SupportSpec:
        if isinstance(raw, str):
            return SupportSpec(self.by_axis(dict.fromkeys(self.axes, "0"), LENGTH, place))
        if "roller" not in raw:
            return SupportSpec(self.by_axis(raw, LENGTH, place))
        place = (*place, "roller")
        if len(raw) > 1 or len(self.axes) != 2:
            self.fault(place, "a roller is for plane models, and stands alone. Otherwise hold an axis, as in {y: 0}.")
        slope = self.value(raw["roller"], NUMBER, place)
        if re.fullmatch(r"[-+\d. ]+", slope.text) and evaluate(slope.tree, {}):
            self.fault(place, f"say which unit the slope is in, as in {slope.text} deg.")
        return SupportSpec({}, Value(slope.text, slope.tree, 1.0, parse_unit("deg"), place))

    def triangle(self, raw: Mapping[str, Any], place: Place) -> tuple[str, ...]:
        for node in raw["nodes"]:
            self.check_node(node, (*place, "nodes"))
        if len(self.axes) != 2:
            self.fault(place, "a triangle needs a plane model. Give every node two coordinates.")
        return tuple(raw["nodes"])
