import math
import random
import statistics
from dataclasses import replace

import numpy as np
import pytest

from grader.reporting.statistics.item_analysis import RootCause, question_statistics, root_causes, score_summary
from tests.invented_results import answer, class_with_marks, results, student

pytestmark = pytest.mark.filterwarnings("error")


def test_the_summary_of_totals():
    graded = results(*(student(score=score, max_score=10) for score in (0, 3, 7, 10)), student(excused=True))
    summary = score_summary(graded)
    assert (summary.count, summary.mean, summary.median, summary.lowest, summary.highest) == (4, 5, 5, 0, 10)
    assert summary.deviation == pytest.approx(math.sqrt((25 + 4 + 4 + 25) / 3))
    assert summary.bands == (1, 0, 0, 1, 0, 0, 0, 1, 0, 1)


@pytest.mark.parametrize("seed", range(5))
def test_difficulty_and_discrimination_agree_with_the_standard_library(seed):
    rng = random.Random(seed)
    rows = [[rng.choice([0, 0.5, 1]) for _ in range(6)] for _ in range(30)]
    table = question_statistics(class_with_marks(rows))
    for index, marks in enumerate(zip(*rows, strict=True)):
        rest = [sum(row) - row[index] for row in rows]
        assert table.difficulty[index] == pytest.approx(statistics.mean(marks))
        assert table.discrimination[index] == pytest.approx(statistics.correlation(marks, rest))
        assert (table.right[index], table.wrong[index]) == (marks.count(1), 30 - marks.count(1))


@pytest.mark.parametrize("rows", [[[1, 0]], [[0.1, 0.3]] * 7, [[1, 1], [0, 0]], [[1], [0]] * 4])
def test_discrimination_is_unknown_for_few_students_equal_marks_or_one_question(rows):
    assert question_statistics(class_with_marks(rows)).discrimination.isna().all()


def test_waiting_and_dropped_answers_do_not_count():
    waiting, dropped = answer("why", 0, max_score=2, verdict="manual"), answer("u2", 0, max_score=0)
    marked = waiting._replace(score=1.5, auto_score=0)
    table = question_statistics(results(student("1", [waiting, dropped]), student("2", [marked, dropped])))
    assert (table.difficulty[0], table.pending[0]) == (0.75, 1)
    assert math.isnan(table.difficulty[1])


def test_an_empty_class_and_one_student():
    assert score_summary(results()) is None
    assert question_statistics(results()).empty
    assert score_summary(results(student())).deviation == 0
    assert score_summary(results(student(answers=[]))).bands[0] == 1


def test_a_student_without_answers_is_left_out_of_the_questions():
    assert list(question_statistics(results(student("1", []), student("2"))).difficulty) == [1]


def test_a_student_counts_once_for_each_root_cause():
    twice = student("1", [answer(), answer(problem="truss")])
    twice = replace(twice, problems=tuple(each._replace(causes=("sign",)) for each in twice.problems))
    graded = results(twice, student("2", causes=["assembly", "sign"]), student("3", causes=["sign"], excused=True))
    assert root_causes(graded) == [
        RootCause("sign", 2, (("bar", 2), ("truss", 1))),
        RootCause("assembly", 1, (("bar", 1),)),
    ]


def test_discrimination_in_a_long_assignment_agrees_with_numpy():
    marks = np.random.default_rng(1).integers(0, 2, (30, 70))
    expected = [np.corrcoef(own, marks.sum(axis=1) - own)[0, 1] for own in marks.T]
    assert list(question_statistics(class_with_marks(marks.tolist())).discrimination) == pytest.approx(expected)
