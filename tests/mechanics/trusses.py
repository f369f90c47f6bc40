"""Models for the solver's tests."""

import math
import random

import numpy as np

from grader.mechanics import Bar, Model, Support


def pin(dimensions=2):
    return Support(dict.fromkeys("xyz"[:dimensions], 0.0))


def load(*components):
    return dict(zip("xyz", components, strict=False))


def bars(pairs, E=1.0, A=1.0):
    return {str(i): Bar(tuple(pair), E, A) for i, pair in enumerate(pairs, 1)}


def random_truss(seed, dimensions, effects=False):
    """Each new node hangs from as many earlier ones as there are axes, and often from one more."""
    rng = random.Random(seed)
    count = dimensions + rng.randint(2, 5)
    nodes = {f"n{i}": tuple(rng.uniform(-4, 4) for _ in range(dimensions)) for i in range(count)}
    names, elements = list(nodes), {}
    for i in range(dimensions, count):
        for other in rng.sample(names[:i], min(i, dimensions + rng.randint(0, 1))):
            extra = {}
            if effects:
                q = (rng.uniform(-1e3, 1e3), rng.uniform(-1e3, 1e3))
                extra = {"alpha": 1e-5, "dT": rng.uniform(-50, 50), "misfit": rng.uniform(-1e-3, 1e-3), "q": q}
            E, A = rng.uniform(7e10, 2e11), rng.uniform(1e-4, 1e-3)
            elements[f"e{len(elements)}"] = Bar((other, names[i]), E, A, **extra)
    loads = {name: load(*(rng.uniform(-1e4, 1e4) for _ in range(dimensions))) for name in names}
    return Model(nodes, elements, {name: pin(dimensions) for name in names[:dimensions]}, loads)


def turned(model, angle, scale=1.0):
    """A plane model with only pins, rotated and measured in another unit of length."""
    R = rotation(angle)
    nodes = {name: tuple(scale * R @ point) for name, point in model.nodes.items()}
    loads = {name: load(*R @ list(each.values())) for name, each in model.loads.items()}
    return Model(nodes, model.elements, model.supports, loads)


def rotation(angle):
    return np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])


def lattice(columns, rows, unbraced=()):
    """Square panels with one diagonal each, pinned along the left edge; `unbraced` columns of panels have none."""
    nodes = {f"{i},{j}": (float(i), float(j)) for i in range(columns + 1) for j in range(rows + 1)}
    pairs = [(f"{i},{j}", f"{i + 1},{j}") for i in range(columns) for j in range(rows + 1)]
    pairs += [(f"{i + 1},{j}", f"{i + 1},{j + 1}") for i in range(columns) for j in range(rows)]
    pairs += [(f"{i},{j}", f"{i + 1},{j + 1}") for i in range(columns) if i not in unbraced for j in range(rows)]
    supports = {f"0,{j}": pin() for j in range(rows + 1)}
    return Model(nodes, bars(pairs, 2e11, 1e-3), supports, {f"{columns},{rows}": load(0.0, -1e3)})
