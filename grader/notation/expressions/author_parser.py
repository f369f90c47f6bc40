"""Authors' expressions: parameters, units, the caller's functions, comparisons and matrices."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from types import MappingProxyType

from grader.core.patterns import regex
from grader.core.phrases import did_you_mean
from grader.notation import units
from grader.notation.brackets import check_rectangular, closing, split_entries, split_rows
from grader.notation.characters import clean
from grader.notation.expressions.parser import FUNCTION_SPELLINGS, INFINITY, PI, Parser
from grader.notation.expressions.symbols import Alphabet
from grader.notation.expressions.tokens import Token
from grader.notation.expressions.tree import Binary, Call, Label, Matrix, Name, Negate, Node, Number
from grader.notation.units import Unit, join_degrees
from grader.notation.unreadable import MAX_CELL_LENGTH, MAX_VALUE_LENGTH, NotationError, check_length, quote

Functions = Mapping[str, Collection[int]]

_CONSTANTS = {"pi": PI, "π": PI, "inf": INFINITY, "infinity": INFINITY, "∞": INFINITY}
_LABEL = regex(r"""\s*(?:"([^"]*)"|'([^']*)'|([^,()]*))\s*""")


def parse_expression(text: str, names: Collection[str], functions: Functions = MappingProxyType({})) -> Node:
    """Parse an author's value, `ask` or `expect`.

    `names` are the parameters, which win over units and constants. `functions` are the caller's own, each with the
    positions of the arguments that are ids and become a Label.
    """
    return _parse(text, tuple(names), functions) if functions else _parse_value(text, tuple(names))


@lru_cache(maxsize=1024)
def _parse_value(text: str, names: tuple[str, ...]) -> Node:
    """Reading a problem looks at each of its values several times."""
    return _parse(text, names, {})


def _parse(text: str, names: tuple[str, ...], functions: Functions) -> Node:
    check_length(text, MAX_CELL_LENGTH)
    text = join_degrees(clean(text))
    text = re.sub(r"(?i)(?<=btu/)(\(?)h\b", r"\1hr", text)  # h is the usual name of a convection coefficient
    if "[" not in text:
        text = re.sub(r"(?<=\d) (?:1 ?/|per )(?= ?(?:[^\W\d]|°))", " /", text)  # 12e-6 1/K
    text = re.sub(r"(?<![\w.])\d{1,3}(?:_\d{3})+\b", lambda digits: digits[0].replace("_", ""), text)
    if not text:
        raise NotationError("The value is empty. Write a number, a quantity such as 100 GPa, or an expression.")
    return _AuthorParser(text, _alphabet(names), functions).parse()


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """A unit alone, such as `mm^2`, `(N/m)^3` or `1/degC`. The empty text is the plain number 1."""
    check_length(text, MAX_VALUE_LENGTH)
    text = join_degrees(clean(text))
    if text in ("", "1", "-", "dimensionless", "none"):
        return units.ONE
    unit = _as_unit(_UnitParser("1" + text if text[0] == "/" else text, _alphabet(()), {}).parse())
    if unit is None or not 0 < unit.factor < float("inf"):
        raise NotationError(f"{quote(text)} is not a unit alone. Write one such as kN, mm^2 or N/m.")
    return unit


def _as_unit(node: Node) -> Unit | None:
    match node:
        case Unit():
            return node
        case Number(1.0):
            return units.ONE
        case Binary("*" | "/" as op, left, right) if (first := _as_unit(left)) and (second := _as_unit(right)):
            return units.multiply(first, second) if op == "*" else units.divide(first, second)
        case Binary("^", base, Number(power)) if unit := _as_unit(base):
            return units.raise_to(unit, power)
        case Binary("^", base, Negate(Number(power))) if unit := _as_unit(base):
            return units.raise_to(unit, -power)
    return None


@lru_cache(maxsize=64)
def _alphabet(names: tuple[str, ...]) -> Alphabet:
    return Alphabet(names, ("sin", "cos", "tan"))


class _AuthorParser(Parser):
    def __init__(self, text: str, alphabet: Alphabet, functions: Functions) -> None:
        super().__init__(text)
        self.alphabet = alphabet
        self.functions = functions

    def resolve(self, index: int) -> list[Token]:
        word = self.tokens[index].text
        called = self.tokens[index + 1].text == "("
        is_function = word in self.functions or word in FUNCTION_SPELLINGS or word == "not"
        if not (is_function and called) and (name := self.alphabet.symbol(word)):
            return [Token("value", word, node=Name(name))]
        if word in ("and", "or", "not"):
            return [Token("sign", word)]
        if word in self.functions and called:
            return [Token("function", word)]
        if word in FUNCTION_SPELLINGS and (called or word not in ("sec", "min", "max")):
            return [Token("function", FUNCTION_SPELLINGS[word])]
        if word in _CONSTANTS:
            return [Token("value", word, node=_CONSTANTS[word])]
        if called and word in ("rad", "radians", "deg", "degrees") and not self.follows_quantity(index):
            raise NotationError(f"{word} is a unit, not a function. Write an angle as 30 deg, and ask with unit: deg.")
        return self.unit_or_product(index) or self.refuse(word, called)

    def unit_or_product(self, index: int) -> list[Token]:
        """`Pa` is a unit after a number, and elsewhere P times a where those are parameters."""
        word = self.tokens[index].text
        splits = [split for split in self.alphabet.splits(word) if all(piece.kind != "digits" for piece in split)]
        if self.follows_quantity(index):
            is_unit = not splits or word.rstrip("234") in units.spellings()
        else:
            # A lone letter is far likelier a parameter that was never declared than a second or a gram.
            is_unit = not splits and (len(word) > 1 or word in "mNK" or not word.isalpha())
        if is_unit:
            self.check_case(word)
            return self.resolve_unit(word)
        return [
            Token("function", text)
            if kind == "function"
            else Token("value", text, node=Name(text) if kind == "name" else PI)
            for kind, text in (splits[0] if splits else ())
        ]

    def follows_quantity(self, index: int) -> bool:
        before = self.tokens[max(index - 3, 0) : index]
        if before and before[-1].text == "(":
            before.pop()
        if len(before) > 1 and (before[-1].text == "/" or (before[-1].text in "*-." and before[-2].kind == "unit")):
            before.pop()
        return bool(before) and (isinstance(before[-1].node, Number | Unit) or before[-1].text in (")", "]"))

    def check_case(self, word: str) -> None:
        first, *others = units.meanings(word) or [()]
        rivals = [other[0].text for other in others if len(other) == 1 and other[0].dimension == first[0].dimension]
        if rivals and len(first) == 1:
            raise NotationError(f"{quote(word)} may be {first[0].text} or {rivals[0]}. Write it in the right case.")

    def refuse(self, word: str, called: bool) -> list[Token]:
        if word in self.functions:
            raise NotationError(f"{word} is a function. Write it with brackets, as in {word}(...).")
        if called:
            hint = did_you_mean(
                word, [*self.functions, *FUNCTION_SPELLINGS, *self.alphabet.symbols], "Check its spelling."
            )
            raise NotationError(f"{quote(word)} is not a known function. {hint}")
        shadowed = [t.text for t in self.tokens if isinstance(t.node, Name) and t.text in units.spellings()]
        if word in units.spellings() and any(f" {name}/{word}" in self.text for name in shadowed):
            raise NotationError(f"The parameter {shadowed[-1]} wins over the unit of that name. Rename the parameter.")
        hint = did_you_mean(word, [*self.alphabet.symbols, *(name for name in units.spellings() if len(name) > 1)])
        raise NotationError(f"{quote(word)} is not a parameter or a unit. {hint or 'Declare it under parameters.'}")

    def unexpected(self) -> NotationError:
        if self.at("="):
            return NotationError(f"'=' is out of place in {quote(self.text)}. Write the value alone, or == to compare.")
        if self.at(",") and re.search(r"\d,\d", self.text):
            return NotationError(f"{quote(self.text)} has a comma in a number. Use a decimal point and no grouping.")
        return super().unexpected()

    def expression(self) -> Node:
        node = self.conjunction()
        while self.at("or"):
            node = Binary(self.take().text, node, self.conjunction())
        return node

    def conjunction(self) -> Node:
        node = self.comparison()
        while self.at("and"):
            node = Binary(self.take().text, node, self.comparison())
        return node

    def comparison(self) -> Node:
        if self.at("not"):
            self.take()
            with self.nested():
                return Call("not", (self.comparison(),))
        left = super().expression()
        chain: Node | None = None
        while self.at("<", "<=", ">", ">=", "==", "!="):
            link = Binary(self.take().text, left, super().expression())
            chain, left = link if chain is None else Binary("and", chain, link), link.right
        return chain or left

    def function(self) -> Node:
        name = self.peek().text
        if name not in self.functions:
            return super().function()
        self.position += 2
        arguments: list[Node] = []
        while self.tokens[self.position].text not in (")", ""):
            if arguments:
                self.expect(",")
            arguments.append(self.label(name) if len(arguments) in self.functions[name] else self.expression())
        self.expect(")")
        return Call(name, tuple(arguments))

    def label(self, function: str) -> Label:
        match = _LABEL.match(self.text, self.tokens[self.position].start)
        text = (match[1] or match[2] or match[3] or "").strip() if match else ""
        if not match or not text:
            raise NotationError(f"An id is missing in {function}(...). Name a node or an element there.")
        self.skip_to(match.end())
        return Label(text)

    def skip_to(self, place: int) -> None:
        while self.tokens[self.position].start < place:
            self.position += 1

    def bracketed(self) -> Node:
        if not self.at("["):
            return super().bracketed()
        start = self.peek().start
        end = closing(self.text, start)
        rows = [split_entries(row, self.is_unit) for row in split_rows(self.text[start + 1 : end])]
        check_rectangular([len(row) for row in rows])
        self.skip_to(end)
        self.expect("]")
        return Matrix(tuple(tuple(self.entry(text) for text in row) for row in rows))

    def is_unit(self, piece: str) -> bool:
        word = re.split(r"[/*^]", piece)[0]
        return not self.alphabet.splits(word) and bool(units.meanings(word.rstrip("234")))

    def entry(self, text: str) -> Node:
        if not text or "[" in text:
            raise NotationError("Each entry of a matrix must be one value. Write it as [1 -1; -1 1].")
        return _AuthorParser(text, self.alphabet, self.functions).parse()


class _UnitParser(_AuthorParser):
    def resolve(self, index: int) -> list[Token]:
        word = self.tokens[index].text
        self.check_case(word)
        if tokens := self.resolve_unit(word):
            return tokens
        hint = did_you_mean(word, units.spellings(), "Write one such as kN, mm^2 or N/m.")
        raise NotationError(f"{quote(word)} is not a known unit. {hint}")
