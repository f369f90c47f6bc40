"""The units in which diagrams and worked solutions give what they find."""

import math
from dataclasses import replace

from grader.bank import Key
from grader.bank.givens.unit_system import UnitSystem
from grader.mechanics import FREEDOMS
from grader.notation import (
    FORCE,
    LENGTH,
    NUMBER,
    POWER,
    STRESS,
    TEMPERATURE,
    Dimension,
    Unit,
    parse_unit,
    temperature_zero,
)

_SCALES = ("degC", "K", "degF", "degR")
_SMALLER = {"m": "mm", "ft": "in"}


def working_units(key: Key) -> UnitSystem:
    """The units of the matrices asked, so that the working has the key's numbers, on the model's temperature scale."""
    units, model = key.problem.units, key.instance.model()
    forms = [question.form for question in key.problem.questions if not question.form.symbols]
    asked = [form.unit for form in forms if form.shape and form.unit.dimension.force]
    if key.instance.solution().numbering.rows_of("rx", "rz").any():  # In newtons, EI runs to seven figures.
        asked += [form.unit for form in forms if form.unit.dimension == FORCE]
    units = units.like(asked[0]) if asked else units
    if heat := next((form for form in forms if form.unit.dimension == POWER and units.power), None):
        units = replace(
            units, power=heat.unit.text, length="ft" if heat.us_units and units.length == "m" else units.length
        )
    scales = map(parse_unit, (units.temperature, *_SCALES))
    on_scale = (each for each in scales if math.isclose(temperature_zero(each), model.temperature_zero, abs_tol=1e-6))
    return replace(units, temperature=next(on_scale).text)


def asked_unit(key: Key, dimension: Dimension) -> Unit:
    """Results are best read in the unit that the questions want them in, single numbers before matrices."""
    forms = sorted((question.form for question in key.problem.questions), key=lambda form: bool(form.shape))
    usual = working_units(key).unit(dimension)
    if dimension == STRESS:
        usual = parse_unit("psi" if any(form.us_units for form in forms) else "MPa")
    if dimension == LENGTH:  # What is found is a displacement, and so is small.
        usual = parse_unit(_SMALLER.get(usual.text, usual.text))
    asked = (form.unit for form in forms if form.unit.dimension == dimension and form.unit.text and not form.symbols)
    return usual if dimension == NUMBER else next(asked, usual)


def freedom_unit(key: Key, freedom: str) -> Unit:
    """The unit in which to give a displacement, a rotation or a temperature that has been found."""
    if FREEDOMS[freedom].dimension != NUMBER:
        return asked_unit(key, FREEDOMS[freedom].dimension)
    forms = (question.form for question in key.problem.questions)
    asked = (form.unit for form in forms if form.role == freedom and form.unit.dimension == NUMBER and form.unit.text)
    return next(asked, parse_unit("rad"))


def zero_of(unit: Unit) -> float:
    """What 0 stands for in a result's unit. Every result in degrees is a temperature, and not a change of one."""
    return temperature_zero(unit) if unit.dimension == TEMPERATURE else 0.0
