"""Beams, and frames with rigid joints."""

import math
from random import Random

from benchmarks.diagnosis.exercises import draws
from benchmarks.diagnosis.exercises.model import Element, Exercise, Model
from benchmarks.diagnosis.exercises.units import System

_HELD = {"fixed": ("x", "y", "rz"), "pin": ("x", "y"), "free": ()}
_DETERMINATE = ["fixed free", "fixed free free", "free free fixed", "pin free pin", "pin pin free", "pin free pin free"]
_INDETERMINATE = ["fixed free pin", "fixed pin pin", "fixed free fixed", "pin pin pin", "fixed pin free", "fixed pin"]


def beams(rng: Random) -> Exercise:
    system, determinate = draws.system_of_units(rng), rng.random() < 0.6
    supports = rng.choice(_DETERMINATE if determinate else _INDETERMINATE).split()
    points = [(x,) for x in draws.stations(rng, len(supports) - 1, 15, 50)]
    model = _model(rng, system, "beam", points, supports)
    if rng.random() < 0.15:
        diameter = rng.randrange(160, 260, 10) * system.steps["diameter"]
        for element in model.elements.values():
            element.data |= {"I": math.pi * diameter**4 / 64, "diameter": diameter}
    if supports[:2] == ["fixed", "free"] and not determinate and rng.random() < 0.5:
        model.elements[1].data["hinges"] = [2]
    if not determinate and rng.random() < 0.2:
        settling = rng.choice([freedom for freedom in model.held if freedom[1] == "y"])
        model.held[settling] = -rng.randrange(20, 150, 10) * system.steps["small"]
    return _exercise(rng, system, model, forces_only=determinate and rng.random() < 0.75)


def frames(rng: Random) -> Exercise:
    """A knee, with an upright or a leaning leg; a gable; or a portal."""
    system = draws.system_of_units(rng)
    width, height, lean = rng.randint(20, 50) / 10, rng.randint(20, 40) / 10, rng.randint(10, 30) / 10
    points = rng.choice(
        [
            [(0, 0), (0, height), (width, height)],
            [(0, 0), (lean, height), (lean + width, height)],
            [(0, 0), (width, lean), (width + height, 0)],
            [(0, 0), (0, height), (width, height), (width, 0)],
        ]
    )
    supports = ["fixed", *["free"] * (len(points) - 2), rng.choice(["fixed", "fixed", "pin"])]
    model = _model(rng, system, "frame", points, supports)
    for element in model.elements.values():
        element.data["A"] = rng.randrange(200, 800, 20) * system.steps["A"]
    if rng.random() < 0.15:
        model.elements[1].data["hinges"] = [2]
    return _exercise(rng, system, model, forces_only=False)


def _model(rng: Random, system: System, type_: str, points: list, supports: list[str]) -> Model:
    modulus, inertias = rng.choice(system.moduli[2:]), [rng.randrange(40, 300, 10) for _ in range(rng.randint(1, 2))]
    elements = draws.numbered(
        Element(type_, draws.either_way(rng, n, n + 1), {"E": modulus, "I": rng.choice(inertias) * system.steps["I"]})
        for n in range(1, len(points))
    )
    model = Model(draws.nodes_at(points, system.steps["span"]), elements, {}, {})
    model.held = {(node, axis): 0.0 for node, axis in model.freedoms if axis in _HELD[supports[node - 1]]}
    for number, element in elements.items():
        down = -1 if element.nodes[0] < element.nodes[1] else 1  # Local y turns over with the element.
        w, chance = down * rng.randint(2, 24) * system.steps["line load"], rng.random()
        if chance < 0.55:
            element.data["w"] = [0.0, w] if chance < 0.1 else w
        elif chance < 0.7:
            at = _along(system, model, number, rng.choice([0.3, 0.4, 0.7]))
            element.data["point"] = [{"at": at, "y": down * abs(draws.load(rng, system))}]
    least = 0 if model.having("w") or model.having("point") else 1
    for node, axis in rng.sample(model.free, min(len(model.free), rng.randint(least, 2))):
        model.loads[node, axis] = draws.load(rng, system) * (system.steps["span"] if axis == "rz" else 1)
    return model


def _along(system: System, model: Model, element: int, share: float) -> float:
    """A round distance from the element's first node, never past its end."""
    step = system.steps["span"] / 20
    return round(math.floor(model.length(element) * share / step + 1e-9) * step, 9)


def _exercise(rng: Random, system: System, model: Model, forces_only: bool) -> Exercise:
    def sections(name: str, *shares: float) -> list[str]:
        return [f"{name}({e}, {_along(system, model, e, share):g})" for e in model.elements for share in shares]

    asked = []
    if not forces_only:
        asked += [] if model.having("hinges") else draws.matrices(rng, model, 0.25)
        asked += draws.some(rng, draws.displacements(model), 0.9)
    asked += draws.some(rng, sections("moment", 0, rng.choice([0.5, 1])), 1 if forces_only else 0.85)
    asked += draws.some(rng, sections("shear", rng.choice([0, 0.5])), 0.6)
    if "frame" in model.types:
        asked += draws.some(rng, draws.of_each("force", model.elements), 0.6)
        asked += draws.some(rng, draws.of_each("state", model.elements), 0.3)
    return Exercise(model, system, asked + draws.some(rng, draws.reactions(model), 0.85))
