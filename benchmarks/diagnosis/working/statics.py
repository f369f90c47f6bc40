"""Determinate trusses by joints and by sections, and determinate beams. Spare equations are left unchecked."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import partial
from random import Random

import numpy as np

from benchmarks.diagnosis.exercises.model import DISPLACEMENTS, REACTIONS, Model
from benchmarks.diagnosis.working import elements
from benchmarks.diagnosis.working.steps import Answers, Stuck, Way, Working, product, solved

Unknown = int | tuple[int, str]  # a member's force, or a reaction


@dataclass
class Equation:
    name: str
    factors: dict[Unknown, float]
    loads: list[float]


@dataclass
class Solution:
    """The forces found so far."""

    working: Working
    known: dict[Unknown, float] = field(default_factory=dict)

    def unknowns(self, equations: list[Equation]) -> list[Unknown]:
        return list(dict.fromkeys(key for each in equations for key in each.factors if key not in self.known))

    def solve(self, equations: list[Equation]) -> None:
        """One unknown at a time, from an equation that holds it alone where there is one."""
        while unknowns := self.unknowns(equations):
            alone = [each for each in equations if len(self.unknowns([each])) == 1]
            if alone:
                used = [max(alone, key=lambda each: abs(each.factors[self.unknowns([each])[0]]))]
                unknowns = self.unknowns(used)
            else:
                used = equations
            if len(used) != len(unknowns):
                raise Stuck
            matrix = np.array([[each.factors.get(key, 0.0) for key in unknowns] for each in used])
            value = solved(matrix, -np.array([self.known_sum(each) for each in used]))[0]
            name = "force" if isinstance(unknowns[0], int) else "reaction"
            self.known[unknowns[0]] = self.working.step(name, unknowns[0], value)

    def known_sum(self, equation: Equation) -> float:
        terms = [factor * self.known[key] for key, factor in equation.factors.items() if key in self.known]
        terms = self.working.step("terms", equation.name, np.array(terms + equation.loads), exact=True)
        return self.working.step("sum", equation.name, product(np.ones(len(terms)), terms), exact=True)


def _cross(a: np.ndarray, b: np.ndarray) -> float:
    return float(a[0] * b[1] - a[1] * b[0])


class _Truss:
    """The equations of balance of any part of a truss."""

    def __init__(self, model: Model, working: Working) -> None:
        self.model, self.working = model, working
        self.points = {node: np.array(point, dtype=float) for node, point in model.nodes.items()}
        self.axes = dict(zip(model.axes, np.eye(len(model.axes)), strict=True))
        self.geometry = {e: elements.geometry(model, e, working) for e in model.elements}

    def cut(self, part: set[int]) -> dict[int, int]:
        """The members that leave the part, each with its node inside."""
        inside = {e: part.intersection(element.nodes) for e, element in self.model.elements.items()}
        return {e: nodes.pop() for e, nodes in inside.items() if len(nodes) == 1}

    def balance(self, name: str, part: set[int], vector: np.ndarray, about: bool = False, skip: tuple = ()) -> Equation:
        """Forces along the vector, or moments about it as a point. Members in `skip` are seen to have no share."""

        def share(what: Hashable, node: int, direction: np.ndarray) -> float:
            if not about:
                return float(direction @ vector)
            return self.working.step("lever arm", (name, what), round(_cross(self.points[node] - vector, direction), 9))

        factors: dict[Unknown, float] = {}
        for e, node in self.cut(part).items():
            if e not in skip:
                outwards = 1 if self.model.elements[e].nodes[0] == node else -1
                factors[e] = share(f"member {e}", node, outwards * self.geometry[e][1])
        for node, axis in self.model.held:
            if node in part:
                factors[node, axis] = share(f"R{axis}({node})", node, self.axes[axis])
        loads = [
            load * share(f"the load on {node} in {axis}", node, self.axes[axis])
            for (node, axis), load in self.model.loads.items()
            if node in part
        ]
        return Equation(name, {key: factor for key, factor in factors.items() if abs(factor) > 1e-9}, loads)

    def forces_on(self, name: str, part: set[int]) -> list[Equation]:
        return [self.balance(f"{name} in {axis}", part, vector) for axis, vector in self.axes.items()]

    def whole_body(self, way: Way) -> Iterator[list[Equation]]:
        everything, held = set(self.points), [node for node, _ in self.model.held]
        if len(held) == 3 and len(self.axes) == 2:
            for node in sorted(set(held), key=held.count, reverse=True)[: 1 + way.moments_twice]:
                yield [self.balance(f"moments about {node}", everything, self.points[node], about=True)]
        elif len(held) != 1:
            return
        yield self.forces_on("the whole body", everything)

    def sections(self, way: Way, rng: Random) -> Iterator[list[Equation]]:
        """Cuts through three members. Each force comes from the equation in which the other two have no share."""
        order = sorted(self.points, key=lambda node: self.model.nodes[node])
        for count in range(2, len(order) - 1):
            side = way.start if way.start in ("left", "right") else rng.choice(["left", "right"])
            part = set(order[:count] if side == "left" else order[count:])
            cut = self.cut(part)
            for e in cut if len(cut) == 3 else ():
                others = tuple(other for other in cut if other != e)
                (a, a_end), (b, b_end) = ([self.points[n] for n in self.model.elements[o].nodes] for o in others)
                name, sine = f"the section {side} of member {e}", _cross(a_end - a, b_end - b)
                if abs(sine) < 1e-9:
                    across = np.array([a[1] - a_end[1], a_end[0] - a[0]]) / np.linalg.norm(a_end - a)
                    equation = self.balance(name, part, across, skip=others)
                else:
                    meeting = a + (a_end - a) * _cross(b - a, b_end - b) / sine
                    equation = self.balance(name, part, meeting, about=True, skip=others)
                if e in equation.factors:
                    yield [equation]


def by_joints(model: Model, way: Way, working: Working) -> Answers:
    """Also by sections, after which the joints give the forces that no section reaches."""
    truss, solution, rng = _Truss(model, working), Solution(working), Random(way.seed)
    joints = {
        node: truss.forces_on(f"joint {node}", {node}) for node in sorted(model.nodes, key=model.nodes.__getitem__)
    }

    def ready() -> list[list[Equation]]:
        return [joint for joint in joints.values() if 0 < len(solution.unknowns(joint)) <= len(joint)]

    def find_reactions() -> None:
        for equations in truss.whole_body(way):
            solution.solve(equations)

    if way.reactions_first or way.method == "sections":
        find_reactions()
    for equations in truss.sections(way, rng) if way.method == "sections" else ():
        if len(solution.unknowns(equations)) == 1:
            solution.solve(equations)
    for turn in range(len(joints)):
        if not ready():
            find_reactions()
        if choice := ready():
            place = {"left": 0, "right": -1, "both ends": -(turn % 2)}.get(way.start, rng.randrange(len(choice)))
            solution.solve(choice[place])
    if len(solution.known) < len(model.elements) + len(model.held):
        raise Stuck
    answers = _reactions(model, solution) | _displacements(truss, solution)
    for e in model.elements:
        answers |= elements.axial_answers(model, e, solution.known[e], working)
    return answers


def _reactions(model: Model, solution: Solution) -> Answers:
    return {f"{REACTIONS[axis]}({node})": solution.known.get((node, axis), 0.0) for node, axis in model.freedoms}


def _displacements(truss: _Truss, solution: Solution) -> Answers:
    """From the members' elongations, as the unit-load method gives them."""
    model, working, freedoms = truss.model, truss.working, truss.model.freedoms
    rows, elongations = np.zeros((len(model.elements), len(freedoms))), []
    for row, (e, (length, cosines)) in zip(rows, truss.geometry.items(), strict=True):
        row[[freedoms.index((n, axis)) for n in model.elements[e].nodes for axis in model.axes]] = [*-cosines, *cosines]
        stretch = solution.known[e] / elements.axial_stiffness(model, e, length, working)
        elongations.append(
            working.step("elongation", e, stretch + sum(elements.free_growth(model, e, length, working)))
        )
    u = np.array([model.held.get(freedom, 0.0) for freedom in freedoms], dtype=float)
    free = [freedoms.index(freedom) for freedom in model.free]
    u[free] = solved(rows[:, free], np.array(elongations) - rows @ u)
    return {f"{DISPLACEMENTS[axis]}({node})": value for (node, axis), value in zip(freedoms, u, strict=True)}


def beam_by_statics(model: Model, way: Way, working: Working) -> Answers:
    """The reactions from the whole beam; then shear and moment from the part on one side of each section."""
    solution, xs = Solution(working), {node: point[0] for node, point in model.nodes.items()}

    def own_loads(e: int, start: float, end: float) -> tuple[float, float]:
        """Between two distances from the element's first node: the upward force, and its place."""
        first, second = (xs[node] for node in model.elements[e].nodes)
        sense, loads_to = np.sign(second - first), partial(elements.span_loads, model.elements[e].data, model.length(e))
        (before, moment_before), (upto, moment_upto) = loads_to(start), loads_to(end)
        force = upto - before
        if not force:
            return 0.0, 0.0
        centroid = end - (moment_upto - moment_before - before * (end - start)) / force
        return working.step("resultant", (e, start, end), sense * force), first + sense * centroid

    def balance(name: str, nodes: list[int], loads: list[tuple], about: float | None) -> Equation:
        def share(what: str, x: float, axis: str = "y") -> float:
            if about is None or axis == "rz":
                return float((about is None) == (axis == "y"))
            return working.step("lever arm", (name, what), round(x - about, 9))

        factors = {(n, axis): share(f"the support at {n}", xs[n], axis) for n, axis in model.held if n in nodes}
        terms = [P * share(f"the load on {n}", xs[n], axis) for (n, axis), P in model.loads.items() if n in nodes]
        terms += [force * share(f"the resultant at {x:.3g}", x) for force, x in loads if force]
        return Equation(name, {key: factor for key, factor in factors.items() if factor}, terms)

    whole = {e: own_loads(e, 0, model.length(e)) for e in model.elements}
    supports = sorted({node for node, _ in model.held}, reverse=way.start == "right")
    for node in supports[: 1 + way.moments_twice]:
        solution.solve([balance(f"moments about {node}", list(xs), list(whole.values()), xs[node])])
    solution.solve([balance("the whole body in y", list(xs), list(whole.values()), None)])

    def at(e: int, name: str, x: float) -> float:
        first, second = (xs[node] for node in model.elements[e].nodes)
        sense, middle = np.sign(second - first), (first + second) / 2
        nearer_left = middle < max(xs.values()) / 2
        side = -1 if way.start == "left" or (way.start != "right" and nearer_left) else 1
        nodes = [node for node in xs if side * (xs[node] - middle) > 0]
        loads = [whole[other] for other, element in model.elements.items() if set(element.nodes) <= set(nodes)]
        loads.append(own_loads(e, x, model.length(e)) if side == sense else own_loads(e, 0, x))
        about = first + sense * x if name == "moment" else None
        total = solution.known_sum(balance(f"the section for {name}({e}, {x:g})", nodes, loads, about))
        return total * (side * sense if name == "moment" else -side)

    along = {f"{name}({e})": partial(at, e, name) for e in model.elements for name in ("shear", "moment")}
    return _reactions(model, solution) | along
