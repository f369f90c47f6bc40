"""Marks one problem, at one set of numbers, for any number of students."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from grader.bank import Key, Question
from grader.core.records import AnswerResult
from grader.marking.answers.answer import Answer
from grader.marking.answers.parts import parts_of
from grader.marking.answers.reading import Typed
from grader.marking.comparison import Compared, Comparer
from grader.marking.credit import Credit
from grader.marking.diagnosis.chance import is_invented, no_work
from grader.marking.diagnosis.search import diagnose
from grader.marking.diagnosis.slack import within_slack
from grader.marking.evidence import TO_PREFER
from grader.marking.feedback.summary import Marked, summarise, with_feedback
from grader.marking.feedback.verdicts import Verdicts
from grader.marking.follow_through.working import Working

_CHOICES = ("state", "truth", "choice")
_MOST_READINGS = 2  # A comma is a decimal mark or it is not.
_MOST_REMEMBERED = 256


class _Reading(NamedTuple):
    marked: Marked
    bits: float = 0.0  # the odds of its explanation


class ProblemMarker:
    """With `withhold`, answers that are one of a few words get no verdict: there, "wrong" gives the answer away."""

    def __init__(self, key: Key, weight: float, credit: Credit, withhold: bool = False) -> None:
        self.key, self.credit, self.right = key, credit, Working(key, parts_of(key.problem))
        self._comparers = [
            ((key.problem.id, q.id), Comparer(self.right, self.right.parts[q.id], q.form.points * weight, credit))
            for q in key.problem.questions
        ]
        self._withheld = [i for i, question in enumerate(key.problem.questions) if _is_withheld(question, withhold)]
        # A class makes the same mistakes many times, and types them alike.
        self._mark = lru_cache(maxsize=_MOST_REMEMBERED)(self._marked)

    def mark(self, entries: Mapping[tuple[str, str], Sequence[Typed]]) -> Marked:
        options = [comparer.compare(entries.get(name)) for name, comparer in self._comparers]
        for i in self._withheld:
            if options[i][0].answer:
                options[i] = (Compared(unchecked(options[i][0].result)),)
        count = min(max(map(len, options)), _MOST_READINGS)
        readings = [self._mark(tuple([each[min(n, len(each) - 1)] for each in options])) for n in range(count)]
        return readings[0].marked if count == 1 else _in_favour(readings)

    def _marked(self, compared: tuple[Compared, ...]) -> _Reading:
        results = {each.result.question: each.result for each in compared}
        typed = {each.result.question: each.answer for each in compared}
        answers = [answer for name in self.right.parts if (answer := typed[name])]
        if all(answer.correct for answer in answers):
            return _Reading(summarise(self.right, results))
        doubts = {each.result.question: each.doubt for each in compared}
        with np.errstate(all="ignore"):
            idle = no_work(self.right, answers)
            rounded = within_slack(self.right, answers) - (idle if len(idle) > 1 else set())
            # Rounding excuses work, and not a guess that lands within a wide slack.
            for passing in (rounded, set[str]()):
                settled, marked = _settle(answers, passing, doubts, results)
                diagnosis = diagnose(self.right, settled, idle & {each.id for each in settled if not each.correct})
                if not passing or not is_invented(diagnosis.explanation):
                    break
            marks = Verdicts(diagnosis, settled, self.right, self.credit).marks()
            explanation = diagnosis.explanation
            return _Reading(with_feedback(self.right, marked, marks, explanation), explanation.score)


def _in_favour(readings: Sequence[_Reading]) -> Marked:
    """Text that can be read in two ways is read the way that earns more, unless the other fits the work far better."""
    right = [sum(result.verdict == "correct" for result in each.marked[0]) for each in readings]
    readings = [each for each, count in zip(readings, right, strict=True) if count == max(right)]
    likely = (each for each in readings if each.bits >= max(other.bits for other in readings) - TO_PREFER)
    return max((each.marked for each in likely), key=lambda marked: marked[1].score)


def _settle(
    answers: list[Answer], passing: set[str], doubts: Mapping[str, str], results: Mapping[str, AnswerResult]
) -> tuple[list[Answer], dict[str, AnswerResult]]:
    """What rounding explains is right. What is not right, and may have been read only in part, goes to a person."""
    settled, results = [], dict(results)
    for answer in answers:
        result = results[answer.id]
        if answer.id in passing:
            results[answer.id] = result._replace(verdict="correct", score=result.max_score)
            settled.append(answer._replace(correct=True))
        elif doubts[answer.id] and not answer.correct:
            results[answer.id] = result._replace(
                verdict="unreadable", feedback=doubts[answer.id], read_as="", value=None
            )
        else:
            settled.append(answer)
    return settled, results


def unchecked(result: AnswerResult) -> AnswerResult:
    return result._replace(verdict="unchecked", diagnosis=None, score=0.0, max_score=0.0)


def _is_withheld(question: Question, withhold: bool) -> bool:
    keyless = question.form.kind == "choice" and not question.answer
    return keyless or (withhold and question.form.kind in _CHOICES)
