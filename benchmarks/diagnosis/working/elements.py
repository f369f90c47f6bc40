"""Each element as a textbook works it: its matrix, its loads, and its results from the displacements."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from benchmarks.diagnosis.exercises.model import Model
from benchmarks.diagnosis.working.steps import Answers, Stuck, Working, product

# From an element's displacements: its answers, and what the nodes do to it. One along its length is a function of x.
Recovery = Callable[[np.ndarray], tuple[Answers, np.ndarray]]


@dataclass
class Worked:
    matrix: np.ndarray
    loads: np.ndarray
    recover: Recovery


def geometry(model: Model, e: int, working: Working) -> tuple[float, np.ndarray]:
    first, second = (np.array(model.nodes[node], dtype=float) for node in model.elements[e].nodes)
    if not model.length(e):
        raise Stuck
    length = working.step("length", e, model.length(e), exact=np.count_nonzero(second - first) == 1)
    cosines = np.sign(second - first) if np.count_nonzero(second - first) == 1 else (second - first) / length
    return length, working.step("cosines", e, cosines)


def axial_stiffness(model: Model, e: int, length: float, working: Working) -> float:
    data = model.elements[e].data
    if "k" in data:
        return data["k"]
    return working.step("EA/L", e, data["E"] * data["A"] / working.step("L in stiffness", e, length, exact=True))


def axial_answers(model: Model, e: int, force: float, working: Working) -> Answers:
    answers = {f"force({e})": force, f"state({e})": "T" if force > 0 else "C" if force < 0 else "zero"}
    if area := model.elements[e].data.get("A"):
        answers[f"stress({e})"] = working.step("stress", e, force / area)
    return answers


def free_growth(model: Model, e: int, length: float, working: Working) -> tuple[float, float]:
    """How much too long the member is, from heat and from misfit."""
    data = model.elements[e].data
    return working.step("thermal growth", e, data.get("alpha", 0) * data.get("dT", 0) * length), data.get("misfit", 0)


def bar(model: Model, e: int, working: Working) -> Worked:
    length, cosines = geometry(model, e, working)
    k, row = axial_stiffness(model, e, length, working), np.concatenate([-cosines, cosines])
    thermal, misfit = free_growth(model, e, length, working)
    q1, q2 = model.elements[e].data.get("q", (0, 0))
    shares = working.step("distributed loads", e, np.array([2 * q1 + q2, q1 + 2 * q2]) * length / 6)
    distributed = np.outer(shares, cosines).ravel()

    def recover(u: np.ndarray) -> tuple[Answers, np.ndarray]:
        elongation = working.step("elongation", e, product(row, u))
        growth = working.step("thermal part", e, thermal) + misfit
        force = working.step("force", e, k * product(np.array([1, -1]), np.array([elongation, growth])))
        return axial_answers(model, e, force, working), force * row - distributed

    return Worked(k * np.outer(row, row), k * (thermal + misfit) * row + distributed, recover)


def span_loads(data: dict, length: float, x: float) -> np.ndarray:
    """The resultant of an element's own loads between its first node and x, and their moment about x."""
    w1, w2 = np.broadcast_to(data.get("w", 0.0), 2)
    rise = (w2 - w1) / length
    total = np.array([w1 * x + rise * x**2 / 2, w1 * x**2 / 2 + rise * x**3 / 6])
    return total + sum(np.array([p["y"], p["y"] * (x - p["at"])]) for p in data.get("point", ()) if p["at"] < x)


def _equivalent_loads(data: dict, L: float) -> np.ndarray:
    w1, w2 = np.broadcast_to(data.get("w", 0.0), 2)
    loads = np.array([21 * w1 + 9 * w2, (3 * w1 + 2 * w2) * L, 9 * w1 + 21 * w2, -(2 * w1 + 3 * w2) * L]) * L / 60
    for point in data.get("point", ()):
        a, b = point["at"], L - point["at"]
        loads += point["y"] / L**3 * np.array([b * b * (L + 2 * a), a * b * b * L, a * a * (L + 2 * b), -a * a * b * L])
    return loads


def frame(model: Model, e: int, working: Working) -> Worked:
    """Also a beam, which is a frame member with no freedom along x."""
    element, bends = model.elements[e], [1, 2, 4, 5]
    data, (L, cosines) = element.data, geometry(model, e, working)
    k, loads = np.zeros((6, 6)), np.zeros(6)
    pattern = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    factor = working.step("EI/L^3", e, data["E"] * data["I"] / working.step("L in stiffness", e, L, exact=True) ** 3)
    k[np.ix_(bends, bends)] = factor * pattern * np.outer([1, L, 1, L], [1, L, 1, L])
    loads[bends] = working.step("equivalent loads", e, _equivalent_loads(data, L))
    if "A" in data:
        k[np.ix_([0, 3], [0, 3])] = axial_stiffness(model, e, L, working) * np.array([[1, -1], [-1, 1]])
    for node in data.get("hinges", ()):
        i = 2 + 3 * element.nodes.index(node)
        k, loads = k - np.outer(k[:, i] / k[i, i], k[i]), loads - k[:, i] / k[i, i] * loads[i]
    c, s = (*cosines, 0.0)[:2]
    turn = np.kron(np.eye(2), [[c, s, 0], [-s, c, 0], [0, 0, 1]])[:, slice(None) if "A" in data else bends]

    def recover(u: np.ndarray) -> tuple[Answers, np.ndarray]:
        local = working.step("local displacements", e, product(turn, u))
        ends = working.step("end forces", e, product(k, local, working.step("fixed-end forces", e, loads)))

        def at(x: float) -> np.ndarray:
            terms = np.array([ends[1], ends[2], *working.step("span loads", (e, x), span_loads(data, L, x))])
            return product(np.array([[1, 0, 1, 0], [x, -1, 0, 1]]), terms)

        answers = {f"shear({e})": lambda x: at(x)[0], f"moment({e})": lambda x: at(x)[1]}
        return answers | (axial_answers(model, e, ends[3], working) if "A" in data else {}), turn.T @ ends

    return Worked(turn.T @ k @ turn, turn.T @ loads, recover)


def _gradients(model: Model, e: int, working: Working) -> tuple[float, np.ndarray]:
    """A triangle's area, and the slopes of its three shape functions in x and in y."""
    x, y = np.array([model.nodes[node] for node in model.elements[e].nodes], dtype=float).T
    slopes = np.array([np.roll(y, -1) - np.roll(y, 1), np.roll(x, 1) - np.roll(x, -1)])
    twice = x @ slopes[0]
    if abs(twice) < 1e-9:
        raise Stuck
    area = working.step("area", e, abs(twice) / 2)
    return area, working.step("gradients", e, slopes / math.copysign(2 * area, twice))


def conductor(model: Model, e: int, working: Working) -> Worked:
    data, count = model.elements[e].data, len(model.elements[e].nodes)
    side, side_loads = np.zeros((count, count)), np.zeros(count)
    if count == 3:
        area, gradients = _gradients(model, e, working)
        volume = area * data["thickness"]
    else:
        length, _ = geometry(model, e, working)
        gradients = np.array([[-1, 1]]) / working.step("L in stiffness", e, length, exact=True)
        volume = data["A"] / gradients[0, 1]
        if "h" in data:
            film = data["h"] * data["perimeter"] * length
            side = working.step("convection matrix", e, film / 6 * np.array([[2, 1], [1, 2]]))
            side_loads += working.step("convection load", e, film * data["ambient"] / 2)
    matrix = working.step("conduction", e, data["conductivity"] * volume * gradients.T @ gradients) + side
    loads = side_loads + working.step("source", e, data.get("source", 0) * volume / count)

    def recover(T: np.ndarray) -> tuple[Answers, np.ndarray]:
        flux = working.step("flux", e, -data["conductivity"] * product(gradients[0], T))
        return {f"flux({e})": flux}, product(matrix, T, loads)

    return Worked(matrix, loads, recover)


def triangle(model: Model, e: int, working: Working) -> Worked:
    data, (area, (dx, dy)) = model.elements[e].data, _gradients(model, e, working)
    B = np.zeros((3, 6))
    B[0, ::2], B[1, 1::2], B[2, ::2], B[2, 1::2] = dx, dy, dy, dx
    E, nu, strained = data["E"], data["nu"], data["plane"] == "strain"
    if strained:
        E, nu = E / (1 - nu**2), nu / (1 - nu)
    D = working.step("D", e, E / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]]))
    volume = working.step("volume", e, area * data["thickness"])

    def recover(u: np.ndarray) -> tuple[Answers, np.ndarray]:
        strains = working.step("strains", e, product(B, u))
        sx, sy, sxy = stresses = working.step("stresses", e, product(D, strains))
        centre, radius = working.step("Mohr's circle", e, np.array([(sx + sy) / 2, math.hypot((sx - sy) / 2, sxy)]))
        s1, s2, s3 = centre + radius, centre - radius, data["nu"] * (sx + sy) * strained
        answers = {"area": area, "B": B, "D": D, "principal_1": s1, "principal_2": s2}
        answers["von_mises"] = math.sqrt(((s1 - s2) ** 2 + (s2 - s3) ** 2 + (s3 - s1) ** 2) / 2)
        for axis, strain, stress in zip(("x", "y", "xy"), strains, stresses, strict=True):
            answers |= {f"strain_{axis}": strain, f"stress_{axis}": stress}
        return {f"{name}({e})": value for name, value in answers.items()}, volume * B.T @ stresses

    return Worked(volume * B.T @ D @ B, np.zeros(6), recover)


ELEMENTS = {"bar": bar, "spring": bar, "beam": frame, "frame": frame, "conductor": conductor, "triangle": triangle}
