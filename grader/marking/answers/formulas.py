"""A student's formula as values at the key's draws."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from grader.bank import UNSOLVABLE, Instance, Key, Question
from grader.bank.givens.parameters import dimensions_of, names_in, with_sources
from grader.marking.answers.answer import Answer, Finding
from grader.marking.answers.parts import Part
from grader.marking.answers.tolerance import Band, Target
from grader.notation import Dimension, Formula, Node, NotationError, Number, describe, dimension_of, evaluate, walk

# A formula with only small whole numbers in it has not been rounded, so it gets no tolerance to speak of.
_EXACT_WITHIN = 1e-3
_LARGEST_EXACT = 99


def formula_answers(key: Key, part: Part, formula: Formula, target: Target, complete: bool) -> Iterator[Answer]:
    """In SI first. Unless the answer is `complete` in its symbols, also in the units that it is set in."""
    question, tree = part.question, formula.tree
    exact = complete and all(_is_small_integer(node) for node in walk(tree) if isinstance(node, Number))
    for units, result_unit in _unit_systems(key, question)[: 1 if complete else None]:
        at = _evaluator(tree, question, units, result_unit)
        value = np.array([at(instance) for instance in key.instances(question)], dtype=float)
        if value.ndim == 1 and np.isinf(value).all():
            value = np.abs(value)
        misshapen = value.shape[1:] != question.form.shape
        correct = not formula.conflict and target.fits(value) and not (exact and _is_inexact(value, target, question))
        flaw = _wrong_dimension(key, question, tree) if complete and not correct and not misshapen else None
        answer = Answer(part, value, correct, conflict=formula.conflict, formula=at, flaw=flaw, misshapen=misshapen)
        yield answer._replace(tree=tree) if complete else answer


def _evaluator(
    tree: Node, question: Question, units: Mapping[str, float], result_unit: float
) -> Callable[[Instance], Any]:
    is_vector = len(question.form.shape) == 1

    @lru_cache(maxsize=32)
    def at(instance: Instance) -> Any:
        value = evaluate(tree, {name: instance.values[name] / unit for name, unit in units.items()}) * result_unit
        if not np.ndim(value):
            return (
                np.full(question.form.shape, value)
                if np.prod(question.form.shape) == 1 and question.form.shape
                else float(value)
            )
        return np.ravel(value) if is_vector and 1 in (*np.shape(value), np.ndim(value)) else np.asarray(value)

    return at


def _unit_systems(key: Key, question: Question) -> list[tuple[dict[str, float], float]]:
    problem, form = key.problem, question.form
    parameters = [problem.parameters[name] for name in form.symbols]
    as_given = {p.name: p.unit.factor if any(p.dimension.exponents) else 1.0 for p in parameters}
    as_set = {p.name: problem.units.unit(p.dimension).factor for p in parameters}
    return [
        (dict.fromkeys(form.symbols, 1.0), 1.0),
        (as_set, problem.units.unit(form.unit.dimension).factor),
        (as_set, form.unit.factor),
        (as_given, form.unit.factor),
    ]


def is_homogeneous(key: Key, question: Question) -> bool:
    """Whether the answer is a formula in the symbols alone, so that it holds in any units."""

    def scale(dimension: Dimension) -> float:
        return float(np.prod(np.power((1.07, 1.13, 1.19, 1.23), dimension.exponents)))

    instance, parameters = key.instances(question)[0], key.problem.parameters
    sources = [name for name in with_sources(parameters, question.form.symbols) if not parameters[name].uses]
    scaled = {name: instance.values[name] * scale(parameters[name].dimension) for name in sources}
    try:
        found = Instance(key.problem, {**instance.overrides, **scaled}).answer(question)
    except UNSOLVABLE:
        return False
    expected = instance.answer(question) * scale(question.form.unit.dimension)
    return bool(np.allclose(found, expected, rtol=1e-4, atol=0))


def _is_small_integer(number: Number) -> bool:
    return abs(number.value) <= _LARGEST_EXACT and "." not in number.text and float(number.value).is_integer()


def _is_inexact(value: Any, target: Target, question: Question) -> bool:
    if not isinstance(target, Band) or not np.isfinite(target.value).all() or question.tolerance.relative > 0.01:
        return False
    return bool((np.abs(value - target.value) > _EXACT_WITHIN * np.abs(target.value).max()).any())


def _wrong_dimension(key: Key, question: Question, tree: Node) -> Finding | None:
    asked = question.form.unit.dimension
    if not names_in(tree):
        return None
    try:
        found = dimension_of(tree, dimensions_of(key.problem.parameters))
    except NotationError as error:
        # One stray entry does not make a whole matrix a quantity of another kind.
        return None if question.form.shape else Finding("wrong-dimension", str(error))
    if found == asked:
        return None
    text = f"This formula gives {describe(found)}, and the answer is {describe(asked)}. Look for a missing factor."
    return Finding("wrong-dimension", text)
