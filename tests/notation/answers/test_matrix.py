"""Matrices and vectors of numbers, in one cell and in a grid."""

import numpy as np
import pytest

from grader.notation import Context, NotationError, WrongDimension, parse_unit, read_matrix

BAR = np.array([[1, -1], [-1, 1]])
SYMMETRIC = [[1, 2, 3], [2, 4, 5], [3, 5, 6]]


def read(cell, shape=(2, 2), grid=(), unit="N/m", **settings):
    return read_matrix(cell, Context(parse_unit(unit), **settings), shape, grid)


def assert_reads(expected, *arguments, **settings):
    (reading,) = read(*arguments, **settings)
    assert reading.value.shape == np.shape(expected)
    np.testing.assert_allclose(reading.value, expected)


@pytest.mark.parametrize(
    "typed",
    [
        *("[1 -1; -1 1]", "[1,-1;-1,1]", "[[1, -1], [-1, 1]]", "{{1,-1},{-1,1}}", "((1,-1),(-1,1))", "(1 −1; −1 1)"),
        *("1 -1; -1 1", "1\t-1\r\n-1\t1", "[1 -1]\n[-1 1]", "[1,-1],[-1,1]", "|1 -1|\n|-1 1|", "⎡1 -1⎤\n⎣-1 1⎦"),
        *("[1 -1 | -1 1]", "[1 -1, -1 1]", "[1 -1 / -1 1]", "[1 - 1; - 1 1]", "[1 -1;\n -1 1;];", "[1; -1\n-1; 1]"),
        *("[K] = [1 -1; -1 1]", "np.array([[1, -1], [-1, 1]])", "[1 -1; -1 1] (global axes)", "-[-1 1; 1 -1]"),
        *(r"\begin{bmatrix} 1 & -1 \\ -1 & 1 \end{bmatrix}", r"\left[\begin{array}{rr}1&-1\\-1&1\end{array}\right]"),
    ],
)
def test_brackets_and_separators(typed):
    assert_reads(BAR, typed)


@pytest.mark.parametrize(
    "typed",
    [
        *("8e7*[1 -1; -1 1]", "800×10^2 [1 -1; -1 1] kN/m", "[8 -8; -8 8] x 10^7 N/m", "[8 -8; -8 8]e7"),
        *("80 MN/m [1 -1; -1 1]", "[160 -160; -160 160]/2 kN/mm", "(4/3)e7·[6 -6; -6 6]", "(8e7*[1 -1;-1 1]) N/m"),
        *("(200e9 * 4e-4 / 1) * [1 -1; -1 1]", "EA/L [1 -1; -1 1] = 8e7 [1 -1; -1 1]", "[80 -80; -80 80] [kN/mm]"),
        *("[80,000 -80,000; -80,000 80,000] kN/m", "[80 000 -80 000; -80 000 80 000] kN/m"),
        *("[80 MN/m -8 x 10^7; -80 kN/mm 8e7]", "10^8 [0,8 -0,8; -0,8 0,8]", "1e8*[4/5, -4/5; -4/5, 4/5]"),
        *("1.0e+07 *\n\n   8  -8\n  -8   8", "80 -80\n-80 80\nkN/mm", "[8 -8; -8 8] (x10^7)"),
    ],
)
def test_factors_units_and_numerals(typed):
    assert_reads(8e7 * BAR, typed, decimal=".")


@pytest.mark.parametrize(
    "typed",
    [
        *("1500, 3000, 1500", "(1500,3000,1500)", "{1500; 3000; 1500}", "[[1500],[3000],[1500]]", "<1500,3000,1500>"),
        *("[1,500, 3,000, 1,500]", "1.5, 3, 1.5 kN", "1500(1 2 1)", "[1.5 3 1.5]ᵀ kN", "1500\n3000\n1500"),
        *("F1 = 1500, F2 = 3000, F3 = 1500", "1500 N, 3 kN and 1500 N"),
    ],
)
def test_a_row_and_a_column_are_the_same_vector(typed):
    assert_reads([1500, 3000, 1500], typed, (3,), unit="N", decimal=".")


@pytest.mark.parametrize("cell", [10000.0, "10 000 N", "[10] kN", "1e4*[1]", "(5000 + 5000)"])
def test_one_entry_needs_no_brackets(cell):
    assert_reads([10000], cell, (1,), unit="N")
    assert_reads([[10000]], cell, (1, 1), unit="N")


@pytest.mark.parametrize(
    "typed",
    [
        *("[1 2 3; 4 5; 6] symmetric", "[1 2 3; 4 5; symm 6]", "sym. [1; 2 4; 3 5 6]", "[1 2 3; 0 4 5; 0 0 6] (sym)"),
        *("[1 2 3; 4 5; 6]", "[1,2,3; ,4,5; sym,,6]", "[1 2 3; . 4 5; . . 6]"),
        r"\begin{bmatrix}1&2&3\\&4&5\\\text{sym}&&6\end{bmatrix}",
    ],
)
def test_a_triangle_is_mirrored(typed):
    assert_reads(SYMMETRIC, typed, (3, 3))
    assert "symmetric" in read(typed, (3, 3))[0].note


def test_what_is_typed_in_full_is_never_mirrored():
    assert_reads([[1, 2], [0, 4]], "[1 2; 0 4]")
    assert_reads([[1, 2], [3, 4]], "[1 2; 3 4] sym")
    assert_reads([[1, 3], [2, 4]], "[1 2; 3 4]'")


@pytest.mark.parametrize(
    ("cell", "grid", "expected"),
    [
        ("", ((1.0, -1.0), ("−1", "1,0")), BAR),
        ("see below", ((1.0, -1.0), (-1.0, 1.0)), BAR),
        (1e7, ((1.0, -1.0), (-1.0, 1.0)), 1e7 * BAR),
        ("x 10^3 kN/m", ((1.0, -1.0), (-1.0, 1.0)), 1e6 * BAR),
        ("K = 2 ×", ((1.0, -1.0), ("", 1.0)), 2 * BAR),
        ("[1 -1; -1 1]", ((7.0, 7.0),), BAR),
        ("", ((1.0, 2.0, 3.0), ("", 4.0, 5.0), ("symm", "", 6.0)), SYMMETRIC),
        ("sym", ((1.0, 2.0, 3.0), (4.0, 5.0, ""), (6.0, "", "")), SYMMETRIC),
        ("", ((1.0, ""), ("", 2.0)), [[1, 0], [0, 2]]),
        ("", ((1.0,), (2.0,), (3.0,)), [1, 2, 3]),
    ],
)
def test_a_grid(cell, grid, expected):
    assert_reads(expected, cell, np.shape(expected), grid)


def test_the_unit_column_applies_where_the_cell_has_no_unit():
    assert_reads(1000 * BAR, "[1 -1; -1 1]", unit_cell="kN/m")
    assert_reads(BAR, "[1 -1; -1 1] N/m", unit_cell="kN/m")


@pytest.mark.parametrize(
    ("typed", "shape", "expected"),
    [
        ("[1 2 3; 4 5 6]", (2, 2), (2, 3)),
        ("[1 -1 -1 1]", (2, 2), (1, 4)),
        ("[1; 2]", (3,), (2,)),
        ("[0 9]", (1,), (2,)),
    ],
)
def test_a_wrong_shape_comes_back_as_typed(typed, shape, expected):
    assert read(typed, shape)[0].value.shape == expected


def test_a_lone_zero_is_the_zero_vector():
    assert_reads([0, 0], "0", (2,))


def test_an_unsettled_comma_means_the_same_in_every_entry():
    assert [reading.value.tolist() for reading in read("(1,500, 3,000)", (2,))] == [[1500, 3000], [1.5, 3]]


def test_figures_and_what_is_shown():
    (reading,) = read("10^5 [14 -3.5; -3.5 3.5] N/m", unit="kN/m")
    assert (reading.figures, reading.shown) == (2, "[1400, -350; -350, 350] kN/m")
    assert read("1.333e7*[3 1; 1 3]")[0].figures == 4


def test_changing_a_result_does_not_change_the_next():
    read("[1 -1; -1 1]")[0].value[:] = 0
    assert_reads(BAR, "[1 -1; -1 1]")


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("[1 -1; 1]", "Row 2 of the matrix has 1 entry"),
        ("[1, 2; 3, what]", "Row 2, column 2"),
        ("[1,,2; 3,4,5]", "missing"),
        ("[1 2; 3 4", "never closed"),
        ("[1 2; 3 4] + [1 2; 3 4]", "give one matrix"),
        ("[1 2; 3 4] or [1 2; 3 5]", "more than one"),
        ("±[1 2; 3 4]", "more than one"),
        ("[]", "empty"),
    ],
)
def test_the_message_names_the_cause(typed, message):
    with pytest.raises(NotationError, match=message):
        read(typed)


def test_a_unit_of_another_kind():
    with pytest.raises(WrongDimension):
        read("[1 -1; -1 1] kN")
