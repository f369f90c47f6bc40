"""What programs print, and how homework is written. Octave's, numpy's and SymPy's samples are their real output."""

from concurrent.futures import ThreadPoolExecutor
from math import cos

import numpy as np
import pytest

from grader.notation import (
    Context,
    NotationError,
    decimal_mark,
    evaluate,
    parse_unit,
    read_formula,
    read_matrix,
    read_number,
    read_set,
    read_truth,
)
from tests.notation.tables import spellings

NUMBERS = {
    (-9.375e-5, "m", "x"): [
        *("u = -9.3750e-05", ">> u\nu =\n\n  -9.3750e-05\n\n>> ", ">> u = K\\F\nu = -9.3750e-05", ">> u = -9.375e-5;"),
        *("octave:3> u\nu = -9.3750e-05", "ans =\n   1.0e-04 *\n   -0.9375", "-9.375e-5 % m", "u = -0.09375; % in mm"),
        *("-0.09375  # displacement [mm]", "0.09375 // mm, left", "-0.09375 (* mm *)", "-9.3750e-05 + 0.0000e+00i"),
        *("array([-9.375e-05])", "array(-9.375e-05)", "array([[-9.375e-05]], dtype=float32)", "(-9.375e-05+0j)"),
        *(">>> u\nnp.float64(-9.375e-05)", "Out[3]: -9.375e-05", "{u2: -9.37500000000000e-5}", "Rational(-3, 32000)"),
        *("Eq(u2, -3/32000)", "Matrix([[-9.375e-5]])", "<Quantity(-0.09375, 'millimeter')>", "[1] -9.375e-05"),
        *("-9.375*^-5", "-9.375`*^-5", "Out[7]= -0.00009375", "{{u2 -> -0.00009375}}", "-(3/32000)"),
        *('Quantity[-0.09375, "Millimeters"]', "u := -.9375000000e-4", "-9.375000000 10^(-5)", "-0.09375*Unit('mm')"),
        *("u_1=-9.375×〖10〗^(-5) m", '-0.09375" mm"', "𝑢_1=−9.375∙〖10〗^(−5)  𝑚", "-〖9.375×10〗^(-5)"),
        *(r"\SI{-93.75}{\micro\meter}", r"\qty[round-mode=none]{-0.09375}{\milli\metre}", r"\num{-9.375e-5}"),
        *(r"\boxed{\color{red}-9.375\times10^{-5}\,\text{m}}", r"-{3 \over 32000}", r"u &= -3/32000 \\ &= -9.375e-5"),
        *("-9.375 EXP -5", "-9.375exp-5", "⁻9.375ᴇ⁻5", "-9.375×10⁻⁰⁵", "-9.375ₓ₁₀-5", "-3⌟32000", "-9.375 x10^-5 m"),
        *("```\n-9.375e-05\n```", "-9.375e-5 m (-0.09375 mm)", "-0.09375 mm = -9.375e-5 m", " -3\n-----\n32000"),
    ],
    (0.5, "", ""): ["1/2 (0.5)", "0.5 (1/2)", "1/2 [0.5]", "1/2, 0.5", "1/2 0.5", "50 % elongation", "1/2 (= 0.5)"],
    (2 / 3, "", ""): ["2/3 (0.67)", "0.7 (2/3)", r"0.\overline{6}"],
    (7.5, "", ""): [r"7\frac{1}{2}", r"7\,\tfrac12", r"3\frac{5}{2}", "7⌟1⌟2", "3(2.5)", r"\frac{15}{2}"],
    (-15e3, "kN", "member"): [
        *("-15 kN / -15000 N", "-15 kN -15000 N", "-15 kN; -15000 N", "15 kN/15000 N (C)", "-15 kN\n-15000 N"),
        *(
            "15 % kN (C)",
            "15 Comp.",
            "-15 [-15000 N]",
            r"\SI{-15}{\kilo\newton}",
            "-15 kN, -15000 N",
            "15 kN (C) / -15 kN",
            "-15 (15 C)",
            "15 kN ∴ compression",
        ),
    ],
    (2e8, "MPa", ""): [r"\SI{200}{\newton\per\milli\meter\squared}", r"\SI{200}{\mega\newton\per\square\meter}"],
    (5e3, "kN*m", "rz"): [r"\SI{5}{\kilo\newton\meter}", r"5\,\mathrm{kN\cdot m}\circlearrowleft"],
}


def numbers(typed, unit, role=""):
    return read_number(typed, Context(parse_unit(unit), role=role))


@pytest.mark.parametrize(("expected", "unit", "role", "typed"), spellings(NUMBERS))
def test_a_number(expected, unit, role, typed):
    assert numbers(typed, unit, role)[0].value == pytest.approx(expected)


@pytest.mark.parametrize("typed", ["2.5 exp(-4)", "2.5*10e-4", "2.5⁻⁰⁴"])
def test_a_doubtful_power_of_ten_is_one_of_two_readings(typed):
    assert numbers(typed, "")[1].value == pytest.approx(2.5e-4)


@pytest.mark.parametrize(
    "typed",
    [
        *("1/2 (0.7)", "-15 kN / -14000 N", "1/2 -0.7", "5 % times ten", "5 kN (pushing sideways)", "5\n(7)"),
        *("u1 = 5\nu2 = 6", ">> a = 5;\n>> b = 6;", "array([5., 6.])", "5 kN at A, 6 kN at B", "5 at node 2 (N)"),
        *("  2\n 3\n---\n 4", "5 + 2i", "5 kN near x = 2", "ans = 5 ans = 6"),
    ],
)
def test_what_is_left_over_is_unreadable_or_in_doubt(typed):
    try:
        assert all(reading.doubt for reading in numbers(typed, "kN", "member"))
    except NotationError as error:
        assert str(error).endswith(".")


def test_a_quoted_comma_in_a_comma_separated_file_may_be_a_decimal_mark():
    context = Context(parse_unit("mm"), decimal=decimal_mark(["-3,357 mm"], ","))
    assert [reading.shown for reading in read_number("-3,357 mm", context)] == ["-3357 mm", "-3.357 mm"]


MATRICES = {
    ((4e7, 1e7), (-2e7, 3e7)): [
        "K =\n\n   4.0000e+07   1.0000e+07\n  -2.0000e+07   3.0000e+07\n",
        ">> K\n\nK =\n\n   1.0e+07 *\n\n    4.0000    1.0000\n   -2.0000    3.0000\n\n>>",
        "K =\n 1.0e+07 *\n  Column 1\n 4\n -2\n  Column 2\n 1\n 3",
        *("K = 2×2\n10⁷ ×\n  4  1\n -2  3", "K = 2×2\n107 ×\n  4  1\n -2  3", "K = 2×2 double\n4e7 1e7\n-2e7 3e7"),
        *(
            "K = 1.0e+07 * 4.0000 1.0000 -2.0000 3.0000",
            ">> K = 1e7*[4 1\n-2 3];",
            "[4e4 1e4; % row 1\n-2e4 3e4] % kN/m",
        ),
        "S =\nCompressed Column Sparse (rows = 2, cols = 2, nnz = 4 [100%])\n\n  (1, 1) -> 4e7\n  (2, 1) -> -2e7\n"
        "  (1, 2) -> 1e7\n  (2, 2) -> 3e7",
        *("  (0, 0)\t4e7\n  (0, 1)\t1e7\n  (1, 0)\t-2e7\n  (1, 1)\t3e7", "K11 = 4e7, K12 = 1e7, K21 = -2e7, K22 = 3e7"),
        *("[[ 4.e+07  1.e+07]\n [-2.e+07  3.e+07]]", "matrix([[4e7, 1e7],\n        [-2e7, 3e7]], dtype=float32)"),
        *(
            "1e7*np.array([[4., 1.], [-2., 3.]])",
            "Matrix([\n[ 4e7, 1e7],\n[-2e7, 3e7]])",
            "⎡4e7  1e7⎤\n⎢   ⎥\n⎣-2e7  3e7⎦",
        ),
        *("Matrix(2, 2, [[4e7, 1e7], [-2e7, 3e7]])", "Matrix([[4e7, 1e7], [-2e7, 3e7]], storage = rectangular)"),
        *("Matrix(2, 2, {(1, 1) = 4e7, (1, 2) = 1e7, (2, 1) = -2e7, (2, 2) = 3e7})", "<<4e7,-2e7>|<1e7,3e7>>"),
        *("<<4e7|1e7>,<-2e7|3e7>>", "{{4.*^7, 1.*^7}, {-2.*^7, 3.*^7}} // MatrixForm", "10^7 {{Sqrt[16], 1}, {-2, 3}}"),
        *("MatrixForm[{{4*^7, 10^7}, {-2*^7, 3*^7}}]", "2×2 Matrix{Float64}:\n  4.0e7  1.0e7\n -2.0e7  3.0e7"),
        *("〖10〗^7 [■(4&1@-2&3)]", "K=〖10〗^7 (■8(4&1@-2&(6)/2))  N/m", "[[4E7 1E7][⁻2E7 3E7]]"),
        *(r"10^7\begin{bmatrix}\phantom{-}4&1\\-2&\hphantom{-}3\end{bmatrix}", r"10^7\pmatrix{4&1\cr-2&3}"),
        *("1e7*[4 1; -2 3]{u1; u2}", "1e7*[4 1; -2 3][u1; v1] = [-10000; -20000]", "1e7*[4 1; -2 3]*u = F"),
        *("{F1; F2} = 1e7 [4 1; -2 3] {0; u_2}", "[K]{d} = 1e7[4 1; -2 3]{d}", "[4e7 1e7; -2e7 3e7] = K"),
        r"10^7\begin{bmatrix}4&1\\-2&3\end{bmatrix}\begin{Bmatrix}u_1\\v_1\end{Bmatrix}=\begin{Bmatrix}1\\2\end{Bmatrix}",
        *("〖10〗^7 [■(4&1@-2&3)]{■(u_1@u_2 )}={■(1@2)}", "[4e4 1e4; -2e4 3e4] (kN, m)"),
        *("Matrix(2, 2, [4e7, 1e7, -2e7, 3e7])", "1e7[4 1; -2 3][0; 0.5] = [1; 2]", "1e4[4 1; -2 3] kN/m x [u1 u2]'"),
        *("EA/L = 1e7, K = 1e7*[4 1; -2 3]", "[K] for element 1 = 1e7*[4 1; -2 3]", r"={4e7\1e7;-2e7\3e7}"),
        *("| 4e7 | 1e7 |\n|---|---|\n| -2e7 | 3e7 |", r"10^7\begin{bmatrix*}[r]4&1\\[2pt]-2&3\end{bmatrix*}"),
    ],
    (1500, 3000, 2500): [
        *(
            "F = 3×1\n1500\n3000\n2500",
            "F = 3x1 1500 3000 2500",
            "{■(1500@3000@2500)}",
            "Vector[column](3, [1500, 3000, 2500])",
        ),
        *("F =\n Columns 1 and 2:\n 1.5 3\n Column 3:\n 2.5\nkN", "[np.float64(1500.0), np.float64(3000.0), 2500]"),
        *("f1 = 3000/2 = 1500, f2 = 6000/2 = 3000, f3 = 2500 N", "f3 = 2500; f1 = 1500; f2 = 3000"),
        *("1500 N at node 1, 3 kN at node 2 and 2500 N at node 3", "node 1: 1500\nnode 2: 3000\nnode 3: 2500"),
        *("f1 =\n 1500\nf2 =\n 3000\nf3 =\n 2500", "F1=1500 F2=3000 F3=2500", "{{f1 -> 1500, f2 -> 3000, f3 -> 2500}}"),
        *("{1500; 3000; 2500} = [1 0 0; 0 1 0; 0 0 1]{u1; u2; u3}", "{1500; 3000; 2500} = {F1; F2; F3}"),
        *("[1 0 0; 0 1 0; 0 0 1]{u1; u2; u3} = {1500; 3000; 2500}", "1500 (node 1), 3000 (node 2), 2500 (node 3)"),
        *("Vector(3, {(1) = 1500, (2) = 3000, (3) = 2500})", "{■(■(1500@3000)@2500)}"),
        *("{3000/2 = 1500; 3000; 2500}", "[3000/2 (1500), 3000, 2500]", "(1,1) 1500\n(2,1) 3000\n(3,1) 2500"),
        *("1500, 3000, 2500 respectively", "[1.5 3 2.5] kN at nodes 1, 2, 3"),
    ],
}


@pytest.mark.parametrize(("expected", "typed"), [(key, text) for key, texts in MATRICES.items() for text in texts])
def test_a_matrix(expected, typed):
    unit = "N/m" if np.ndim(expected) == 2 else "N"
    np.testing.assert_allclose(read_matrix(typed, Context(parse_unit(unit)), np.shape(expected))[0].value, expected)


@pytest.mark.parametrize("shape", [(1, 2), (2, 1)])
@pytest.mark.parametrize("typed", ["f2 = 6/2 = 3, f1 = 5", "5 N at node 1, 3 N at node 2"])
def test_named_entries_fill_a_matrix_of_one_row_or_column(typed, shape):
    assert read_matrix(typed, Context(parse_unit("N")), shape)[0].value.tolist() == np.reshape([5, 3], shape).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_whatever_numpy_prints(seed):
    rng = np.random.default_rng(seed)
    for shape in ((12,), (3, 3), (8, 8)):
        matrix = rng.normal(size=shape) * 10.0 ** rng.integers(-6, 9)
        for text in (str(matrix), repr(matrix), repr(matrix.astype("float32")), repr(matrix.tolist())):
            (reading,) = read_matrix(text, Context(parse_unit("")), shape)
            np.testing.assert_allclose(reading.value, matrix, atol=1e-4 * abs(matrix).max())


@pytest.mark.parametrize("typed", ["EA/L*[1 -1; -1 1]", "k[1 -1; -1 1]", "2EI/L^3 [1 -1; -1 1]", "[1 -1; -1 1]*AE/L"])
def test_symbols_where_numbers_are_asked(typed):
    with pytest.raises(NotationError, match="matrix of numbers is asked"):
        read_matrix(typed, Context(parse_unit("N/m")), (2, 2))


VALUES = {"P": 2.3, "L": 0.7, "E": 1.9, "A": 3.1, "c": 0.8, "alpha": 0.4, "k1": 5.9}
FORMULAS = {
    2.3 / (1 + 2 * 0.8**3): [r"{P \over 1+2c^3}", r"F = P \over 1+2c^3", "P/(1+2c^3 )", "   P\n--------\n2*c^3 + 1"],
    2.3 * 0.7**3 / (3 * 1.9 * 3.1 * cos(0.4) ** 2): [
        *("L**3*P/(3*A*E*cos(alpha)**2)", r"\frac{L^{3} P}{3 A E \cos^{2}{\left(\alpha \right)}}"),
        *("(1/3)*L^3*P/(A*E*Cos[alpha]^2)", r"(L^3 P Sec[\[Alpha]]^2)/(3 A E)", "L.^3.*P./(3*A.*E.*cos(alpha).^2)"),
        *("(PL^3)/(3EA〖cos〗^2⁡α )", "(P〖L〗^3)/(3EA cos^2⁡〖α〗)", "u =\n\n(L^3*P)/(3*A*E*cos(alpha)^2) % m"),
    ],
    2.3 / 2: [
        "Eq(u, P/2)",
        "u == (1/2)*P",
        "    P\nu = ─\n    2",
        "P/2 (0.5P)",
        "P/2 (1.15 kN)",
        "u = (sym) P/2",
        "P/2 = 1.15",
        "P\n2",
    ],
    2.3 / 5.9: ["P/Subscript[k, 1]", "P⁄k_1 "],
}


@pytest.mark.parametrize(("expected", "typed"), spellings(FORMULAS))
def test_a_formula(expected, typed):
    formula = read_formula(typed, tuple(VALUES), Context(parse_unit("")))[0]
    assert evaluate(formula.tree, VALUES) == pytest.approx(expected)


@pytest.mark.parametrize(
    "typed",
    [
        *("Matrix([\n[ A*E/L,  -A*E/L],\n[-A*E/L, 2*A*E/L]])", "[A.*E./L -A.*E./L; -A.*E./L 2*A.*E./L]"),
        r"\left[\begin{matrix}\frac{A E}{L} & - \frac{A E}{L}\\- \frac{A E}{L} & \frac{2 A E}{L}\end{matrix}\right]",
        *("K =\n[ (A*E)/L, -(A*E)/L]\n[-(A*E)/L, (2*A*E)/L]", "{{(A E)/L, -((A E)/L)}, {-((A E)/L), (2 A E)/L}}"),
        *("EA/L [■(1&-1@-1&2)]", "EA/L [1 -1; -1 2]{u1; u2} = {P; 0}"),
    ],
)
def test_a_matrix_of_formulas(typed):
    formula = read_formula(typed, tuple(VALUES), Context(parse_unit("")), (2, 2))[0]
    np.testing.assert_allclose(evaluate(formula.tree, VALUES), 1.9 * 3.1 / 0.7 * np.array([[1, -1], [-1, 2]]))


TRUTHS = {
    True: ["They are balanced", "The forces balance.", "in equilibrium", "Equilibrium is satisfied", "np.True_",
           "ans =\n  logical\n   1", "they sum to zero"],
    False: ["They are not balanced", "unbalanced", "They don't balance", "not in equilibrium", "out of balance",
            "equilibrium is not satisfied"],
}  # fmt: skip


@pytest.mark.parametrize(("expected", "typed"), spellings(TRUTHS))
def test_a_verdict_in_the_words_of_the_question(expected, typed):
    assert read_truth(typed, False) is expected


@pytest.mark.parametrize("typed", ["array([2, 5])", "ans =\n\n   2   5", "[np.int64(2), np.int64(5)]", r"\{2, 5\}"])
def test_a_set(typed):
    assert read_set(typed, "12345", {}) == {"2", "5"}


def test_threads_read_side_by_side():
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(lambda n: numbers(f"F = {n}/4 kN (C)", "kN", "member")[0].value, range(1, 200)))
    assert found == pytest.approx([-250 * n for n in range(1, 200)])
