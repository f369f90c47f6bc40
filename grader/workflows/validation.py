"""Checks authored files: that every variant has a key, that `expect` agrees with it, and that it marks well."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from grader.bank import Assignment, AuthoringError, Key, Problem, load_assignment
from grader.bank.loading.plausibility import doubts
from grader.core.phrases import joined, plural
from grader.marking.quality import weaknesses


class Validation(NamedTuple):
    faults: list[str]
    warnings: list[str]
    assignment: Assignment | None = None


def validate(name: str) -> Validation:
    """Raises GraderError where there is no such file."""
    try:
        assignment = load_assignment(name)
    except AuthoringError as error:
        return Validation(list(error.faults), [])
    return validate_assignment(assignment, name)


def validate_assignment(assignment: Assignment, name: str) -> Validation:
    found = Validation([], [], assignment)
    for problem in assignment.problems:
        found.warnings.extend(doubts(problem))
        _validate_problem(assignment, problem, found)
    if assignment.variants and not assignment.varies:
        found.warnings.append(f"{name}: no parameter has 'vary', so every variant has the same numbers.")
    return found


def _validate_problem(assignment: Assignment, problem: Problem, found: Validation) -> None:
    try:
        found.faults.extend(_unmet_expectations(assignment.key(problem)))
    except AuthoringError as error:
        found.faults.extend(error.faults)
        return
    variants: dict[Key, list[int | None]] = defaultdict(list)
    unsolved: dict[str, list[int | None]] = defaultdict(list)
    for number in assignment.variant_numbers():
        try:
            key = assignment.key(problem, number)
            key.draw_formulas()
            variants[key].append(number)
        except AuthoringError as error:
            unsolved[error.faults[0]].append(number)
    found.faults.extend(f"{fault}{_in_variants(numbers, assignment)}" for fault, numbers in unsolved.items())
    weak: dict[str, list[int | None]] = defaultdict(list)
    for key, numbers in variants.items():
        for question_id, message in weaknesses(key):
            weak[problem.document.locate(("questions", question_id) if question_id else ("id",), message)] += numbers
    found.warnings.extend(f"{warning}{_in_variants(numbers, assignment)}" for warning, numbers in weak.items())


def _unmet_expectations(key: Key) -> Iterator[str]:
    for question in key.problem.questions:
        key.instances(question)
        if question.expect and not key.expect_holds(question):
            message = f"'expect' is {question.expect}, and the solver gives {key.text(question)}. Check both."
            yield key.problem.document.locate(("questions", question.id, "expect"), message)


def _in_variants(numbers: list[int | None], assignment: Assignment) -> str:
    if not assignment.varies:
        return ""
    if len(numbers) == len(assignment.variant_numbers()):
        return " (Every variant.)"
    return f" ({plural('Variant', len(numbers))} {joined([str(n) for n in sorted(filter(None, numbers))], 8)}.)"
