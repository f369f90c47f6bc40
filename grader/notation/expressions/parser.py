"""The one grammar of expressions. Subclasses say what words mean and what square brackets hold.

From loose to tight: sums, `*` and `/`, things written side by side, signs and powers. So `PL/EA` is (PL)/(EA).
"""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce

from grader.notation import units
from grader.notation.ambiguity import Decisions
from grader.notation.brackets import CLOSERS
from grader.notation.expressions.evaluation import ARGUMENT_COUNTS, TRIGONOMETRY
from grader.notation.expressions.tokens import Token, tokenize
from grader.notation.expressions.tree import Binary, Call, Matrix, Name, Negate, Node, Number, walk
from grader.notation.units import Unit
from grader.notation.units.dimensions import POWER, TEMPERATURE
from grader.notation.unreadable import MAX_NESTING, MAX_OPERANDS, NotationError, quote, too_deep

PI = Number(math.pi, "pi")
INFINITY = Number(math.inf, "inf")
FUNCTION_SPELLINGS = {name: name for name in ARGUMENT_COUNTS if name != "not"} | {
    "√": "sqrt",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "cosec": "csc",
    "tg": "tan",
}


def number(text: str) -> Number:
    return Number(float(text), text)


def product(factors: list[Node]) -> Node:
    return reduce(lambda left, right: Binary("*", left, right), factors)


def is_bare(node: Node) -> bool:
    """Whether it is arithmetic on numbers alone."""
    return not any(
        isinstance(part, Name | Matrix)
        or (isinstance(part, Unit) and part != units.DEGREE)
        or (isinstance(part, Call) and part.function not in ARGUMENT_COUNTS)
        for part in walk(node)
    )


class Parser:
    """Parses one text once. Where it can honestly be read in two ways, `decisions` decides."""

    def __init__(self, text: str, decisions: Decisions | None = None) -> None:
        self.text = text
        self.decisions = decisions or Decisions()
        self.tokens = tokenize(text)
        self.position = 0
        self.depth = 0
        self.operands = 0

    def parse(self) -> Node:
        node = self.expression()
        if self.peek().kind != "end":
            raise self.unexpected()
        return node

    def resolve(self, index: int) -> list[Token]:
        """The values, units and functions that the word at `index` stands for."""
        raise NotImplementedError

    def resolve_number(self, index: int) -> list[Token]:
        return [Token("value", self.tokens[index].text, node=number(self.tokens[index].text))]

    def resolve_unit(self, word: str, extra: tuple[tuple[Unit, ...], ...] = ()) -> list[Token]:
        """The tokens of a word that is a unit, perhaps with a power as in `mm2` or `m2K`; none if it is not one."""
        powered = re.fullmatch(r"(\D+)([234])(\D*)", word)
        options = extra + units.meanings(powered[1] if powered else word)
        following = self.resolve_unit(powered[3]) if powered and powered[3] else []
        if not options or (powered and powered[3] and not following):
            return []
        meaning = list(options[self.decisions.among(len(options))])
        if powered:
            meaning[-1] = units.raise_to(meaning[-1], int(powered[2]))
        return [Token("unit", word, node=unit) for unit in meaning] + following

    def peek(self, ahead: int = 0) -> Token:
        index = self.position + ahead
        token = self.tokens[index if index < len(self.tokens) else -1]
        if token.kind in ("word", "number"):
            first, *rest = self.resolve(index) if token.kind == "word" else self.resolve_number(index)
            token = Token(first.kind, first.text, token.start, token.spaced, first.node)
            self.tokens[index : index + 1] = [token, *rest]
        return token

    def at(self, *signs: str) -> bool:
        token = self.peek()
        return token.kind == "sign" and token.text in signs

    def take(self) -> Token:
        token = self.peek()
        self.position += 1
        return token

    def expect(self, sign: str) -> None:
        if self.peek().kind == "end":
            raise NotationError(f"A bracket is never closed. Add its '{sign}'.")
        if not self.at(sign):
            raise self.unexpected()
        self.take()

    def unexpected(self) -> NotationError:
        token = self.peek()
        if token.kind == "end":
            return NotationError(f"{quote(self.text)} stops where a value should follow. Complete it.")
        if token.text in CLOSERS.values():
            return NotationError(f"The '{token.text}' in {quote(self.text)} is out of place. Check the brackets.")
        return NotationError(
            f"{quote(token.text)} is out of place in {quote(self.text)}. Remove it, or add what is missing."
        )

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise too_deep()
        yield
        self.depth -= 1

    def count_operand(self) -> None:
        self.operands += 1
        if self.operands > MAX_OPERANDS:
            raise NotationError(f"This has more than {MAX_OPERANDS} numbers, symbols and brackets. Simplify it.")

    def expression(self) -> Node:
        node = self.term()
        while self.at("+", "-"):
            node = Binary(self.take().text, node, self.term())
        return node

    def term(self) -> Node:
        node = product(self.side_by_side())
        while self.at("*", "/"):
            if self.take().text == "*":
                node = product([node, *self.side_by_side()])
            else:
                node = self.quotient(node, self.side_by_side())
        return node

    def quotient(self, above: Node, factors: list[Node]) -> Node:
        """Divide by the factors after a slash: by all of them first, or else by only the leading ones."""
        count = next(
            (place for place, factor in enumerate(factors) if place and isinstance(factor, Matrix)), len(factors)
        )
        counts = [count, *([1] if count > 1 else []), *range(count - 1, 1, -1)]
        if count > 1 and isinstance(factors[count - 1], Unit) and is_bare(product([above, *factors[: count - 1]])):
            counts.sort(key=lambda option: option != count - 1)  # 3/4 in
        count = counts[self.decisions.among(len(counts))]
        return product([Binary("/", above, product(factors[:count])), *factors[count:]])

    def side_by_side(self) -> list[Node]:
        negative = self.signs()
        factors = [self.power()]
        while self.starts_operand():
            if self.at_digits() and isinstance(factors[-1], Number) and factors[-1] != PI:
                raise NotationError(
                    f"Two numbers stand side by side in {quote(self.text)}. Give one value, or put an operator between."
                )
            factors.append(self.power())
        return [Negate(factors[0]), *factors[1:]] if negative else factors

    def signs(self) -> bool:
        negative = False
        while self.at("+", "-"):
            negative ^= self.take().text == "-"
        return negative

    def starts_operand(self) -> bool:
        return self.peek().kind in ("value", "unit", "function") or self.at(*CLOSERS)

    def at_digits(self) -> bool:
        return isinstance(self.peek().node, Number) and self.peek().node not in (PI, INFINITY)

    def power(self) -> Node:
        base = self.operand()
        if not self.at("^"):
            return base
        exponent = self.exponent()
        if isinstance(base, Unit) and (size := _literal(exponent)) is not None:
            return units.raise_to(base, size)
        return Binary("^", base, exponent)

    def exponent(self) -> Node:
        self.take()
        with self.nested():
            return Negate(self.power()) if self.signs() else self.power()

    def operand(self) -> Node:
        self.count_operand()
        token = self.peek()
        if token.kind == "unit":
            return self.compound_unit()
        if token.node is not None:
            self.take()
            return token.node
        with self.nested():
            if token.kind == "function":
                return self.function()
            if self.at(*CLOSERS):
                return self.bracketed()
        raise self.unexpected()

    def bracketed(self) -> Node:
        closer = CLOSERS[self.take().text]
        node = self.expression()
        self.expect(closer)
        return node

    def compound_unit(self) -> Unit:
        """`N/mm^2` is one operand, so that `F / 100 N/mm^2` divides by all of it."""
        unit = self.unit_product()
        while self.at("/") and (below := self.unit_below()):
            first, *others = below
            # In `W/m*K` and `Btu/h*ft^2`, all that follows the slash is below the line.
            is_thermal = unit.dimension / first.dimension == POWER or below[-1].dimension == TEMPERATURE
            if others and is_thermal != self.decisions.otherwise():
                first, others = reduce(units.multiply, below), []
            unit = reduce(units.multiply, others, units.divide(unit, first))
        return unit

    def unit_product(self) -> Unit:
        return reduce(units.multiply, self.unit_factors())

    def unit_factors(self) -> list[Unit]:
        factors = [self.unit_run()]
        while self.at("*") and self.peek(1).kind == "unit":
            self.take()
            factors.append(self.unit_run())
        return factors

    def unit_below(self) -> list[Unit]:
        """The units after a slash, bare or in brackets. Where anything else stands there, nothing is taken."""
        start = self.position
        self.take()
        if self.peek().kind == "unit":
            return self.unit_factors()
        if self.at("(") and self.peek(1).kind == "unit":
            self.take()
            unit = self.unit_product()
            if self.take().text == ")" and not self.at("^"):
                return [unit]
        self.position = start
        return []

    def unit_run(self) -> Unit:
        """Units side by side, or tied by a hyphen or a point as in `kip-ft`."""
        run = []
        while isinstance(unit := self.peek().node, Unit):
            self.count_operand()
            self.take()
            if self.at("^"):
                size = _literal(self.exponent())
                if size is None:
                    raise NotationError(f"The power of {unit.text} must be a plain number, as in {unit.text}^2.")
                unit = units.raise_to(unit, size)
            run.append(unit)
            is_tied = self.at("-", ".") and not (self.peek().spaced or self.tokens[self.position + 1].spaced)
            if is_tied and isinstance(following := self.peek(1).node, Unit) and following.dimension != unit.dimension:
                self.take()
        return reduce(units.multiply, run)

    def function(self) -> Node:
        """`cos(a)`, and as on paper `cos a`, `cos^2 a` and `tan^-1(x)`."""
        name = self.take().text
        exponent = self.exponent() if self.at("^") else None
        if exponent is not None and name in ("sin", "cos", "tan") and _literal(exponent) == -1:
            name, exponent = "a" + name, None
        arguments = self.arguments() if self.at(*CLOSERS) else (self.bare_argument(name),)
        least, most = ARGUMENT_COUNTS[name]
        if not least <= len(arguments) <= most:
            wanted = "one value" if most == 1 else "two values" if most == 2 else "one or more values"
            raise NotationError(f"{name}() takes {wanted}, and is given {len(arguments)}.")
        node = self.call(name, arguments)
        return node if exponent is None else Binary("^", node, exponent)

    def call(self, name: str, arguments: tuple[Node, ...]) -> Node:
        return Call(name, arguments)

    def arguments(self) -> tuple[Node, ...]:
        closer = CLOSERS[self.take().text]
        found = [self.expression()]
        while self.at(","):
            self.take()
            found.append(self.expression())
        self.expect(closer)
        return tuple(found)

    def bare_argument(self, name: str) -> Node:
        """One operand, with its coefficient or degree sign if it is an angle; less likely, what follows it too."""
        negative = self.signs()
        factors = [self.operand()]
        if name in TRIGONOMETRY and isinstance(factors[0], Number):
            following = self.peek()
            if isinstance(following.node, Unit) and following.node.dimension == units.DEGREE.dimension:
                self.take()
                factors.append(following.node)
            elif following.kind == "value" and not following.spaced and not self.decisions.otherwise():
                factors.append(self.operand())
        if self.peek().kind == "value" and self.decisions.otherwise():
            while self.peek().kind == "value":
                factors.append(self.power())
        node = product(factors)
        halved = name in TRIGONOMETRY and self.at("/") and isinstance(self.peek(1).node, Number)
        if halved and self.decisions.otherwise() != (PI in factors):
            self.take()
            node = Binary("/", node, self.operand())
        return Negate(node) if negative else node


def _literal(node: Node) -> float | None:
    """The value of a number, a negated one or a fraction, where it is of a size that a power may have."""
    match node:
        case Number(value) if value < 100:
            return value
        case Negate(operand) if (size := _literal(operand)) is not None:
            return -size
        case Binary("/", left, Number(below)) if below >= 1 and (size := _literal(left)) is not None:
            return size / below
    return None
