"""Whether a student's answers were worked with the numbers of another variant."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from grader.bank import Assignment, AuthoringError, Problem
from grader.core.phrases import joined
from grader.core.records import AnswerResult, ProblemResult, StudentResult
from grader.marking.feedback.summary import Marked
from grader.mechanics import Array

_WITHIN = 0.006  # Three figures, and a little for the rounding before them.
_MOST = 0.75  # The share of the answers that must match. Work on other numbers may have a slip of its own.
_MOST_VARIANTS = 500


class OtherVariant(NamedTuple):
    problems: tuple[str, ...]
    numbers: tuple[int, ...]  # of the variants that fit alike
    shown_by: int  # how many answers


class VariantKeys:
    """The single numbers that each variant asks for. They are solved when a student first gets some wrong."""

    def __init__(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self._tables: dict[str, tuple[list[str], Array]] = {}

    def other_variant(self, answers: Mapping[Problem, Sequence[AnswerResult]]) -> OtherVariant | None:
        fits: dict[str, Array] = {}
        for problem, results in answers.items():
            wrong = {a.question for a in results if a.value and a.verdict != "correct"}
            if not wrong or not problem.varied:
                continue
            (names, table), given = self._table(problem), {a.question: a.value for a in results}
            typed = np.array([np.nan if given[name] is None else given[name] for name in names], dtype=float)
            is_wrong = np.array([name in wrong for name in names], dtype=bool)
            matches = np.abs(table - typed) <= _WITHIN * np.abs(table)
            telling, answered = (matches & is_wrong).sum(axis=1), np.count_nonzero(~np.isnan(typed))
            telling *= (matches.sum(axis=1) >= _MOST * answered) & (telling >= _MOST * is_wrong.sum())
            if telling.any():
                fits[problem.id] = telling
        if not fits:
            return None
        votes = np.sum(list(fits.values()), axis=0)
        best = np.flatnonzero(votes == votes.max())
        problems = tuple(name for name, telling in fits.items() if telling[best[0]])
        return OtherVariant(problems, tuple((best + 1).tolist()), int(votes.max()))

    def bears_out(self, student: StudentResult) -> bool:
        """Whether the answers show that the student worked with the numbers that they were marked on."""
        if student.other_variants:
            return False
        right = {(a.problem, a.question): a.value for a in student.answers if a.verdict == "correct" and a.value}
        for problem in self.assignment.problems:
            names, table = self._table(problem)
            for name, keys in zip(names, table.T, strict=True):
                if (value := right.get((problem.id, name))) and np.isclose(
                    keys, value, rtol=0.02, atol=0
                ).mean() <= 0.5:
                    return True
        return False

    def _table(self, problem: Problem) -> tuple[list[str], Array]:
        """In the questions' units, with a row for each variant."""
        if problem.id not in self._tables:
            forms = [q.form for q in problem.questions if q.form.kind == "number" and not q.form.symbols]
            numbers = self.assignment.variant_numbers()[:_MOST_VARIANTS]
            table = np.full((len(numbers), len(forms)), np.nan)
            for row, number in enumerate(numbers):
                try:
                    values = self.assignment.key(problem, number).values
                except AuthoringError:
                    continue
                table[row] = [form.shown(values[form.id]) for form in forms]
            self._tables[problem.id] = [form.id for form in forms], np.where(np.isinf(table), np.nan, table)
        return self._tables[problem.id]


def on_other_numbers(marked: Marked) -> Marked:
    """Only what is right for the student's own numbers earns anything."""
    text = "This was worked with other numbers than yours. Check the values in your own copy of the problem."
    results, problem = marked
    lost = [result.verdict in ("wrong", "follow_through") for result in results]
    results = [
        result._replace(verdict="wrong", diagnosis=None, score=0.0, feedback=text) if is_lost else result
        for result, is_lost in zip(results, lost, strict=True)
    ]
    names = tuple(result.question for result in compress(results, lost))
    score = sum(result.score for result in results)
    return results, ProblemResult(
        problem.problem, score, problem.max_score, f"{joined(names)}: {text}", summarised=names
    )


def other_variant_note(other: OtherVariant, own: int | None) -> str:
    variants = f"variant{'s' * (len(other.numbers) > 1)} {joined([str(n) for n in other.numbers], 12)}"
    match = f"The answers to {joined(other.problems)} match {variants}"
    effect = "They earn only what is right for their own numbers."
    if other.shown_by == 1:
        effect = "Only one answer shows it, so it may be chance, and the mark is not changed for it."
    return f"{match}, and not this student's own, {own}. {effect}"
