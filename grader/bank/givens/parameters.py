"""A problem's named values: their order, dimensions, and the values that variants may give them."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from typing import Any

from grader.bank.documents.document import Document, Place
from grader.bank.givens.angles import ANGLE_UNITS, angle_names, angles_in, check_angle, own_units
from grader.bank.givens.temperatures import Temperatures, shifted
from grader.bank.givens.unit_system import UnitSystem
from grader.core.patterns import regex
from grader.notation import (
    NUMBER,
    Call,
    Dimension,
    Name,
    Node,
    NotationError,
    Unit,
    describe,
    dimension_of,
    evaluate,
    parse_expression,
    parse_unit,
    temperature_offset,
    temperature_zero,
    walk,
)

MAX_VARY_VALUES = 10_000
_QUANTITY = regex(r"\s*[-+−]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?\s*\*?\s*(.*)", re.DOTALL)


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    text: str
    tree: Node
    unit: Unit  # in which it is shown, and bare numbers in `vary` are read
    scale: float  # to SI: other than 1 for a bare number that takes the problem's units
    uses: frozenset[str]  # the parameters in its own text
    vary: tuple[float, ...] = ()
    range: tuple[float, ...] = ()  # lowest and highest, where the author bounds the draws for formulas
    angle: bool = False
    absolute: bool = False  # a temperature, kept in °C, and not a change of one

    @property
    def zero(self) -> float:
        """What 0 in its unit stands for."""
        return temperature_zero(self.unit) if self.absolute else 0.0

    @property
    def dimension(self) -> Dimension:
        return self.unit.dimension


Parameters = Mapping[str, Parameter]  # each after those that it uses


def parameter_values(parameters: Parameters, overrides: Mapping[str, float]) -> dict[str, float]:
    values: dict[str, float] = {}
    for name, parameter in parameters.items():
        values[name] = overrides[name] if name in overrides else evaluate(parameter.tree, values) * parameter.scale
    return values


def dimensions_of(parameters: Parameters) -> dict[str, Dimension]:
    return {name: parameter.dimension for name, parameter in parameters.items()}


def temperatures_of(parameters: Parameters, gives_one: Callable[[Call], bool] = lambda _: False) -> Temperatures:
    return Temperatures(dimensions_of(parameters), (p.name for p in parameters.values() if p.absolute), gives_one)


def names_in(tree: Node) -> frozenset[str]:
    return frozenset(node.name for node in walk(tree) if isinstance(node, Name))


def with_sources(parameters: Parameters, names: Iterable[str]) -> frozenset[str]:
    """These parameters and all that they are computed from."""
    found = set(names)
    for name in reversed(list(parameters)):
        if name in found:
            found |= parameters[name].uses
    return frozenset(found)


def sources_of(parameters: Parameters, tree: Node) -> frozenset[str]:
    """The parameters that an expression uses, directly or through others."""
    names = names_in(tree)
    return with_sources(parameters, names) if names else names


def walk_sources(parameters: Parameters, tree: Node) -> Iterator[Node]:
    """The nodes of an expression, and then those of each parameter behind it."""
    trees = [tree, *(parameters[name].tree for name in sorted(sources_of(parameters, tree)))]
    return (node for each in trees for node in walk(each))


def written_unit(text: str, tree: Node) -> Unit | None:
    """The unit of a quantity such as `100 GPa` or `2*10^5 MPa`."""
    units = own_units(tree)
    if not units or names_in(tree):
        return None
    match = _QUANTITY.fullmatch(text)
    spellings = [match[1]] if match and match[1] else []
    if len(units) == 1:
        spellings += [form.format(unit.text) for unit in units for form in ("{}", "1/({})")]
    for spelling in spellings:
        with suppress(NotationError):
            if (unit := parse_unit(spelling)).dimension == dimension_of(tree, {}):
                return unit
    return None


def mark_angles(parameters: Parameters, trees: Iterable[Node]) -> Parameters:
    """Marks what goes into a sine or cosine as an angle, whether or not it was written with a unit."""
    inside = angle_names([*trees, *(parameter.tree for parameter in parameters.values())])
    return {name: replace(p, angle=True) if name in inside else p for name, p in parameters.items()}


def read_parameters(
    document: Document, units: UnitSystem, used_as: Mapping[str, Dimension], temperatures: Temperatures | None = None
) -> Parameters:
    """`used_as` gives bare numbers the dimension that the model uses them in."""
    entries = {
        name: raw if isinstance(raw, dict) else {"value": raw}
        for name, raw in document.data.get("parameters", {}).items()
    }
    trees = {}
    for name, entry in entries.items():
        if not name.isidentifier():
            document.fault(("parameters", name), "a parameter's name is letters, digits and _, starting with a letter.")
        try:
            trees[name] = parse_expression(entry["value"], entries)
        except NotationError as error:
            document.fault(("parameters", name, "value"), str(error))
    document.raise_faults()
    parameters: dict[str, Parameter] = {}
    values: dict[str, float] = {}
    for name in _in_order(document, trees):
        place = ("parameters", name)
        try:
            parameter = _parameter(name, entries[name]["value"], trees[name], parameters, units, used_as)
            if temperatures:
                parameter = _in_celsius(parameter, temperatures)
            for angle in angles_in(parameter.tree):
                check_angle(angle, trees, values)
            value = evaluate(parameter.tree, values)
            if isinstance(value, bool) or not isinstance(value, float | int) or not math.isfinite(value):
                raise NotationError("this gives no finite number. Look for a division by zero or a negative root.")
            values[name] = value * parameter.scale
            parameters[name] = _with_choices(document, place, parameter, entries[name])
        except NotationError as error:
            document.fault((*place, "value"), str(error))
            break
    document.raise_faults()
    return parameters


def _in_order(document: Document, trees: Mapping[str, Node]) -> list[str]:
    try:
        return list(TopologicalSorter({name: sorted(names_in(tree)) for name, tree in trees.items()}).static_order())
    except CycleError as error:
        cycle = error.args[1]
        fix = "Give one of them a value of its own."
        if len(cycle) == 2:
            fix = "A parameter's name wins over a unit's, so rename it if you meant the unit."
        document.fault(("parameters", cycle[0]), f"circular definition: {' uses '.join(reversed(cycle))}. {fix}")
        return []


def _parameter(
    name: str, text: str, tree: Node, earlier: Parameters, units: UnitSystem, used_as: Mapping[str, Dimension]
) -> Parameter:
    uses = names_in(tree)
    dimension = dimension_of(tree, {other: earlier[other].dimension for other in uses})
    unit = written_unit(text, tree)
    if unit is None and dimension == NUMBER and name in used_as:
        unit = units.unit(used_as[name])
        return Parameter(name, text, tree, unit, unit.factor, uses)
    if unit is None and dimension != NUMBER:
        unit = next((earlier[other].unit for other in sorted(uses) if earlier[other].dimension == dimension), None)
    unit = unit or units.unit(dimension)
    return Parameter(name, text, tree, unit, 1.0, uses, angle=unit.text in ANGLE_UNITS)


def _in_celsius(parameter: Parameter, temperatures: Temperatures) -> Parameter:
    absolute = parameter.name in temperatures.names
    if absolute and dimension_of(parameter.tree, temperatures.dimensions) == NUMBER:
        return replace(parameter, tree=shifted(parameter.tree, parameter.unit), absolute=True)
    return replace(parameter, tree=temperatures.in_celsius(parameter.tree, absolute), absolute=absolute)


def _with_choices(document: Document, place: Place, parameter: Parameter, entry: Mapping[str, Any]) -> Parameter:
    def value(text: str, is_step: bool = False) -> float:
        if re.match(r"0\d\d\b", text):
            raise NotationError(f"'{text}' looks like part of a number with a comma in it. Write 1000, not 1,000.")
        try:
            tree = parse_expression(text, ())
        except NotationError as error:
            if not set(re.findall(r"\w+", text)) & document.data["parameters"].keys():
                raise
            raise NotationError(f"'{text}' cannot use a parameter here. Write a number or a quantity.") from error
        dimension = dimension_of(tree, {})
        bare = dimension == NUMBER and not own_units(tree)
        if not bare and dimension != parameter.dimension:
            raise NotationError(f"'{text}' is {describe(dimension)}, but the value is {describe(parameter.dimension)}.")
        number = evaluate(tree, {})
        if not isinstance(number, float | int) or not math.isfinite(number):
            raise NotationError(f"'{text}' is no finite number.")
        if bare:
            return number * parameter.unit.factor + (0.0 if is_step else parameter.zero)
        return number + (temperature_offset(tree) if parameter.absolute and not is_step else 0.0)

    for key in ("vary", "range"):
        try:
            raw = entry.get(key, [])
            numbers = (
                _steps(*(value(raw[k], k == "step") for k in ("from", "to", "step")))
                if isinstance(raw, dict)
                else map(value, raw)
            )
            if key == "vary":
                parameter = replace(parameter, vary=tuple(numbers))
            else:
                parameter = replace(parameter, range=tuple(sorted(numbers)))
        except NotationError as error:
            document.fault((*place, key), str(error))
    return parameter


def _steps(first: float, last: float, step: float) -> list[float]:
    count = (last - first) / step if step else -1
    if not 0 <= count < MAX_VARY_VALUES:
        raise NotationError(f"the step must lead from 'from' to 'to', in at most {MAX_VARY_VALUES:,} steps.")
    steps = [first + i * step for i in range(math.floor(count + 1e-9) + 1)]
    return [0.0 if abs(value) < 1e-9 * abs(step) else value for value in steps]
