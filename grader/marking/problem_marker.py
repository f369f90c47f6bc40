"""Marks one problem, at one set of numbers, for any number of students."""

from collections.abc import Mapping, Sequence

import numpy as np

from grader.bank import Key, Question
from grader.core.records import AnswerResult, ProblemResult
from grader.marking.attempt import Attempt
from grader.marking.comparison import Compared, Comparer
from grader.marking.credit import Credit
from grader.marking.diagnosis import explain
from grader.marking.physics import Failure, failures
from grader.marking.plan import Plan
from grader.marking.reading import Typed
from grader.marking.summary import summarise
from grader.marking.verdicts import Mark, marks_of

_CHOICES = ("state", "truth", "choice")
_MOST_READINGS = 2
_MOST_REMEMBERED = 600
Marked = tuple[list[AnswerResult], ProblemResult]


class ProblemMarker:
    """With `withhold`, answers that are one of a few words get no verdict: there, "wrong" gives the answer away."""

    def __init__(self, key: Key, weight: float, credit: Credit, withhold: bool = False) -> None:
        self.key, self.credit, self.plan = key, credit, Plan(key.instance)
        self.right = Attempt(key, self.plan)
        questions = key.problem.questions
        self._comparers = [
            ((key.problem.id, q.id), Comparer(self.right, self.plan.steps[q.id], q.form.points * weight, credit))
            for q in questions
        ]
        self._position = {question.id: i for i, question in enumerate(questions)}
        self._remembered: dict[tuple[int, ...], tuple[Marked, object]] = {}  # The options are kept to keep their ids.
        self._withheld = [i for i, question in enumerate(questions) if _is_withheld(question, withhold)]

    def mark(self, entries: Mapping[tuple[str, str], Sequence[Typed]]) -> Marked:
        options = [comparer.compare(entries.get(name)) for name, comparer in self._comparers]
        for i in self._withheld:
            if options[i][0].answer:
                options[i] = (Compared(unchecked(options[i][0].result)),)
        # Equal entries give the very same options, and a class makes the same mistakes many times.
        identity = tuple(map(id, options))
        if identity not in self._remembered:
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.clear()
            self._remembered[identity] = self._best(options), options
        return self._remembered[identity][0]

    def forget(self) -> None:
        self._remembered.clear()
        for _, comparer in self._comparers:
            comparer.forget()

    def _best(self, options: list[tuple[Compared, ...]]) -> Marked:
        # Text that can be read in two ways is read the way that earns more.
        count = min(max(map(len, options)), _MOST_READINGS)
        with np.errstate(all="ignore"):
            marked = [self._mark([each[min(n, len(each) - 1)] for each in options]) for n in range(count)]
        return max(marked, key=lambda each: each[1].score)

    def _mark(self, compared: list[Compared]) -> Marked:
        results = [each.result for each in compared]
        marks: dict[str, Mark] = {}
        found: list[Failure] = []
        if any(each.answer and not each.answer.correct for each in compared):
            answers = [answer for name in self.plan.steps if (answer := compared[self._position[name]].answer)]
            story = explain(self.right, answers)
            marks = marks_of(story, answers, self.right, self.credit)
            spoilt: dict[str, set[str]] = {}
            if unexplained := [name for name, mark in marks.items() if mark.verdict == "wrong" and not mark.finding]:
                case = self.plan.steps[unexplained[0]].question.case
                spoilt = {root: {root, *(n for n in marks if root in marks[n].origins)} for root in unexplained}
                found = failures(story.attempt.solved(self.key.instance), case, answers, set().union(*spoilt.values()))
                named = {name for name, mark in marks.items() if mark.verdict == "wrong" and mark.finding}
                found = [failure for failure in found if failure.answers.isdisjoint(named)]
            for name, mark in marks.items():
                check = [failure.text for failure in found if failure.answers & spoilt.get(name, set())][:1]
                results[self._position[name]] = _with_mark(results[self._position[name]], mark, check)
        return results, summarise(self.key, self.plan, results, marks, found)


def unchecked(result: AnswerResult) -> AnswerResult:
    return result._replace(verdict="unchecked", diagnosis=None, score=0.0, max_score=0.0)


def _is_withheld(question: Question, withhold: bool) -> bool:
    keyless = question.form.kind == "choice" and not question.answer
    return keyless or (withhold and question.form.kind in _CHOICES)


def _with_mark(result: AnswerResult, mark: Mark, check: list[str]) -> AnswerResult:
    return result._replace(
        verdict=mark.verdict,
        diagnosis=mark.finding.code if mark.finding else None,
        score=round(mark.share * result.max_score, 6),
        feedback=" ".join(filter(None, (mark.text, *check, result.feedback))),
    )
