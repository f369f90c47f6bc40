"""Spellings from spreadsheets, programs and other languages, held against a bar whose answers are known by hand."""

import pytest

from tests.grading import mark
from tests.notation.tables import spellings

# Two bars at right angles, each with EA/L = 1e7 N/m. The first carries -15 kN and the second -5 kN.
CORNER = """
parameters: {E: 100 GPa, A: 1e-4 m^2, L: 1 m, F: 15 kN, theta: 30 deg}
model:
  nodes: {1: [0, 0], 2: [L, 0], 3: [L, -L]}
  elements: {1: {nodes: [1, 2], E: E, A: A}, 2: {nodes: [2, 3], E: E, A: A}}
  supports: {1: pin, 3: pin}
  loads: {2: {x: -F, y: -F/3}}
questions:
  P: {ask: force(1), unit: kN}
  v: {ask: v(2), unit: mm}
  R: {ask: Rx(1), unit: N}
  area: {ask: A, unit: mm^2}
  angle: {ask: theta, unit: deg}
  warming: {ask: 10 degC, unit: degC}
  count: {ask: 2}
  state: {ask: state(1)}
  stable: {ask: stable()}
  pushed: {ask: compression_members()}
  pulled: {ask: tension_members()}
  u: {ask: u(2), symbols: [F, E, A, L]}
  u_at_length: {ask: u(2), symbols: [F, E, A]}
  part: {ask: F*sin(theta), symbols: [F, theta]}
  K: {ask: reduced_stiffness(), unit: N/m}
  K_symbols: {ask: reduced_stiffness(), symbols: [E, A, L]}
  loads: {ask: reduced_load_vector(), unit: kN}
"""

RIGHT = {
    "P": ["(15.00)", "(15) kN", "15-", "kN -15", "-15 K.N.", "**-15 kN**", "np.float64(-15.0)", "-15·0", "âˆ’15",
          "-1.5х10^4 Н", "15 kN сжатие", "15 kN (compressão)", "15 kN 圧縮", "15 kN (C, compression)", "(15) (C)"],
    "v": ["0.5 mm vers le bas", "-0.5 m.m.", "-0.5 mm vertical", "-500 Âµm", "-0·5", "-1/51-in"],
    "R": ["1.5万", "(15000 N)", "3·5000"],
    "area": ["at least 100 mm²", "100 mm2 minimum", "100 平方毫米"],
    "angle": ["29°59'", "30 度"],
    "warming": ["10 C°"],
    "count": ["(2)"],
    "state": ["С", "Compressão", "-15 kN", "-150 MPa"],
    "stable": ["да", "estable"],
    "pushed": ["1和2", "1 y 2", "①②"],
    "pulled": ["[]"],
    "u": ["-FL/(EA) meters", "u2 = -FL/EA = -1.5 mm", "-FL/EA [m]"],
    "u_at_length": ["-F*(1 m)/(EA)", "-F*1000mm/(E*A)", "-F/(EA)*100 cm"],
    "part": ["F senθ", "F*sind(theta)", "F*SIN(RADIANS(theta))"],
    "K": ["1 0; 0 1 x10^7", "1, 0; 0, 1 × 10^7 N/m", "1e7 * 1 0; 0 1", "1 0\n0 1\n×10^7", "1 0; 0 1 (×10^7)",
          "1e7 0; 0 1*10^7", "[■(1&0@0&1)]×10^7", "diag(1e7,1e7)", "[1e7 0; sym 1e7]", "row 1: 1e7 0; row 2: 0 1e7"],
    "K_symbols": ["1 0; 0 1 * EA/L", "EA/L * 1 0; 0 1", "1 0; 0 1 (EA/L)"],
    "loads": ["-15, -5 x 10^3 N", "-15, -10/2"],
}  # fmt: skip
UNREADABLE = {
    "P": ["≠ -15", "P != -15", "-15 kN (wrong, actually 12)"],
    "state": ["-5 mm", "-5 kg", "20 °C"],
    "stable": ["stable or not", "not sure if stable"],
    "u": ["-FL/(2m*E)"],
}


@pytest.mark.parametrize(("question", "typed"), spellings(RIGHT))
def test_a_right_answer_is_correct(question, typed):
    assert mark(CORNER, **{question: typed})[question].verdict == "correct"


@pytest.mark.parametrize(("question", "typed"), spellings(UNREADABLE))
def test_a_denial_a_doubt_or_another_quantity_is_not_read(question, typed):
    assert mark(CORNER, **{question: typed})[question].verdict == "unreadable"


def test_accounting_brackets_do_not_stand_for_either_sign():
    answer = mark(CORNER, R="(15000)")["R"]
    assert answer.diagnosis == "sign"
    assert "negative number" in answer.feedback


def test_the_unit_after_a_formula_must_be_of_the_right_kind():
    assert mark(CORNER, u="-FL/EA kN")["u"].diagnosis == "wrong-dimension"


def test_text_that_is_not_understood_never_has_another_value_marked():
    assert mark(CORNER, P="-15 kN (pushing sideways)")["P"].verdict == "correct"
    assert mark(CORNER, P="15 kN (squashed together)")["P"].verdict == "unreadable"
    assert mark(CORNER, v="0.5 mm clockwise")["v"].verdict == "unreadable"
