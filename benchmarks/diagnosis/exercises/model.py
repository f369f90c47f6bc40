"""An exercise as plain numbers, and as a problem file."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

from benchmarks.diagnosis.exercises.units import System, Unit

Freedom = tuple[int, str]  # a node, and x, y, z, rz or T
DISPLACEMENTS = {"x": "u", "y": "v", "z": "w", "rz": "rotation", "T": "temperature"}
REACTIONS = {"x": "Rx", "y": "Ry", "z": "Rz", "rz": "Mz", "T": "heat"}


def quantity(ask: str) -> str:
    return ask.partition("(")[0]


def question_id(ask: str) -> str:
    return re.sub(r"\W+", "_", ask).strip("_")


@dataclass
class Element:
    type: str
    nodes: list[int]
    data: dict[str, Any]  # by the keys of a problem file; a round section also has its `diameter`


@dataclass
class Model:
    nodes: dict[int, tuple[float, ...]]
    elements: dict[int, Element]
    held: dict[Freedom, float]
    loads: dict[Freedom, float]
    slopes: dict[int, float] = field(default_factory=dict)  # inclined rollers, in degrees
    convection: dict[int, dict[str, float]] = field(default_factory=dict)

    @property
    def types(self) -> set[str]:
        return {element.type for element in self.elements.values()}

    @property
    def axes(self) -> tuple[str, ...]:
        """The freedoms of each node."""
        for type_, axes in {"beam": ("y", "rz"), "frame": ("x", "y", "rz"), "conductor": ("T",)}.items():
            if type_ in self.types:
                return axes
        return ("x", "y", "z")[: len(self.nodes[1])]

    @property
    def freedoms(self) -> list[Freedom]:
        axes = self.axes
        return [(node, axis) for node in self.nodes for axis in axes]

    @property
    def free(self) -> list[Freedom]:
        return [freedom for freedom in self.freedoms if freedom not in self.held]

    @property
    def supported(self) -> list[Freedom]:
        return [freedom for freedom in self.freedoms if freedom in self.held or freedom[0] in self.slopes]

    def length(self, element: int) -> float:
        return math.dist(*(self.nodes[node] for node in self.elements[element].nodes))

    def having(self, key: str) -> list[int]:
        return [number for number, element in self.elements.items() if element.data.get(key)]


@dataclass
class Exercise:
    model: Model
    system: System
    asked: list[str]  # as `ask` is written in a problem file

    def unit(self, ask: str) -> Unit:
        """With no name where the answer is in the problem's own units, as a matrix of mixed units must be."""
        mixed = "stiffness" in ask and "rz" in self.model.axes
        return ("", 1) if mixed else self.system.units.get(quantity(ask), ("", 1))

    def problem_file(self, name: str) -> dict:
        model, written = self.model, self.system.written
        supports: dict[int, dict] = {node: {"roller": f"{slope} deg"} for node, slope in model.slopes.items()}
        for (node, axis), value in model.held.items():
            supports.setdefault(node, {})[axis] = written(DISPLACEMENTS[axis], value) if value else 0
        loads: dict[int, dict] = {}
        for (node, axis), value in model.loads.items():
            loads.setdefault(node, {})[axis] = written(axis, value)
        parts = {
            "nodes": {node: written("coordinate", list(point)) for node, point in model.nodes.items()},
            "elements": {number: self._element(number) for number in model.elements},
            "supports": supports,
            "loads": loads,
            "convection": {node: written("", face) for node, face in model.convection.items()},
        }
        diameters = {f"d{e}": written("diameter", model.elements[e].data["diameter"]) for e in model.having("diameter")}
        questions = {question_id(ask): _filled({"ask": ask, "unit": self.unit(ask)[0]}) for ask in self.asked}
        return _filled(
            {
                "format": 1,
                "id": name,
                "title": f"Exercise {name}",
                "units": {"length": self.system.length, "force": self.system.force},
                "parameters": diameters,
                "model": _filled(parts),
                "questions": questions,
            }
        )

    def _element(self, number: int) -> dict:
        element = self.model.elements[number]
        entry: dict[str, object] = {} if element.type in ("bar", "spring") else {"type": element.type}
        entry["nodes"] = list(element.nodes)
        for key, value in element.data.items():
            entry[key] = self.system.written("line_load" if key in ("q", "w") else key, value)
        if entry.pop("diameter", None):
            entry |= {"A": f"pi*d{number}^2/4"} if "A" in entry else {"I": f"pi*d{number}^4/64"}
        return entry


def _filled(entries: dict) -> dict:
    return {key: value for key, value in entries.items() if value}
