"""Which variant a student's answers belong to. This changes no mark."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from grader.bank import Assignment, AuthoringError, Problem
from grader.core.phrases import joined
from grader.core.records import StudentResult
from grader.mechanics import Array

_WITHIN = 0.006
_MOST_VARIANTS = 500


def other_variant_notes(assignment: Assignment, student: StudentResult) -> Iterator[str]:
    if not assignment.variants or not student.variant:
        return
    given = {(a.problem, a.question): a for a in student.answers}
    fits: dict[str, tuple[Array, int]] = {}
    for problem, result in zip(assignment.problems, student.problems, strict=True):
        if result.score == result.max_score or not problem.varied:
            continue
        names, table = _table(assignment, problem)
        answers = [given[problem.id, name] for name in names]
        typed = np.array([np.nan if a.value is None else a.value for a in answers])
        wrong = np.array([a.value is not None and a.verdict != "correct" for a in answers], dtype=bool)
        matches = np.abs(table - typed) <= _WITHIN * np.abs(table)
        telling = matches & wrong & (typed != 0)
        if not telling.any():
            continue
        count, answered = telling.sum(axis=1), np.count_nonzero(~np.isnan(typed))
        whole = (matches.sum(axis=1) >= 0.75 * answered) & (count >= 0.75 * wrong.sum()) & (count > 0)
        if whole.any():
            fits[problem.id] = whole, int(count[whole].max())
    if fits:
        votes = np.sum([whole * count for whole, count in fits.values()], axis=0)
        best = np.flatnonzero(votes == votes.max())
        problems = joined([name for name, (whole, _) in fits.items() if whole[best[0]]])
        chance = " Only one answer shows it, so it may be chance." if votes.max() == 1 else ""
        yield (
            f"The answers to {problems} match variant {joined([str(n + 1) for n in best.tolist()], 12)}, and not this "
            f"student's own, {student.variant}. The mark is not changed for it.{chance}"
        )


def bears_out_variant(assignment: Assignment, student: StudentResult) -> bool:
    """Whether the answers show that the student worked with the numbers that they were marked on."""
    if any(other_variant_notes(assignment, student)):
        return False
    right = {(a.problem, a.question): a.value for a in student.answers if a.verdict == "correct" and a.value}
    for problem in assignment.problems:
        names, table = _table(assignment, problem)
        for name, keys in zip(names, table.T, strict=True):
            if (value := right.get((problem.id, name))) and np.isclose(keys, value, rtol=0.02, atol=0).mean() <= 0.5:
                return True
    return False


@lru_cache(maxsize=256)
def _table(assignment: Assignment, problem: Problem) -> tuple[list[str], Array]:
    """The single numbers that are asked, in their units: a row for each variant."""
    forms = [q.form for q in problem.questions if q.form.kind == "number" and not q.form.symbols]
    table = np.full((min(assignment.variants.count if assignment.variants else 0, _MOST_VARIANTS), len(forms)), np.nan)
    for row in range(len(table)):
        try:
            values = assignment.key(problem, row + 1).values
        except AuthoringError:
            continue
        table[row] = [values[form.id] / form.unit.factor for form in forms]
    return [form.id for form in forms], np.where(np.isinf(table), np.nan, table)
