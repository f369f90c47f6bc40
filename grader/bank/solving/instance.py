"""A problem at one set of parameter values, where `ask` can be evaluated."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from grader.bank.givens.angles import own_units
from grader.bank.givens.parameters import dimensions_of, names_in, parameter_values
from grader.bank.problem import Problem, Question, Reference
from grader.bank.quantities import MEASURES
from grader.bank.solving.limits import limit_of
from grader.bank.solving.unsolvable import UNSOLVABLE
from grader.bank.structure import Unsound
from grader.mechanics import Model, Solution, determinant
from grader.notation import MATH_FUNCTIONS, Call, Label, Node, dimension_of, evaluate, temperature_offset

Lookup = Callable[[Reference], Any]


class Instance:
    """A mistake makes a twin of it, which keeps its `origin`."""

    def __init__(self, problem: Problem, overrides: Mapping[str, float]) -> None:
        self.problem, self.overrides, self.origin = problem, overrides, self
        self.values = parameter_values(problem.parameters, overrides)
        self._before: tuple[Instance, Callable[[str, Solution], Solution]] | None = None
        self._solutions: dict[str, Solution] = {}
        self._nearby: dict[tuple[str, float], Instance] = {}
        self._evaluators: dict[Question, Callable[[Instance, Solution], Any]] = {}

    def reworked(self, change: Callable[[Solution], Solution]) -> "Instance":
        """The same problem with each case's solution changed, to see what a mistake leads to."""
        return self._then(lambda _, solution: change(solution))

    def with_solution(self, case: str, solution: Solution) -> "Instance":
        return self._then(lambda name, usual: solution if name == case else usual)

    def with_values(self, values: Mapping[str, float]) -> "Instance":
        """The same problem with other values of some parameters, and reworked in the same ways."""
        if self._before:
            return self._before[0].with_values(values)._then(self._before[1])
        twin = Instance(self.problem, {**self.overrides, **values})
        twin.origin = self.origin
        return twin

    def _then(self, change: Callable[[str, Solution], Solution]) -> "Instance":
        twin = Instance.__new__(Instance)  # Diagnosis makes thousands, and this is quicker than copy().
        twin.__dict__ = vars(self) | {"_before": (self, change), "_solutions": {}}
        return twin

    def model(self, case: str = "") -> Model:
        """The model as the author gives it, whatever a mistake makes of it."""
        return self._before[0].model(case) if self._before else self.solution(case).model

    def solution(self, case: str = "") -> Solution:
        if case not in self._solutions:
            if self._before:
                earlier, change = self._before
                self._solutions[case] = change(case, earlier.solution(case))
            else:
                self._solutions[case] = self.problem.structures[case].build(self.values)
        return self._solutions[case]

    def answer(self, question: Question, lookup: Lookup | None = None) -> Any:
        """The value of a question in SI, with the quantities taken from `lookup` where one is given."""
        if question.ask is None:
            return question.answer
        if question.form.kind == "number" and not lookup and question.reference:  # The commonest by far.
            return float(self.evaluator(question)(self, self.solution(question.references[0].case)))
        return self.evaluate(question.ask, question.case, lookup or self.quantity)

    def evaluator(self, question: Question) -> Callable[["Instance", Solution], Any]:
        """The answer of any twin, from a solution of its case. For a state, it is the number whose sign that is."""
        if question not in self._evaluators:
            if reference := question.reference:
                compute, arguments = reference.quantity.signed or reference.quantity.compute, self.arguments(reference)
                self._evaluators[question] = lambda _, solution: compute(solution, *arguments)
            else:
                case = question.references[0].case
                self._evaluators[question] = lambda twin, solution: twin.with_solution(case, solution).answer(question)
        return self._evaluators[question]

    def scale_of(self, reference: Reference) -> float:
        return reference.quantity.scale(self.solution(reference.case), *self.arguments(reference))

    def quantity(self, reference: Reference) -> Any:
        solution, quantity = self.solution(reference.case), reference.quantity
        if quantity.kind in ("matrix", "motion") and not quantity.arguments and not solution.dense:
            raise Unsound(((), "the model is too large for a student to type this. Ask for single values."))
        value = quantity.compute(solution, *self.arguments(reference))
        return float(value) if quantity.kind == "number" else value

    def arguments(self, reference: Reference) -> list[Any]:
        """A reference's arguments as its quantity takes them."""
        found: list[Any] = []
        for kind, argument in reference.arguments_in(self.problem.structures[reference.case]):
            if not isinstance(argument, Label):
                found.append(self._measure(argument, self.problem.units.unit(MEASURES[kind]).factor))
            elif kind == "element":
                found.append(self.solution(reference.case).element_index[argument.text])
            else:
                found.append(argument.text)
        return found

    def evaluate(self, tree: Node, case: str, lookup: Lookup) -> Any:
        def call(node: Call) -> Any:
            match node.function, node.arguments:
                case "in_case", (Label(other), inner):
                    return self.evaluate(inner, other, lookup)
                case "limit", (inner, Label(name), target):
                    return self._limit(inner, case, name, target)
                case "det" | "entry" | "zero_rows", arguments:
                    return _OF_MATRICES[node.function](*(self.evaluate(a, case, lookup) for a in arguments))
            return lookup(Reference(case, node))

        return (
            call(tree)
            if isinstance(tree, Call) and tree.function not in MATH_FUNCTIONS
            else evaluate(tree, self.values, call)
        )

    def _measure(self, tree: Node, bare_unit: float) -> float:
        dimensions = dimensions_of(self.problem.parameters)
        bare = not any(dimension_of(tree, dimensions).exponents)
        return float(evaluate(tree, self.values)) * (bare_unit if bare else 1.0)

    def _limit(self, tree: Node, case: str, name: str, target: Node) -> float:
        def value_at(x: float) -> float:
            if (name, x) not in self._nearby:
                self._nearby[name, x] = Instance(self.problem, {**self.overrides, name: x})
            instance = self._nearby[name, x]
            try:
                value = instance.evaluate(tree, case, instance.quantity)
            except UNSOLVABLE:
                return math.nan
            if np.ndim(value):
                raise Unsound(((), "limit() takes a single value. Pick one with entry(matrix, row, column)."))
            return value

        parameter = self.problem.parameters[name]
        goal = self._measure(target, parameter.unit.factor if any(parameter.dimension.exponents) else 1.0)
        if parameter.absolute and not names_in(target):
            goal += temperature_offset(target) if own_units(target) else parameter.zero
        self.evaluate(tree, case, self.quantity)  # Raises the real reason, where the problem as set has no answer.
        return limit_of(value_at, self.values[name], goal)


def _det(matrix: Any) -> float:
    if np.ndim(matrix) != 2 or len(matrix) != len(matrix.T):
        raise Unsound(((), "det() takes a square matrix, such as reduced_stiffness()."))
    return determinant(matrix)


def _entry(matrix: Any, *position: float) -> float:
    shape = np.shape(matrix)
    if len(position) != len(shape) or not all(i in range(1, n + 1) for i, n in zip(position, shape, strict=True)):
        size = " by ".join(map(str, shape)) or "a single value"
        raise Unsound(((), f"entry() counts rows and columns from 1, and what it was given is {size}."))
    return float(matrix[tuple(int(i) - 1 for i in position)])


def _zero_rows(matrix: Any) -> frozenset[str]:
    if np.ndim(matrix) != 2:
        raise Unsound(((), "zero_rows() takes a matrix, such as stiffness()."))
    return frozenset(str(i) for i, row in enumerate(matrix, 1) if not row.any())


_OF_MATRICES: dict[str, Callable[..., Any]] = {"det": _det, "entry": _entry, "zero_rows": _zero_rows}
