"""Formulas as engineers write them, held against the same formula in Python."""

from math import cos, inf, pi, sin, sqrt

import numpy as np
import pytest

from grader.notation import Context, NotationError, evaluate, parse_unit, read_formula
from tests.notation.tables import spellings

E, A, L, H, P, alpha, c, s = FAN = 2.3, 0.7, 1.9, 3.1, 5.3, 0.4, 0.83, 0.37
x, y, a, b, phi1, k1, k2, u1, u2, dT, E1 = OTHERS = 0.3, 0.9, 1.7, 2.9, 4.1, 6.7, 1.3, 0.2, 1.1, 7.9, 3.7
FAN_SYMBOLS = ("E", "A", "L", "H", "P", "alpha", "c", "s")
OTHER_SYMBOLS = ("x", "y", "a", "b", "phi1", "k1", "k2", "u1", "u2", "dT", "E1")
VALUES = dict(zip(FAN_SYMBOLS + OTHER_SYMBOLS, FAN + OTHERS, strict=True))


def read(cell, symbols=FAN_SYMBOLS, shape=(), grid=(), role=""):
    return read_formula(cell, symbols, Context(parse_unit(""), role=role), shape, grid)


def values(*arguments, **settings):
    return [evaluate(formula.tree, VALUES) for formula in read(*arguments, **settings)]


IN_FAN_SYMBOLS = {
    P * L / (E * A): [
        *("PL/EA", "pl/ae", "P L / E A", "P*L/(E*A)", "P.L/(E.A)", "P x L / (E x A)", "P·L÷(E·A)", "PL(EA)^-1"),
        *(r"$\frac{PL}{EA}$", "v2 = PL/EA", "PL/EA = u1", "PL/EA [m]", "as α→0, v1 → PL/EA", "PL/EA (by symmetry)"),
    ],
    H * L / (2 * c * s**2 * E * A): ["HL/(2cs^2EA)", "HL/2EAcs²", "HL/(2*E*A*c*s**2)", "HL/2EAcs2", "HL/(2EACS^2)"],
    H / (2 * s) + P * c**2 / (2 * c**3 + 1): ["H/2s + Pc^2/(2c^3+1)", r"\dfrac{H}{2s}+\frac{Pc^{2}}{1+2c^3}"],
    2 * E * A * cos(alpha) * sin(alpha) ** 2: [
        *("2EAcosα sin²α", "2EA cos(alpha) sin^2(alpha)", "2EA COS(a)*sin(a)^2", r"2EA\cos\alpha\sin^{2}{\alpha}"),
    ],
    P / sqrt(2): ["P/√2", "√2P/2", "P/sqrt2", "P cos45", "P sin(pi/4)", r"\frac{\sqrt{2}}{2}P", "P/np.sqrt(2)"],
    0.707 * P: ["0.707P", "0,707 P", "707x10^-3 P"],
    cos(2 * alpha): ["cos2α", "cos(2 alpha)"],
    pi * L**2 / 4: ["πL²/4", "pi*L^2/4"],
    2 * E: ["2E", "|-2E|"],
    2000: ["2E+3", 2000.0],
    -2.5: [-2.5],
    0: ["0", "zero", "0 m"],
    inf: ["unbounded", "∞", "u1 → ±∞", "lim F1 = infinity"],
}
IN_OTHER_SYMBOLS = {
    1 / 2 - x / (2 * a) - y / (2 * b): ["1/2 - x/2a - y/2b", "N1(x,y) = (ab - bx - ay)/(2ab)", "½(1 - x/a - y/b)"],
    k1 + k2: ["k1+k2", "k_1 + k_2", "k₁+k₂", "K1 + K2", "k_{1}+k_{2}", "k(1) + k(2)"],
    k1 * (u2 - u1): ["k1(u2-u1)", "k1u2 - k1u1"],
    a * x: ["ax, 0 ≤ x ≤ b", "ax at y = b", "u at y = b is ax"],
    phi1 * x: ["φ1x", "ϕ₁ x", "phi_1*x", r"\varphi_{1}x"],
    a * dT: ["aΔT", "a delta T", r"a \Delta T", "a*dT", "a∆T"],
    2 * E1 * a: ["2E1a"],
    1 - b * y * (a + x): ["1 - by (a + x)"],
    1 - x: ["1 -x", "1 - x, 0 ≤ x ≤ a", "1 - x for 0<x<a"],
}


@pytest.mark.parametrize(("expected", "typed"), spellings(IN_FAN_SYMBOLS))
def test_the_likeliest_reading_comes_first(expected, typed):
    assert values(typed)[0] == pytest.approx(expected)


@pytest.mark.parametrize(("expected", "typed"), spellings(IN_OTHER_SYMBOLS))
def test_letters_split_by_the_declared_symbols(expected, typed):
    assert values(typed, OTHER_SYMBOLS, role="member")[0] == pytest.approx(expected)


def test_the_other_reading_follows_and_says_how_it_was_read():
    assert values("EA/L(P-H)") == pytest.approx([E * A / (L * (P - H)), E * A / L * (P - H)])
    first, second = read("1/2 P")
    assert (first.note, second.shown) == ("", "(1/2)*P")
    assert "was read as (1/2)*P" in second.note


def test_many_slashes_can_all_go_the_other_way():
    assert pytest.approx((P + H + L + E + A + c) / 2) in values("1/2P + 1/2H + 1/2L + 1/2E + 1/2A + 1/2c")


def test_brackets_leave_no_doubt():
    assert len(read("PL/(EA)")) == len(read("P*L/E*A")) == 1


@pytest.mark.parametrize(
    ("typed", "role", "expected", "conflict"),
    [
        ("P/2 (C)", "member", -P / 2, False),
        ("-P/2 compression", "member", -P / 2, False),
        ("P/2 T", "member", P / 2, False),
        ("-P/2 (T)", "member", -P / 2, True),
        ("-H + P (T)", "member", P - H, False),
        ("H - P (C)", "member", P - H, False),
        ("P C", "", P * c, False),
        ("PL/EA ↓", "y", -P * L / (E * A), False),
        ("P/2 to the left", "x", -P / 2, False),
    ],
)
def test_labels(typed, role, expected, conflict):
    assert values(typed, role=role)[0] == pytest.approx(expected)
    assert read(typed, role=role)[0].conflict == conflict


@pytest.mark.parametrize(("typed", "unknown"), [("QL/EA", "Q"), ("PL1/EA", "L1"), ("P cos θ", "θ"), ("P/2 K", "K")])
def test_an_unknown_symbol_is_named_with_those_allowed(typed, unknown):
    with pytest.raises(NotationError, match=f"'{unknown}' is not a symbol.*E, A, L, H, P, alpha"):
        read(typed)


@pytest.mark.parametrize("typed", ["±H/2s", "P or -P", "P, H", "P(", "P +", "__import__('os')", "", np.nan])
def test_unreadable(typed):
    with pytest.raises(NotationError):
        read(typed)


@pytest.mark.parametrize(
    ("cell", "grid"),
    [
        ("(EA/L)·[2cs² -c; -c 1+2c³]", ()),
        ("EA/L [2cs^2, -c; -c, 1 + 2c^3] N/m", ()),
        ("EA[2 c s^2  -c; -c  1 + 2 c^3]/L", ()),
        ("K = [2cs^2 -c; symm 1 + 2c^3] x EA/L", ()),
        ("[2EAcs^2/L -EAc/L; -EAc/L EA(1+2c^3)/L]", ()),
        (r"\frac{EA}{L}\begin{bmatrix} 2cs^2 & -c \\ -c & 1+2c^{3} \end{bmatrix}", ()),
        ("EA/L", (("2cs²", "-c"), ("", "1+2c³"))),
    ],
)
def test_a_matrix_of_formulas(cell, grid):
    expected = E * A / L * np.array([[2 * c * s**2, -c], [-c, 1 + 2 * c**3]])
    np.testing.assert_allclose(values(cell, shape=(2, 2), grid=grid)[0], expected)


def test_a_slash_means_the_same_in_every_entry():
    found = values("[1/2P; 1/2H]", shape=(2,))
    np.testing.assert_allclose(found, [[[1 / (2 * P), 1 / (2 * H)]], [[P / 2, H / 2]]])


def test_a_matrix_takes_one_value_per_draw():
    (formula,) = read("P [1 0; 0 c]", shape=(2, 2))
    drawn = evaluate(formula.tree, {"P": np.array([1.0, 2.0, 3.0]), "c": 0.5})
    assert drawn.tolist() == [[[1, 2, 3], [0, 0, 0]], [[0, 0, 0], [0.5, 1, 1.5]]]


def test_an_unknown_symbol_in_a_matrix_is_placed():
    with pytest.raises(NotationError, match="Row 2, column 1: 'Q'"):
        read("[1 P; Q 1]", shape=(2, 2))
