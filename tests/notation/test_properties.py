"""Seeded properties: any value in any spelling reads back, and any text gives a result or a NotationError."""

import math
import random
from contextlib import suppress
from decimal import Decimal

import numpy as np
import pytest

from grader import notation
from grader.notation import Context, NotationError, evaluate, parse_unit, read_formula, read_matrix, read_number

RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
POUND = 4.4482216152605
FORCES = {"": 1e3, "kN": 1e3, "KN": 1e3, "N": 1, "newtons": 1, "MN": 1e6, "lbs": POUND, "kips": 1e3 * POUND}
SYMBOLS = {"E": 2.3, "A": 0.7, "L": 1.9, "k1": 3.1, "alpha": 0.4}


def spelt(size: Decimal, mark: str, rng: random.Random) -> str:
    if rng.random() < 0.5:
        group = rng.choice(["", "'", " ", "\u202f", "," if mark == "." else "."])
        return f"{size:,f}".translate({ord(","): group, ord("."): mark})
    mantissa, power = f"{size:e}".replace("+", "").replace(".", mark).split("e")
    forms = ["e{}", "E{}", " e{}", "*10^{}", " x 10^({})", r" \times 10^{{{}}}", "×10" + power.translate(RAISED)]
    return mantissa + rng.choice(forms).format(power)


def random_size(rng: random.Random) -> Decimal:
    return Decimal(rng.randint(1, 10 ** rng.randint(1, 6))).scaleb(rng.randint(-9, 4))


def test_any_number_in_any_spelling_is_the_first_reading():
    rng = random.Random(1)
    for _ in range(3000):
        size, mark, unit = random_size(rng), rng.choice(".,"), rng.choice(list(FORCES))
        minus, label, sign = rng.choice(
            [("", "", 1), ("+", " (T)", 1), ("", " tension", 1), ("-", "", -1), ("− ", "", -1), ("", " (C)", -1)]
        )
        name, gap = rng.choice(["", "", "F2 = ", "≈"]), rng.choice(["", " ", "\u00a0"])
        typed = name + minus + spelt(size, mark, rng) + gap + unit + label
        reading = read_number(typed, Context(parse_unit("kN"), decimal=mark, role="member"))[0]
        assert reading.value == pytest.approx(sign * float(size) * FORCES[unit], rel=1e-12, abs=0), typed


def test_an_invisible_character_changes_nothing():
    """It also sends the text the long way round, so the short cuts for common spellings are held against that."""
    rng = random.Random(2)
    endings = ["", " ", "kN", " N", " (C)", " T", "½", "/4", " x10^3", "×10⁻³", "e", " mm", "²", " 500", " up", " N2"]

    def outcome(typed, context):
        try:
            return [(f"{r.value:.10e}", r.figures, r.conflict, bool(r.note)) for r in read_number(typed, context)]
        except NotationError as error:
            return type(error)

    for _ in range(2000):
        numeral = rng.choice(["0", "1", "1.234", "1,234", "2,5", "1500", "0.20", "3e-2", "12.345e3"])
        typed = rng.choice(["", "-", "+", "F = ", "− "]) + numeral + "".join(rng.choices(endings, k=2))
        context = Context(parse_unit("kN"), rng.choice(["", "N"]), rng.choice(["", ".", ","]), "member")
        assert outcome(typed, context) == outcome("\u200b" + typed, context), typed


def test_any_matrix_in_any_layout_reads_back():
    rng = random.Random(3)
    for _ in range(400):
        shape, mark = (rng.randint(2, 5), rng.randint(2, 5)), rng.choice(".,")
        expected = np.array([rng.randint(-9999, 9999) / rng.choice([1, 10, 100]) for _ in range(math.prod(shape))])
        between = rng.choice([" ", ", ", "\t", "  ", "," if mark == "." else " "])
        rows = [between.join(f"{entry:g}".replace(".", mark) for entry in row) for row in expected.reshape(shape)]
        opening, joint, closing = rng.choice(
            [("[", "; ", "]"), ("[[", "], [", "]]"), ("(", ";", ")"), ("[", "\n", "]")]
        )
        before, after = rng.choice([("1e3*", ""), ("10^3 ", " N/m"), ("K = ", " kN/m"), ("", " x 10^3")])
        typed = before + opening + joint.join(rows) + closing + after
        (reading,) = read_matrix(typed, Context(parse_unit("N/m"), decimal=mark), shape)
        np.testing.assert_allclose(reading.value, 1e3 * expected.reshape(shape), err_msg=typed)


def random_formula(rng: random.Random, depth: int) -> tuple[str, float]:
    if not depth:
        name = rng.choice(list(SYMBOLS))
        typed = rng.choice({"k1": ["k1", "k_1", "k₁"], "alpha": ["alpha", "α", r"\alpha "]}.get(name, [name]))
        return rng.choice([(typed, SYMBOLS[name]), (f"2{typed}", 2 * SYMBOLS[name])])
    (left, p), (right, q) = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    forms, value = rng.choice(
        [
            (["({} + {})"], p + q),
            (["({})({})", "({}*{})", r"({} \cdot {})"], p * q),
            (["({}/({}))", r"\frac{{{}}}{{{}}}"], p / q),
            (["(({})²)", "(({})**2)", r"\left(({})^{{2}}\right)"], p**2),
            (["sqrt({})", "√({})", r"\sqrt{{{}}}"], math.sqrt(p)),
        ]
    )
    return rng.choice(forms).format(left, right), value


def test_any_formula_reads_back_and_so_does_what_is_shown():
    rng = random.Random(4)
    context = Context(parse_unit(""))
    for _ in range(400):
        typed, expected = random_formula(rng, rng.randint(1, 3))
        formula = read_formula(typed, tuple(SYMBOLS), context)[0]
        assert evaluate(formula.tree, SYMBOLS) == pytest.approx(expected), typed
        again = read_formula(formula.shown, tuple(SYMBOLS), context)[0]
        assert evaluate(again.tree, SYMBOLS) == pytest.approx(expected), formula.shown


def readers(context, grid=()):
    symbols = tuple(SYMBOLS)
    return [
        lambda text: read_number(text, context),
        lambda text: read_matrix(text, context, (2, 2), grid),
        lambda text: read_matrix(text, context, (1,)),
        lambda text: [evaluate(found.tree, SYMBOLS) for found in read_formula(text, symbols, context)],
        lambda text: [evaluate(found.tree, SYMBOLS) for found in read_formula(text, symbols, context, (2,), grid)],
        lambda text: notation.to_mathml(notation.parse_expression(text, symbols)),
        lambda text: notation.read_set(text, ["1", "2"], {}),
        lambda text: notation.read_truth(text, True),
        lambda text: notation.read_choice(text, {"a": "One"}),
        notation.read_state,
        parse_unit,
    ]


def test_any_text_gives_a_result_or_a_message():
    rng = random.Random(5)
    words = r"e x kN in C T A k1 cos sqrt sym or at by is 1e308 10^ \frac \begin{bmatrix} \end{bmatrix} \\ zero down"
    pieces = [*"0123456789.,;:+-*/^()[]{}|<>=_'\"\\$&%#°√∞π \n²⁻½₁İſ٣←\x00\ud800", *words.split()]
    starts = ["", "", "F = -1,234.5 kN (C)", "1e7*[1 -1; -1 1] N/m", r"\frac{EA}{L}cos²α", "[1 2 3; 4 5; sym 6]"]

    def mangled():
        text = rng.choice(starts)
        for _ in range(rng.randint(1, 5)):
            place = rng.randint(0, len(text))
            text = text[:place] + rng.choice(pieces) + text[place + rng.randrange(3) :]
        return text

    read = 0
    for _ in range(1000):
        column, grid = rng.choice([("", ()), ("", ()), (mangled(), ((1.0, mangled()), ("", "2")))])
        context = Context(parse_unit("kN"), column, rng.choice(["", ".", ","]), rng.choice(["", "member", "y"]))
        text = mangled()
        for reader in readers(context, grid):
            with suppress(NotationError):
                reader(text)
                read += 1
    assert read > 100


@pytest.mark.parametrize(
    "text",
    [
        *("9" * 1_000_000, "[" + "9" * 19_900 + "]", "[" + "A" * 19_900 + "]", "sin" * 6_000, "[" + "1 " * 3_000 + "]"),
        *("(" * 400 + "1" + ")" * 400, "[" * 5_000 + "1 2" + "]" * 5_000, "2^" * 400 + "2", "1+" * 400 + "1"),
        *(r"\sqrt" * 150 + "2", "√" * 900 + "2"),
    ],
    ids=lambda text: ascii(text[:8]),
)
def test_past_a_limit_the_text_is_refused(text):
    for reader in readers(Context(parse_unit("kN")))[:5]:
        with pytest.raises(NotationError):
            reader(text)


@pytest.mark.parametrize("decimal", ["", ".", ","])
def test_a_plain_matrix_reads_as_it_does_with_its_unit_typed(decimal):
    rng, context = random.Random(0), Context(parse_unit("kN"), decimal=decimal)
    numerals = ["0", "-1", "2.5", "1.234", "1e3", "-2.1e-05", "000", "100", "+3", ".5"]
    for _ in range(50):
        shape, gap = (rng.randint(2, 3), rng.randint(1, 3)), rng.choice([" ", ", "])
        text = f"[{'; '.join(gap.join(rng.choices(numerals, k=shape[1])) for _ in range(shape[0]))}]"
        plain, with_unit = ([r.shown for r in read_matrix(each, context, shape)] for each in (text, f"{text} kN"))
        assert plain == with_unit, text
