"""Authors' expressions: value, dimension, and how they are printed."""

import math
from xml.etree import ElementTree

import numpy as np
import pytest

from grader.notation import (
    FORCE,
    LENGTH,
    NUMBER,
    STIFFNESS,
    STRESS,
    Call,
    Label,
    NotationError,
    WrongDimension,
    dimension_of,
    evaluate,
    format_number,
    parse_expression,
    pretty_symbol,
    to_mathml,
    to_text,
)

VALUES = {"E": 200e9, "A": 4e-4, "L": 2.0, "P": 10.0, "a": 3.0, "m": 7.0, "theta": math.pi / 6}
KINDS = {"E": STRESS, "A": LENGTH**2, "L": LENGTH, "P": FORCE, "a": LENGTH, "m": NUMBER, "theta": NUMBER}
CASES = [
    ("100 GPa", 1e11, STRESS),
    ("E*A/L", 4e7, STIFFNESS),
    ("PL/EA", 2.5e-7, LENGTH),
    ("P / (100 N/mm^2)", 1e-7, LENGTH**2),
    ("5 Pa", 5, STRESS),
    ("Pa", 30, FORCE * LENGTH),
    ("2 m", 14, NUMBER),
    ("3/4 in", 0.01905, LENGTH),
    ("-2^2", -4, NUMBER),
    ("2^3^2", 512, NUMBER),
    ("8 - (2 - 1)", 7, NUMBER),
    ("8/(4/2)", 4, NUMBER),
    ("sqrt(A)", 0.02, LENGTH),
    ("L*sin(theta)", 1, LENGTH),
    ("max(L, a, 0)", 3, LENGTH),
    ("cos(90 deg)", 0, NUMBER),
    ("1e-5 /degC * 90 degF", 5e-4, NUMBER),
    ("L < a <= 300 cm and not P == 0", True, NUMBER),
    ("0.1 + 0.2 == 0.3", True, NUMBER),
    ("(EA/L)*[1 -1; -1 1]", [[4e7, -4e7], [-4e7, 4e7]], STIFFNESS),
    ("[1 kN, 0]", [[1000, 0]], FORCE),
]


def parse(text):
    return parse_expression(text, VALUES, {"force": (0,)})


@pytest.mark.parametrize(("text", "value", "kind"), CASES)
def test_value_and_dimension(text, value, kind):
    np.testing.assert_allclose(evaluate(parse(text), VALUES), value, rtol=1e-12)
    assert dimension_of(parse(text), KINDS) == kind


@pytest.mark.parametrize(("text", "value", "kind"), CASES)
def test_printed_text_reads_back_and_mathml_is_well_formed(text, value, kind):
    np.testing.assert_allclose(evaluate(parse(to_text(parse(text))), VALUES), value, rtol=1e-12)
    assert ElementTree.fromstring(to_mathml(parse(text))).tag.endswith("math")


def test_an_id_stays_text_and_is_escaped():
    assert parse("force(3.10)") == Call("force", (Label("3.10"),))
    assert evaluate(parse("2*force(1-2)"), {}, lambda call: {"1-2": 4.0}[call.arguments[0].text]) == 8
    assert "&lt;b&gt;" in to_mathml(parse('force("<b>")'))


def test_mathml_is_set_as_in_a_textbook():
    assert "<mfrac><mi>P</mi><msqrt><mi>A</mi></msqrt></mfrac>" in to_mathml(parse("P/sqrt(A)"))


def test_what_is_undefined_is_inf_or_nan():
    assert evaluate(parse("1/0"), {}) == evaluate(parse("9^9^9^9"), {}) == math.inf
    assert math.isnan(evaluate(parse("(-1)^0.5"), {}))


@pytest.mark.parametrize("text", ["L + P", "sin(L)", "2^L", "L < P", "[L, P]", "L^m"])
def test_unlike_things_do_not_mix(text):
    with pytest.raises(WrongDimension):
        dimension_of(parse(text), KINDS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("thta", "Did you mean 'theta'"),
        ("forse(1)", "Did you mean 'force'"),
        ("force()x", "not a parameter"),
        ("1,5 mm", "decimal point"),
        ("L = 2", "== to compare"),
        ("(L", "never closed"),
        ("12 500", "side by side"),
        ("sqrt(1, 2)", "takes one value"),
        ("[1 2; 3]", "Row 2"),
        (" ", "empty"),
    ],
)
def test_the_message_names_the_fault(text, message):
    with pytest.raises(NotationError, match=message):
        parse(text)


def test_numbers_and_symbols_in_plain_text():
    numbers = [13227.5132, 0.0462963, -9.375e-5, 2.1e11, 999999.9, -0.0, math.inf]
    assert list(map(format_number, numbers)) == ["13228", "0.046296", "-9.375e-5", "2.1e11", "1e6", "0", "∞"]
    assert list(map(pretty_symbol, ["alpha", "k1", "dT", "sigma_y"])) == ["α", "k₁", "ΔT", "σ_y"]
