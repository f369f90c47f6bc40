"""Dimensions, units and their spellings."""

from grader.notation.units.abbreviations import join_degrees, plain_units
from grader.notation.units.catalogue import DEGREE, KIP, ONE, is_unit, is_us, meanings, spellings, temperature_zero
from grader.notation.units.compound import Unit, divide, multiply, raise_to
from grader.notation.units.dimensions import (
    describe,
)
from grader.notation.units.systems import in_system, split_listed

__all__ = [
    "DEGREE",
    "KIP",
    "ONE",
    "Unit",
    "describe",
    "divide",
    "in_system",
    "is_unit",
    "is_us",
    "join_degrees",
    "meanings",
    "multiply",
    "plain_units",
    "raise_to",
    "spellings",
    "split_listed",
    "temperature_zero",
]
