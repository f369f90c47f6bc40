"""Each given value that a student may have misread, with the way to solve the problem again at another value of it."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from grader.bank import Instance
from grader.bank.structure import Structure, values_in
from grader.core.phrases import joined
from grader.marking.mistakes.changes import among, scaled_nodal_loads, with_boundaries, with_elements
from grader.marking.mistakes.mistake import MOST_SINGLED_OUT, Change, naming
from grader.marking.mistakes.supports import with_supports
from grader.mechanics import AXES, Array, Element, Model, Solution, Support, declared
from grader.notation import Unit, pretty_symbol, temperature_zero

# A wrong entry and its mirror break two equations. With more unknowns than this, two hidden errors account for that.
_MOST_UNKNOWNS = 3

Scaled = Callable[[float, Instance], Instance]


class Datum(NamedTuple):
    """Its value is `given` times a factor. That is eˣ for one that must be positive, and 1 + x for any other."""

    kind: str  # such as a load, or a property's key
    words: str  # as in "the area of element 2"
    scaled: Scaled
    given: float | None = None  # none where it stands for several values
    unit: Unit | None = None
    positive: bool = False
    members: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()
    zero: float = 0.0  # of its unit's scale, for a temperature
    named: bool = True  # a value that the student works out is not a given one, and has no code

    def factor(self, x: float) -> float:
        return math.exp(min(x, 50.0)) if self.positive else 1 + x


def data_of(instance: Instance, cases: list[str]) -> list[Datum]:
    """The likeliest to be misread come first."""
    found: dict[str, Datum] = {}
    for case in (case for case in cases if len(instance.model(case).elements) <= MOST_SINGLED_OUT):
        structure, solution = instance.problem.structures[case], instance.solution(case)
        for of_model in (_loads, _supports, _properties, _geometry, _entries):
            for datum in of_model(structure, solution):
                found.setdefault(datum.words, datum)
    for name, parameter in instance.problem.parameters.items():
        if value := instance.values[name]:
            zero = temperature_zero(parameter.unit) if parameter.absolute else 0.0
            scaled, words = partial(_scaled_parameter, name), pretty_symbol(name)
            found[name] = Datum("parameter", words, scaled, value, parameter.unit, zero=zero, named=not parameter.uses)
    return list(found.values())


def _scaled_parameter(name: str, factor: float, instance: Instance) -> Instance:
    return instance.with_values({name: factor * instance.values[name]})


def _by(change: Callable[..., Change], *arguments: Any) -> Scaled:
    return lambda factor, instance: instance.reworked(change(factor, *arguments))


def _loads(structure: Structure, solution: Solution) -> Iterator[Datum]:
    loads = solution.model.loads
    for node, load in loads.items():
        given = {freedom: value for freedom, value in load.items() if value}
        for freedom, value in given.items():
            which = "moment" if freedom == "rz" else f"{freedom} load" if freedom in AXES and len(given) > 1 else "load"
            scaled, unit = _by(scaled_nodal_loads, (node,), (freedom,)), structure.loads[node][freedom].unit
            yield Datum("load", f"the {which} at node {node}", scaled, value, unit, nodes=(node,))
        if len(given) > 1:
            yield Datum("load", f"the whole load at node {node}", _by(scaled_nodal_loads, (node,)), nodes=(node,))
    if len(loads) > 1:
        yield Datum("every", "every load", _by(scaled_nodal_loads, tuple(loads)), nodes=tuple(loads))


def _supports(structure: Structure, solution: Solution) -> Iterator[Datum]:
    def moved(factor: float, node: str, freedom: str) -> Change:
        def new(support: Support) -> Support:
            held = support.prescribed
            return replace(
                support, prescribed={name: value * (factor if name == freedom else 1) for name, value in held.items()}
            )

        return with_supports((node,), new)

    for node, support in solution.model.supports.items():
        for freedom, value in ((freedom, value) for freedom, value in support.prescribed.items() if value):
            unit, is_heat = structure.supports[node].prescribed[freedom].unit, freedom == "T"
            words, zero = (
                f"the {'temperature' if is_heat else 'settlement'} of node {node}",
                is_heat and temperature_zero(unit),
            )
            yield Datum("support", words, _by(moved, node, freedom), value, unit, nodes=(node,), zero=zero)


def _properties(structure: Structure, solution: Solution) -> Iterator[Datum]:
    model, shared = solution.model, dict[tuple[str, str, bool], list[str]]()
    for name, element in model.elements.items():
        written = structure.elements[name].values
        for key, about in declared(type(element)).items():
            # Of alpha and dT, only the product matters.
            is_factor = (
                not about.cause
                and not about.absolute
                and any(key in each.needs and each.cause for each in element.properties().values())
            )
            if key in written and not is_factor and (numbers := _numbers(getattr(element, key))):
                shared.setdefault((key, about.words, about.positive), []).append(name)
                unit = next(values_in(written[key])).unit
                given = numbers[0] if len(set(numbers)) == 1 and not about.record else None
                scaled, zero = _by(_scaled_elements, (name,), key), about.absolute and temperature_zero(unit)
                yield Datum(
                    key, f"{about.words} of element {name}", scaled, given, unit, about.positive, (name,), zero=zero
                )
    for (key, words, positive), names in shared.items():
        if len(names) > 1:
            which = "every element" if len(names) == len(model.elements) else f"elements {joined(names)}"
            yield Datum("every", f"{words} of {which}", _by(_scaled_elements, tuple(names), key), positive=positive)
    for boundary in model.boundaries:
        for key, about in boundary.properties().items():
            if _numbers(getattr(boundary, key)):
                words, scaled = (
                    f"{about.words} at {naming('node', boundary.nodes)}",
                    _by(_scaled_boundary, boundary.nodes, key),
                )
                yield Datum(key, words, scaled, positive=about.positive, nodes=boundary.nodes)


def _numbers(value: Any) -> list[float]:
    """Those that are not zero, in a number, a pair, or the loads of a record or a list of records."""
    if isinstance(value, tuple):
        return [number for each in value for number in _numbers(each)]
    if isinstance(value, float | int):
        return [value] if value else []
    return _numbers(tuple(getattr(value, key) for key in _loads_of(value)))


def _times(value: Any, factor: float) -> Any:
    if isinstance(value, tuple):
        return tuple(_times(each, factor) for each in value)
    if isinstance(value, float | int):
        return value * factor
    return replace(value, **{key: _times(getattr(value, key), factor) for key in _loads_of(value)})


def _loads_of(record: Any) -> list[str]:
    return [key for key, about in declared(type(record)).items() if about.cause]


def _with_times(factor: float, key: str, element: Element) -> Element:
    return replace(element, **{key: _times(getattr(element, key), factor)}) if hasattr(element, key) else element


def _scaled_elements(factor: float, names: Collection[str], key: str) -> Change:
    return with_elements(names, partial(_with_times, factor, key))


def _scaled_boundary(factor: float, nodes: Collection[str], key: str) -> Change:
    return with_boundaries(nodes, partial(_with_times, factor, key))


def _geometry(structure: Structure, solution: Solution) -> Iterator[Datum]:
    def stretched(factor: float, name: str) -> Change:
        return partial(Solution.replacing, lengths=lambda s, usual: np.where(among(s, (name,)), factor * usual, usual))

    def moved(factor: float, node: str, axis: int) -> Change:
        def with_node(model: Model) -> Model:
            shift = (factor - 1) * size * np.eye(model.dimensions)[axis]
            return replace(model, nodes={n: tuple(p + shift) if n == node else p for n, p in model.nodes.items()})

        return lambda each: each.with_model(with_node(each.model))

    size = float(np.ptp(solution.mesh.points, axis=0).max())
    unit = max(values_in(structure.nodes), key=lambda value: value.text != "0").unit
    for name, i in solution.element_index.items():
        if len(solution.element(i).nodes) == 2 and (length := solution.lengths[i]):
            yield Datum("length", f"the length of element {name}", _by(stretched, name), length, unit, True, (name,))
    for node, point in solution.model.nodes.items() if size else ():
        for axis in range(len(point)):
            words = f"the {AXES[axis]} coordinate of node {node}"
            yield Datum("coordinate", words, _by(moved, node, axis), given=0.0, nodes=(node,))


def _entries(structure: Structure, solution: Solution) -> Iterator[Datum]:
    def scaled(factor: float, row: int, column: int) -> Change:
        def matrix(_: Solution, usual: Array) -> Array:
            mirrored = np.outer(np.arange(len(usual)) == row, np.arange(len(usual)) == column)
            return np.where(mirrored | mirrored.T, factor * usual, usual)

        return partial(Solution.replacing, reduced_stiffness=matrix)

    if len(solution.free_dofs) <= _MOST_UNKNOWNS:
        for row, column in np.argwhere(np.triu(solution.reduced_stiffness, 1)).tolist():
            yield Datum("entry", f"entry {row}, {column}", _by(scaled, row, column), named=False)
