"""Problems from outside the bank, of shapes that are hard to draw."""

import json
import math
import random
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from grader.bank import bank_files, load_assignment
from tests.reporting.invented_course import COURSE

STEEL = {"E": "200 GPa", "A": "500 mm^2"}
WALL = {"x": 0}


def elements(pairs, **values):
    """Numbered from 1, between the nodes of `1-2 2-3`."""
    return {n: {"nodes": pair.split("-"), **(values or STEEL)} for n, pair in enumerate(pairs.split(), 1)}


def numbered(*items):
    return dict(enumerate(items, 1))


def changed(members, changes):
    return {name: member | changes.get(name, {}) for name, member in members.items()}


def model(nodes, members, supports, loads, **problem):
    return {"model": {"nodes": nodes, "elements": members, "supports": supports, "loads": loads}, **problem}


def in_symbols(**parameters):
    parameters |= STEEL
    return {"parameters": parameters, "questions": {"k": {"ask": "stiffness(1)", "symbols": list(parameters)}}}


def springs(pairs):
    return {n: spring | {"k": f"{50 * n + 100} kN/m"} for n, spring in elements(pairs, k=1).items()}


def warren(panels):
    nodes = {i + 1: [1.5 * i, 2.5 * (i % 2)] for i in range(2 * panels + 1)}
    pairs = " ".join(f"{n}-{n + step}" for n in nodes for step in (1, 2) if n + step in nodes)
    loads = {n: {"y": "-15 kN"} for n in range(3, len(nodes), 2)}
    return model(nodes, elements(pairs), {1: "pin", len(nodes): {"y": 0}}, loads)


def lattice(size):
    nodes = {size * i + j + 1: [j, i] for i in range(size) for j in range(size)}
    steps = [(n, step) for n in nodes for step in ((1, size, size + 1) if n % size else (size,))]
    pairs = " ".join(f"{n}-{n + step}" for n, step in steps if n + step in nodes)
    return model(nodes, elements(pairs), {1: "pin", size: "pin"}, {size**2: {"x": "8 kN"}})


def corner(width, height, load, **problem):
    nodes = numbered([0, 0], [width, 0], [width, height])
    return model(nodes, elements("1-2 2-3 1-3"), {1: "pin", 2: {"y": 0}}, {3: {"x": load}}, **problem)


INVENTED = COURSE | {
    "bridge": model(
        numbered([0, 0], [4, 0], [8, 0], [12, 0], [16, 0], [4, 3], [8, 3], [12, 3]),
        elements("1-2 2-3 3-4 4-5 1-6 6-7 7-8 8-5 2-6 3-7 4-8 6-3 8-3"),
        {1: "pin", 5: {"y": 0}},
        {2: {"y": "-20 kN"}, 3: {"y": "-30 kN"}, 4: {"y": "-20 kN"}, 6: {"x": "5 kN"}, 7: {"x": "8 kN"}},
    ),
    "cantilever": model(
        numbered([0, 0], [0, 2], [2, 0], [2, 2], [4, 0], [4, 2], [6, 2]),
        elements("1-3 3-5 2-4 4-6 6-7 5-7 3-4 5-6 2-3 4-5"),
        {1: "pin", 2: "pin"},
        {7: {"y": "-12 kN"}, 4: {"y": "-6 kN"}},
    ),
    "ten-bar": model(
        numbered([720, 360], [720, 0], [360, 360], [360, 0], [0, 360], [0, 0]),
        elements("5-3 3-1 6-4 4-2 3-4 1-2 5-4 6-3 3-2 4-1"),
        {5: "pin", 6: "pin"},
        {2: {"y": "-100 kip"}, 4: {"y": "-100 kip"}},
        units={"length": "in", "force": "lb"},
    ),
    "roof": model(
        dict(zip("ABCDEFG", ([0, 0], [4, 0], [8, 0], [12, 0], [3, 1.5], [6, 3], [9, 1.5]), strict=True)),
        {
            pair: {"nodes": list(pair), **STEEL}
            for pair in ("AB", "BC", "CD", "AE", "EF", "FG", "GD", "BE", "BF", "CF", "CG")
        },
        {"A": "pin", "D": {"y": 0}},
        {"E": {"y": "-4 kN"}, "F": {"x": "1.5 kN", "y": "-4 kN"}, "G": {"y": "-4 kN"}},
    ),
    "stepped-bar": model(
        numbered([0], [150], [300], [450], [900]),
        changed(elements("1-2 2-3 3-4 4-5"), {1: {"A": 900}, 2: {"A": 900}, 4: {"A": 200}}),
        {1: WALL},
        {2: {"x": "300 kN"}, 3: {"x": "-125 kN"}, 4: {"x": "600 kN"}, 5: {"x": "-50 kN"}},
        units={"length": "mm", "force": "N"},
    ),
    "closing-gap": model(
        numbered([0], [0.15], [0.3]), elements("1-2 2-3"), {1: WALL, 3: {"x": "1.2 mm"}}, {2: {"x": "60 kN"}}
    ),
    "parallel-springs": model(
        numbered([0], [1], [2], [3]),
        springs("1-2 2-3 2-3 2-3 3-4"),
        {1: WALL, 4: WALL},
        {2: {"x": 800}, 3: {"x": -250}},
    ),
    "branching-springs": model(
        numbered([0], [1], [2], [2]), springs("1-2 2-3 2-4"), {1: WALL, 3: WALL, 4: WALL}, {2: {"x": "5 kN"}}
    ),
    "springs-at-a-point": model(numbered([0], [0], [0]), springs("1-2 2-3"), {1: WALL}, {3: {"x": 500}}),
    "sleeve": model(
        numbered([0], [0.8], [1.4]),
        changed(elements("1-2 1-2 2-3"), {2: {"A": "900 mm^2", "alpha": 1e-5, "dT": -30}, 3: {"misfit": "-0.2 mm"}}),
        {1: WALL, 3: WALL},
        {2: {"x": "-40 kN"}},
    ),
    "ramp-load": model(
        numbered([0], ["L/3"], ["2*L/3"], ["L"]),
        changed(elements("1-2 2-3 3-4"), {n: {"q": [f"{n - 1}*q0/3", f"{n}*q0/3"]} for n in (1, 2, 3)}),
        {1: WALL},
        {4: {"x": "-2*P"}},
        **in_symbols(L="3 m", q0="2 kN/m", P="1 kN"),
    ),
    "held-in-the-middle": model(
        numbered([0], [2], [3]), elements("1-2 2-3"), {2: WALL}, {1: {"x": "-3 kN"}, 3: {"x": "-7 kN"}}
    ),
    "spring-support": model(
        numbered([0, 0], [-3, 4], [-5, 0]),
        elements("1-2 1-3") | {3: {"nodes": [1, "ground"], "k": "2000 kN/m", "direction": "y"}},
        {2: "pin", 3: "pin"},
        {1: {"y": "-25 kN"}},
    ),
    "slanted-load": model(
        numbered([0, 0], ["2*a", 0], ["a", "h"]),
        elements("1-2 2-3 1-3"),
        {1: "pin", 2: {"roller": "-45 deg"}},
        {3: {"x": "P*cos(theta)", "y": "-P*sin(theta)"}},
        **in_symbols(a="2 m", h="3 m", P="4 kN", theta="30 deg"),
    ),
    "hanging-rod": model(
        numbered([0, 0], [0, -2], [0, -4]),
        elements("1-2 2-3", q="80 N/m", **STEEL),
        {1: "pin", 2: {"x": 0}, 3: {"x": 0}},
        {3: {"y": "-1 kN"}},
    ),
    "tower": model(
        numbered([0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0], [1, 1, 4], [3, 1, 4], [3, 3, 4], [1, 3, 4], [2, 2, 7]),
        elements("1-5 2-6 3-7 4-8 5-6 6-7 7-8 8-5 1-6 2-7 3-8 4-5 5-9 6-9 7-9 8-9"),
        dict.fromkeys((1, 2, 3, 4), "pin"),
        {9: {"y": "10 kN", "z": "-25 kN"}},
    ),
    "wall-bracket": model(
        numbered([72, 0, 0], [0, 36, 0], [0, 36, 72], [0, 0, -48]),
        elements("1-2 1-3 1-4"),
        {1: {"y": 0}, 2: "pin", 3: "pin", 4: "pin"},
        {1: {"z": -1000}},
        units={"length": "in", "force": "lb"},
    ),
    "tiny": corner("4e-7", "3e-7", "2.5e-6 N"),
    "huge": corner("120000", "90000", "3.5e9 N"),
    "shallow": model(
        numbered([0, 0], [5, 0.02], [10, 0]), elements("1-2 2-3"), {1: "pin", 3: "pin"}, {2: {"y": "-1 kN"}}
    ),
    "collinear": model(numbered([0, 0], [2, 0], [4, 0]), elements("1-2 2-3"), {1: "pin", 3: "pin"}, {2: {"y": -500}}),
    "long-names": model(
        {"left_foot": [0, 0], "right_foot": [5, 0], "<b>&top": [1.7, 2.9]},
        {
            "strut": {"nodes": ["left_foot", "<b>&top"], **STEEL},
            "back_stay": {"nodes": ["right_foot", "<b>&top"], **STEEL},
        },
        {"left_foot": "pin", "right_foot": "pin"},
        {"<b>&top": {"x": "-12.345 kN"}, "left_foot": {"y": "-2 kN"}},
    ),
    "one-node": model({1: [0]}, {1: {"nodes": [1, "ground"], "k": 400}}, {}, {1: {"x": 20}}),
    "mast": model(numbered([0, 0, 0], [0, 0, 6]), elements("1-2"), {1: "pin", 2: {"x": 0, "y": 0}}, {2: {"z": -900}}),
    "long-chain": model(
        numbered(*([x] for x in range(13))),
        elements(" ".join(f"{n}-{n + 1}" for n in range(1, 13))),
        {1: WALL},
        {13: {"x": 50}},
    ),
    "spring-chain": model(
        numbered(*([x] for x in range(7))), springs("1-2 2-3 3-4 4-5 5-6 6-7"), {1: WALL, 7: WALL}, {4: {"x": 50}}
    ),
    "plate": {
        "model": {
            "nodes": numbered([1, 1], [4, 1], [4, 3], [1, 3]),
            "triangles": numbered({"nodes": [1, 2, 3]}, {"nodes": [1, 3, 4]}),
        },
        "questions": {"N": {"ask": "shape(1, 1, 3, 1.5)"}},
    },
    "warren": warren(6),
    "lattice": lattice(9),
}


def load(problem, name="invented"):
    """The assignment of one problem, which need give only its model."""
    defaults = {"format": 1, "id": name, "title": name, "questions": {"stable": {"ask": "stable()"}}}
    with TemporaryDirectory() as folder:
        path = Path(folder, "problem.yaml")
        path.write_text(json.dumps(defaults | problem), encoding="utf-8")
        return load_assignment(path)


BANK = [name for name, path in bank_files().items() if path.parent.name != "assignments"]


@cache
def assignment_of(name):
    """By the name of an invented problem, or an id in the bank."""
    return load(INVENTED[name], name) if name in INVENTED else load_assignment(name)


def key_of(name):
    assignment = assignment_of(name)
    return assignment.key(assignment.problems[0])


def random_problem(seed):
    """A plane truss that grows a node at a time, or a line of bars and springs, with all that can act on them."""
    rng = random.Random(seed)
    count, plane = rng.randint(3, 8), seed % 3
    if plane:
        nodes = numbered(*map(list, rng.sample([(x, y) for x in range(0, 9, 2) for y in (0, 1.5, 3, 5)], count)))
        nearest = {n: sorted(range(1, n), key=lambda m, n=n: math.dist(nodes[n], nodes[m])) for n in nodes}
        pairs = [(m, n) for n in nodes for m in nearest[n][:2]]
        supports = {1: "pin", 2: rng.choice(["pin", {"y": 0}, {"roller": "25 deg"}, {"x": 0, "y": "-3 mm"}])}
    else:
        nodes = numbered(*([x] for x in sorted(rng.sample(range(12), min(count, 6)))))
        pairs = [(n - 1, n) for n in nodes if n > 1] + [rng.sample(list(nodes), 2) for _ in range(rng.randint(0, 2))]
        supports = {1: WALL, rng.choice(list(nodes)): WALL}
    extras = [{"alpha": 1e-5, "dT": 40}, {"misfit": "1 mm"}, {"q": ["2 kN/m", "-3 kN/m"]}, {"q": "4 kN/m"}]
    kinds = [STEEL] * 9 + [{"k": "250 kN/m"}] * 2 + [STEEL | extra for extra in extras]
    members = numbered(*({"nodes": list(pair), **rng.choice(kinds)} for pair in pairs))
    loads = {
        node: {axis: f"{rng.choice([-1, 1]) * rng.randint(1, 400) / 4} kN" for axis in "xy"[: 1 + bool(plane)]}
        for node in rng.sample(list(nodes), 2)
    }
    return model(nodes, members, supports, loads)
