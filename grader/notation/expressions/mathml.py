"""A tree as MathML, set as a textbook would set it."""

import re
from html import escape

from grader.notation.expressions.evaluation import TRIGONOMETRY
from grader.notation.expressions.plain_text import OPERAND, PRODUCT, SUM, level, starts_negative
from grader.notation.expressions.symbols import symbol_parts
from grader.notation.expressions.tree import Binary, Call, Label, Matrix, Name, Negate, Node, Number
from grader.notation.units import Unit

_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "<": "&lt;", ">": "&gt;"}
_MINUS = '<mo form="prefix">−</mo>'
_THIN_SPACE = '<mspace width="0.17em"></mspace>'


def to_mathml(node: Node) -> str:
    """A `<math>` element in which all text is escaped."""
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML" displaystyle="true">{_set(node)}</math>'


def _set(node: Node) -> str:
    """Always one element, so that it can be the child of a fraction or a power."""
    match node:
        case Number(_, text):
            return _number(text)
        case Name(name):
            base, subscript = symbol_parts(name)
            letters = (
                _row(_upright("Δ"), f"<mi>{escape(base[1:])}</mi>")
                if base[0] == "Δ" and base[1:]
                else f"<mi>{escape(base)}</mi>"
            )
            lowered = f"<mn>{subscript}</mn>" if subscript.isdigit() else _upright(subscript)
            return f"<msub>{letters}{lowered}</msub>" if subscript else letters
        case Unit(text):
            return _unit(text)
        case Label(text):
            return f"<mtext>{escape(text)}</mtext>"
        case Negate(operand):
            return _row(_MINUS, _fenced(operand, level(operand) < PRODUCT or starts_negative(operand)))
        case Call():
            return _call(node)
        case Matrix(rows):
            table = "".join("<mtr>" + "".join(f"<mtd>{_set(entry)}</mtd>" for entry in row) + "</mtr>" for row in rows)
            return _row("<mo>[</mo>", f"<mtable>{table}</mtable>", "<mo>]</mo>")
    return _binary(node)


def _binary(node: Binary) -> str:
    op, left, right = node.op, node.left, node.right
    if op == "/":
        if (positive := _without_minus(left)) is not None:
            return _row(_MINUS, f"<mfrac>{_set(positive)}{_set(right)}</mfrac>")
        return f"<mfrac>{_set(left)}{_set(right)}</mfrac>"
    if op == "^":
        if isinstance(left, Call) and left.function in TRIGONOMETRY and isinstance(right, Number):
            return _call(left, _set(right))
        scientific = isinstance(left, Number) and "e" in left.text.lower()
        return f"<msup>{_fenced(left, level(left) < OPERAND or scientific)}{_set(right)}</msup>"
    if op == "*":
        return _row(
            _fenced(left, level(left) < PRODUCT),
            _times(left, right),
            _fenced(right, level(right) < PRODUCT or starts_negative(right)),
        )
    own = level(node)
    regroups = level(right) < own or (op == "-" and level(right) == own) or (own == SUM and starts_negative(right))
    sign = f'<mo lspace="0.3em" rspace="0.3em">{op}</mo>' if op.isalpha() else f"<mo>{_SIGNS.get(op, op)}</mo>"
    return _row(_fenced(left, level(left) < own), sign, _fenced(right, regroups))


def _without_minus(node: Node) -> Node | None:
    match node:
        case Negate(operand) if level(operand) >= PRODUCT and not starts_negative(operand):
            return operand
        case Binary("*", left, right) if (positive := _without_minus(left)) is not None:
            return Binary("*", positive, right)
    return None


def _times(left: Node, right: Node) -> str:
    """Nothing between symbols, a space around units, functions and long names, and a sign before a number."""
    while isinstance(right, Binary) and right.op in "*^" and level(right.left) >= PRODUCT:
        right = right.left
    while isinstance(left, Negate) or (isinstance(left, Binary) and left.op == "*"):
        left = left.operand if isinstance(left, Negate) else left.right
    fraction = isinstance(right, Binary) and right.op == "/"
    if (isinstance(right, Number) and right.text != "pi") or (fraction and isinstance(left, Number)):
        return "<mo>×</mo>"
    if isinstance(right, Unit):
        return "" if right.text == "°" else _THIN_SPACE
    left = left.left if isinstance(left, Binary) and left.op == "^" else left
    wordy = any(
        (isinstance(side, Call) and side.function != "sqrt")
        or (isinstance(side, Name) and len(symbol_parts(side.name)[0]) > 1)
        for side in (left, right)
    )
    return _THIN_SPACE if wordy else ""


def _call(node: Call, power: str = "") -> str:
    inside = "<mo>,</mo>".join(map(_set, node.arguments))
    if node.function == "sqrt":
        return f"<msqrt>{inside}</msqrt>"
    if node.function == "abs":
        return _row("<mo>|</mo>", inside, "<mo>|</mo>")
    name = f"<msup>{_upright(node.function)}{power}</msup>" if power else _upright(node.function)
    if node.function in TRIGONOMETRY and isinstance(node.arguments[0], Name):
        return _row(name, _THIN_SPACE, inside)
    return _row(name, _row("<mo>(</mo>", inside, "<mo>)</mo>"))


def _number(text: str) -> str:
    if text in ("pi", "inf"):
        return "<mi>π</mi>" if text == "pi" else _upright("∞")
    if scientific := re.fullmatch(r"(.+)[eE]\+?(-?)0*(\d+)", text):
        power = f"<msup><mn>10</mn><mn>{'−' if scientific[2] else ''}{scientific[3]}</mn></msup>"
        return power if scientific[1] == "1" else _row(_number(scientific[1]), "<mo>×</mo>", power)
    return f"<mn>{escape(text).replace('-', '−')}</mn>"


def _unit(text: str) -> str:
    parts = re.findall(r"([^^]+)(?:\^(-?[\d.]+))?", text)
    return _row(
        *(f"<msup>{_upright(name)}{_number(power)}</msup>" if power else _upright(name) for name, power in parts)
    )


def _upright(text: str) -> str:
    return f'<mi mathvariant="normal">{escape(text)}</mi>'


def _fenced(node: Node, needed: bool) -> str:
    return _row("<mo>(</mo>", _set(node), "<mo>)</mo>") if needed else _set(node)


def _row(*parts: str) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"
