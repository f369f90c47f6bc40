import pytest

from tests.sheets.bracket import WRITERS, marked, rows_of

pytestmark = pytest.mark.parametrize("write", WRITERS)


@pytest.mark.parametrize(
    ("questions", "text"),
    [
        ("F1", "question|answer / F1|16|kN (C)"),
        ("F1", "question|answer / F1|16000|N|compression"),
        ("F1", "question|answer / F1|16000||C|N"),
        ("F1", "question|answer|unit / F1|16|kN|in compression"),
        ("F1", "question|answer|unit / F1|16|kN (C)"),
        ("F1", "question|answer|T/C / F1|16|Comp."),
        ("F1", "question|T/C|answer / F1|C|16"),
        ("F1", "question|answer|unit|Type / F1|16|kN|C"),
        ("F1", "question|answer|comment / F1|16|compressive"),
        ("F1", "question|answer|comment / F1|-16000|in N"),
        ("F1", "question|answer|comment / F1|-16|the left end pushes on the wall"),
        ("F1", "question|answer|T/C / F1|-16 kN|C"),
        ("F1", "question|sign|magnitude / F1|-|16"),
        ("F1", "question||answer / F1|-|16"),
        ("F1", "question|answer / F1 (compression)|16"),
        ("F1", "question|answer / F1 (N) (C)|16000"),
        ("F1", "question|answer / Force in member 1|-16"),
        ("F2", "question|answer / F2|20||c|0.6"),
        ("F2", "question|description|answer / F2|compression or tension in the tie|20"),
        ("v2", "question|answer / v2|3.15|downward"),
        ("v2", "question|answer|direction / v2|3.15|↓"),
        ("v2", "question|answer / v2 (m, down)|0.00315"),
        ("u2", "question|answer / u2|-8|x10^-4 m"),
        ("u2", "question|answer / u2|-8|×10⁻⁴|m"),
        ("u2", "question|answer / u2|-8|E-4|m"),
        ("u2", "question|answer|unit / u2|-8|x10^-4 m"),
        ("u2", "question|answer|factor|unit / u2|-8|1e-4|m"),
        ("u2", "question|answer (×10^-4 m) / u2|-8"),
        ("F1 F2", "Student ID|F1|T/C|F2|T/C / 7|16|C|20|T"),
        ("F1 v2", "Student ID|F1|unit|F1 sense|v2| / 7|16000|N|C|3.15|down"),
        ("F1 u2", "Forces (N) / question|answer / F1|-16000 / u2|-0.8"),
        ("F1 u2", "question|answer / Forces (N) / F1|-16000 / Displacements [m] / u2|-0.0008"),
        ("F1 u2", "question|answer / F1|-16000 / u2|-0.0008 /  / All forces in N and lengths in m"),
        ("F1 u2", "Units|N|m / question|answer / F1|-16000 / u2|-0.0008"),
        ("u2", "All values x10^-4 m / u2|-8"),
        ("F1", "question|answer / F1|16 / |(C)"),
        ("F1", "Student ID|F1|comment / 7|16|compression"),
        ("F1", "question|answer / |(N) / F1|-16000"),
        ("u2", "Member lengths (m) / L1|4 /  / question|answer / u2|-0.8"),
    ],
)
def test_what_qualifies_an_answer_is_used(questions, text, write):
    assert marked(write(rows_of(text)), questions) == ({}, [])


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        ("question|answer|comment / F1|16|this bar is in compression", "this bar"),
        ("question|answer|T/C / F1|16|squashed", "squashed"),
        ("question|answer|unit| / F1|-0.016|kN|1000", "1000"),
        ("question|answer|exponent / F1|-1.6|2", "2"),
        ("question|answer / Members in compression / F1|16", "Members in compression"),
        ("Member|Force|Tension? / 1|16|no", "Tension"),
        ("Loads (N) / question|answer / F1|-16000", "Loads (N)"),
        ("Forces (N) / question|unit|answer / F1|kN|-16000", "Forces (N)"),
    ],
)
def test_nothing_is_diagnosed_from_half_an_answer(text, unused, write):
    verdicts, (message,) = marked(write(rows_of(text)), "F1")
    assert verdicts == {"F1": "unreadable"}
    assert f'"{unused}' in message


@pytest.mark.parametrize(
    "text", ["question|answer|T/C / F1|16|T", "question|answer|comment / F1|16|method of joints, E = 200 GPa"]
)
def test_a_whole_answer_that_is_wrong_is_wrong(text, write):
    assert marked(write(rows_of(text)), "F1") == ({"F1": "wrong"}, [])
