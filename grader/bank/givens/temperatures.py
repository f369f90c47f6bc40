"""Which values are temperatures and which are changes of one: 68 °F is 20 °C as the first, and 37.8 K as the second.

The model says so of its own values. The rest follows from the sums that they stand in: the difference of two
temperatures is a change, and their mean is a temperature. Every temperature is kept in °C, so that sums can be
evaluated as they are written. Where all are on one scale, the numbers come out the same either way.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping

from grader.notation import (
    TEMPERATURE,
    Binary,
    Call,
    Dimension,
    Matrix,
    Name,
    Negate,
    Node,
    Number,
    Unit,
    evaluate,
    parse_unit,
    temperature_zero,
    walk,
    with_children,
)

_CELSIUS = parse_unit("degC")
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
ABSOLUTE_ZERO = temperature_zero(parse_unit("K"))

_Terms = list[tuple[float, Node]]  # each with its coefficient


class Temperatures:
    """`names` are the parameters that are known to be temperatures. `gives_one` says that of a function's call."""

    def __init__(
        self,
        dimensions: Mapping[str, Dimension],
        names: Iterable[str],
        gives_one: Callable[[Call], bool] = lambda _: False,
    ) -> None:
        self.dimensions, self.names, self.gives_one = dimensions, set(names), gives_one

    def spread(self, parameters: Mapping[str, Node], uses: Iterable[tuple[Node, bool]]) -> None:
        """Adds the names that must be temperatures too. Each use is a tree, and whether it has to give one."""
        uses = list(uses)
        while True:
            count = len(self.names)
            for tree, wanted in (*uses, *((tree, name in self.names) for name, tree in parameters.items())):
                self.names |= {part.name for part in self._parts(tree, wanted) if isinstance(part, Name)}
            self.names |= {name for name, tree in parameters.items() if self.is_one(tree)}
            if len(self.names) == count:
                return

    def is_one(self, tree: Node) -> bool:
        """Whether the tree gives a temperature."""
        chosen = set(map(id, self._parts(tree, False)))
        is_comparison = isinstance(tree, Binary) and tree.op in _COMPARISONS
        return not is_comparison and math.isclose(sum(by for by, term in _terms(tree) if id(term) in chosen), 1)

    def in_celsius(self, tree: Node, wanted: bool = False) -> Node:
        """The tree with each temperature that is written out in it, such as 350 K, turned into °C."""
        literals = {id(part) for part in self._parts(tree, wanted)}

        def turned(node: Node) -> Node:
            if id(node) in literals and (unit := _scale(node)) and temperature_zero(unit):
                degrees = evaluate(node, {}) + temperature_zero(unit)
                return Binary("*", Number(degrees, f"{degrees:.6g}"), _CELSIUS)
            return with_children(node, turned)

        return turned(tree) if literals else tree

    def _parts(self, tree: Node, wanted: bool) -> Iterator[Node]:
        """The names, literals and calls in the tree that are temperatures."""
        if isinstance(tree, Matrix):
            yield from (part for row in tree.rows for entry in row for part in self._parts(entry, wanted))
            return
        terms = _terms(tree)
        plain = [(by, term) for by, term in terms if self._may_be_one(term)]
        known = [(by, term) for by, term in plain if self._is_known(term)]
        if wanted and not plain:  # as in T1*(1 - s) + T2*s
            yield from filter(self._may_be_one, walk(tree))
            return
        weight, total = (round(sum(by for by, _ in each), 9) for each in (known, plain))
        completes = (total == wanted != weight and (known or wanted)) or (total == 1 and weight not in (0, 1))
        if completes:  # They are the two sides of a difference, or the parts of a mean.
            known = plain
        elif wanted and not known:
            known = [max(plain, key=lambda term: term[0] == 1)]
        yield from (term for _, term in known)
        for _, term in terms:
            if not self._may_be_one(term):
                inside = (term.left, term.right) if isinstance(term, Binary) else getattr(term, "arguments", ())
                yield from (part for each in inside for part in self._parts(each, False))

    def _is_known(self, term: Node) -> bool:
        return term.name in self.names if isinstance(term, Name) else isinstance(term, Call) and self.gives_one(term)

    def _may_be_one(self, term: Node) -> bool:
        is_named = isinstance(term, Name) and self.dimensions.get(term.name) == TEMPERATURE
        return is_named or self._is_known(term) or _scale(term) is not None


def shifted(tree: Node, unit: Unit) -> Node:
    """A bare temperature, counted from 0 °C in degrees of its own unit."""
    zero = temperature_zero(unit) / unit.factor
    return Binary("+", tree, Number(zero, f"{zero:g}")) if zero else tree


def _scale(node: Node) -> Unit | None:
    """The unit of a literal such as 350 K, or None if the node is no number of degrees."""
    match node:
        case Binary("*", number, Unit() as unit) if unit.dimension == TEMPERATURE and _is_constant(number):
            return unit
        case Negate(operand):
            return _scale(operand)
    return None


def _is_constant(tree: Node) -> bool:
    return not any(isinstance(node, Name | Unit | Call | Matrix) for node in walk(tree))


def _terms(tree: Node, by: float = 1.0) -> _Terms:
    """The tree as a sum. A comparison is a difference, and the least or greatest of some values is like their mean."""
    match tree:
        case _ if _scale(tree):
            pass
        case Binary(op, left, right) if op in ("+", "-", *_COMPARISONS):
            return _terms(left, by) + _terms(right, by if op == "+" else -by)
        case Negate(operand):
            return _terms(operand, -by)
        case Binary("*", factor, rest) | Binary("*", rest, factor) if _is_constant(factor):
            return _terms(rest, by * evaluate(factor, {}))
        case Binary("*" | "/" as op, rest, factor) if _is_constant(factor) and (size := evaluate(factor, {})):
            return _terms(rest, by * size if op == "*" else by / size)
        case Call("min" | "max", arguments):
            return [term for each in arguments for term in _terms(each, by / len(arguments))]
    return [(by, tree)]
