"""The parameter values at which a formula is compared with the solver.

They keep away from the nominal values, where one symbol may pass for another, and inside the range where the model is
still the same structure. They are seeded, so a verdict never changes between runs.
"""

import math
import random
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from grader.bank.givens.parameters import Parameter, with_sources
from grader.bank.problem import Question
from grader.bank.solving.instance import Instance
from grader.bank.solving.unsolvable import UNSOLVABLE
from grader.bank.structure import Unsound
from grader.notation import Call, walk

DRAWS = 8
_ATTEMPTS = 120
_MOST_HELD = 3
_QUARTER = math.pi / 2


def draw_instances(nominal: Instance, questions: Sequence[Question]) -> tuple[Instance, ...]:
    """The problem at each draw, for formula questions that share their symbols."""
    problem = nominal.problem
    sources = with_sources(problem.parameters, questions[0].form.symbols)
    free = [p for name, p in problem.parameters.items() if name in sources and (not p.uses or p.vary or p.range)]
    free = _seen_through_symbols(free, nominal, questions)
    character = _character(nominal, questions)
    instances = []
    for draw in range(DRAWS):
        for attempt in range(_ATTEMPTS):
            generator = random.Random(f"{problem.id}/{draw}/{attempt}")
            reach = 0.93 ** max(0, attempt - 40)  # A model with little room gets draws nearer to its nominal values.
            values = {p.name: _draw(p, nominal, generator, reach) for p in free}
            instance = Instance(problem, {**nominal.overrides, **values})
            try:
                if ((_character(instance, questions) == character) | (character == 0)).all():
                    instances.append(instance)
                    break
            except UNSOLVABLE:
                continue
        else:
            message = "no other values of the symbols make sense for this model. Give the parameters a 'range'."
            raise Unsound((("questions", questions[0].id, "symbols"), message))
    return tuple(instances)


def _seen_through_symbols(free: list[Parameter], nominal: Instance, questions: Sequence[Question]) -> list[Parameter]:
    """The parameters that may be drawn while the answer stays a formula in the symbols.

    With the symbol k = EA/L, an answer that also holds L by itself is a formula in k only while L stays put.
    """
    symbols = questions[0].form.symbols
    hidden = [i for i, parameter in enumerate(free) if parameter.name not in symbols]
    if not hidden:
        return free

    def readings(parameter: Parameter, step: float) -> np.ndarray:
        value = nominal.values[parameter.name]
        instance = Instance(nominal.problem, {**nominal.overrides, parameter.name: value + step * (value or 1.0)})
        answers = [np.ravel(instance.answer(question)) for question in questions if question.references]
        return np.concatenate([[instance.values[name] for name in symbols], *answers])

    def rank(rows: np.ndarray, columns: list[int]) -> int:
        return int(np.linalg.matrix_rank(rows[:, columns], tol=1e-4)) if columns else 0

    try:
        ahead, behind = (np.array([readings(parameter, step) for parameter in free]).T for step in (1e-4, -1e-4))
    except UNSOLVABLE:
        return free
    size = np.abs(ahead).max(axis=1, keepdims=True)
    slopes = np.nan_to_num((ahead - behind) / 2e-4 / np.where(size > 0, size, 1.0))
    freedom = rank(slopes[: len(symbols)], list(range(len(free))))
    for count in range(_MOST_HELD + 1):
        for held in combinations(hidden, count):
            kept = [i for i in range(len(free)) if i not in held]
            if rank(slopes[: len(symbols)], kept) == freedom == rank(slopes, kept):
                return [free[i] for i in kept]
    return free


def _character(instance: Instance, questions: Sequence[Question]) -> np.ndarray:
    """Signs that a draw must keep: which way each member points, and of whatever goes through abs, min or max."""
    signs: list[np.ndarray] = []
    for question in questions:
        signs.append(np.where(np.isfinite(instance.answer(question)), 1.0, -1.0).ravel())
        signs.append(np.sign(instance.solution(question.case).directions).ravel())
        for node in walk(question.ask) if question.ask and question.references else ():
            if isinstance(node, Call) and node.function in ("abs", "min", "max"):
                values = [instance.evaluate(argument, question.case, instance.quantity) for argument in node.arguments]
                branch = np.sign(values[0]) if node.function == "abs" else np.argsort(values, axis=0) + 1
                signs.append(np.ravel(branch))
    return np.concatenate(signs)


def _draw(parameter: Parameter, nominal: Instance, generator: random.Random, reach: float) -> float:
    value = nominal.values[parameter.name]
    if parameter.range:
        low, high = parameter.range
        return low + (high - low) * (0.05 + 0.9 * generator.random())
    side, share = (1 if generator.random() < 0.5 else -1), generator.random()
    if parameter.angle:
        # In the same quadrant, clear of its edges and of its middle, where sine and cosine are equal.
        quadrant = math.floor(value / _QUARTER - 1e-9) if value else 0
        return value + reach * ((quadrant + 0.5 + side * (0.08 + 0.3 * share)) * _QUARTER - value)
    if value:
        return value * math.exp(reach * side * (0.15 + 0.6 * share))
    alike = (
        abs(nominal.values[p.name]) for p in nominal.problem.parameters.values() if p.dimension == parameter.dimension
    )
    return reach * (0.15 + 0.5 * share) * (max(alike) or parameter.unit.factor)
