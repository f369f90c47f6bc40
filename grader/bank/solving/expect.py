"""An author's `expect`: an answer known from elsewhere, to hold against the solver."""

from typing import Any

import numpy as np

from grader.bank.givens.angles import own_units
from grader.bank.givens.parameters import dimensions_of, names_in, sources_of, temperatures_of
from grader.bank.givens.temperatures import shifted
from grader.bank.problem import Problem, Question
from grader.bank.quantities.quantity import TEMPERATURES
from grader.bank.solving.instance import Instance
from grader.notation import (
    NUMBER,
    Binary,
    Matrix,
    Node,
    NotationError,
    Number,
    Unit,
    describe,
    dimension_of,
    evaluate,
    parse_expression,
    read_set,
    read_state,
    read_truth,
)


def parse_expect(problem: Problem, question: Question) -> Any:
    """A word or a set as its value; anything else as an expression in SI."""
    form, text = question.form, question.expect
    match form.kind:
        case "state":
            return read_state(text)
        case "truth":
            return read_truth(text, form.role == "stability")
        case "set":
            return frozenset() if text == "[]" else read_set(text, form.ids, form.options)
    if text.lower() == "unbounded":
        return Number(np.inf, "inf")
    tree = parse_expression(text, problem.parameters)
    if form.entry_units:
        return tree
    dimension = dimension_of(tree, dimensions_of(problem.parameters))
    if dimension not in (NUMBER, form.unit.dimension):
        raise NotationError(
            f"wrong dimension: this is {describe(dimension)}, and the answer is {describe(form.unit.dimension)}."
        )
    is_temperature = form.role == TEMPERATURES.role
    if is_temperature and dimension == NUMBER:
        return Binary("*", shifted(tree, form.unit), form.unit)
    if is_temperature and isinstance(tree, Binary) and isinstance(tree.left, Matrix) and isinstance(tree.right, Unit):
        return Binary(tree.op, shifted(tree.left, tree.right), tree.right)
    if dimension != NUMBER or own_units(tree):
        return temperatures_of(problem.parameters).in_celsius(tree, is_temperature)
    # A closed form in bare parameters is in the problem's units, as they are. Angles say nothing of units.
    sources = [problem.parameters[name] for name in sources_of(problem.parameters, tree)]
    closed_form = any(not parameter.uses and not parameter.angle for parameter in sources)
    plain = closed_form or (sources and form.unit.dimension == NUMBER)
    return Binary("*", tree, problem.units.unit(form.unit.dimension) if plain else form.unit)


def is_closed_form(problem: Problem, question: Question) -> bool:
    """Whether `expect` is written in parameters, and so should hold at any of their values."""
    expected = parse_expect(problem, question)
    return isinstance(expected, Node) and bool(names_in(expected))


def expect_holds(instance: Instance, question: Question) -> bool:
    expected, solved = parse_expect(instance.problem, question), instance.answer(question)
    if not isinstance(expected, Node):
        return bool(expected == solved)
    # Where a matrix mixes units, bare numbers are each in their own entry's.
    factors = np.squeeze(question.form.factors)
    bare = question.form.entry_units and not names_in(expected) and not own_units(expected)
    expected = np.squeeze(evaluate(expected, instance.values))
    if bare and expected.shape == factors.shape:
        expected = expected * factors
    if question.form.kind == "motion":
        if expected.shape != solved.shape[:1] or not expected.any():
            return False
        solved = solved @ (solved.T @ expected)
    solved = np.squeeze(solved)
    if expected.shape != solved.shape or not np.isfinite(solved).all():
        return expected.shape == solved.shape and bool(np.isinf(expected).all())
    tolerance = question.tolerance
    size = range_of_temperatures(instance, question) if question.form.role == TEMPERATURES.role else np.abs(solved)
    allowed = np.maximum(tolerance.relative * size, tolerance.absolute) + 1e-6 * np.abs(solved).max()
    return bool((np.abs(expected - solved) <= allowed).all())


def range_of_temperatures(instance: Instance, question: Question) -> float:
    """The range of the model's temperatures where the question asks about them, or else of the given ones."""
    for reference in question.references:
        if reference.quantity.sign == TEMPERATURES:
            return reference.quantity.scale(instance.solution(reference.case))
    given = [instance.values[name] for name, parameter in instance.problem.parameters.items() if parameter.absolute]
    return float(np.ptp(np.append(given, instance.answer(question)))) or 1.0
