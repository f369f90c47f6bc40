"""States, verdicts, sets and choices."""

import pytest

from grader.notation import NotationError, read_choice, read_set, read_state, read_truth
from tests.notation.tables import spellings

MEMBERS = ["1", "2", "3", "4", "10"]
ENDS = {"1-3": "1", "3-1": "1", "1-2": "2", "2-1": "2"}
CHOICES = {"a": "It doubles", "b": "It halves", "c": "No change"}


STATES = {
    "tension": ["T", "(t)", "Tensile", "in tension", "+", "5 kN (T)", 5.0, "tension, not compression"],
    "compression": ["C", "comp.", "compresion", "-15 kN", "15 kN C", "Member 2 is in compression", "受压"],
    "zero": ["0", 0.0, "zero-force member", "none", "neither tension nor compression", "no force"],
}
VERDICTS = {
    True: ["yes", "Y", "TRUE", 1.0, "stable", "Yes, because it is braced", "not a mechanism", "✓"],
    False: ["no", "N", "false", 0.0, "unstable", "not stable", "It is a mechanism", "No, it would be stable with it"],
}
SETS = {
    "2": ["2", 2.0, "member 2", "Bar #2", "1-2", "the second", "2 carries no force", "e2"],
    "2 4": ["2, 4", "{2,4}", "4 and 2", "2;4", "2 4", "2 & 4", "all except 1, 3 and 10"],
    "1 2 3 4": ["1 to 4"],
    "": ["none", "{}", "∅", "No members"],
}


@pytest.mark.parametrize(("expected", "typed"), spellings(STATES))
def test_state(expected, typed):
    assert read_state(typed) == expected


@pytest.mark.parametrize(("expected", "typed"), spellings(VERDICTS))
def test_verdict(expected, typed):
    assert read_truth(typed, about_stability=True) is expected


@pytest.mark.parametrize(("expected", "typed"), spellings(SETS))
def test_set(expected, typed):
    assert read_set(typed, MEMBERS, ENDS) == set(expected.split())


@pytest.mark.parametrize("typed", ["b", "B", "(b)", "b) It halves", "it halves.", "Option B", "b, because A doubles"])
def test_choice(typed):
    assert read_choice(typed, CHOICES) == "b"


@pytest.mark.parametrize(
    ("read", "typed"),
    [
        *((read_state, typed) for typed in ("T or C", "T/C", "-5 (T)", "not tension", "large")),
        *((lambda cell: read_truth(cell, True), typed) for typed in ("yes/no", "yes, unstable", "perhaps")),
        (lambda cell: read_truth(cell, False), "stable"),
        *((lambda cell: read_set(cell, MEMBERS, ENDS), typed) for typed in ("7", "2 or 3", "not 2", 2.1)),
        *((lambda cell: read_choice(cell, CHOICES), typed) for typed in ("a or b", "a, b", "d", "a) It halves")),
    ],
)
def test_hedges_and_other_words_are_unreadable(read, typed):
    with pytest.raises(NotationError):
        read(typed)
