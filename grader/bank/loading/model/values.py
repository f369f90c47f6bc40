"""Reads one value of a model: a number, a quantity or an expression, which must have a given dimension."""

from typing import Any

from grader.bank.documents.document import Document, Place
from grader.bank.givens.angles import ANGLE_UNITS, angles_in, check_angle
from grader.bank.givens.parameters import (
    Parameters,
    dimensions_of,
    names_in,
    parameter_values,
    temperatures_of,
    written_unit,
)
from grader.bank.givens.temperatures import shifted
from grader.bank.givens.unit_system import UnitSystem
from grader.bank.structure import Value
from grader.notation import (
    NUMBER,
    Dimension,
    Matrix,
    Name,
    Node,
    NotationError,
    Number,
    Unit,
    describe,
    dimension_of,
    evaluate,
    parse_expression,
    walk,
)


def as_list(raw: Any) -> list[Any]:
    """A file may give a single entry in place of a list of one."""
    return raw if isinstance(raw, list) else [raw]


class ValueReader:
    def __init__(self, document: Document, parameters: Parameters, units: UnitSystem) -> None:
        self.document, self.fault, self.parameters, self.units = document, document.fault, parameters, units
        self._dimensions = dimensions_of(parameters)
        self._temperatures = temperatures_of(parameters)
        self._trees = {name: parameter.tree for name, parameter in parameters.items()}
        self._values = parameter_values(parameters, {})
        self._read: dict[tuple[str, Dimension, bool, bool], tuple[Node, float, Unit]] = {}

    def value(
        self, text: str, dimension: Dimension, place: Place, *, angle: bool = False, absolute: bool = False
    ) -> Value:
        """A faulty one is reported, and stands as 1 so that reading can go on."""
        try:
            if (asked := (text, dimension, angle, absolute)) not in self._read:
                self._read[asked] = self._interpret(*asked)
        except NotationError as error:
            self.fault(place, str(error))
            return Value(text, Number(1.0, "1"), 1.0, self.units.unit(dimension), place)
        return Value(text, *self._read[asked], place, absolute)

    def _interpret(self, text: str, dimension: Dimension, angle: bool, absolute: bool) -> tuple[Node, float, Unit]:
        """The tree, its scale to SI and the unit to show it in."""
        unit, tree = self.units.unit(dimension), parse_expression(text, self.parameters)
        found, names = dimension_of(tree, self._dimensions), sorted(names_in(tree))
        if any(isinstance(node, Matrix) for node in walk(tree)) or isinstance(evaluate(tree, self._values), bool):
            raise NotationError(f"'{text}' must be a single number or quantity.")
        for each in (*angles_in(tree), *([tree] if angle and found == NUMBER else [])):
            check_angle(each, self._trees, self._values)
        shown = written_unit(text, tree) or (self.parameters[tree.name].unit if isinstance(tree, Name) else unit)
        is_angle = shown.text in ANGLE_UNITS
        if found != dimension and (found != NUMBER or is_angle):
            kind = "an angle" if is_angle else describe(found)
            needed = "an angle" if angle else describe(dimension)
            kinds = "".join(f" ({name} is {describe(self._dimensions[name])}.)" for name in names if not is_angle)
            fix = f"Use a unit such as {unit.text or 'deg'}." if unit.text or angle else "Leave the unit out."
            raise NotationError(f"wrong dimension: '{text}' is {kind}, and {needed} is needed here. {fix}{kinds}")
        if found != dimension:
            return shifted(tree, unit) if absolute else tree, unit.factor, unit
        inherited = (self.parameters[name].unit for name in names if self._dimensions[name] == found)
        return self._temperatures.in_celsius(tree, absolute), 1.0, written_unit(text, tree) or next(inherited, unit)
