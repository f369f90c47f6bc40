import pytest

from grader.bank.variants import canonical_id
from grader.core.identity import exact_id, first_name_first, is_one_person, loose_id, same_name, split_ids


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


@pytest.mark.parametrize("text", ["1001, 1002", "1001 & 1002", "1001 and 1002", "1001;1002;", "1001，1002"])
def test_a_list_of_ids(text):
    assert split_ids(text) == ["1001", "1002"]


@pytest.mark.parametrize("text", ["Sample, Sam", "ENG/2020/123", "123 456", "1,000,001", "12345,0", "2,02412E+11", ""])
def test_one_id_that_looks_like_a_list(text):
    assert split_ids(text) == [text]


@pytest.mark.parametrize(
    ("name", "turned"),
    [
        ("Sample, Sam", "Sam Sample"),
        ("Sam Sample, Jr.", "Sam Sample, Jr."),
        ("Sample, Sam, Jr.", "Sam Sample Jr."),
        ("Sample, III, Sam", "Sam Sample III"),
    ],
)
def test_a_suffix_stays_last(name, turned):
    assert first_name_first(name) == turned


def test_canvas_runs_a_name_with_a_suffix_together():
    assert same_name("samplesamjr", "Sam Sample, Jr.")
