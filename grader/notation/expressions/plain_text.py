"""Numbers and trees as plain text."""

import math
import re

from grader.notation.expressions.tree import Binary, Call, Label, Matrix, Name, Negate, Node, Number
from grader.notation.units import Unit

SUM, PRODUCT, _POWER, OPERAND = 4, 5, 7, 8
_LEVELS = {"or": 1, "and": 2, "+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": _POWER}
_COMPARISON = 3


def format_number(value: float, figures: int = 5) -> str:
    """13228, 0.046296, -9.375e-5 or 2.1e11: no trailing zeros, and a power of ten only for the large and the small."""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    rounded = f"{value:.{max(figures, 1) - 1}e}"
    mantissa, power = rounded.split("e")
    if -4 < int(power) < 6:
        return _trimmed(f"{float(rounded):.{max(figures - 1 - int(power), 0)}f}")
    return f"{_trimmed(mantissa)}e{int(power)}"


def _trimmed(digits: str) -> str:
    return digits.rstrip("0").rstrip(".") if "." in digits else digits


def level(node: Node) -> int:
    """How tightly a node holds together: it needs brackets in a place that asks for more."""
    match node:
        case Binary(op):
            return _LEVELS.get(op, _COMPARISON)
        case Negate():
            return PRODUCT
        case Number(value) if value < 0:
            return PRODUCT
        case Unit(text) if re.search("[/·^]", text):
            return PRODUCT
    return OPERAND


def starts_negative(node: Node) -> bool:
    while isinstance(node, Binary) and node.op != "^":
        node = node.left
    return isinstance(node, Negate) or (isinstance(node, Number) and node.value < 0)


def to_text(node: Node) -> str:
    """The tree with every `*` and every needed bracket written, so that it can be read in only one way."""
    match node:
        case Number(_, text) | Name(text):
            return text
        case Unit(text):
            return text or "1"
        case Label(text):
            return f'"{text}"' if re.search(r"[\s,()]", text) else text
        case Negate(operand):
            return "-" + _enclosed(operand, level(operand) < PRODUCT or starts_negative(operand))
        case Call(function, arguments):
            return f"{function}({', '.join(map(to_text, arguments))})"
        case Matrix(rows):
            return "[" + "; ".join(", ".join(map(to_text, row)) for row in rows) + "]"
    op, left, right = node.op, node.left, node.right
    if op == "^":
        return f"{_enclosed(left, level(left) < OPERAND)}^{_enclosed(right, level(right) < OPERAND)}"
    if op == "*" and isinstance(right, Unit):
        quotient = isinstance(left, Binary) and left.op == "/"
        return f"{_enclosed(left, level(left) < PRODUCT or quotient)}{'' if right.text == '°' else ' '}{right.text}"
    own = level(node)
    regroups = level(right) < own or (
        level(right) == own and (op != "*" or (isinstance(right, Binary) and right.op == "/"))
    )
    sign = op if own == PRODUCT else f" {op} "
    # Those who write PL/EA would misread P*L/E*A.
    chained = own == _COMPARISON == level(left) or (op == "*" and isinstance(left, Binary) and left.op == "/")
    return (
        _enclosed(left, level(left) < own or chained)
        + sign
        + _enclosed(right, regroups or (own >= SUM and starts_negative(right)))
    )


def _enclosed(node: Node, needed: bool) -> str:
    return f"({to_text(node)})" if needed else to_text(node)
