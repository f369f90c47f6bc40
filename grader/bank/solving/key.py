"""A problem's answers at one student's numbers."""

import math
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import numpy as np

from grader.bank.documents.document import AuthoringError
from grader.bank.givens.placeholders import substitute
from grader.bank.givens.unit_system import quantity_text, unit_text
from grader.bank.problem import Problem, Question, Reference
from grader.bank.solving.draws import draw_instances
from grader.bank.solving.expect import expect_holds, is_closed_form
from grader.bank.solving.instance import Instance
from grader.bank.solving.unsolvable import UNSOLVABLE, check_finite, why_unsolvable
from grader.notation import format_number, pretty_symbol

T = TypeVar("T")


class Key:
    """Raises AuthoringError where the problem has no answer at these values."""

    def __init__(self, problem: Problem, overrides: Mapping[str, float]) -> None:
        self.problem = problem
        self.instance = Instance(problem, overrides)
        self.values: dict[str, Any] = {}  # in SI; of a formula, at the student's own numbers
        self._draws: dict[frozenset[str], tuple[Instance, ...]] = {}
        self._kept: dict[tuple[Hashable, ...], Any] = {}
        for question in problem.questions:
            try:
                self.instance.model(question.case)
                self.values[question.id] = self.instance.answer(question)
                if question.ask and question.form.kind in ("number", "matrix"):
                    check_finite(question.ask, self.values[question.id])
            except UNSOLVABLE as error:
                raise self._fault(question, error) from None

    def keep(self, make: Callable[..., T], *arguments: Hashable) -> T:
        """`make(key, *arguments)`, such as a figure. It is made once, and lasts as long as the key."""
        if (make, *arguments) not in self._kept:
            self._kept[make, *arguments] = make(self, *arguments)
        return self._kept[make, *arguments]

    def instances(self, question: Question) -> tuple[Instance, ...]:
        """Where an answer is compared: at the draws for a formula, else at the student's numbers."""
        symbols = frozenset(question.form.symbols)
        if not symbols:
            return (self.instance,)
        if symbols not in self._draws:
            alike = [other for other in self.problem.questions if frozenset(other.form.symbols) == symbols]
            try:
                self._draws[symbols] = draw_instances(self.instance, alike)
            except UNSOLVABLE as error:
                raise self._fault(question, error) from None
        return self._draws[symbols]

    def takes_either_sign(self, question: Question) -> bool:
        """Whether the answer has two right signs, as the largest moment has where sagging and hogging tie."""

        def is_reversed_by_rivals(instance: Instance) -> bool:
            def rival(reference: Reference) -> Any:
                value, of = instance.quantity(reference), reference.quantity.rival
                other = of(instance.solution(reference.case), *instance.arguments(reference)) if of else value
                return -value if of and math.isclose(-other, value, rel_tol=within) else value

            return bool(np.allclose(-instance.answer(question, rival), instance.answer(question), atol=0))

        within = max(question.tolerance.relative, 1e-9)
        has_rival = question.form.kind == "number" and any(each.quantity.rival for each in question.references)
        return has_rival and all(map(is_reversed_by_rivals, self.instances(question)))

    def draw_formulas(self) -> None:
        """Raises AuthoringError now, rather than at the first answer, where a formula cannot be compared."""
        for question in self.problem.questions:
            self.instances(question)

    def expect_holds(self, question: Question) -> bool:
        """A closed form must hold at every draw; a number only at the problem's own values."""
        if question.ask is None:
            return True
        if is_closed_form(self.problem, question):
            return self._holds_throughout(question)
        return expect_holds(self.instance, question)

    def plain(self, question: Question) -> Any:
        """The answer as JSON holds it, in the question's unit. A formula is its `expect`, where that is right."""
        form, value = question.form, self.values[question.id]
        if form.symbols and question.expect and self._holds_throughout(question):
            return question.expect
        match form.kind:
            case "number" | "matrix":
                return "unbounded" if np.isinf(value).any() else _tidy(form.shown(np.asarray(value)))
            case "motion":
                motion = value[:, 0] / value[np.abs(value[:, 0]).round(9).argmax(), 0]
                return _tidy(motion.round(12))
            case "set":
                return [name for name in form.ids if name in value]
            case "truth":
                return bool(value)
            case "text":
                return None
        return value

    def text(self, question: Question) -> str:
        """The answer for a person to read."""
        form, value = question.form, self.plain(question)
        match form.kind:
            case "text":
                return question.expect or "(marked by a person)"
            case "choice":
                return f"{value}: {form.options[value]}" if value else "(not in the students' copy)"
            case "truth":
                return ("stable" if value else "not stable") if form.role == "stability" else "yes" if value else "no"
            case "set":
                return ", ".join(value) or "none"
        if isinstance(value, str):
            return value
        units = f"({', '.join(dict.fromkeys(map(unit_text, form.entry_units)))})"
        numbers = f"{_numbers(value)} {units if form.entry_units else unit_text(form.unit)}".strip()
        if form.symbols:
            given = (f"{name} = {self.parameter_text(name)}" for name in form.symbols)
            return f"a formula that gives {numbers} for {', '.join(given)}"
        return numbers

    def parameter_text(self, name: str) -> str:
        parameter = self.problem.parameters[name]
        return quantity_text(self.instance.values[name], parameter.unit, parameter.zero)

    def fill(self, text: str) -> str:
        """A statement or a prompt with this student's numbers in it. Its $maths$ stays LaTeX."""
        symbolic = self.problem.symbolic

        def in_text(name: str) -> str:
            return pretty_symbol(name) if name in symbolic else self.parameter_text(name)

        def in_maths(name: str) -> str:
            return f"\\text{{{in_text(name)}}}" if name in self.problem.parameters else f"{{{name}}}"

        return substitute(text, in_text, in_maths)

    def _holds_throughout(self, question: Question) -> bool:
        return all(expect_holds(instance, question) for instance in {self.instance, *self.instances(question)})

    def _fault(self, question: Question, error: Exception) -> AuthoringError:
        given = ", ".join(f"{name} = {self.parameter_text(name)}" for name in self.instance.overrides)
        message = f"with {given}, {why_unsolvable(error)}" if given else why_unsolvable(error)
        return AuthoringError(self.problem.document.locate(("questions", question.id), message))


def _tidy(values: np.ndarray) -> Any:
    """Plain floats, without the noise in their last digits."""
    return [_tidy(row) for row in values] if values.ndim else float(f"{float(values):.12g}") + 0.0


def _numbers(value: Any) -> str:
    if not isinstance(value, list):
        return format_number(value)
    rows = value if isinstance(value[0], list) else [value]
    return f"[{'; '.join(' '.join(map(format_number, row)) for row in rows)}]"
