"""How a class did: its totals, each question's difficulty and discrimination, and its commonest mistakes.

Excused students count in none of these, and neither do dropped questions or answers that wait for a mark.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np
import pandas as pd

from grader.core.points import is_pending
from grader.core.records import AnswerResult, Results, StudentResult, Verdict

FEWEST_FOR_DISCRIMINATION = 5
_BANDS = 10
_QUESTIONS_AT_ONCE = 32  # bounds the memory that a large class takes
_TALLIES = {"right": "correct", **{name: name for name in ("follow_through", "wrong", "missing", "unreadable")}}
_CODES = {verdict: code for code, verdict in enumerate(get_args(Verdict))}


@dataclass(frozen=True, slots=True)
class ScoreSummary:
    """The class's totals, in points."""

    count: int
    max_score: float
    mean: float
    median: float
    deviation: float  # the sample standard deviation; 0 for one student
    lowest: float
    highest: float
    bands: tuple[int, ...]  # students in each tenth of the maximum; full marks are in the last


@dataclass(frozen=True, slots=True)
class RootCause:
    code: str
    students: int
    problems: tuple[tuple[str, int], ...]  # with the number of students in each, commonest first


def score_summary(results: Results) -> ScoreSummary | None:
    """None for a class with nobody to count."""
    students = counted_students(results)
    if not students:
        return None
    scores = pd.Series([student.score for student in students], dtype=float)
    maxima = pd.Series([student.max_score for student in students], dtype=float)
    band = (_BANDS * scores / maxima.where(maxima > 0) + 1e-9).fillna(0).clip(0, _BANDS - 1).astype(int)
    return ScoreSummary(
        count=len(students),
        max_score=float(maxima.max()),
        mean=float(scores.mean()),
        median=float(scores.median()),
        deviation=float(scores.std()) if len(students) > 1 else 0.0,
        lowest=float(scores.min()),
        highest=float(scores.max()),
        bands=tuple(np.bincount(band, minlength=_BANDS).tolist()),
    )


def question_statistics(results: Results) -> pd.DataFrame:
    """A row per question, in order, with these columns. What cannot be known is NaN.

    problem, question, max_score
    difficulty: the mean share of the points earned, from 0 to 1
    discrimination: the correlation of the mark with the student's total on the other questions
    right, follow_through, wrong, missing, unreadable: numbers of students, by automatic verdict
    pending: the number that wait for a mark
    """
    students = counted_students(results)
    questions = questions_of(results)
    marks = np.zeros((2, len(students), len(questions)))
    codes, waiting = np.zeros(marks.shape[1:], np.int8), np.zeros(marks.shape[1:], bool)
    for row, student in enumerate(students):
        answers = aligned_answers(student, questions)
        marks[:, row] = [answer.score for answer in answers], [answer.max_score for answer in answers]
        codes[row] = [_CODES[answer.verdict] for answer in answers]
        for column in np.flatnonzero(codes[row] == _CODES["manual"]).tolist():
            waiting[row, column] = is_pending(answers[column])
    scores, maxima, tallies, pending = map(pd.DataFrame, (*marks, codes, waiting))
    scores = scores.where(~pending & (maxima > 0))
    statistics = pd.DataFrame(questions, columns=["problem", "question"], dtype=object)
    return statistics.assign(
        max_score=maxima.max(),
        difficulty=(scores / maxima).mean(),
        discrimination=_discrimination(scores),
        **{name: (tallies == _CODES[verdict]).sum() for name, verdict in _TALLIES.items()},
        pending=pending.sum(),
    )


def _discrimination(scores: pd.DataFrame) -> pd.Series:
    totals = scores.sum(axis="columns")
    starts = range(0, max(scores.shape[1], 1), _QUESTIONS_AT_ONCE)
    return pd.concat(_against_the_rest(scores.iloc[:, at : at + _QUESTIONS_AT_ONCE], totals) for at in starts)


def _against_the_rest(scores: pd.DataFrame, totals: pd.Series) -> pd.Series:
    # With the question's own mark in the total, even noise would correlate.
    rest = scores.rsub(totals, axis="index")
    own, others = scores - scores.mean(), rest - rest.mean()
    own_spread, others_spread = (own**2).sum(), (others**2).sum()
    defined = (scores.count() >= FEWEST_FOR_DISCRIMINATION) & (own_spread > 1e-12) & (others_spread > 1e-12)
    return ((own * others).sum() / np.sqrt((own_spread * others_spread).where(defined))).clip(-1, 1)


def root_causes(results: Results) -> list[RootCause]:
    """The mistakes that were charged, commonest first. A student counts once for each."""
    students: Counter[str] = Counter()
    problems: dict[str, Counter[str]] = defaultdict(Counter)
    for student in counted_students(results):
        charged = dict.fromkeys((code, problem.problem) for problem in student.problems for code in problem.causes)
        students.update({code for code, _ in charged})
        for code, problem_id in charged:
            problems[code][problem_id] += 1
    ranked = sorted(students, key=lambda code: (-students[code], code))
    return [RootCause(code, students[code], tuple(problems[code].most_common())) for code in ranked]


def counted_students(results: Results) -> list[StudentResult]:
    return [student for student in results.students if not student.excused]


def questions_of(results: Results) -> list[tuple[str, str]]:
    """The assignment's (problem, question) pairs, in order."""
    fullest = max((student.answers for student in results.students), key=len, default=())
    return [(answer.problem, answer.question) for answer in fullest]


def aligned_answers(student: StudentResult, questions: Sequence[tuple[str, str]]) -> Sequence[AnswerResult]:
    """The student's answer to each of `questions`. One that their record lacks is worth 0 of 0."""
    if len(student.answers) == len(questions):
        return student.answers
    present = {(answer.problem, answer.question): answer for answer in student.answers}
    return [present.get(key) or AnswerResult(*key, "", "unchecked", None, 0.0, 0.0) for key in questions]
