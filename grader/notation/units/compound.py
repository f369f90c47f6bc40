"""A unit, and the products, quotients and powers of units."""

import math
from dataclasses import dataclass

from grader.notation.units.dimensions import Dimension


@dataclass(frozen=True, slots=True)
class Unit:
    text: str  # the usual spelling, such as "kN" or "N/mm^2"
    factor: float  # one of it in SI; temperatures are changes, angles are radians
    dimension: Dimension


def multiply(left: Unit, right: Unit) -> Unit:
    return Unit(f"{_enclosed(left, '/')}·{right.text}", left.factor * right.factor, left.dimension * right.dimension)


def divide(left: Unit, right: Unit) -> Unit:
    text = f"{left.text or 1}/{_enclosed(right, '/·')}"
    return Unit(text, left.factor / right.factor if right.factor else math.inf, left.dimension / right.dimension)


def raise_to(unit: Unit, power: float) -> Unit:
    try:
        factor = unit.factor**power
    except ArithmeticError:
        factor = math.inf
    return Unit(f"{_enclosed(unit, '/·^')}^{power:g}", factor, unit.dimension**power)


def _enclosed(unit: Unit, signs: str) -> str:
    return f"({unit.text})" if any(sign in unit.text for sign in signs) else unit.text
