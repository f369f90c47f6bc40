"""Numbers as students type them. Each expected value is in the question's unit, worked out from the text."""

import math

import pytest

from grader.notation import Context, NotationError, WrongDimension, decimal_mark, is_blank, parse_unit, read_number
from tests.notation.tables import spellings


def read(cell, unit="kN", **settings):
    return read_number(cell, Context(parse_unit(unit), **settings))


def values(cell, unit="kN", **settings):
    return [reading.value / parse_unit(unit).factor for reading in read(cell, unit, **settings)]


NUMERALS = {
    -12.5: ["−12.5", "–12.5", "- 12.5", "－１２．５", "'-12.5", '="-12.5"', "-12,5", "minus 12.5", "(-12.5)", -12.5],
    0.5: [".5", "+0.500", "0,5", "1/2", "½", "5e-1", "0.5\u202c", "\ufeff0.5\u00a0", "٠٫٥", r"\frac{1}{2}", "0.5."],
    1.5: ["1 1/2", "1½", "3/2", "1+.5"],
    12500: ["12 500", "12\u202f500", "12'500", "12,500.0", "12.500,0", "12_500", "12.5 thousand", "=12.5*1000"],
    1234567.89: ["1.234.567,89", "1,234,567.89", "12,34,567.89", "1 234 567,89"],
    2.5e-4: [
        *("2.5E-4", "2,5e-4", "2.5 e-4", "2.5 E -4", "2.5e^-4", "2.5e(-4)", "2.5D-04", "0.000 25", "25*10^-5"),
        *("2.5x10^-4", "2.5 X 10 ^ -4", "2.5×10⁻⁴", "2.5*10^(-4)", "2.5*10**-4", "2.5(10^-4)", "2.5·10-4"),
        *("2.5 × 10 −4", "2.5 10^-4", "2,5.10^-4", r"2.5 \times 10^{-4}", r"$2{,}5\cdot10^{-4}$"),
    ],
    5 * math.sqrt(2): ["5√2", "5*sqrt(2)", "=5*SQRT(2)", r"5\sqrt{2}", "10cos45", "10 sin(45°)", "10*cos(pi/4)"],
    0: ["0", "-0", "zero", "Zero force member", "none", "0 (neither)", "0, by symmetry", "0.0 N", "1e-17 ≈ 0", -0.0],
    5: [
        *("F2 = 5", "F_{12}=5", "≈ 5", "~5", "approx. 5", "the force is 5 kN", "Force in member 2 = 5", "F2 5 kN"),
        *("member 2: 5", "5 kN = F2", "F = 10/2 = 5", "F1 = F3 = 5", "5.02 ≈ 5", "5 (3 s.f.)", "5 kN at x = 15 m"),
        *("5 kN (5000 N)", "5 kN or 5000 N", "5 kN because the load is 10", "2+3 kN", "4 kN + 1000 N", "five"),
    ],
}


@pytest.mark.parametrize(("expected", "typed"), spellings(NUMERALS))
def test_a_numeral_has_one_reading(expected, typed):
    assert values(typed) == pytest.approx([expected], rel=1e-12)


UNITS = {
    (40000, "N"): ["40 KN", "40kn", "40 kilonewtons", "40 Kilo-Newtons", "40 k N", "40 [kN]", "kN 40", "0.04 MN"],
    (0.005, "N"): ["5 mN"],
    (0.25, "mm"): ["250 µm", "250 um", "250 microns", "2.5E-4 m", "0.25 MM", "0.25 Mm", r"0.25\,\mathrm{mm}"],
    (200, "MPa"): ["200 N/mm²", "200 N/mm2", "200 Mpa", "200 mpa", "200 N mm-2", "200 N·mm⁻²", "0.2 GPa", "200 ㎫"],
    (21200, "psi"): ["21.2 ksi", "21200 lb/in.^2", "21200 lbs per sq. in.", "21200 pounds per square inch"],
    (5000, "lb"): ["5 K", "5k", "5 kips", "5000 lbs.", "5000 lbf", "5000 lb_f", "5000#", "5000 pounds force"],
    (4448.2216152605, "N"): ["1000 lbf"],
    (66, "in"): ["66 in.", '66"', "66”", "5.5 ft", "5'6\"", "5 ft 6 in", "66 inches"],
    (750, "mm^2"): ["7.5 cm2", "7.5 sq cm", "750 square millimetres", "750 mm squared"],
    (24, "kip*in"): ["2 kip-ft", "2 ft·kip", "2000 lb.ft"],
    (50, "degC"): ["50 C", "50°C", "50 K", "90 °F", "50 degrees", "50 deg C"],
    (5e-4, ""): ["0.05%", "500 µε", "500 microstrain", "5e-4 mm/mm", "5e-4 [-]"],
    (1, ""): ["one", "1 mechanism", "1st degree", "1, rotation about node 1"],
    (45, "deg"): ["45°", "pi/4 rad", "atan(1)"],
    (8e9, "(N/m)^3"): ["8 (kN/m)^3", "8e9 N³/m³"],
}


@pytest.mark.parametrize(("expected", "unit", "typed"), spellings(UNITS))
def test_a_unit_is_converted(expected, unit, typed):
    assert values(typed, unit) == pytest.approx([expected], rel=1e-12)


LABELS = {
    (-15, "kN", "member"): [
        *("15 kN (C)", "15C", "15kNC", "C 15", "-15 kN (compression)", "15 in compression", "Compression: 15 kN"),
        *("15 kN - compressive", "15 (comp.)", "15 kN (copmression)", "15 kN压", "-15 (tension positive)"),
        *("-15 kN or 15 kN (C)", "F2 = -15 kN = 15 kN (C)", "15 kN since it is in compression", "15 kN: compression"),
        *("C = 15", "15 (C) kN", "(15 kN, C)", "15 kN (C) ✓", "compressive force of 15 kN", "15 kN, i.e. compression"),
        *("-15 (negative means compression)", "15 kN (C) [member 1-3]", "15 kN (C) (x = 2 m)"),
    ],
    (5, "kN", "member"): ["5 kN T", "T = 5", "+5 (tension)", "5 tensile"],
    (0, "kN", "member"): ["0 (T)", "-0 (T)", "0 C"],
    (-3000, "lb", "x"): ["3000 lb (←)", "-3000 lb (←)", "3 kips to the left", "3000 <-", "3 kip (3000 lb) ←"],
    (3000, "lb", "x"): [
        "→ 3000",
        "R1 = 3000 lb ->",
        "3000 lb at the left wall",
        "3000 in the +x direction",
        "3000 lb (x)",
    ],
    (-25.4, "mm", "y"): ["25.4 mm down", "↓25.4", "down by 25.4 mm", "25.4 in the -y direction", "v → -25.4"],
    (-0.5, "ft", "y"): ["6 in down", "6 in. downward", "6 in in the negative y-direction"],
    (-2, "mm", "z"): ["2 down", "2 into the page"],
    (15, "kN", "magnitude"): ["15 kN (C)", "15 down"],
}


@pytest.mark.parametrize(("expected", "unit", "role", "typed"), spellings(LABELS))
def test_a_label_gives_the_sign(expected, unit, role, typed):
    assert values(typed, unit, role=role) == pytest.approx([expected])
    assert not read(typed, unit, role=role)[0].conflict


@pytest.mark.parametrize(
    ("typed", "role", "expected"), [("-5 kN (T)", "member", -5), ("+5 (C)", "member", 5), ("-5 up", "y", -5)]
)
def test_a_sign_that_contradicts_its_label_is_kept_and_flagged(typed, role, expected):
    (reading,) = read(typed, role=role)
    assert (reading.value, reading.conflict) == (expected * 1000, True)


@pytest.mark.parametrize(("typed", "role"), [("5 left", "y"), ("5 (C)", "x"), ("5 down", "")])
def test_a_label_for_another_kind_of_question_changes_nothing_and_says_so(typed, role):
    (reading,) = read(typed, role=role)
    assert reading.value == 5000
    assert "does not set the sign" in reading.note


@pytest.mark.parametrize(
    ("typed", "decimal", "expected"),
    [
        ("13,230", ".", [13230]),
        ("13,230", ",", [13.23]),
        ("13,230 kN", "", [13230, 13.23]),
        ("13.230", "", [13.23]),
        ("13.230 kN", ",", [13230, 13.23]),
        (13.231, ",", [13.231]),
        ("0,230", ".", [0.23]),
        ("1,234e3", "", [1234, 1234000]),
        ("3.67x102", "", [374.34, 367]),
        ("1/2√4", "", [0.25, 1]),
        ("5 mn", "", [5000, 5e-6]),
    ],
)
def test_only_a_real_doubt_gives_several_readings_and_each_says_so(typed, decimal, expected):
    assert values(typed, decimal=decimal) == pytest.approx(expected)
    for reading in read(typed, decimal=decimal):
        assert (reading.shown in reading.note) == (len(expected) > 1)


@pytest.mark.parametrize(
    ("cells", "separator", "expected"),
    [
        (["13,230", "0.5", 2.0], "", "."),
        (["13,230", "-0,5 mm"], ",", ","),
        (["13,230", "u2 = 2,5e-4"], "\t", ","),
        (["13,230", "0.5"], ";", "."),
        (["13,230", "1,234,567"], "", "."),
        (["13,230", "1.234,5"], "", ","),
        (["13,230"], ";", ","),
        (["13,230"], ",", ""),
        (["13,230", 0.5, "1.234"], "", ""),
        (["13,230", "0.5", "0,5"], ";", ""),
        (["0.5", "2,5", "1,2,3", "[1,2;3,4]", "(10,20)", "Yes, it is."], "", "."),
    ],
)
def test_the_decimal_mark_comes_from_the_cells_and_then_the_separator(cells, separator, expected):
    assert decimal_mark(cells, separator) == expected


@pytest.mark.parametrize(
    ("cell", "column", "expected"),
    [
        (5.0, "N", 0.005),
        ("5", "[newtons]", 0.005),
        ("5 MN", "N", 5000),
        ("5 kN", "nonsense", 5),
        (5.0, "x10^3 N", 5),
        (5.0, "kN (C)", -5),
        ("5000 N", "compression", -5),
        (5.0, "-", 5),
        (1.234, "MN", 1234),
    ],
)
def test_the_cell_beats_the_unit_column_which_beats_the_question(cell, column, expected):
    assert values(cell, unit_cell=column, role="member", decimal=",") == pytest.approx([expected])


@pytest.mark.parametrize(
    ("cell", "figures"),
    [("21200", 3), (21200.0, 3), ("0.200", 3), ("1500.", 4), ("-0.0352 kN", 3), ("3.50x10^2 N", 3), ("3/4", 17)],
)
def test_significant_figures(cell, figures):
    assert read(cell)[0].figures == figures


def test_the_reading_is_shown_in_the_unit_of_the_question():
    assert read("15000 N (C)", role="member")[0].shown == "-15 kN"
    assert read("−9.375×10⁻⁵m", "m")[0].shown == "-9.375e-5 m"


@pytest.mark.parametrize(
    "typed", ["∞", "-inf", "±∞", "Unbounded", "v → ∞", r"\infty", "goes to infinity", "it becomes infinite as α → 0"]
)
def test_unbounded(typed):
    assert values(typed) == [math.inf]


@pytest.mark.parametrize(
    "typed",
    [
        *("5 or -5", "±5", "+-5", "+/- 5", r"\pm 5", "5 -5", "5, -5", "5; -5", "5 = -5", "5 kN (-5 kN)", "5 kN 6 kN"),
        *("F1=5, F2=6", "F1=5 F2=6", "5 (T or C)", "5 T/C", "5 (T) (C)", "5 (not tension)", "infinity or 0", "5~6"),
        *("5 to 6", "<5", "nan", "1/0", "1e400", "9^9^9^9", "sqrt(-1)", "1,2,3", "1.2.3", "kN", "TRUE", "=B2*3", ""),
        *("tension", "F =", "750 psi, x = 15", "5 (compression positive)", "not infinite", math.nan, math.inf, 1e308),
    ],
)
def test_hedges_and_non_numbers_are_unreadable(typed):
    with pytest.raises(NotationError) as raised:
        read(typed, role="member")
    assert not isinstance(raised.value, WrongDimension)


@pytest.mark.parametrize(
    ("typed", "column", "message"),
    [
        ("#DIV/0!", "", "spreadsheet error '#DIV/0!'"),
        ("5 (kilonewtns)", "", "Did you mean 'kilonewton'"),
        ("3/4/2024", "", "is a date"),
        ("3-Apr", "", "is a date"),
        ("5", "25", "unit column says '25'"),
    ],
)
def test_the_message_names_the_cause(typed, column, message):
    with pytest.raises(NotationError, match=message):
        read(typed, unit_cell=column)


@pytest.mark.parametrize(("typed", "column"), [("5 mm", ""), ("5 kN m", ""), ("5 K", ""), ("5 kg", ""), (5.0, "mm")])
def test_a_unit_of_another_kind(typed, column):
    with pytest.raises(WrongDimension, match="a force is asked for"):
        read(typed, unit_cell=column)


def test_blank_cells():
    assert all(map(is_blank, ["", " \u200b", "n/a", "N.A.", "—", "?", "I don't know"]))
    assert not any(map(is_blank, [0.0, "0", "none", "no", "x"]))
