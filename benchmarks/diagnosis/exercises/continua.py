"""Heat conduction, and plates of constant-strain triangles."""

from random import Random

from benchmarks.diagnosis.exercises import draws
from benchmarks.diagnosis.exercises.model import Element, Exercise, Model
from benchmarks.diagnosis.exercises.units import THERMAL


def heat(rng: Random) -> Exercise:
    model = rng.choices([_wall, _fin, _conducting_plate], [3, 2, 1])[0](rng)
    asked = draws.matrices(rng, model, 0.35) + draws.some(rng, draws.displacements(model), 0.95)
    if len(model.nodes[1]) == 1:
        asked += draws.some(rng, draws.of_each("flux", model.elements), 0.8)
    return Exercise(model, THERMAL, asked + draws.some(rng, draws.reactions(model), 0.8))


def _row(rng: Random, layers: list[dict]) -> Model:
    nodes = draws.nodes_at([(x,) for x in draws.stations(rng, len(layers), 2, 12)], 0.1)
    elements = (Element("conductor", draws.either_way(rng, n, n + 1), layer) for n, layer in enumerate(layers, 1))
    return Model(nodes, draws.numbered(elements), {(1, "T"): rng.randrange(80, 400, 10)}, {})


def _wall(rng: Random) -> Model:
    area = rng.choice([0.5, 1, 1, 2.5])
    model = _row(rng, [{"conductivity": rng.randint(2, 60) / 2, "A": area} for _ in range(rng.randint(2, 4))])
    last, ambient = len(model.nodes), rng.randrange(5, 40, 5)
    if rng.random() < 0.65:
        model.convection[last] = {"h": rng.randrange(10, 120, 5), "A": area, "ambient": ambient}
    else:
        model.held[last, "T"] = ambient
    if rng.random() < 0.4:
        rng.choice(list(model.elements.values())).data["source"] = rng.randint(2, 30) * 1e4
    if rng.random() < 0.2:
        model.loads[2, "T"] = rng.randint(5, 40) * 100
    return model


def _fin(rng: Random) -> Model:
    width, depth = rng.randint(2, 8) / 100, rng.randint(1, 3) / 100
    air = {"h": rng.randrange(10, 80, 5), "ambient": rng.randrange(10, 40, 5)}
    data = {"conductivity": rng.randrange(50, 400, 10), "A": width * depth, "perimeter": 2 * (width + depth), **air}
    model = _row(rng, [dict(data) for _ in range(rng.randint(2, 4))])
    if rng.random() < 0.5:
        model.convection[len(model.nodes)] = {"A": width * depth, **air}
    return model


def _mesh(rng: Random, type_: str, data: dict, count: int, scale: float) -> Model:
    """One, two or four triangles, with nodes 1 and 2 on the left edge."""
    width, height = rng.randint(20, 60) / 100, rng.randint(15, 40) / 100
    points = [(0, 0), (0, height), (width, rng.choice([0, 0.05])), (width, height), (width / 2, 0.1)]
    corners = {1: [(1, 3, 2)], 2: [(1, 3, 4), (1, 4, 2)], 4: [(1, 3, 5), (3, 4, 5), (4, 2, 5), (2, 1, 5)]}[count]
    elements = (Element(type_, list(nodes)[:: rng.choice([1, 1, 1, -1])], dict(data)) for nodes in corners)
    return Model(draws.nodes_at(points[: max(map(max, corners))], scale), draws.numbered(elements), {}, {})


def _conducting_plate(rng: Random) -> Model:
    data = {"conductivity": rng.randrange(10, 60, 5), "thickness": rng.randint(2, 20) / 100}
    model = _mesh(rng, "conductor", data | {"source": rng.randint(1, 9) * 1e4}, rng.choice([2, 4]), 1)
    model.held = {(1, "T"): rng.randrange(100, 300, 10), (2, "T"): rng.randrange(20, 90, 10)}
    return model


def triangles(rng: Random) -> Exercise:
    system = draws.system_of_units(rng)
    data = {
        "E": rng.choice(system.moduli),
        "nu": rng.choice([0.2, 0.25, 0.3, 0.33]),
        "thickness": rng.randint(5, 25) * system.steps["diameter"],
        "plane": rng.choice(["stress", "stress", "strain"]),
    }
    model = _mesh(rng, "triangle", data, rng.choice([1, 2, 2]), system.steps["span"])
    model.held = dict.fromkeys([(1, "x"), (1, "y"), (2, "x"), (2, "y")][: rng.choice([3, 4, 4])], 0.0)
    model.loads = {freedom: draws.load(rng, system) for freedom in rng.sample(model.free, rng.randint(1, 2))}
    shown = rng.choice(list(model.elements))

    def results(names: str, chance: float, elements: list[int]) -> list[str]:
        return draws.some(rng, [f"{name}({e})" for e in elements for name in names.split()], chance)

    asked = results("area B D", 0.3, [shown]) + draws.matrices(rng, model, 0.2)
    asked += draws.some(rng, draws.displacements(model), 0.9)
    asked += results("strain_x strain_y strain_xy", 0.4, [shown])
    asked += results("stress_x stress_y stress_xy", 0.9, list(model.elements))
    asked += results("principal_1 principal_2 von_mises", 0.4, [shown])
    return Exercise(model, system, asked + draws.some(rng, draws.reactions(model), 0.4))
