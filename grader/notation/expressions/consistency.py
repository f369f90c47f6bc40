"""The dimension of a tree, and whether its parts agree."""

import math
from collections.abc import Callable, Iterable, Mapping

from grader.notation.expressions.evaluation import MATH_FUNCTIONS, evaluate
from grader.notation.expressions.plain_text import to_text
from grader.notation.expressions.tree import Binary, Call, Matrix, Name, Negate, Node, Number
from grader.notation.units import Unit, describe
from grader.notation.units.dimensions import NUMBER, Dimension
from grader.notation.unreadable import NotationError, WrongDimension, quote


def dimension_of(
    node: Node, dimensions: Mapping[str, Dimension], call: Callable[[Call], Dimension] | None = None
) -> Dimension:
    """Raises WrongDimension where unlike things are added or compared. A literal 0 or inf is like anything."""

    def alike(parts: Iterable[Node], action: str) -> Dimension:
        kinds = [(part, of(part)) for part in parts if not _fits_anything(part)]
        for part, kind in kinds[1:]:
            if kind != kinds[0][1]:
                raise WrongDimension(
                    f"{quote(to_text(kinds[0][0]))} is {describe(kinds[0][1])} and {quote(to_text(part))} is "
                    f"{describe(kind)}, so they cannot {action}. Check their units."
                )
        return kinds[0][1] if kinds else NUMBER

    def plain(part: Node, place: str) -> Dimension:
        if (kind := of(part)) != NUMBER:
            raise WrongDimension(f"{place} must be a plain number, but {quote(to_text(part))} is {describe(kind)}.")
        return NUMBER

    def of(part: Node) -> Dimension:
        match part:
            case Name(name):
                if name not in dimensions:
                    raise NotationError(f"'{name}' has no value here.")
                return dimensions[name]
            case Unit():
                return part.dimension
            case Negate(operand):
                return of(operand)
            case Binary("*", left, right):
                return of(left) * of(right)
            case Binary("/", left, right):
                return of(left) / of(right)
            case Binary("^", left, right):
                plain(right, "A power")
                base = of(left)
                return base if base == NUMBER else base ** _fixed_power(right, base)
            case Binary("+" | "-", left, right):
                return alike((left, right), "be added")
            case Binary("and" | "or" as op, left, right):
                plain(left, f"Each side of '{op}'")
                plain(right, f"Each side of '{op}'")
            case Binary(_, left, right):
                alike((left, right), "be compared")
            case Matrix(rows):
                return alike((entry for row in rows for entry in row), "stand in one matrix")
            case Call("sqrt", (argument,)):
                return of(argument) ** 0.5
            case Call("abs" | "min" | "max" | "hypot", arguments):
                return alike(arguments, "be compared")
            case Call("atan2" | "sign", arguments):
                alike(arguments, "be compared")
            case Call(function, arguments) if function in MATH_FUNCTIONS:
                plain(arguments[0], f"The argument of {function}")
            case Call(function):
                if call is None:
                    raise NotationError(f"{function}() cannot be used here.")
                return call(part)
        return NUMBER

    return of(node)


def _fits_anything(node: Node) -> bool:
    while isinstance(node, Negate):
        node = node.operand
    return isinstance(node, Number) and node.value in (0, math.inf)


def _fixed_power(exponent: Node, base: Dimension) -> float:
    try:
        power = evaluate(exponent, {})
    except NotationError:
        power = None
    if not isinstance(power, float) or not math.isfinite(power):
        raise WrongDimension(f"The power of {describe(base)} must be a fixed number, not {quote(to_text(exponent))}.")
    return power
