"""Each answer beside the key, on its own: right, not right, or not readable."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from grader.core.records import AnswerResult
from grader.marking.answers import Answer
from grader.marking.attempt import Attempt
from grader.marking.credit import Credit
from grader.marking.formulas import formula_answers
from grader.marking.plan import Step
from grader.marking.reading import Read, Typed, read
from grader.marking.slips import counterpart
from grader.notation import Formula, Reading

_MOST_REMEMBERED = 600
MANUAL_TEXT = "A person will mark this."


class Compared(NamedTuple):
    """A wrong answer's result is still to be explained, where there is an answer to explain."""

    result: AnswerResult
    answer: Answer | None = None


class Comparer:
    """For one question. A class types the same few things, so each is compared once."""

    def __init__(self, right: Attempt, step: Step, points: float, credit: Credit) -> None:
        self.right, self.step, self.points, self.credit = right, step, points, credit
        self.form, self.problem_id = step.question.form, right.key.problem.id
        self.missing = (Compared(AnswerResult(self.problem_id, self.form.id, "", "missing", None, 0.0, points)),)
        self._remembered: dict[Typed, tuple[Compared, ...]] = {}

    def compare(self, entries: Sequence[Typed] | None) -> tuple[Compared, ...]:
        """More than one where the text is ambiguous, and wrong on every reading."""
        if not entries:
            return self.missing
        if len(entries) > 1:
            return self._of_several([self.compare([typed]) for typed in entries])
        if (found := self._remembered.get(entries[0])) is None:
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.clear()
            found = self._remembered[entries[0]] = self._compare(entries[0])
        return found

    def forget(self) -> None:
        self._remembered.clear()

    def _compare(self, typed: Typed) -> tuple[Compared, ...]:
        cell, entry = read(self.form, typed), typed[0]
        if entry.doubt and cell.wrong_dimension:
            cell = Read(cell.given, error=f"{entry.where}: {entry.doubt}")
        if not cell.readings:
            return (Compared(self._without_value(cell, typed)),)
        options = []
        for reading in cell.readings:
            for answer in self._answers(reading):
                value = answer.value / self.form.unit.factor if isinstance(answer.value, float) else None
                result = AnswerResult(
                    self.problem_id,
                    self.form.id,
                    cell.given,
                    "correct" if answer.correct else "wrong",
                    None,
                    self.points if answer.correct else 0.0,
                    self.points,
                    f"{entry.note} {reading.note}".strip(),
                    reading.shown,
                    entry.where,
                    float(f"{value:.12g}") if value is not None and math.isfinite(value) else None,
                )
                if answer.correct:
                    return (Compared(result, answer),)
                options.append(Compared(result, answer))
        if doubt := entry.doubt or cell.readings[0].doubt:  # Nothing is diagnosed from half an answer.
            return (Compared(self._without_value(Read(cell.given, error=f"{entry.where}: {doubt}"), typed)),)
        return tuple(options)

    def _answers(self, reading: Reading | Formula) -> Iterator[Answer]:
        target = self.right.target(self.step)
        assert target is not None  # The key has been solved.
        if isinstance(reading, Formula):
            yield from formula_answers(self.right.key, self.step, reading, target)
        else:
            misshapen = bool(self.form.shape) and reading.value.shape != self.form.shape
            correct = target.fits(reading.value) and not (reading.conflict and np.any(target.value))
            yield Answer(self.step, reading.value, correct, reading.figures, reading.conflict, misshapen=misshapen)

    def _without_value(self, cell: Read, typed: Typed) -> AnswerResult:
        result = self.missing[0].result._replace(given=cell.given, where=typed[0].where, feedback=cell.error)
        if not cell.error:
            return result._replace(verdict="manual", feedback=MANUAL_TEXT)
        if not cell.wrong_dimension:
            return result._replace(verdict="unreadable")
        code, target = "wrong-dimension", self.right.target(self.step)
        if target and not self.form.symbols and (pair := counterpart(self.step.question, self.right.key.instance)):
            finding, per_own, units = pair
            readings = read(self.form, typed, units[0]).readings
            if any(r.value and target.fits(r.value / per_own) for r in readings if isinstance(r, Reading)):
                code, result = finding.code, result._replace(feedback=finding.text)
        return result._replace(verdict="wrong", diagnosis=code, score=self.points * self.credit.diagnosed(code))

    def _of_several(self, each: list[tuple[Compared, ...]]) -> tuple[Compared, ...]:
        results = [options[0].result for options in each]
        agree = len({result.read_as or result.given.strip() for result in results}) == 1
        if agree or all(result.verdict == "correct" for result in results):
            return each[0]
        return (Compared(conflicting(results)),)


def conflicting(results: Sequence[AnswerResult]) -> AnswerResult:
    """Different answers to one question: choosing one of them would reward hedging."""
    given = " | ".join(dict.fromkeys(result.given for result in results))
    where = ", ".join(result.where for result in results[:10] if result.where)
    if results[0].verdict == "manual":
        return results[0]._replace(given=given, where=where)
    text = f"There are different answers to this question{f' ({where})' if where else ''}. Leave only one."
    return AnswerResult(*results[0][:2], given, "unreadable", None, 0.0, results[0].max_score, text, where=where)
