"""The value of a tree, in SI. Arithmetic never raises: what is undefined is inf or nan."""

import math
import operator
from collections.abc import Callable, Mapping
from functools import reduce
from types import MappingProxyType
from typing import Any

import numpy as np

from grader.notation.expressions.tree import Binary, Call, Label, Matrix, Name, Negate, Node, Number
from grader.notation.units import ONE, Unit, temperature_zero
from grader.notation.units.dimensions import TEMPERATURE
from grader.notation.unreadable import NotationError

_EQUAL_WITHIN = 1e-9
_ANGLE_ROUND_OFF = 1e-15
_CANCELLED = 1e-13  # what is left of a sum's terms below this share is round-off


def _snapped(plain: Callable[[float], float], elementwise: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Sine or cosine, exactly zero where only the round-off in the angle keeps it from that."""

    def function(angle: Any) -> Any:
        if isinstance(angle, float) and math.isfinite(angle):
            value = plain(angle)
            return 0.0 if abs(value) <= _ANGLE_ROUND_OFF * abs(angle) else value
        value = elementwise(angle)
        return np.where(np.abs(value) <= _ANGLE_ROUND_OFF * np.abs(angle), 0.0, value)

    return function


_sin = _snapped(math.sin, np.sin)
_cos = _snapped(math.cos, np.cos)


def _extreme(pairwise: np.ufunc) -> Callable[..., Any]:
    return lambda *values: pairwise.reduce(values[0], axis=None) if len(values) == 1 else reduce(pairwise, values)


def _equal(left: Any, right: Any) -> Any:
    if isinstance(left, str) or isinstance(right, str):
        return left == right
    gap = np.abs(np.subtract(left, right, dtype=float))
    return (left == right) | (np.isfinite(gap) & (gap <= _EQUAL_WITHIN * np.maximum(np.abs(left), np.abs(right))))


TRIGONOMETRY: dict[str, Callable[..., Any]] = {
    "sin": _sin,
    "cos": _cos,
    "tan": lambda angle: np.divide(_sin(angle), _cos(angle)),
    "sec": lambda angle: np.divide(1.0, _cos(angle)),
    "csc": lambda angle: np.divide(1.0, _sin(angle)),
    "cot": lambda angle: np.divide(_cos(angle), _sin(angle)),
}
_FUNCTIONS: dict[str, Callable[..., Any]] = TRIGONOMETRY | {
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atan2": np.arctan2,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sign": np.sign,
    "exp": np.exp,
    "ln": np.log,
    "log": np.log,
    "log10": np.log10,
    "min": _extreme(np.minimum),
    "max": _extreme(np.maximum),
    "hypot": lambda *sides: reduce(np.hypot, sides, 0.0),
    "not": np.logical_not,
}
MATH_FUNCTIONS = frozenset(_FUNCTIONS)
# The least and the most that each function takes.
ARGUMENT_COUNTS: dict[str, tuple[int, float]] = {
    **dict.fromkeys(_FUNCTIONS, (1, 1)),
    **dict.fromkeys(("min", "max", "hypot"), (1, math.inf)),
    "atan2": (2, 2),
}

_ON_FLOATS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
_ON_ANYTHING: dict[str, Callable[[Any, Any], Any]] = {
    "+": lambda left, right: np.add(left, right, dtype=float),
    "-": lambda left, right: np.subtract(left, right, dtype=float),
    "*": lambda left, right: np.multiply(left, right, dtype=float),
    "/": np.divide,
    "^": np.float_power,
    "==": lambda left, right: np.all(_equal(left, right)),
    "!=": lambda left, right: not np.all(_equal(left, right)),
    "<": lambda left, right: np.all(np.less(left, right) & ~_equal(left, right)),
    ">": lambda left, right: np.all(np.greater(left, right) & ~_equal(left, right)),
    "<=": lambda left, right: np.all(np.less(left, right) | _equal(left, right)),
    ">=": lambda left, right: np.all(np.greater(left, right) | _equal(left, right)),
    "and": np.logical_and,
    "or": np.logical_or,
}


def evaluate(node: Node, values: Mapping[str, Any], call: Callable[[Call], Any] | None = None) -> Any:
    """A float, a bool or an array. A call that is not built-in maths goes unevaluated to `call`.

    Arithmetic on arrays is entry by entry, and a comparison of arrays holds if it holds for every entry.
    """
    if type(node) is Binary:
        left, right = evaluate(node.left, values, call), evaluate(node.right, values, call)
        if type(left) is float and type(right) is float and node.op in _ON_FLOATS:
            try:
                result = _ON_FLOATS[node.op](left, right)
                return 0.0 if node.op in "+-" and abs(result) < _CANCELLED * abs(left) else result
            except (ArithmeticError, ValueError):
                pass  # numpy gives the inf or nan
        return _quietly(node.op, _ON_ANYTHING[node.op], left, right)
    if type(node) is Name:
        try:
            value = values[node.name]
        except KeyError:
            raise NotationError(f"'{node.name}' has no value here.") from None
        return float(value) if type(value) is np.float64 or type(value) is int else value
    if type(node) is Number:
        return node.value
    match node:
        case Unit():
            return node.factor
        case Negate(operand):
            value = evaluate(operand, values, call)
            return 0.0 - value if type(value) is float else _quietly("-", _ON_ANYTHING["-"], 0.0, value)
        case Call(function, arguments) if function in _FUNCTIONS:
            return _quietly(function, _FUNCTIONS[function], *[evaluate(part, values, call) for part in arguments])
        case Call(function):
            if call is None:
                raise NotationError(f"{function}() cannot be used here.")
            return call(node)
        case Matrix(rows):
            entries = [evaluate(entry, values, call) for row in rows for entry in row]
            return _quietly("[ ]", _matrix, entries, len(rows))
    assert isinstance(node, Label)
    return node.text


def _matrix(entries: list[Any], rows: int) -> Any:
    """Entries that are arrays, such as one value per draw, add their axes after the row and the column."""
    if any(isinstance(entry, np.ndarray) for entry in entries):
        entries = list(np.broadcast_arrays(*entries))
    flat = np.array(entries, dtype=float)
    return flat.reshape(rows, -1, *flat.shape[1:])


def _quietly(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        with np.errstate(all="ignore"):
            value = function(*arguments)
    except (TypeError, ValueError):
        raise NotationError(f"'{name}' needs numbers, or matrices of one size. Check what it is given.") from None
    return value.item() if isinstance(value, np.generic | np.ndarray) and value.ndim == 0 else value


def temperature_offset(node: Node, parameters: Mapping[str, Node] = MappingProxyType({})) -> float:
    """What to add to a tree's value to get a temperature in °C. `parameters` are the trees of the names in it.

    The first unit of temperature gives the scale, so `68 degF + 5 K` is 25 °C. With none, the scale is Celsius.
    """

    def scale(part: Node, seen: frozenset[str]) -> Unit | None:
        match part:
            case Unit() if part.dimension == TEMPERATURE:
                return part
            case Name(name) if name in parameters and name not in seen:
                return scale(parameters[name], seen | {name})
            case Negate(operand) | Binary("/", operand, _) | Call("min" | "max", (operand, *_)):
                return scale(operand, seen)
            case Binary(_, left, right):
                return scale(left, seen) or scale(right, seen)
        return None

    return temperature_zero(scale(node, frozenset()) or ONE)
