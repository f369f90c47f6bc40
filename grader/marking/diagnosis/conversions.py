"""The units that a problem has, and so the conversions that a student can have got wrong."""

import math
from itertools import combinations, product
from typing import Any

from grader.bank import Form, Problem
from grader.notation import FORCE, LENGTH, Unit, parse_unit

# What a student writes without being told to, once the problem is in one family of units.
_METRIC = ("N", "kN", "Pa", "MPa")
_US = ("lb", "kip", "psi", "ksi", "in")


def units_for(problem: Problem, dimension: Any, us_units: bool) -> list[Unit]:
    """Those of this dimension: first of the questions, then of the given values, then the usual ones."""
    units = [question.form.unit for question in problem.questions if not question.form.symbols]
    units += [parameter.unit for parameter in problem.parameters.values()]
    units += [
        value.unit for structure in problem.structures.values() for value in structure.values() if value.text != "0"
    ]
    units += map(parse_unit, _US if us_units else _METRIC)
    return list({unit.factor: unit for unit in units if unit.dimension == dimension and unit.text}.values())


def conversions(problem: Problem, form: Form) -> list[tuple[float, str]]:
    """Each factor above 1 that is no power of ten, with the two units that it stands between."""
    dimension, found = form.unit.dimension, dict[float, str]()
    for base, power in ((dimension, 1.0), (LENGTH, dimension.length), (FORCE, dimension.force)):
        pairs = combinations(units_for(problem, base, form.us_units), 2) if power else ()
        for (first, second), times in product(pairs, {1.0, abs(power)}):
            factor = max(first.factor / second.factor, second.factor / first.factor) ** times
            if not math.isclose(math.log10(factor), round(math.log10(factor)), abs_tol=1e-6):
                found.setdefault(round(factor, 6), f"{first.text} and {second.text}")
    return list(found.items())
