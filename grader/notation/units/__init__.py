"""Dimensions, units and their spellings."""

from grader.notation.units.abbreviations import join_degrees, plain_units
from grader.notation.units.catalogue import DEGREE, KIP, ONE, is_unit, is_us, meanings, spellings, temperature_zero
from grader.notation.units.compound import Unit, divide, multiply, raise_to
from grader.notation.units.dimensions import (
    describe,
)
from grader.notation.units.systems import in_system, split_listed
