"""Random exercises, none of them in the bank, as plain numbers in SI and as problem files."""

import math
import random
from dataclasses import dataclass, field

UNITS = {"mm": 1e-3, "kN": 1e3, "MPa": 1e6, "kN/m": 1e3}


@dataclass
class Member:
    first: int
    second: int
    E: float
    A: float
    dT: float = 0.0
    q: tuple[float, float] = (0.0, 0.0)
    alpha: float = 1.2e-5


@dataclass
class Exercise:
    """Nodes and members count from 0 here, and from 1 in the problem file."""

    points: list[tuple[float, ...]]
    members: list[Member]
    held: dict[tuple[int, int], float]  # prescribed displacements, by node and axis
    loads: dict[tuple[int, int], float]
    asked: dict[str, tuple[str, int, str]] = field(default_factory=dict)  # id: the result, its index, the unit

    @property
    def dimensions(self) -> int:
        return len(self.points[0])

    def problem_file(self, name: str) -> dict:
        def by_node(values: dict[tuple[int, int], float]) -> dict:
            nested: dict[str, dict[str, float]] = {}
            for (node, axis), value in values.items():
                nested.setdefault(str(node + 1), {})["xyz"[axis]] = value
            return nested

        elements = {
            str(i): {"nodes": [m.first + 1, m.second + 1], "E": m.E, "A": m.A}
            | ({"alpha": m.alpha, "dT": m.dT} if m.dT else {})
            | ({"q": list(m.q)} if any(m.q) else {})
            for i, m in enumerate(self.members, 1)
        }
        nodes = {str(i): list(point) for i, point in enumerate(self.points, 1)}
        model = {"nodes": nodes, "elements": elements, "supports": by_node(self.held), "loads": by_node(self.loads)}
        questions = {question: {"ask": self._ask(*what[:2]), "unit": what[2]} for question, what in self.asked.items()}
        return {"format": 1, "id": name, "title": f"Exercise {name}", "model": model, "questions": questions}

    def _ask(self, result: str, index: int) -> str:
        node, axis = divmod(index, self.dimensions)
        asks = {"u": f"{'uvw'[axis]}({node + 1})", "R": f"R{'xyz'[axis]}({node + 1})", "K": "stiffness()"}
        return asks.get(result) or f"{result}({index + 1})"


def random_exercise(rng: random.Random, matrices: bool = True) -> Exercise:
    exercise = rng.choices([_stepped_bar, _fan, _girder, _space_fan], [4, 3, 3, 1])[0](rng)
    if rng.random() < 0.45:
        rng.choice(exercise.members).dT = rng.choice([-1, 1, 1]) * rng.randrange(20, 90, 5)
    if rng.random() < 0.25:
        exercise.held[rng.choice(list(exercise.held))] = rng.choice([-1, 1]) * rng.randrange(2, 12) * 1e-4
    _ask_questions(exercise, rng, matrices)
    return exercise


def _member(rng: random.Random, first: int, second: int) -> Member:
    ends = (first, second) if rng.random() < 0.7 else (second, first)
    return Member(*ends, rng.choice([70e9, 110e9, 200e9, 210e9]), rng.randrange(15, 95) * 1e-5)


def _load(rng: random.Random) -> float:
    return rng.choice([-1, 1]) * rng.randrange(8, 90) * 1e3


def _stepped_bar(rng: random.Random) -> Exercise:
    count, xs = rng.randint(2, 5), [0.0]
    for _ in range(count):
        xs.append(round(xs[-1] + rng.randrange(4, 25) / 10, 1))
    held = {(0, 0): 0.0} | ({(count, 0): 0.0} if rng.random() < 0.7 else {})
    free = [node for node in range(count + 1) if (node, 0) not in held]
    loads = {(node, 0): _load(rng) for node in rng.sample(free, min(len(free), rng.randint(1, 2)))}
    members = [_member(rng, i, i + 1) for i in range(count)]
    if rng.random() < 0.6:
        q = _load(rng) / 2
        rng.choice(members).q = (q, rng.choice([q, 0.0, 3 * q]))
    return Exercise([(x,) for x in xs], members, held, loads)


def _fan(rng: random.Random) -> Exercise:
    """One joint on two to four bars."""
    points: list[tuple[float, ...]] = [(0.0, 0.0)]
    start = rng.randrange(0, 360, 5)
    for slot in rng.sample(range(4), rng.randint(2, 4)):
        angle, length = math.radians(start + 40 * slot + rng.randrange(0, 15, 5)), rng.randrange(10, 50) / 10
        points.append((round(length * math.cos(angle), 2), round(length * math.sin(angle), 2)))
    held = {(node, axis): 0.0 for node in range(1, len(points)) for axis in range(2)}
    loads = {(0, axis): _load(rng) for axis in rng.choice([(0,), (1,), (0, 1), (0, 1)])}
    return Exercise(points, [_member(rng, 0, node) for node in range(1, len(points))], held, loads)


def _girder(rng: random.Random) -> Exercise:
    """A row of triangles on a pin and a roller, or on two pins."""
    count, height, x = rng.choice([3, 4, 5]), rng.randrange(12, 40) / 10, 0.0
    points: list[tuple[float, ...]] = []
    for i in range(count):
        points.append((round(x, 1), height if i % 2 else 0.0))
        x += rng.randrange(8, 25) / 10
    members = [_member(rng, i, j) for i in range(count) for j in (i + 1, i + 2) if j < count]
    last = (count - 1) // 2 * 2
    held = {(0, 0): 0.0, (0, 1): 0.0, (last, 1): 0.0} | ({(last, 0): 0.0} if count > 3 and rng.random() < 0.3 else {})
    free = [(node, axis) for node in range(count) for axis in range(2) if node not in (0, last)]
    return Exercise(points, members, held, {dof: _load(rng) for dof in rng.sample(free, rng.randint(1, 2))})


def _space_fan(rng: random.Random) -> Exercise:
    count = rng.randint(3, 4)
    points: list[tuple[float, ...]] = [(0.0, 0.0, rng.randrange(15, 40) / 10)]
    for leg in range(count):
        angle, radius = 2 * math.pi * (leg + rng.random() / 2) / count, rng.randrange(12, 30) / 10
        points.append((round(radius * math.cos(angle), 1), round(radius * math.sin(angle), 1), 0.0))
    held = {(node, axis): 0.0 for node in range(1, count + 1) for axis in range(3)}
    loads = {(0, axis): _load(rng) for axis in rng.sample(range(3), 2)}
    return Exercise(points, [_member(rng, 0, leg) for leg in range(1, count + 1)], held, loads)


def _ask_questions(exercise: Exercise, rng: random.Random, matrices: bool) -> None:
    size, asked = exercise.dimensions, exercise.asked
    dofs = [(node, axis) for node in range(len(exercise.points)) for axis in range(size)]
    if matrices and len(dofs) <= 8 and rng.random() < 0.3:
        asked["K"] = "K", 0, "kN/m"
    for index, (node, axis) in enumerate(dofs):
        if (node, axis) not in exercise.held:
            asked[f"{'uvw'[axis]}{node + 1}"] = "u", index, "mm"
    for result, letter, unit in rng.choice([[_FORCES], [_FORCES, _STRESSES], [_FORCES, _STRESSES], [_STRESSES]]):
        asked |= {f"{letter}{i + 1}": (result, i, unit) for i in range(len(exercise.members))}
    if rng.random() < 0.75:
        asked |= {f"R{'xyz'[a]}{n + 1}": ("R", i, "kN") for i, (n, a) in enumerate(dofs) if (n, a) in exercise.held}


_FORCES, _STRESSES = ("force", "N", "kN"), ("stress", "s", "MPa")
