"""Each answer beside the key, on its own: right, not right, or not readable."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from grader.core.records import AnswerResult
from grader.marking.answers.answer import Answer, Finding
from grader.marking.answers.formulas import formula_answers, is_homogeneous
from grader.marking.answers.parts import Part
from grader.marking.answers.reading import Read, Typed, read
from grader.marking.credit import Credit
from grader.marking.diagnosis.slips import counterpart
from grader.marking.follow_through.working import Working
from grader.notation import Formula, Negate, Reading

_MOST_REMEMBERED = 256
MANUAL_TEXT = "A person will mark this."


@dataclass(frozen=True, slots=True, eq=False)
class Compared:
    """A wrong answer's result is still to be explained, where there is an answer to explain."""

    result: AnswerResult
    answer: Answer | None = None
    doubt: str = ""  # why it may have been read only in part


class Comparer:
    """For one question. A class types the same few things, so each is compared once."""

    def __init__(self, right: Working, part: Part, points: float, credit: Credit) -> None:
        self.right, self.part, self.points, self.credit = right, part, points, credit
        self.form, self.problem_id = part.form, right.key.problem.id
        self.missing = (Compared(AnswerResult(self.problem_id, self.form.id, "", "missing", None, 0.0, points)),)
        self._of_one = lru_cache(maxsize=_MOST_REMEMBERED)(self._compare)

    def compare(self, entries: Sequence[Typed] | None) -> tuple[Compared, ...]:
        """More than one where the text is ambiguous, and wrong on every reading."""
        if not entries:
            return self.missing
        if len(entries) > 1:
            return self._of_several([self.compare([typed]) for typed in entries])
        return self._of_one(entries[0])

    def _compare(self, typed: Typed) -> tuple[Compared, ...]:
        cell, entry = read(self.form, typed), typed[0]
        if entry.doubt and cell.wrong_dimension:
            cell = Read(cell.given, error=f"{entry.where}: {entry.doubt}")
        if not cell.readings:
            return (Compared(self._without_value(cell, typed)),)
        options, doubt = [], entry.doubt or cell.readings[0].doubt
        doubt = doubt and f"{entry.where}: {doubt}"
        for reading in cell.readings:
            for answer in self._with_either_sign(reading):
                value = self.form.shown(answer.value) if isinstance(answer.value, float) else None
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
                options.append(Compared(result, answer, doubt))
        return tuple(options)

    def _with_either_sign(self, reading: Reading | Formula) -> Iterator[Answer]:
        if self._takes_either_sign:
            opposite = (
                reading._replace(tree=Negate(reading.tree))
                if isinstance(reading, Formula)
                else reading._replace(value=-reading.value)
            )
            yield from (answer for answer in self._answers(opposite) if answer.correct)
        yield from self._answers(reading)

    @cached_property
    def _takes_either_sign(self) -> bool:
        return self.right.key.takes_either_sign(self.part.question)

    def _answers(self, reading: Reading | Formula) -> Iterator[Answer]:
        target = self.right.target(self.part, slack=False)
        assert target is not None  # The key has been solved.
        if isinstance(reading, Formula):
            yield from formula_answers(self.right.key, self.part, reading, target, self._is_homogeneous)
        else:
            misshapen = bool(self.form.shape) and reading.value.shape != self.form.shape
            correct = target.fits(reading.value) and not (reading.conflict and np.any(target.value))
            yield Answer(self.part, reading.value, correct, reading.figures, reading.conflict, misshapen=misshapen)

    @cached_property
    def _is_homogeneous(self) -> bool:
        return is_homogeneous(self.right.key, self.part.question)

    def _without_value(self, cell: Read, typed: Typed) -> AnswerResult:
        result = self.missing[0].result._replace(given=cell.given, where=typed[0].where, feedback=cell.error)
        if not cell.error:
            return result._replace(verdict="manual", feedback=MANUAL_TEXT)
        if not cell.wrong_dimension:
            return result._replace(verdict="unreadable")
        code, target = "wrong-dimension", self.right.target(self.part, slack=False)
        if target and not self.form.symbols and (pair := counterpart(self.part, self.right.key.instance)):
            finding, per_own, units = pair
            readings = read(self.form, typed, units[0]).readings
            if any(r.value and target.fits(r.value / per_own) for r in readings if isinstance(r, Reading)):
                code, result = finding.code, result._replace(feedback=finding.text)
        return result._replace(
            verdict="wrong", diagnosis=code, score=self.points * self.credit.diagnosed(Finding(code, result.feedback))
        )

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
