"""The stiffness method: assemble, strike out the held rows, solve, and go back to the elements."""

import math

import numpy as np

from benchmarks.diagnosis.exercises.model import DISPLACEMENTS, REACTIONS, Model
from benchmarks.diagnosis.working.elements import ELEMENTS
from benchmarks.diagnosis.working.steps import Answers, Way, Working, product, solved


def by_stiffness(model: Model, way: Way, working: Working) -> Answers:
    freedoms, axes = model.freedoms, model.axes
    rows = {e: [freedoms.index((n, axis)) for n in each.nodes for axis in axes] for e, each in model.elements.items()}
    worked = {e: ELEMENTS[element.type](model, e, working) for e, element in model.elements.items()}
    applied = np.array([model.loads.get(freedom, 0.0) for freedom in freedoms], dtype=float)
    K, F, answers = np.zeros((len(freedoms),) * 2), applied.copy(), {}
    for e, element in worked.items():
        answers[f"stiffness({e})"] = matrix = working.step("element matrix", e, element.matrix)
        K[np.ix_(rows[e], rows[e])] += working.step("assembled", e, matrix)
        F[rows[e]] += working.step("element loads", e, element.loads)
    for node, face in model.convection.items():
        i, film = freedoms.index((node, "T")), face["h"] * face["A"]
        K[i, i] += working.step("convection matrix", f"node {node}", film)
        F[i] += working.step("convection load", f"node {node}", film * face["ambient"])
    K, F = working.step("K", "", K), working.step("F", "", F)

    u, basis = np.array([model.held.get(freedom, 0.0) for freedom in freedoms], dtype=float), _basis(model, working)
    reduced = working.step("reduced K", "", basis.T @ K @ basis)
    loads = working.step("reduced F", "", basis.T @ (F - K @ u))
    u += basis @ _unknowns(reduced, loads, way, working)
    answers |= {"stiffness()": K, "load_vector()": F, "reduced_stiffness()": reduced, "reduced_load_vector()": loads}

    end_forces = np.zeros((len(freedoms), len(worked)))
    for column, (e, element) in enumerate(worked.items()):
        results, end_forces[rows[e], column] = element.recover(
            working.step("copied displacements", e, u[rows[e]], True)
        )
        answers |= results
    if way.reactions_from_elements:
        reactions = product(end_forces, np.ones(len(worked)), applied)
    else:
        reactions = product(K, u, working.step("loads on supports", "", F))
    for (node, axis), value in zip(freedoms, u, strict=True):
        answers[f"{DISPLACEMENTS[axis]}({node})"] = value
        answers[f"{REACTIONS[axis]}({node})"] = 0.0
    for node, axis in model.supported:
        reaction = reactions[freedoms.index((node, axis))]
        answers[f"{REACTIONS[axis]}({node})"] = working.step("reaction", (node, axis), reaction)
    return answers


def _basis(model: Model, working: Working) -> np.ndarray:
    """The displacements that each unknown stands for. An inclined roller has one, along its slope."""
    freedoms, columns = model.freedoms, []
    for node, axis in model.free:
        column, i = np.zeros(len(freedoms)), freedoms.index((node, axis))
        if node not in model.slopes:
            column[i] = 1
        elif axis == "x":
            slope = math.radians(model.slopes[node])
            column[i : i + 2] = working.step("slope", node, np.array([math.cos(slope), math.sin(slope)]))
        if column.any():
            columns.append(column)
    return np.array(columns).reshape(-1, len(freedoms)).T


def _unknowns(K: np.ndarray, F: np.ndarray, way: Way, working: Working) -> np.ndarray:
    u = solved(K, F)
    for i in reversed(range(len(u))):
        if way.back_substitutes and (working.figures or working.changes):
            n = i + 1
            u[i] = solved(K[:n, :n], product(-K[:n, n:], u[n:], -F[:n]))[i]
        u[i] = working.step("unknown", i + 1, u[i])
    return u
