"""Dimensions, units and their spellings."""

from grader.notation.units.abbreviations import join_degrees, plain_units
from grader.notation.units.catalogue import DEGREE, KIP, ONE, is_unit, is_us, meanings, spellings
from grader.notation.units.compound import Unit, divide, multiply, raise_to
from grader.notation.units.confusions import conversion_factors
from grader.notation.units.dimensions import (
    AREA,
    FORCE,
    LENGTH,
    NUMBER,
    STIFFNESS,
    STRESS,
    TEMPERATURE,
    Dimension,
    describe,
)

__all__ = [
    "AREA",
    "DEGREE",
    "FORCE",
    "KIP",
    "LENGTH",
    "NUMBER",
    "ONE",
    "STIFFNESS",
    "STRESS",
    "TEMPERATURE",
    "Dimension",
    "Unit",
    "conversion_factors",
    "describe",
    "divide",
    "is_unit",
    "is_us",
    "join_degrees",
    "meanings",
    "multiply",
    "plain_units",
    "raise_to",
    "spellings",
]
