"""Simulated students. They work as a textbook does, element by element, and share no code with the grader."""

import math
import random
from collections.abc import Callable

import numpy as np

from tests.benchmarks.released_benchmark.exercises import UNITS, Exercise

Answers = dict[str, float | np.ndarray]  # in the units asked

METHODS = (
    "thermal-omitted",
    "thermal-sign",
    "thermal-not-subtracted",
    "reaction-load-omitted",
    "distributed-omitted",
    "distributed-lumped",
    "sin-cos-swap",
    "degrees-as-radians",
    "same-length",
    "load-sign",
    "settlement-omitted",
    "roller-as-pin",
    "assembly",
    "member-omitted",
    "load-omitted",
)
SLIPS = ("sign", "tension-compression", "unit-scale", "swapped", "force-stress", "rounding")


def rounded(value: float, figures: int) -> float:
    return float(f"{value:.{figures}g}")


def work(
    exercise: Exercise, rng: random.Random, mistake: str = "", carry: Callable[[np.ndarray], np.ndarray] | None = None
) -> Answers | None:
    """`carry` changes the unknown displacements before they are used. None where the mistake leaves no solution."""
    size, members = exercise.dimensions, exercise.members
    points = np.array(exercise.points)
    total = points.size
    held, loads = dict(exercise.held), dict(exercise.loads)
    if mistake == "settlement-omitted":
        held = dict.fromkeys(held, 0.0)
    if mistake == "roller-as-pin":
        held = {(node, axis): 0.0 for node, _ in held for axis in range(size)} | held
    if mistake in ("load-sign", "load-omitted"):
        if mistake == "load-omitted" and len(loads) == 1:
            return None  # Nobody overlooks the only load.
        loads[rng.choice(list(loads))] *= -1 if mistake == "load-sign" else 0
    if mistake in ("assembly", "member-omitted") and ("K" in exercise.asked) != (mistake == "assembly"):
        return None
    chosen = rng.choice(members)

    K, F, recovery = np.zeros((total, total)), np.zeros(total), []
    for (node, axis), load in loads.items():
        F[node * size + axis] += load
    for m in members:
        span = points[m.second] - points[m.first]
        true_length = length = float(np.linalg.norm(span))
        cosines = span / length
        if size == 2 and mistake == "sin-cos-swap":
            cosines = cosines[::-1]
        if size == 2 and mistake == "degrees-as-radians":
            degrees = math.degrees(math.atan2(span[1], span[0])) % 360
            cosines = np.array([math.cos(degrees), math.sin(degrees)])
        if mistake == "same-length":
            length = float(np.linalg.norm(points[chosen.second] - points[chosen.first]))
        dofs = [node * size + axis for node in (m.first, m.second) for axis in range(size)]
        row = np.concatenate([-cosines, cosines])
        if m is chosen and mistake in ("assembly", "member-omitted"):
            recovery.append((dofs, row, 0.0 if rng.random() < 0.5 else m.E * m.A / length, 0.0))
            continue
        K[np.ix_(dofs, dofs)] += m.E * m.A / length * np.outer(row, row)
        thermal = m.E * m.A * m.alpha * m.dT * {"thermal-omitted": 0, "thermal-sign": -1}.get(mistake, 1)
        shares = np.array([2 * m.q[0] + m.q[1], m.q[0] + 2 * m.q[1]]) * true_length / 6
        if mistake in ("distributed-omitted", "distributed-lumped"):
            shares = np.full(2, shares.mean() if mistake == "distributed-lumped" else 0.0)
        F[dofs] += thermal * row + np.outer(shares, cosines).ravel()
        recovery.append((dofs, row, m.E * m.A / length, 0.0 if mistake == "thermal-not-subtracted" else thermal))

    u = np.zeros(total)
    fixed = [node * size + axis for node, axis in held]
    free = [dof for dof in range(total) if dof not in fixed]
    u[fixed] = list(held.values())
    reduced = K[np.ix_(free, free)]
    if free and np.linalg.cond(reduced) > 1e8:
        return None
    u[free] = _tidied(np.linalg.solve(reduced, F[free] - K[np.ix_(free, fixed)] @ u[fixed]), np.abs(u).max())
    if carry:
        u[free] = carry(u[free])
    forces = _tidied(np.array([k * (row @ u[dofs]) - thermal for dofs, row, k, thermal in recovery]), np.abs(F).max())
    reactions = _tidied(K @ u - (0 if mistake == "reaction-load-omitted" else F), np.abs(F).max())
    results = {"u": u, "force": forces, "stress": forces / [m.A for m in members], "R": reactions, "K": [K]}
    return {name: results[result][index] / UNITS[unit] for name, (result, index, unit) in exercise.asked.items()}


def _tidied(values: np.ndarray, scale: float) -> np.ndarray:
    """A person writes 0 where a computer has 1e-17."""
    return np.where(np.abs(values) < 1e-10 * max(scale, np.abs(values).max(initial=0)), 0.0, values)


def three_figures(displacements: np.ndarray) -> np.ndarray:
    return np.array([rounded(u, 3) for u in displacements])


def one_wrong(displacements: np.ndarray, rng: random.Random) -> np.ndarray:
    """To three figures, with an error of arithmetic in one of them."""
    u, i = three_figures(displacements), rng.randrange(len(displacements))
    u[i] = rounded((u[i] or np.abs(u).max()) * rng.choice([-1, 1, 1]) * 1.1 * 2 ** rng.random(), 3)
    return u


def slip(exercise: Exercise, answers: Answers, code: str, rng: random.Random) -> Answers | None:
    """The answers with one slip in them, or None where the exercise offers no place for it."""
    results = {"sign": ("u", "R"), "tension-compression": ("force", "stress"), "force-stress": ("force", "stress")}
    kinds = results.get(code, ("u", "R", "force", "stress"))
    names = [name for name, (result, _, _) in exercise.asked.items() if result in kinds and answers[name]]
    if not names:
        return None
    name = rng.choice(names)
    value, (result, index, _) = float(answers[name]), exercise.asked[name]
    if code == "swapped":
        others = [other for other in names if other != name and exercise.asked[other][0] == result]
        other = rng.choice(others or [name])
        return answers | {name: answers[other], other: value}
    if code == "force-stress":
        per_area = 1e-3 / exercise.members[index].A
        return answers | {name: value * per_area if result == "force" else value / per_area}
    if code == "unit-scale":
        return answers | {name: value * rng.choice([1e-6, 1e-3, 1e3, 1e6, 10, 0.1])}
    return answers | {name: rounded(value, 2) if code == "rounding" else -value}


def guess(answers: Answers, rng: random.Random) -> Answers:
    """Either sign, and from a third to three times the right size."""
    largest = max(float(np.abs(value).max()) for value in answers.values() if not np.ndim(value))

    def plausible(value: float, instead_of_zero: float) -> float:
        return rng.choice([-1, 1]) * abs(value or instead_of_zero) * 3 ** rng.uniform(-1, 1)

    return {
        name: np.vectorize(plausible)(value, 0.0) if np.ndim(value) else plausible(float(value), largest / 3)
        for name, value in answers.items()
    }


def typed(value: float | np.ndarray, figures: int) -> str:
    if np.ndim(value):
        return f"[{'; '.join(' '.join(typed(entry, figures) for entry in row) for row in np.asarray(value))}]"
    return f"{float(value) + 0.0:.{figures}g}"
