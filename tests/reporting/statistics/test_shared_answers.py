import random

import pytest

from grader.reporting.statistics.shared_answers import shared_answers
from tests.invented_results import answer, results, student


def wrong(value, question="u2", **fields):
    return answer(question, 0, given=str(value), value=value, **fields)


def groups(*students):
    found = shared_answers(results(*students))
    return [([each.id for each in group.students], [each.question for each in group.answers]) for group in found]


def test_those_who_share_several_answers_are_one_group_and_the_largest_comes_first():
    assert groups(
        student("a", [wrong(7), wrong(1, "F")]),
        student("b", [wrong(7), wrong(2, "F")]),
        *(student(name, [wrong(u), wrong(-30, "F")]) for name, u in (("c", 12.3), ("d", 12.345), ("e", 12.35))),
        student("f", [wrong(12.7), answer("F")]),
    ) == [(["c", "d", "e"], ["u2", "F"]), (["a", "b"], ["u2"])]


@pytest.mark.parametrize(
    "other",
    [
        student("b", [wrong(5)], variant=2),
        student("b", [wrong(5)], excused=True),
        student("b", [wrong(-5)]),
        student("b", [wrong(5, diagnosis="sign")]),
        student("b", [wrong(5, verdict="follow_through")]),
        student("b", [wrong(5, auto_score=0)]),
    ],
)
def test_only_unexplained_answers_of_one_variant_count(other):
    assert groups(student("a", [wrong(5)]), other) == []


def test_any_rounding_to_three_figures_or_more_is_the_same_answer():
    rng = random.Random(1)
    for _ in range(200):
        value = rng.choice((-1, 1)) * 10 ** rng.uniform(-6, 6)
        rounded = (student(str(figures), [wrong(float(f"{value:.{figures}g}"))]) for figures in (3, 4, 6))
        assert groups(*rounded) == [(["3", "4", "6"], ["u2"])]
