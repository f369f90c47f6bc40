"""How the key is written, and where it has two right signs."""

import pytest

from tests.grading import assignment_of, mark

# Fixed at both ends with P at its middle: PL/8 sags there and hogs at the ends. With a pin, -3PL/16 is the largest.
BEAM = """
parameters: {{P: 16 kN, L: 4 m}}
model:
  nodes: {{1: 0, 2: L/2, 3: L}}
  defaults: {{type: beam, E: 200 GPa, I: 8e7 mm^4}}
  elements: {{1: [1, 2], 2: [2, 3]}}
  supports: {{1: fixed, 3: {end}}}
  loads: {{2: {{y: -P}}}}
questions:
  M: {{ask: max_moment(), unit: kN*m}}
  M1: {{ask: max_moment(1), unit: kN*m}}
  half: {{ask: max_moment()/2, unit: kN*m}}
  size: {{ask: abs(max_moment()), unit: kN*m}}
  formula: {{ask: max_moment(), symbols: [P, L]}}
"""


@pytest.mark.parametrize("sign", ["", "-"])
@pytest.mark.parametrize(("question", "size"), [("M", "8"), ("M1", "8"), ("half", "4"), ("formula", "P*L/8")])
def test_either_of_two_moments_that_tie_is_the_largest(question, size, sign):
    assert mark(BEAM.format(end="fixed"), **{question: sign + size})[question].verdict == "correct"


@pytest.mark.parametrize(
    ("end", "question", "answer", "verdict"),
    [
        ("fixed", "M", "-9", "wrong"),
        ("fixed", "M", "9", "wrong"),
        ("fixed", "M1", "100", "wrong"),
        ("fixed", "half", "0", "wrong"),
        ("fixed", "size", "-8", "wrong"),
        ("pin", "M", "-12", "correct"),
        ("pin", "M", "12", "wrong"),
        ("pin", "M", "10", "wrong"),
        ("pin", "formula", "3*P*L/16", "wrong"),
    ],
)
def test_a_tie_excuses_nothing_else(end, question, answer, verdict):
    assert mark(BEAM.format(end=end), **{question: answer})[question].verdict == verdict


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [("5 W/m^2", "W/m^2", "5 W/m²"), ("5 kN*m", "kN*m", "5 kN·m"), ("5 mm^2.5", "mm^2.5", "5 mm^2.5")],
)
def test_a_unit_is_printed_as_in_a_book(value, unit, text):
    (key,) = assignment_of(f"parameters: {{q: {value}}}\nquestions:\n  a: {{ask: q, unit: {unit}}}").keys_of(None)
    assert key.text(key.problem.questions[0]) == text
