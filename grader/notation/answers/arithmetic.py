"""A student's arithmetic with units, such as `7.5*sqrt(2) kN`, and the unit that it is in."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from grader.core.patterns import regex
from grader.core.phrases import did_you_mean
from grader.notation import units
from grader.notation.ambiguity import Decisions
from grader.notation.expressions.consistency import dimension_of
from grader.notation.expressions.evaluation import evaluate
from grader.notation.expressions.parser import PI, is_bare
from grader.notation.expressions.student_parser import FUNCTIONS, StudentParser, plain_functions
from grader.notation.expressions.tokens import Token
from grader.notation.expressions.tree import Binary, Call, Negate, Node, Number, walk
from grader.notation.readings import Context, Reader, every_reading
from grader.notation.typed.cell_text import is_blank
from grader.notation.typed.digits import ARITHMETIC, PLAIN_NUMERAL, figures_of, plain_numerals, plain_powers
from grader.notation.typed.sign_labels import take_labels
from grader.notation.typed.statements import plain_cell
from grader.notation.units import Unit, plain_units
from grader.notation.units.dimensions import FORCE, NUMBER, TEMPERATURE
from grader.notation.unreadable import (
    MAX_VALUE_LENGTH,
    NotationError,
    WrongDimension,
    check_length,
    more_than_one,
    quote,
)

_MULTIPLIERS = {"hundred": "1e2", "thousand": "1e3", "million": "1e6", "billion": "1e9"}
_NO_UNIT = regex(r"(?i)\W*(?:1|none|no units?|(?:unit|dimension)less|nil|number|count|ratio)?\W*")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = regex(
    rf"(?i)(?:19|20)\d\d([-/])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)\d\d|\d+[-. ]+{_MONTH}|{_MONTH}[-. ]+\d+"
)
_SIGNED_PAIR = regex(r"[-+]?[\d.]+ ?[^\W\d]* +[-+][\d.]+ ?[^\W\d]*")


class TypedValue(NamedTuple):
    size: float  # in `unit`
    unit: Unit | None  # None where none was typed
    figures: int


def read_arithmetic(text: str, reader: Reader, decisions: Decisions) -> TypedValue:
    """The value of arithmetic on numbers and units."""
    check_length(text, MAX_VALUE_LENGTH)
    if PLAIN_NUMERAL.fullmatch(text) and reader.context.decimal != ",":
        return TypedValue(float(text), None, figures_of(text))
    if _DATE.fullmatch(text):
        raise NotationError(f"{quote(text)} is a date. Format the cell as text, and type the value again.")
    plain = plain_numerals(text, reader)
    if PLAIN_NUMERAL.fullmatch(plain):
        return TypedValue(float(plain), None, figures_of(plain))
    if _SIGNED_PAIR.fullmatch(plain) and not re.search(r"\d ?[eE] ", plain):
        raise more_than_one(text)
    plain = plain_powers(plain_functions(plain_units(plain)), reader)
    tree = _ArithmeticParser(plain, decisions, reader.context).parse()
    if not any(isinstance(part, Number) for part in walk(tree)):
        raise NotationError(f"{quote(text)} has no number in it. Give the value, then its unit.")
    tree, unit = _split_unit(tree)
    size = evaluate(tree, {})
    if not math.isfinite(size * (unit.factor if unit else 1)) or (unit and not unit.factor):
        raise NotationError(f"{quote(text)} has no finite value. Check it for a division by zero or a huge power.")
    return TypedValue(size, unit, _figures(tree))


def _split_unit(tree: Node) -> tuple[Node, Unit | None]:
    """A unit at the end belongs to all before it, so `2+3 kN` is 5 kN."""
    match tree:
        case Binary("*", left, Unit() as unit) if not _has_unit(left):
            dimension_of(left, {})
            return left, unit
        case Binary("+" | "-" as op, left, Binary("*", last, Unit() as unit)) if is_bare(left) and is_bare(last):
            return Binary(op, left, last), unit
    dimension = dimension_of(tree, {})
    scale = next((part.text for part in walk(tree) if isinstance(part, Unit) and dimension == TEMPERATURE), "")
    return tree, Unit(scale, 1.0, dimension) if _has_unit(tree) else None


def _has_unit(node: Node) -> bool:
    match node:
        case Binary(_, left, right):
            return _has_unit(left) or _has_unit(right)
        case Negate(operand) | Call("sqrt" | "abs", (operand,)):
            return _has_unit(operand)
    return isinstance(node, Unit)


def _figures(node: Node) -> int:
    """The significant figures of arithmetic that is one numeral among signs, units and powers of ten."""

    def count(part: Node) -> int:
        match part:
            case Number(_, text) if part != PI:
                return 0 if re.fullmatch(r"1e\S+|1", text) else figures_of(text)
            case Unit() | Binary("^", Number(10.0), Number() | Negate(Number())):
                return 0
            case Negate(operand):
                return count(operand)
            case Binary("*", left, right) if not all(both := (count(left), count(right))):
                return max(both)
            case Binary("/", left, right) if not count(right):
                return count(left)
        return ARITHMETIC

    return count(node) or 1


def in_si(size: float, unit: Unit, context: Context) -> float:
    check_kind(unit, context)
    value = size * unit.factor + context.zero_of(unit)
    if not math.isfinite(value):
        raise NotationError("The value is too large to be an answer. Check its power of ten.")
    return value


def check_kind(unit: Unit, context: Context) -> None:
    dimension, text, wanted = unit.dimension, unit.text, context.unit
    if dimension != wanted.dimension:
        given = f"The unit {quote(text)} makes this" if text else "Its units make this"
        fix = f"Give it in {wanted.text}." if wanted.text else "Give it without a unit."
        raise WrongDimension(
            f"{given} {units.describe(dimension)}, but {units.describe(wanted.dimension)} is asked for. {fix}"
        )


def default_unit(context: Context) -> Unit:
    """With no unit of its own, a value is in the unit column's, or else in the question's."""
    if not context.unit_cell or context.unit_cell == context.unit.text:
        return context.unit
    return _column_unit(context)


@lru_cache(maxsize=1024)
def _column_unit(context: Context) -> Unit:
    """The unit column may hold a power of ten too, as in `x10^3 N/m`, and a label."""

    def read(reader: Reader) -> Unit:
        text = take_labels(plain_cell(context.unit_cell), reader)[0]
        if _NO_UNIT.fullmatch(text) and not re.search("[%‰°\"'#]", text):
            return context.unit
        text = re.sub(r"^[xX*] ?(?=1)|^in (?=[^\W\d])", "", re.sub(r"^[(\[]([^()\[\]]*)[)\]]$", r"\1", text))
        size, unit, _ = read_arithmetic(text if text[:1].isdigit() else f"1 {text}", reader, reader.decisions)
        if size <= 0 or abs(math.log10(size) - round(math.log10(size))) > 1e-9:
            raise NotationError("Write only a unit there.")
        unit = unit or context.unit
        check_kind(unit, context)
        return Unit(unit.text, unit.factor * size, unit.dimension)

    if is_blank(context.unit_cell) and context.unit_cell.strip() not in ("'", '"'):
        return context.unit
    try:
        return next(every_reading(read, context, len(context.unit_cell)))
    except NotationError as error:
        raise type(error)(f"The unit column says {quote(context.unit_cell)}. {error}") from None


class _ArithmeticParser(StudentParser):
    def __init__(self, text: str, decisions: Decisions, context: Context) -> None:
        super().__init__(text, decisions)
        self.context = context

    def resolve(self, index: int) -> list[Token]:
        word = self.tokens[index].text
        lower = word.lower()
        if lower in FUNCTIONS and (lower != "sec" or self.tokens[index + 1].text == "("):
            return [Token("function", FUNCTIONS[lower])]
        if lower in ("pi", "π"):
            return [Token("value", word, node=PI)]
        if lower in ("x", "times"):
            return [Token("sign", "*")]
        if lower in _MULTIPLIERS:
            power = _MULTIPLIERS[lower]
            return [Token("sign", "*"), Token("value", word, node=Number(float(power), power))]
        if tokens := self.resolve_unit(word, self.local_meanings(word)):
            return tokens
        if not any(token.kind in ("number", "value") for token in self.tokens) or not index:
            raise NotationError(f"{quote(self.text)} is not a number. Write one such as -12.5 or 2.1e11.")
        hint = did_you_mean(word, [name for name in units.spellings() if len(name) > 1])
        example = f"-12.5 {self.context.unit.text}".strip()
        fix = f"{hint} Write a number and its unit, as in {example}.".lstrip()
        raise NotationError(f"{quote(word)} is not a known unit. {fix}")

    def local_meanings(self, word: str) -> tuple[tuple[Unit, ...], ...]:
        """What a letter means only in this kind of question."""
        dimension = self.context.unit.dimension
        if word in "kK" and self.context.is_us and dimension.force:
            return ((units.KIP,),)
        if dimension.temperature and units.meanings(word)[:1] == ((units.DEGREE,),):
            if dimension == TEMPERATURE:
                return ((self.context.unit,),)
            return units.meanings("°F" if self.context.is_us else "°C")
        if word == "R" and dimension.temperature:
            return units.meanings("°R")
        if word == "k" and dimension == FORCE:
            return units.meanings("kN")
        return units.meanings("με") if word in ("μ", "micro") and dimension == NUMBER else ()

    def call(self, name: str, arguments: tuple[Node, ...]) -> Node:
        node = super().call(name, arguments)
        return Binary("*", node, units.spellings()["rad"]) if name in ("asin", "acos", "atan") else node

    def starts_operand(self) -> bool:
        before = self.tokens[self.position - 1]
        if self.position > 1 and before.kind == "unit" and before.node != units.DEGREE and self.at_digits():
            raise more_than_one(self.text)
        return super().starts_operand()
