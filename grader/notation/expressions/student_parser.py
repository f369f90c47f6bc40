"""What students' numbers and formulas share beyond the grammar."""

import math
import re

from grader.core.patterns import regex
from grader.notation import units
from grader.notation.expressions.evaluation import TRIGONOMETRY, evaluate
from grader.notation.expressions.parser import FUNCTION_SPELLINGS, PI, Parser, is_bare
from grader.notation.expressions.tree import Binary, Call, Node, walk
from grader.notation.units import Unit

# Functions of several values are left out: their commas could not be told from decimal commas.
FUNCTIONS = {
    spelling: name
    for spelling, name in FUNCTION_SPELLINGS.items()
    if name not in ("min", "max", "hypot", "atan2", "sign")
} | {"root": "sqrt", "sqr": "sqrt", "sen": "sin"}

_PI_CALL = regex(r"\bpi\(\)", re.IGNORECASE)
_RADIANS_CALL = regex(r"\b(?:radians|deg2rad)\(([^()]*)\)", re.IGNORECASE)
_IN_DEGREES = regex(r"\b(sin|cos|tan)d\(([^()]*)\)")
_BEFORE_DIGITS = regex(r"(sqrt|root|sin|cos|tan)(?=\.?\d)", re.IGNORECASE)
_BARS = regex(r"\|([^|]+)\|")


def plain_functions(text: str) -> str:
    """Functions as spreadsheets, Python and MATLAB spell them, in the grammar's spelling."""
    text = _PI_CALL.sub("pi", text)
    text = _RADIANS_CALL.sub(lambda call: _angle(call[1]), text)
    text = _IN_DEGREES.sub(lambda call: call[1] + _angle(call[2]), text)
    return _BARS.sub(r" abs(\1)", _BEFORE_DIGITS.sub(r"\1 ", text))


def _angle(degrees: str) -> str:
    """A symbol is an angle already, in no particular unit."""
    return f"({degrees})" if re.search(r"[^\W\d]", degrees) else f"(({degrees})°)"


class StudentParser(Parser):
    def call(self, name: str, arguments: tuple[Node, ...]) -> Node:
        """`cos 45` is in degrees. A small angle without π is likelier in radians."""
        angle = arguments[0]
        if name in TRIGONOMETRY and is_bare(angle) and not any(_marks_angle(part) for part in walk(angle)):
            size = abs(evaluate(angle, {}))
            if size > math.tau or (size and self.decisions.otherwise()):
                return Call(name, (Binary("*", angle, units.DEGREE),))
        return Call(name, arguments)


def _marks_angle(node: Node) -> bool:
    return node == PI or isinstance(node, Unit | Call)
