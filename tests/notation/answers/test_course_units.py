"""Moments, rotations, heat and temperatures, and matrices whose entries differ in unit."""

import math

import numpy as np
import pytest

from grader.notation import (
    CONDUCTIVITY,
    CONVECTION,
    HEAT_FLUX,
    HEAT_SOURCE,
    MOMENT,
    POWER,
    SECOND_MOMENT,
    Context,
    NotationError,
    WrongDimension,
    dimension_of,
    evaluate,
    parse_expression,
    parse_unit,
    read_formula,
    read_matrix,
    read_number,
    temperature_offset,
    temperature_zero,
    without_sign_labels,
)
from tests.notation.tables import spellings

KIP_FOOT, BTU_PER_HOUR = 1355.8179483, 0.29307107
UNITS = {
    (1e3, MOMENT): ["kN·m", "kNm", "kN*m", "kN-m", "kN.m", "kN m"],
    (KIP_FOOT, MOMENT): ["kip-ft", "ft-kip", "kip*ft", "kip·ft"],
    (KIP_FOOT / 12e3, MOMENT): ["lb-in", "in-lb", "in·lbf"],
    (0.0254**4, SECOND_MOMENT): ["in^4", "in4", "in⁴"],
    (1e3, POWER): ["kW", "kJ/s"],
    (BTU_PER_HOUR, POWER): ["Btu/h", "BTU/hr"],
    (BTU_PER_HOUR / 0.3048**2, HEAT_FLUX): ["Btu/h·ft²", "Btu/(h*ft^2)", "Btu/hr-ft2"],
    (1, HEAT_SOURCE): ["W/m^3", "W/m3"],
    (1, CONDUCTIVITY): ["W/(m·K)", "W/mK", "W/m·K", "W/m-K", "W/m.K", "W/m/K", "W/m°C", "W/(m degC)", "W m^-1 K^-1"],
    (1, CONVECTION): ["W/m2K", "W/m²K", "W/(m^2*K)", "W/m^2-K", "W/m^2.K", "W/m2·°C", "W/(m² °C)", "Wm⁻²K⁻¹"],
    (BTU_PER_HOUR / 0.3048 * 1.8, CONDUCTIVITY): ["Btu/(h·ft·°F)", "Btu/h-ft-°F", "Btu/hr*ft*degF"],
}


@pytest.mark.parametrize(("size", "dimension", "unit"), spellings(UNITS))
def test_authors_and_students_spell_a_unit_alike(size, dimension, unit):
    assert (parse_unit(unit).factor, parse_unit(unit).dimension) == (pytest.approx(size), dimension)
    tree = parse_expression(f"2 {unit}", ["h", "k", "T"])
    assert (evaluate(tree, {}), dimension_of(tree, {})) == (pytest.approx(2 * size), dimension)
    assert [r.value for r in read_number(f"2 {unit}", Context(parse_unit(unit)))] == pytest.approx([2 * size])


ANSWERS = {
    (-5e3, "kN*m", "rz"): [
        *("5 kNm clockwise", "5 kNm (clockwise)", "5 CW", "5 KNM c.w.", "↻ 5", "-5 knm ↷", "5000 Nm clock-wise"),
        *("-5 (ccw positive)", "-5 kNm (CCW +)", "-5 ↺+", "Ma = 5 kN-m, acting clockwise", "5 kilonewton metres cw"),
    ],
    (5e3, "kN*m", "rz"): ["5 CCW", "5 anticlockwise", "5 anti-clockwise", "5 (counter clockwise)", "5 ACW", "5 ↺"],
    (-5 * KIP_FOOT, "kip*ft", "rx"): ["5 k-ft cw", "-5 ft-k", "-5 kft", "60 kip-in ↞", "-5 ft-kips", "-5000 ft.lbs"],
    (-math.radians(0.5), "mrad", "rz"): ["0.5° cw", "-0.5 deg", "0.5 degrees clockwise", "-8.72664626 milliradians"],
    (-5e3, "kN*m", "moment"): ["5 kNm hogging", "5 (hog)", "-5 (sagging positive)", "5 kNm (tension at the top)"],
    (5e3, "kN*m", "moment"): ["5 kNm sagging", "sagging: 5", "5 kNm @ x = 2 m", "5 (bottom fibres in tension)"],
    (-50, "W", "heat"): ["50 W out", "50 W (loss)", "heat loss = 50 W", "Q_out = 50", "0.05 kW leaving the wall"],
    (50, "W", "heat"): ["50 W in", "50 (in)", "50 watts into the body", "50 W gain", "50 W in the wall"],
    (20, "degC", "temperature"): [
        "20",
        "293.15 K",
        "68 °F",
        "68F",
        "20 oC",
        "20°",
        "T2 = 20 C",
        "527.67 R",
        "20 °C (293 K)",
    ],
    (20, "K", "temperature"): ["293.15", 293.15, "20 °C", "20 degrees Celsius", "273.15 K + 20 K", "20+273.15 K"],
    (-40, "degF", "temperature"): ["-40", "-40 °C", "233.15 kelvin", "minus 40 degrees"],
    (50, "degC", ""): ["50 K", "90 °F"],
    (25, "W/(m^2*K)", ""): ["25 W m-2 K-1", "25 w/m2k", "25 watts per square metre kelvin", "25 W/m2 C"],
}


@pytest.mark.parametrize(("expected", "unit", "role", "typed"), spellings(ANSWERS))
def test_an_answer_with_its_label(expected, unit, role, typed):
    (reading,) = read_number(typed, Context(parse_unit(unit), role=role))
    assert (reading.value, reading.conflict, reading.doubt) == (pytest.approx(expected), False, "")


@pytest.mark.parametrize(
    ("typed", "role"), [("5 cw", "moment"), ("5 hogging", "rz"), ("5 ↻", ""), ("5 kNm (odd)", "rz")]
)
def test_a_label_that_means_nothing_here_is_never_dropped_in_silence(typed, role):
    try:
        (reading,) = read_number(typed, Context(parse_unit("kN*m"), role=role))
    except NotationError as error:
        assert "odd" in str(error)
    else:
        assert reading.doubt and "does not set the sign" in reading.note


def test_a_temperature_is_shown_on_the_scale_asked_for():
    assert read_number("20 °C", Context(parse_unit("K"), role="temperature"))[0].shown == "293.15 K"
    assert read_number(68.0, Context(parse_unit("degC"), "°F", role="temperature"))[0].shown == "20 °C"
    (vector,) = read_matrix("[273.15 373.15] K", Context(parse_unit("degF"), role="temperature"), (2,))
    assert (vector.value.tolist(), vector.shown) == (pytest.approx([0, 100]), "[32, 212] °F")
    assert temperature_zero(parse_unit("degF")) == pytest.approx(-17.7778, abs=1e-4)


@pytest.mark.parametrize("text", ["100", "100 degC", "373.15 K", "212 degF", "T0", "T0 - 9 degF + 5 K", "(T0 + T0)/2"])
def test_an_authors_temperature(text):
    tree = parse_expression(text, ["T0"])
    offset = temperature_offset(tree, {"T0": parse_expression("373.15 K", [])})
    assert evaluate(tree, {"T0": 373.15}) + offset == pytest.approx(100)


def mixed(cell, names, shape, unit_cell=""):
    entry_units = tuple(map(parse_unit, names.split()))
    return read_matrix(cell, Context(entry_units[0], unit_cell, ".", entry_units=entry_units), shape)


@pytest.mark.parametrize(
    ("typed", "column"),
    [
        *(("[12 6; 6 4]", ""), ("[12 6; 6 4] kN/m", ""), ("1e3*[12 6; 6 4] N/m", ""), ("12 6; 6 4 kN/m", "")),
        *(("[12 6e3; 6e3 4e6] (N, mm)", ""), ("[12 6e3; 6e3 4e6] N/mm", ""), ("[12 6e3; 6e3 4e6] in N and mm", "")),
        *(("[12 6e3; 6e3 4e6]", "N, mm"), ("[12 6e3; 6e3 4e6]", "N/mm"), ("[12 6; 6 4] [kN/m, kN, kN·m]", "")),
        *(("[12 N/mm, 6000 N; 6, 4 kN m/rad]", ""), ("2 kN/m*[6, 3 m; 3 m, 2 m^2]", "")),
    ],
)
def test_a_matrix_with_mixed_units(typed, column):
    (reading,) = mixed(typed, "kN/m kN kN kN*m", (2, 2), column)
    np.testing.assert_allclose(reading.value, [[12e3, 6e3], [6e3, 4e3]])
    assert reading.shown == "[12 kN/m, 6 kN; 6 kN, 4 kN·m]"


def test_angles_in_a_vector_with_mixed_units():
    for typed in ("[2; 3]", "2 mm, 0.003 rad", "[0.002 0.003] (m, rad)", "2, 0.003 rad"):
        assert [r.value.tolist() for r in mixed(typed, "mm mrad", (2,))] == [pytest.approx([2e-3, 3e-3])]
    assert [r.shown for r in mixed("[2 3] mm", "mm mrad", (2,))] == ["[2 mm, 3000 mrad]", "[2 mm, 3 mrad]"]
    assert mixed("[1 2 3]", "mm mrad", (2,))[0].value.shape == (3,)
    for typed in ("[2 3] kN", "[2 rad, 3 mm]"):
        with pytest.raises(WrongDimension):
            mixed(typed, "mm mrad", (2,))


P, L, E, I, w, h, A, T_inf = VALUES = 2.3, 0.7, 1.9, 3.1, 5.3, 0.4, 0.83, 0.37
SYMBOLS = ("P", "L", "E", "I", "w", "h", "A", "T_inf")
FORMULAS = {
    P * L**3 / (3 * E * I): ["PL^3/(3EI)", "PL³/3EI", "PL3/3EI", r"\frac{PL^3}{3EI}"],
    -w * L**2 / 12: ["-wL^2/12", "wL²/12 clockwise", "wl^2/12 (CW)"],
    h * A * T_inf: ["hAT_inf", "hA T∞", "h*A*T_∞", r"hAT_{\infty}", r"hAT_\infty", "hA·Tinf", "T∞hA"],
    T_inf: ["T_inf", "T∞"],
}


@pytest.mark.parametrize(("expected", "typed"), spellings(FORMULAS))
def test_formulas_of_beams_and_heat(expected, typed):
    formula = read_formula(typed, SYMBOLS, Context(parse_unit(""), role="rz"))[0]
    assert evaluate(formula.tree, dict(zip(SYMBOLS, VALUES, strict=True))) == pytest.approx(expected)


def test_a_beam_matrix_in_symbols():
    formula = read_formula("EI/L^3*[12 6L; 6L 4L^2]", SYMBOLS, Context(parse_unit("")), (2, 2))[0]
    found = evaluate(formula.tree, dict(zip(SYMBOLS, VALUES, strict=True)))
    np.testing.assert_allclose(found, E * I / L**3 * np.array([[12, 6 * L], [6 * L, 4 * L**2]]))


def test_a_label_alone():
    labels = ["T", "(C)", "Comp.", "downward", "to the left", "↺", "CW", "hogging", "out"]
    assert set(map(without_sign_labels, labels)) == {""}
    others = ["", "kN", "in", "5 T", "kN (C)", "not tension"]
    assert list(map(without_sign_labels, others)) == [None, None, None, "5", "kN", "not tension"]
