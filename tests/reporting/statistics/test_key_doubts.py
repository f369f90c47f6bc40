import pytest

from grader.reporting.statistics.key_doubts import key_doubts
from tests.invented_results import answer, results, student

RIGHT = answer()
MISSING = answer(score=0, verdict="missing", given="")


def wrong(*values, **fields):
    return [answer(score=0, given=str(value), value=value, **fields) for value in values]


def doubts(*answers_by_variant):
    numbered = (
        enumerate(answers_by_variant, start=1) if len(answers_by_variant) > 1 else [(None, answers_by_variant[0])]
    )
    return key_doubts(results(*(student("s", [each], variant=n) for n, answers in numbered for each in answers)))


def test_most_of_those_who_answered_agree_within_one_percent():
    (doubt,) = doubts([*wrong(-66.1, -66.1, -65.6, -66.5, 20), RIGHT, *[MISSING] * 5])
    assert doubt.message({}).startswith("bar u2: 4 of the 6 who answered agree on '-66.1', which the key rejects.")


def test_other_answers_agree_by_how_they_were_read():
    answers = [answer(score=0, given=typed, read_as="P·L/(E·A)") for typed in ("PL/EA", "P*L/(E*A)", "PL/EA")]
    assert [(doubt.answer, doubt.agreeing) for doubt in doubts([*answers, RIGHT])] == [("PL/EA", 3)]


@pytest.mark.parametrize(
    "answers",
    [
        [],
        wrong(5, 5),
        wrong(5, 5, 5) + [RIGHT] * 3,
        wrong(100, 103, 106, 109),
        wrong(1e-9, 2e-9, 3e-9, -1e-9),
        wrong(5, 5, 5, auto_score=0),
        wrong(5, 5, 5, verdict="follow_through"),
        [MISSING] * 5,
    ],
)
def test_no_doubt_without_a_rejected_majority(answers):
    assert doubts(answers) == []


def test_variants_are_compared_apart_and_counted_together():
    (doubt,) = doubts([*wrong(5, 5), RIGHT], wrong(7, 7, 7), wrong(9))
    assert (doubt.agreeing, doubt.answered, doubt.variants) == (5, 6, (2, 1))
    assert doubts(wrong(5, 6), wrong(5, 7), wrong(5, 8), wrong(5, 9)) == []


def test_one_variant_alone_needs_a_clear_majority():
    (doubt,) = doubts([RIGHT] * 20, [*wrong(0, 0, 0, 0), RIGHT])
    assert "4 of the 5 who answered agree on '0' in variant 2" in doubt.message({})
    assert doubts([RIGHT] * 20, [*wrong(0, 0, 0), RIGHT, RIGHT]) == []
