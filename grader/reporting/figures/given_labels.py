"""A model's values as a figure shows them: numbers with units, or the symbols of a formula problem."""

import math
from collections import Counter
from fractions import Fraction
from functools import cached_property

from grader.bank import Key, Structure, Value, quantity_text
from grader.bank.givens.parameters import dimensions_of, sources_of, walk_sources, with_sources
from grader.notation import (
    LENGTH,
    NUMBER,
    TRIGONOMETRY,
    Binary,
    Call,
    Name,
    Negate,
    Node,
    Unit,
    dimension_of,
    evaluate,
    parse_unit,
    to_text,
)
from grader.reporting.figures.sums_of_terms import Product, Terms, difference, inverse, multiplied, negated, times
from grader.reporting.figures.svg.lettering import POWERS, Run, Text, equation, joined, plain, printed, symbol
from grader.reporting.question_wording import is_worked_out, lettered, property_symbol

DEGREES = parse_unit("deg")
BARE = Unit("", 1.0, NUMBER)
_MOST_TERMS = 8


class Givens:
    def __init__(self, key: Key, structure: Structure) -> None:
        self._problem, self._structure, self._values = key.problem, structure, key.instance.values
        self._parameters = parameters = key.problem.parameters
        symbols = lettered(key.problem)
        # Where the answer is in c and s, the angle behind them is as general as they are.
        self._symbols = symbols | {name for name in with_sources(parameters, symbols) if parameters[name].angle}

    @cached_property
    def length_unit(self) -> Unit:
        coordinates = (value for point in self._structure.nodes.values() for value in point)
        units = Counter(value.unit for value in coordinates if value.at(self._values))
        return units.most_common(1)[0][0] if units else self._problem.units.unit(LENGTH)

    def angles(self, tree: Node) -> list[Node]:
        nodes = walk_sources(self._parameters, tree)
        return [node.arguments[0] for node in nodes if isinstance(node, Call) and node.function in TRIGONOMETRY]

    def of(self, value: Value) -> Terms:
        return self.terms(value.tree, value.scale)

    def text(self, value: Value, key: str) -> Text:
        """The value of the property that has this key."""
        if name := self._held_back(value, key):
            return name
        if value.absolute and not self.is_lettered(value):
            return plain(printed(quantity_text(value.at(self._values), value.unit, value.zero)))
        return self.written(self.of(value), value.unit)

    def is_lettered(self, value: Value) -> bool:
        return bool(self._symbols & sources_of(self._parameters, value.tree))

    def named(self, value: Value, key: str) -> Text:
        return equation(_symbol_of(key), self.text(value, key))

    def sized(self, value: Value, key: str) -> tuple[int, Text]:
        """As `signed`, of the property that has this key."""
        sign, text = self.signed(self.of(value), value.unit)
        return sign, self._held_back(value, key) or text

    def _held_back(self, value: Value, key: str) -> Text:
        """The name of a value that the student is to work out."""
        if self.is_lettered(value) or not is_worked_out(self._problem, value):
            return ()
        tree = value.tree.operand if isinstance(value.tree, Negate) else value.tree
        return symbol(tree.name) if isinstance(tree, Name) else _symbol_of(key)

    def signed(self, terms: Terms, unit: Unit) -> tuple[int, Text]:
        """Which way an arrow for this value points, or 0 for no arrow, and what to write beside it."""
        if not terms:
            return 0, plain("0")
        sign = 1 if next(iter(terms.values())) > 0 else -1
        return sign, self.written(terms if sign > 0 else negated(terms), unit)

    def terms(self, tree: Node, scale: float = 1.0) -> Terms:
        if not self._symbols or not self._symbols & sources_of(self._parameters, tree):
            number = float(evaluate(tree, self._values)) * scale
            return {frozenset(): number} if number else {}
        match tree:
            case Name(name) if name not in self._symbols:
                return self.terms(self._parameters[name].tree, scale * self._parameters[name].scale)
            case Negate(operand):
                return self.terms(operand, -scale)
            case Binary("+" | "-" as op, left, right):
                return difference(self.terms(left, scale), self.terms(right, scale if op == "-" else -scale))
            case Binary("*" | "/" as op, left, right):
                first, second = self.terms(left, scale), self.terms(right)
                if op == "/":
                    second = inverse(second) if len(second) == 1 else {frozenset({(right, -1)}): 1.0}
                if len(first) * len(second) > _MOST_TERMS:
                    return {times(frozenset({(left, 1)}), frozenset({(right, 1 if op == "*" else -1)})): scale}
                return multiplied(first, second)
        return {frozenset({(tree, 1)}): scale}

    def written(self, terms: Terms, unit: Unit, with_unit: bool = True) -> Text:
        text: Text = ()
        for product, coefficient in sorted(terms.items(), key=lambda term: term[1] < 0):
            sign = (" − " if text else "−") if coefficient < 0 else " + " if text else ""
            if product:
                text += plain(sign) + self._term(abs(coefficient), product, unit)
            else:
                shown = unit if with_unit else Unit("", unit.factor, unit.dimension)
                text += plain(sign + _quantity(abs(coefficient), shown))
        return text or plain("0")

    def _term(self, coefficient: float, product: Product, unit: Unit) -> Text:
        dimensions = dimensions_of(self._parameters)
        lacking = unit.dimension
        above: list[Text] = []
        below: list[Text] = []
        for factor, power in sorted(product, key=lambda entry: (not isinstance(entry[0], Name), to_text(entry[0]))):
            lacking = lacking / dimension_of(factor, dimensions) ** power
            text = self._factor(factor)
            if abs(power) > 1:
                text = (text if isinstance(factor, Name) else _bracketed(text)) + _raised(abs(power))
            (above if power > 0 else below).append(text)
        if lacking == NUMBER:
            over, under = _coefficient(coefficient)
        else:
            shown = unit if lacking == unit.dimension else self._problem.units.unit(lacking)
            over, under = f"({_quantity(coefficient, shown)})", ""
        top, bottom = _in_a_row(over, above), _in_a_row(under, below)
        if not bottom:
            return top
        return (top or plain("1")) + plain("/") + (_bracketed(bottom) if len(below) + bool(under) > 1 else bottom)

    def _factor(self, tree: Node) -> Text:
        def inner(part: Node, unit: Unit | None = None) -> Text:
            dimensions = dimensions_of(self._parameters)
            return self.written(self.terms(part), unit or self._problem.units.unit(dimension_of(part, dimensions)))

        def operand(part: Node, unit: Unit | None = None) -> Text:
            text = inner(part, unit)
            return text if isinstance(part, Name) and part.name in self._symbols else _bracketed(text)

        match tree:
            case Name(name) if name in self._symbols:
                return symbol(name)
            case Call("sqrt", (argument,)):
                return plain("√") + operand(argument)
            case Call(function, (argument,)) if function in TRIGONOMETRY:
                return plain(f" {function} ") + operand(argument, DEGREES)
            case Call(function, arguments):
                return plain(f" {function}") + _bracketed(joined(", ", [inner(each) for each in arguments]))
            case Binary("^", base, exponent):
                power = self.terms(exponent)
                whole = power.get(frozenset(), 0.0)
                small = len(power) == 1 and whole in range(2, 10)
                return operand(base) + (_raised(int(whole)) if small else plain("^") + operand(exponent))
            case Binary("+" | "-" | "*" | "/") | Name() | Negate():
                return operand(tree)
        return _bracketed(plain(to_text(tree)))


def _symbol_of(key: str) -> Text:
    name = property_symbol(key)
    if isinstance(name, str):
        return plain(key)
    return symbol(name.letter.replace("Δ", "d")) + ((Run(name.subscript, "subscript"),) if name.subscript else ())


def _quantity(value: float, unit: Unit) -> str:
    """A value with its unit: in full where it is a given number, and to five figures where it follows from some."""
    number = value / unit.factor
    exact = math.isclose(float(f"{number:.6g}"), number, rel_tol=1e-9)
    text = quantity_text(value if exact else float(f"{number:.5g}") * unit.factor, unit)
    return printed(text)


def _coefficient(number: float) -> tuple[str, str]:
    """What stands above and below the line: 0.7071 is 1/√2, and 0.2929 is (1 − 1/√2)."""
    if fraction := _as_fraction(number):
        return fraction
    for whole in (1, 2, 3):
        if fraction := _as_fraction(abs(number - whole)):
            rest = "/".join(filter(None, (fraction[0].strip() or "1", fraction[1])))
            return f"({whole} {'+' if number > whole else '−'} {rest})", ""
    return _quantity(number, BARE), ""


def _as_fraction(number: float) -> tuple[str, str] | None:
    """The numerator and the denominator of a simple fraction or surd, each empty where it is 1."""
    for root in (1, 2, 3, 5):
        ratio = Fraction(number / math.sqrt(root)).limit_denominator(12)
        if math.isclose(ratio * math.sqrt(root), number, rel_tol=1e-9) and ratio.denominator != 10:
            over, under = (str(n) if n > 1 else "" for n in ratio.as_integer_ratio())
            if root == 1:
                return over, under
            return (over, f"√{root}") if ratio.denominator == root else (f"{over}√{root} ", under)
    return None


def _in_a_row(coefficient: str, factors: list[Text]) -> Text:
    text = plain(coefficient) + joined("", factors)
    return plain(text[0].letters.lstrip()) + text[1:] if text and not text[0].style else text


def _bracketed(text: Text) -> Text:
    return plain("(") + text + plain(")")


def _raised(power: int) -> Text:
    return plain(str(power).translate(POWERS))
