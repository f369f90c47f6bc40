import pytest

from grader.bank.variants import canonical_id
from grader.core.identity import exact_id, is_one_person, loose_id


@pytest.mark.parametrize(
    ("one", "other"), [("#007", "007"), ("'007", " ００７"), ("7.0", "7"), ("00A7", "00a7"), ("7\u200b", "7")]
)
def test_the_same_id(one, other):
    assert exact_id(one) == exact_id(other)


@pytest.mark.parametrize(("one", "other"), [("007", "7"), ("#007", "7.0"), ("00a7", "A7"), ("000", "0")])
def test_ids_that_differ_by_leading_zeros_match_only_loosely_and_share_a_variant(one, other):
    assert exact_id(one) != exact_id(other)
    assert loose_id(one) == loose_id(other)
    assert canonical_id(one) == canonical_id(other)


@pytest.mark.parametrize(("one", "other"), [("7.5", "7"), ("70", "7"), ("a07", "a7"), ("0", "")])
def test_different_ids(one, other):
    assert loose_id(one) != loose_id(other)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Pat Sample", "SAMPLE, Patricia J.", "", "P. Sample"], True),
        (["Zoë Exámple", "zoe example"], True),
        (["Pat Sample", "Sam Sample"], False),
        (["Sample", "Pat Sample", "Kim Sample"], False),
    ],
)
def test_one_person(names, expected):
    assert is_one_person(names) == is_one_person(names[::-1]) == expected
