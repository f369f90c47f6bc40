"""Bars and springs in a row, and trusses in the plane and in space."""

import math
from random import Random

from benchmarks.diagnosis.exercises import draws
from benchmarks.diagnosis.exercises.model import Element, Exercise, Freedom, Model
from benchmarks.diagnosis.exercises.units import System

# The points, the pairs of nodes that members join, and the held freedoms.
Layout = tuple[list[tuple[float, ...]], list[tuple[int, int]], list[Freedom]]


def bars(rng: Random) -> Exercise:
    system, count = draws.system_of_units(rng), rng.randint(2, 5)
    pairs = [(node, node + 1) for node in range(1, count + 1)]
    springs = rng.random() < 0.35
    if springs and rng.random() < 0.4:
        first = rng.randint(1, count - 1)
        pairs.append((first, first + 2))
    held = [(1, "x"), (count + 1, "x")][: rng.choice([1, 2, 2])]
    model = _model(rng, system, ([(x,) for x in draws.stations(rng, count, 4, 24)], pairs, held))
    for element in model.elements.values():
        if springs or rng.random() < 0.08:
            element.type, element.data = "spring", {"k": rng.randrange(20, 300, 5) * system.steps["k"]}
    if model.having("A") and rng.random() < 0.4:
        q = draws.signed(rng, 4, 40, system.steps["line load"])
        model.elements[rng.choice(model.having("A"))].data["q"] = [q, rng.choice([q, 0.0, 3 * q])]
    return _exercise(rng, system, model, determinate=len(pairs) + len(held) == count + 1)


def trusses(rng: Random) -> Exercise:
    system = draws.system_of_units(rng)
    shape = rng.choices([_fan, _girder, _roof, _cantilever, _braced_panel, _space_fan], [5, 5, 4, 2, 2, 1])[0]
    model = _model(rng, system, shape(rng))
    rollers = [node for node, axis in model.held if axis == "y" and (node, "x") not in model.held]
    if rollers and (chance := rng.random()) < 0.22:
        if chance < 0.1:
            del model.held[rollers[0], "y"]
            model.slopes[rollers[0]] = rng.choice([-30, 20, 30, 45])
        elif (rollers[0], "x") not in model.loads:
            model.held[rollers[0], "x"] = 0.0
    return _exercise(rng, system, model, determinate=len(model.elements) == len(model.free) - len(model.slopes))


def _pinned(*nodes: int, axes: str = "xy") -> list[Freedom]:
    return [(node, axis) for node in nodes for axis in axes]


def _fan(rng: Random) -> Layout:
    points: list[tuple[float, ...]] = [(0, 0)]
    start = rng.randrange(0, 360, 5)
    for slot in rng.sample(range(4), rng.randint(2, 4)):
        angle, length = math.radians(start + 40 * slot + rng.randrange(0, 15, 5)), rng.randint(15, 50) / 10
        points.append((round(length * math.cos(angle), 1), round(length * math.sin(angle), 1)))
    ends = range(2, len(points) + 1)
    return points, [(1, end) for end in ends], _pinned(*ends)


def _triangles_in_a_row(rng: Random, count: int) -> tuple[list[tuple[float, ...]], list[tuple[int, int]]]:
    height = rng.randint(12, 40) / 10
    points = [(x, height * (i % 2)) for i, x in enumerate(draws.stations(rng, count - 1, 8, 25))]
    return points, [(i, j) for i in range(1, count) for j in (i + 1, i + 2) if j <= count]


def _girder(rng: Random) -> Layout:
    count = rng.choice([4, 5, 5, 6, 7])
    return *_triangles_in_a_row(rng, count), [*_pinned(1), (count - 1 + count % 2, "y")]


def _cantilever(rng: Random) -> Layout:
    points, pairs = _triangles_in_a_row(rng, rng.randint(4, 5))
    points[1] = (0, points[1][1])
    return points, pairs[1:], _pinned(1, 2)


def _roof(rng: Random) -> Layout:
    """One triangle; with a king post; or with a post and a strut."""
    _, ridge, span = draws.stations(rng, 2, 20, 50)
    height = rng.randrange(16, 42, 2) / 10
    points = [(0, 0), (span, 0), (ridge, height), (ridge, 0), (ridge / 2, height / 2)]
    count, pairs = rng.choice(
        [
            (3, [(1, 2), (1, 3), (2, 3)]),
            (4, [(1, 4), (4, 2), (1, 3), (2, 3), (3, 4)]),
            (5, [(1, 4), (4, 2), (1, 5), (5, 3), (2, 3), (3, 4), (4, 5)]),
        ]
    )
    return points[:count], pairs, [*_pinned(1), (2, "y")]


def _braced_panel(rng: Random) -> Layout:
    width, height = rng.randint(20, 50) / 10, rng.randint(15, 40) / 10
    points = [(0, 0), (width, 0), (width, height), (0, height)]
    return points, [(1, 2), (2, 3), (3, 4), (1, 4), (1, 3), (2, 4)], [*_pinned(1), (2, "y")]


def _space_fan(rng: Random) -> Layout:
    count = rng.randint(3, 4)
    points: list[tuple[float, ...]] = [(0, 0, rng.randint(15, 40) / 10)]
    for leg in range(count):
        angle, radius = 2 * math.pi * (leg + rng.random() / 2) / count, rng.randint(12, 30) / 10
        points.append((round(radius * math.cos(angle), 1), round(radius * math.sin(angle), 1), 0))
    feet = range(2, count + 2)
    return points, [(1, foot) for foot in feet], _pinned(*feet, axes="xyz")


def _model(rng: Random, system: System, layout: Layout) -> Model:
    points, pairs, held = layout
    moduli = system.moduli if rng.random() < 0.5 else [rng.choice(system.moduli)]
    round_bars = rng.random() < 0.15

    def bar(first: int, second: int) -> Element:
        diameter = rng.randint(12, 36) * system.steps["diameter"]
        section = {"A": rng.randint(15, 95) * system.steps["A"]}
        if round_bars:
            section = {"A": math.pi * diameter**2 / 4, "diameter": diameter}
        return Element("bar", draws.either_way(rng, first, second), {"E": rng.choice(moduli), **section})

    nodes = draws.nodes_at(points, system.steps["span"])
    model = Model(nodes, draws.numbered(bar(*pair) for pair in pairs), dict.fromkeys(held, 0.0), {})
    for freedom in rng.sample(model.free, min(len(model.free), rng.randint(1, 3))):
        model.loads[freedom] = draws.load(rng, system)
    if rng.random() < 0.1:
        model.loads[rng.choice(held)] = draws.load(rng, system)
    return model


def _exercise(rng: Random, system: System, model: Model, determinate: bool) -> Exercise:
    forces_only = determinate and rng.random() < 0.65
    sections = model.having("A")
    if not forces_only:
        if sections and rng.random() < 0.35:
            heat = {"alpha": system.alpha, "dT": draws.signed(rng, 4, 16, 5)}
            model.elements[rng.choice(sections)].data |= heat
        if sections and rng.random() < 0.12:
            model.elements[rng.choice(sections)].data["misfit"] = draws.signed(rng, 4, 20, system.steps["small"])
        if rng.random() < 0.2:
            model.held[rng.choice(list(model.held))] = draws.signed(rng, 2, 12, system.steps["small"])
    asked = [] if forces_only else draws.matrices(rng, model, 0.3) + draws.some(rng, draws.displacements(model), 0.9)
    asked += draws.some(rng, draws.of_each("force", model.elements), 0.9)
    asked += draws.some(rng, draws.of_each("stress", sections), 0.4)
    asked += draws.some(rng, draws.of_each("state", model.elements), 0.5)
    asked += draws.some(rng, draws.reactions(model), 0.75)
    return Exercise(model, system, asked + draws.some(rng, ["stable()"], 0.05))
