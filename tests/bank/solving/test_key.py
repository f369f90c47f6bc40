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


SQUARE = """
model:
  nodes: {{1: [0 m, 0 m], 2: [1 m, 0 m], 3: [1 m, 1 m], 4: [0 m, 1 m]}}
  defaults: {{type: triangle, E: 200 GPa, nu: 0.3, thickness: 10 mm}}
  elements: {{1: [1, 2, 3], 2: [1, 3, 4]}}
  {loading}
questions:
  angle: {{ask: principal_angle(1), unit: deg}}
"""
PULLED_UP = "supports: {1: pin, 2: {y: 0}}\n  loads: {3: {y: 7 kN}, 4: {y: 7 kN}}"
SHEARED = "supports: {1: pin, 2: pin, 3: {x: 1 mm, y: 0}, 4: {x: 1 mm, y: 0}}"


@pytest.mark.parametrize(
    ("loading", "angle", "is_right"),
    [
        (PULLED_UP, 90, True),
        (PULLED_UP, -90, True),
        (PULLED_UP, -80, False),
        (SHEARED, 45, True),
        (SHEARED, -45, False),
    ],
)
def test_an_upright_principal_stress_lies_at_either_right_angle(loading, angle, is_right):
    assert (mark(SQUARE.format(loading=loading), angle=angle)["angle"].verdict == "correct") == is_right


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [("5 W/m^2", "W/m^2", "5 W/m²"), ("5 kN*m", "kN*m", "5 kN·m"), ("5 mm^2.5", "mm^2.5", "5 mm^2.5")],
)
def test_a_unit_is_printed_as_in_a_book(value, unit, text):
    (key,) = assignment_of(f"parameters: {{q: {value}}}\nquestions:\n  a: {{ask: q, unit: {unit}}}").keys_of(None)
    assert key.text(key.problem.questions[0]) == text
