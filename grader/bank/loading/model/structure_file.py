"""Reads `model` and its further `cases`, and checks that they hang together."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from grader.bank.documents.document import Document, Place
from grader.bank.givens.parameters import Parameters
from grader.bank.givens.unit_system import UnitSystem
from grader.bank.loading.model.element_file import (
    Written,
    is_statics,
    keys_of,
    numbers_in,
    read_element,
    written_element,
)
from grader.bank.loading.model.values import ValueReader, as_list
from grader.bank.structure import ElementSpec, Structure, SupportSpec, Value
from grader.core.phrases import joined, suggestion
from grader.mechanics import AXES, FREEDOMS, Convection, Edge
from grader.notation import LENGTH, NUMBER, TEMPERATURE, Dimension, evaluate, parse_unit, temperature_zero

# The freedoms that each word holds, as far as the node has them.
SUPPORT_WORDS = {"pin": AXES, "pinned": AXES, "fixed": tuple(FREEDOMS), "roller": ("y",)}
_SECTIONS = ("defaults", "nodes", "elements", "supports", "loads", "convection", "edges", "triangles")

_Entries = dict[str, dict[str, tuple[Any, Place]]]  # by section and id


def model_values(data: Mapping[str, Any]) -> Iterator[tuple[str, Dimension, bool]]:
    """The text of each value in a model and its cases, the dimension that it must have, and if it is absolute."""
    for entries in _entries_by_case(data).values():
        for point, _ in entries["nodes"].values():
            yield from ((text, LENGTH, False) for text in as_list(point))
        for element in (*_written_elements(entries).values(), *_written_boundaries(entries)):
            yield from (
                (text, about.dimension or NUMBER, about.absolute)
                for text, about in numbers_in(element.kind, element.keys)
            )
        for raw, _ in entries["supports"].values():
            held = raw.items() if isinstance(raw, dict) else ()
            yield from (
                (text, FREEDOMS[name].dimension, _is_temperature(name)) for name, text in held if name in FREEDOMS
            )
        for raw, _ in entries["loads"].values():
            yield from ((text, FREEDOMS[name].load, False) for name, text in raw.items())


def read_structures(document: Document, parameters: Parameters, units: UnitSystem) -> dict[str, Structure]:
    """The model under "", and each further case under its name."""
    if "model" not in document.data:
        return {"": Structure({}, {}, {}, {}, {})}
    values, by_case = ValueReader(document, parameters, units), _entries_by_case(document.data)
    structures = {"": _Reader(by_case[""], values).structure()}
    document.raise_faults()
    for name, case in document.data.get("cases", {}).items():
        entries = by_case[name]
        for section, ids in case.get("remove", {}).items():
            for removed in as_list(ids):
                if entries[section].pop(_side(removed.split("-")) if section == "edges" else removed, None) is None:
                    fix = suggestion(removed, by_case[""][section], section)
                    document.fault(("cases", name, "remove", section), f"there is no '{removed}' to remove. {fix}")
        if entries["nodes"]:
            figure = case.get("figure", "true").lower() == "true"
            structures[name] = replace(
                _Reader(entries, values).structure(), title=case.get("title", name), figure=figure
            )
        else:
            document.fault(("cases", name, "remove"), "this leaves no nodes. Keep at least one.")
    document.raise_faults()
    return structures


def _entries_by_case(data: Mapping[str, Any]) -> dict[str, _Entries]:
    """Each case has the model's entries, and its own on top of them."""

    def entries(model: Mapping[str, Any], *place: str) -> _Entries:
        by_id = (section for section in _SECTIONS if section != "edges")
        found = {s: {name: (raw, (*place, s, name)) for name, raw in model.get(s, {}).items()} for s in by_id}
        sides: dict[str, list[tuple[Any, Place]]] = {}
        for i, edge in enumerate(model.get("edges", [])):
            sides.setdefault(_side(edge["nodes"]), []).append((edge, (*place, "edges", i)))
        return found | {"edges": {side: (edges, edges[0][1]) for side, edges in sides.items()}}

    if "model" not in data:
        return {}
    base = entries(data["model"], "model")
    cases = {name: entries(case, "cases", name) for name, case in data.get("cases", {}).items()}
    return {"": base} | {name: {s: base[s] | own[s] for s in _SECTIONS} for name, own in cases.items()}


def _side(nodes: list[str]) -> str:
    """Edges have no ids, so a case replaces or removes all that one side carries."""
    return "-".join(sorted(nodes))


def _is_temperature(freedom: str) -> bool:
    return FREEDOMS[freedom].dimension == TEMPERATURE


def _dimensions(entries: _Entries) -> int:
    return len(as_list(next(iter(entries["nodes"].values()))[0]))


def _written_elements(entries: _Entries) -> dict[str, Written]:
    common = entries["defaults"], entries["nodes"], _dimensions(entries)
    elements = {name: written_element(raw, place, *common) for name, (raw, place) in entries["elements"].items()}
    statics = is_statics(elements.values())
    return {name: element._replace(statics=statics) for name, element in elements.items()}


def _written_boundaries(entries: _Entries) -> Iterator[Written]:
    for node, (raw, place) in entries["convection"].items():
        yield Written(Convection, (node,), keys_of(raw, place), place)
    for edges, _ in entries["edges"].values():
        yield from (Written(Edge, tuple(raw["nodes"]), keys_of(raw, place), place) for raw, place in edges)


class _Reader:
    """Reads the structure of one case."""

    def __init__(self, entries: _Entries, values: ValueReader) -> None:
        self.entries, self.values, self.fault = entries, values, values.fault
        self.dimensions = _dimensions(entries)
        self.freedoms: dict[str, set[str]] = {}  # by node
        self.released: set[tuple[str, str]] = set()  # the nodes and freedoms that some element lets go of

    def structure(self) -> Structure:
        entries = self.entries
        nodes = {name: self.point(*entry) for name, entry in entries["nodes"].items()}
        written = _written_elements(entries)
        elements = {name: self.element(each) for name, each in written.items()}
        boundaries = tuple(map(self.element, _written_boundaries(entries)))
        for name, (_, place) in (*entries["supports"].items(), *entries["loads"].items()):
            self.check_node(name, place)
        if not elements and not entries["triangles"]:
            self.fault(("model",), "there are no elements. Add one under 'elements', as in 1: {nodes: [1, 2], k: 5}.")
        triangles = {name: self.triangle(*entry) for name, entry in entries["triangles"].items()}
        self.values.document.raise_faults()
        self.find_freedoms(elements)
        for face in (each for each in boundaries if each.kind is Convection):
            self.check_freedom(face.nodes[0], "T", face.place)
        supports = {name: self.support(name, *entry) for name, entry in entries["supports"].items()}
        loads = {name: self.load(name, *entry) for name, entry in entries["loads"].items()}
        structure = Structure(nodes, elements, supports, loads, triangles, boundaries, is_statics(written.values()))
        scales = {value.zero for value in structure.values() if value.absolute}
        # A structure has only changes of temperature, so no scale's zero enters its loads.
        usual = temperature_zero(self.values.units.unit(TEMPERATURE)) if scales else 0.0
        return replace(structure, temperature_zero=scales.pop() if len(scales) == 1 else usual)

    def point(self, raw: Any, place: Place) -> tuple[Value, ...]:
        if len(as_list(raw)) != self.dimensions:
            first = next(iter(self.entries["nodes"]))
            counts = f"this has {len(as_list(raw))} coordinates and node {first} has {self.dimensions}"
            self.fault(place, f"{counts}. Give every node the same number.")
        return tuple(self.values.value(text, LENGTH, (*place, i)) for i, text in enumerate(as_list(raw)))

    def check_node(self, name: str, place: Place) -> None:
        if name not in (nodes := self.entries["nodes"]):
            self.fault(place, f"unknown node '{name}'. Add it under 'nodes'. {suggestion(name, nodes, 'nodes')}")

    def element(self, written: Written) -> ElementSpec:
        for node in written.nodes:
            self.check_node(node, (*written.place, "nodes"))
        return read_element(written, self.values, self.dimensions)

    def find_freedoms(self, elements: Mapping[str, ElementSpec]) -> None:
        meeting: dict[str, dict[str, set[str]]] = {}  # at each node, the freedoms of each element
        for name, spec in elements.items():
            element = spec.build(lambda *_: 1.0)
            freedoms, released = element.freedoms(self.dimensions), element.released()
            for place, node in enumerate(spec.nodes):
                meeting.setdefault(node, {})[name] = set(freedoms)
                self.freedoms.setdefault(node, set()).update(f for f in freedoms if (place, f) not in released)
                self.released.update((node, freedom) for at, freedom in released if at == place)
        self.check_fit(elements, meeting)
        self.values.document.raise_faults()
        anywhere = set().union(*self.freedoms.values()) or set(AXES[: self.dimensions])
        self.freedoms = dict.fromkeys(self.entries["nodes"], anywhere) | self.freedoms

    def check_fit(self, elements: Mapping[str, ElementSpec], meeting: Mapping[str, Mapping[str, set[str]]]) -> None:
        """Elements that meet must share a freedom, or they would pass each other by."""
        freedoms = {name: own for at_node in meeting.values() for name, own in at_node.items()}
        undirected = (own for name, own in freedoms.items() if "direction" not in elements[name].settings)
        possible = set(AXES[: self.dimensions]).union(*undirected)
        for spec in elements.values():
            if (axis := spec.settings.get("direction")) in AXES and axis not in possible:
                self.fault((*spec.place, "direction"), self.no_axis(axis))
        self.values.document.raise_faults()

        def told(name: str) -> str:
            has = joined([freedom for freedom in FREEDOMS if freedom in freedoms[name]], 6)
            return f"element {name} (a {elements[name].kind.type_name}, with {has})"

        misfits: dict[str, str] = {}
        for node, at_node in meeting.items():
            richest = max(at_node, key=lambda name: len(freedoms[name]))
            for name in (name for name, own in at_node.items() if own.isdisjoint(at_node[richest])):
                fix = "Give it a direction that the other has" if "k" in elements[name].values else "Change a type"
                misfits.setdefault(name, f"{told(name)} shares no freedom with {told(richest)} at node {node}. {fix}.")
        by_subject = {any(map(_is_temperature, own)): name for name, own in freedoms.items()}
        if len(by_subject) > 1 and not misfits:
            both = f"{told(by_subject[True])} and {told(by_subject[False])}"
            misfits[by_subject[True]] = f"{both} cannot share a model. Make two problems, or two cases."
        for name, message in misfits.items():
            self.fault(elements[name].place, message)

    def no_axis(self, axis: str) -> str:
        have = f"the nodes have only {' and '.join(AXES[: self.dimensions])}"
        return f"there is no {axis} axis: {have}. Remove it, or give the nodes more coordinates."

    def check_freedom(self, node: str, freedom: str, place: Place) -> None:
        if freedom not in self.freedoms[node] and (node, freedom) in self.released:
            self.fault(
                place, f"every element is hinged at node {node}, so nothing carries this. Remove it, or a hinge."
            )
        elif freedom not in self.freedoms[node]:
            have = joined([name for name in FREEDOMS if name in self.freedoms[node]], 6)
            found = f"node {node} has no freedom {freedom}: its elements give it only {have}."
            plain = freedom in AXES and self.freedoms[node] == set(AXES[: self.dimensions])
            self.fault(place, self.no_axis(freedom) if plain else f"{found} Remove it, or change the elements.")

    def load(self, node: str, raw: Mapping[str, str], place: Place) -> dict[str, Value]:
        for freedom in raw:
            self.check_freedom(node, freedom, (*place, freedom))
        return {name: self.values.value(text, FREEDOMS[name].load, (*place, name)) for name, text in raw.items()}

    def support(self, node: str, raw: Any, place: Place) -> SupportSpec:
        if isinstance(raw, str):
            held = [name for name in SUPPORT_WORDS[raw] if name in self.freedoms[node]]
            if not held:
                self.check_freedom(node, SUPPORT_WORDS[raw][0], place)
            return SupportSpec({name: self.held(name, "0", place) for name in held}, word=raw)
        if "roller" not in raw:
            for freedom in (freedom for freedom in raw if (node, freedom) not in self.released):
                self.check_freedom(node, freedom, (*place, freedom))
            return SupportSpec({name: self.held(name, text, place) for name, text in raw.items()})
        place = (*place, "roller")
        if len(raw) > 1 or self.dimensions != 2 or not {"x", "y"} <= self.freedoms[node]:
            self.fault(place, "a roller is for plane models, and stands alone. Otherwise hold an axis, as in {y: 0}.")
        slope = self.values.value(raw["roller"], NUMBER, place, angle=True)
        if re.fullmatch(r"[-+\d. ]+", slope.text) and evaluate(slope.tree, {}):
            self.fault(place, f"say which unit the slope is in, as in {slope.text} deg.")
        return SupportSpec({}, replace(slope, scale=1.0, unit=parse_unit("deg")))

    def held(self, freedom: str, text: str, place: Place) -> Value:
        dimension = FREEDOMS[freedom].dimension
        return self.values.value(
            text, dimension, (*place, freedom), angle=dimension == NUMBER, absolute=_is_temperature(freedom)
        )

    def triangle(self, raw: Mapping[str, Any], place: Place) -> tuple[str, ...]:
        for node in raw["nodes"]:
            self.check_node(node, (*place, "nodes"))
        if self.dimensions != 2:
            self.fault(place, "a triangle needs a plane model. Give every node two coordinates.")
        return tuple(raw["nodes"])
