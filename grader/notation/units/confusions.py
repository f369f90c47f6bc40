"""The units that students take for each other."""

from grader.notation.units.catalogue import BTU, FOOT, INCH, POUND, PSI
from grader.notation.units.dimensions import (
    AREA,
    FORCE,
    LENGTH,
    MOMENT,
    POWER,
    SECOND_MOMENT,
    STIFFNESS,
    STRESS,
    TEMPERATURE,
    Dimension,
)

_FEET_INCHES = (12.0, "feet and inches")
_INCHES_MILLIMETRES = (25.4, "inches and millimetres")
_CONFUSED = {
    LENGTH: (
        _FEET_INCHES,
        _INCHES_MILLIMETRES,
        (2.54, "inches and centimetres"),
        (1 / INCH, "metres and inches"),
        (1 / FOOT, "metres and feet"),
    ),
    AREA: (
        (144.0, "square feet and square inches"),
        (25.4**2, "square inches and square millimetres"),
        (2.54**2, "square inches and square centimetres"),
    ),
    FORCE: ((POUND, "pounds and newtons"), (1e3 / POUND, "kilonewtons and pounds")),
    STRESS: (
        (144.0, "pounds per square inch and per square foot"),
        (PSI / 1e3, "ksi and megapascals"),
        (1e6 / PSI, "megapascals and psi"),
        (PSI, "psi and pascals"),
    ),
    STIFFNESS: (_FEET_INCHES, (POUND / INCH, "pounds per inch and newtons per metre")),
    SECOND_MOMENT: ((12.0**4, "feet and inches"), (25.4**4, "inches and millimetres")),
    POWER: ((3600 / BTU, "watts and Btu per hour"),),
    MOMENT: (_FEET_INCHES, (POUND * FOOT, "pound-feet and newton-metres")),
    TEMPERATURE: ((1.8, "degrees Celsius and Fahrenheit"),),
    TEMPERATURE**-1: ((1.8, "degrees Celsius and Fahrenheit"),),
}


def conversion_factors(dimension: Dimension) -> tuple[tuple[float, str], ...]:
    """The ratios, other than powers of ten, between units of this kind that students confuse, each with its words."""
    return _CONFUSED.get(dimension, ())
