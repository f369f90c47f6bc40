"""The random choices that the families share."""

from collections.abc import Iterable
from random import Random

from benchmarks.diagnosis.exercises.model import DISPLACEMENTS, REACTIONS, Element, Model
from benchmarks.diagnosis.exercises.units import METRIC, US, System


def system_of_units(rng: Random) -> System:
    return US if rng.random() < 0.2 else METRIC


def signed(rng: Random, least: int, most: int, step: float) -> float:
    return rng.choice([-1, 1]) * rng.randint(least, most) * step


def load(rng: Random, system: System) -> float:
    return signed(rng, 8, 90, system.steps["load"])


def either_way(rng: Random, first: int, second: int) -> list[int]:
    return [first, second] if rng.random() < 0.7 else [second, first]


def stations(rng: Random, count: int, least: int, most: int) -> list[float]:
    """Positions along a line from 0, with `count` gaps of so many tenths."""
    tenths = [0]
    for _ in range(count):
        tenths.append(tenths[-1] + rng.randint(least, most))
    return [each / 10 for each in tenths]


def nodes_at(points: Iterable[tuple[float, ...]], scale: float = 1) -> dict[int, tuple[float, ...]]:
    return {node: tuple(round(x * scale, 9) for x in point) for node, point in enumerate(points, 1)}


def numbered(elements: Iterable[Element]) -> dict[int, Element]:
    return dict(enumerate(elements, 1))


def some(rng: Random, asks: list[str], chance: float) -> list[str]:
    """With that chance, all of them or only a part; otherwise none."""
    if not asks or rng.random() > chance:
        return []
    kept = rng.sample(asks, len(asks) if rng.random() < 0.6 else rng.randint(1, len(asks)))
    return [ask for ask in asks if ask in kept]


def of_each(name: str, numbers: Iterable[int]) -> list[str]:
    return [f"{name}({number})" for number in numbers]


def displacements(model: Model) -> list[str]:
    return [f"{DISPLACEMENTS[axis]}({node})" for node, axis in model.free]


def reactions(model: Model) -> list[str]:
    return [f"{REACTIONS[axis]}({node})" for node, axis in model.supported]


def matrices(rng: Random, model: Model, chance: float) -> list[str]:
    """Only those small enough to write out by hand."""
    asks = [f"stiffness({rng.choice(list(model.elements))})"]
    if len(model.freedoms) <= 8:
        asks += ["stiffness()", "load_vector()"]
    if 2 <= len(model.free) <= 6 and not model.slopes:
        asks += ["reduced_stiffness()"] + ([] if any(model.held.values()) else ["reduced_load_vector()"])
    return some(rng, asks, chance)
