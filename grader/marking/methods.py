"""Mistakes of method. Each changes an analysis as a student would, and says what that student needs to hear.

A new one is a function that yields its ways, under `@_mistake`.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from grader.bank import Instance
from grader.core.phrases import joined
from grader.marking.changes import (
    Change,
    force_with,
    in_system_only,
    on_elements,
    scaled_distributed,
    scaled_lengths,
    scaled_loads,
    with_members,
    with_results,
    with_supports,
)
from grader.mechanics import AXES, Analysis, Array, Members, Support
from grader.notation import LENGTH, Name, Node, Number, Unit, parse_unit, walk

# Past this many members or loads, a mistake in just one of them is not looked for.
_MOST_SINGLED_OUT = 30
_FOOT = parse_unit("ft").factor


class Way(NamedTuple):
    """One way to make a mistake, such as reversing this particular load."""

    change: Change
    text: str
    members: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()
    late: bool = False  # it comes after the displacements, so it can be made on top of another mistake
    zeros_tell: bool = False  # an answer of zero is its own sign, rather than a guess


class Mistake(NamedTuple):
    code: str
    ways: Callable[[Instance, str], Iterator[Way]]  # in one case of a problem
    common: bool  # a rare one needs more evidence, and loses a tie


MISTAKES: list[Mistake] = []


def _mistake(code: str, common: bool = True) -> Callable[[Callable[[Instance, str], Iterator[Way]]], None]:
    return lambda ways: MISTAKES.append(Mistake(code, ways, common))


def _both_ways(change: Change, text: str, members: tuple[str, ...]) -> Iterator[Way]:
    yield Way(change, text, members)
    yield Way(in_system_only(change), text, members)


def _where(analysis: Analysis, values: Any) -> tuple[str, ...]:
    return tuple(name for name, value in zip(analysis.model.elements, values, strict=True) if np.any(value))


def _listed(noun: str, names: tuple[str, ...]) -> str:
    if len(names) > 4:
        return f"the {noun}s concerned"
    return f"{noun}{'s' * (len(names) > 1)} {joined(names)}"


def _each_and_all(names: tuple[str, ...]) -> list[tuple[str, ...]]:
    singly = [(name,) for name in names] if 1 < len(names) <= _MOST_SINGLED_OUT else []
    return [names, *singly] if names else []


def _heated(instance: Instance, case: str) -> tuple[str, ...]:
    return _where(instance.analysis(case), instance.analysis(case).members.thermal)


def _loaded(instance: Instance, case: str) -> tuple[str, ...]:
    return _where(instance.analysis(case), instance.analysis(case).members.q)


@_mistake("thermal-omitted")
def _thermal_omitted(instance: Instance, case: str) -> Iterator[Way]:
    if heated := _heated(instance, case):
        text = (
            f"The temperature change of {_listed('element', heated)} was left out. "
            "It puts a pair of forces EAαΔT into the load vector, and it enters the element's force."
        )
        yield from _both_ways(with_members(thermal=lambda m: 0 * m.thermal), text, heated)


@_mistake("thermal-sign")
def _thermal_sign(instance: Instance, case: str) -> Iterator[Way]:
    if heated := _heated(instance, case):
        which = _listed("element", heated)
        text = f"The temperature change of {which} has the wrong sign. A warmed element pushes its two nodes apart."
        yield from _both_ways(with_members(thermal=lambda m: -m.thermal), text, heated)
        text = f"The thermal term was added to the force in {which}. Subtract it: N = EA(ΔL/L − αΔT)."
        yield Way(force_with(lambda m: 2 * m.thermal), text, heated, late=True)


@_mistake("thermal-not-subtracted")
def _thermal_not_subtracted(instance: Instance, case: str) -> Iterator[Way]:
    if heated := _heated(instance, case):
        text = (
            f"The force in {_listed('element', heated)} was taken as EA·ΔL/L. "
            "Free thermal expansion causes no force, so subtract it: N = EA(ΔL/L − αΔT)."
        )
        yield Way(force_with(lambda m: m.thermal), text, heated, late=True)
        if instance.analysis(case).members.misfit.any():
            yield Way(force_with(lambda m: m.free_stretch), text, heated, late=True)


@_mistake("reaction-load-omitted")
def _reaction_load_omitted(instance: Instance, case: str) -> Iterator[Way]:
    analysis = instance.analysis(case)
    left_out: list[Callable[[Analysis], Array]] = [
        lambda a: a.load_vector,
        lambda a: a.load_vector - a.nodal_loads,
        lambda a: a.applied_loads - a.nodal_loads,
        lambda a: a.load_vector - a.applied_loads,
    ]
    seen = [np.zeros(analysis.size)]
    for loads in left_out:
        omitted = analysis.at_supports(loads(analysis))
        if not any(np.allclose(omitted, other, atol=1e-9 * np.abs(analysis.load_vector).max()) for other in seen):
            seen.append(omitted)
            on_nodes: Any = omitted.reshape(len(analysis.model.nodes), -1).any(axis=1)
            nodes = tuple(node for node, loaded in zip(analysis.model.nodes, on_nodes, strict=True) if loaded)
            text = (
                f"The reaction at {_listed('node', nodes)} was taken as K·u alone. "
                "Part of the load vector falls on the support, so subtract it: R = K·u − F."
            )
            reactions = partial(lambda loads, a: a.reactions + a.at_supports(loads(a)), loads)
            yield Way(with_results(reactions=reactions), text, nodes=nodes, late=True)
            vector = partial(lambda loads, a: a.load_vector - a.at_supports(loads(a)), loads)
            text = f"The share of the loads that falls on {_listed('node', nodes)} was left out of the load vector."
            yield Way(
                with_results(reactions=reactions, load_vector=vector), f"{text} The reactions need it.", nodes=nodes
            )


@_mistake("distributed-omitted")
def _distributed_omitted(instance: Instance, case: str) -> Iterator[Way]:
    for names in _each_and_all(_loaded(instance, case)):
        text = (
            f"The distributed load on {_listed('element', names)} was left out. "
            "Replace it by its consistent nodal loads, and add those to the load vector."
        )
        yield Way(scaled_distributed(0.0, names), text, names)


@_mistake("distributed-lumped")
def _distributed_lumped(instance: Instance, case: str) -> Iterator[Way]:
    analysis = instance.analysis(case)
    if varying := _where(analysis, np.diff(analysis.members.q)):
        load = f"The varying load on {_listed('element', varying)}"
        fix = "Use the consistent nodal loads, L(2q₁ + q₂)/6 and L(q₁ + 2q₂)/6."
        halves = with_members(end_loads=lambda m: m.end_loads @ np.full((2, 2), 0.5))
        yield Way(halves, f"{load} was split into equal halves. {fix}", varying)
        by_end = with_members(end_loads=lambda m: m.q * m.length[:, None] / 2)
        yield Way(by_end, f"{load} was lumped as qL/2, with the value of q at each end. {fix}", varying)


@_mistake("sin-cos-swap")
def _sin_cos_swap(instance: Instance, case: str) -> Iterator[Way]:
    def sizes_swapped(m: Members) -> Array:
        return np.where(
            m.direction.all(axis=1, keepdims=True), np.copysign(m.direction[:, ::-1], m.direction), m.direction
        )

    def swap(chosen: Array) -> Change:
        return with_members(direction=lambda m: np.where(chosen[:, None], m.direction[:, ::-1], m.direction))

    analysis = instance.analysis(case)
    if analysis.dimensions == 2:
        inclined = _where(analysis, analysis.members.direction.all(axis=1))
        fix = "Measure the angle from the x axis: C = Δx/L and S = Δy/L."
        text = f"Sine and cosine were exchanged in the direction cosines. {fix}"
        yield Way(lambda a: swap(~a.members.grounded)(a), text, inclined)
        if (analysis.members.direction.prod(axis=1) < 0).any():  # The signs may have been put in by inspection.
            yield Way(with_members(direction=sizes_swapped), text, inclined)
        for names in _each_and_all(inclined):
            alone = f"Sine and cosine were exchanged for element {names[0]}. {fix}"
            yield Way(on_elements(names, swap), text if names == inclined else alone, names)


@_mistake("degrees-as-radians")
def _degrees_as_radians(instance: Instance, case: str) -> Iterator[Way]:
    def direction(lowest: float, members: Members) -> Array:
        angle = np.degrees(np.arctan2(members.direction[:, 1], members.direction[:, 0]) + 0.0).round(10)
        angle = np.where(angle < lowest, angle + 360, angle)
        return np.where(members.grounded[:, None], members.direction, np.column_stack([np.cos(angle), np.sin(angle)]))

    analysis = instance.analysis(case)
    if analysis.dimensions == 2:
        text = (
            "Angles in degrees went into a sine and cosine that expected radians. "
            "Set the calculator to degrees, use RADIANS() in a spreadsheet, or take C = Δx/L and S = Δy/L."
        )
        for lowest in (0.0, -179.9999) if (analysis.members.direction[:, 1] < 0).any() else (0.0,):
            yield Way(with_members(direction=partial(direction, lowest)), text)


@_mistake("same-length")
def _same_length(instance: Instance, case: str) -> Iterator[Way]:
    def ratio(i: int, m: Members) -> Array:
        return m.length[min(i, len(m.length) - 1)] / np.where(m.length > 0, m.length, 1.0)

    analysis = instance.analysis(case)
    members, names = analysis.members, list(analysis.model.elements)
    first_of_length = {f"{members.length[i]:.6g}": i for i in np.flatnonzero(members.area > 0)[::-1]}
    for i in sorted(first_of_length.values()) if 1 < len(first_of_length) <= _MOST_SINGLED_OUT else ():
        others = _where(
            analysis, ~np.isclose(members.length, members.length[i], rtol=1e-5, atol=0) & (members.area > 0)
        )
        text = f"The length of element {names[i]} was used in every EA/L. Work out each element's own length."
        for thermal_too in (True, False) if members.thermal.any() else (True,):
            yield Way(scaled_lengths(partial(ratio, i), thermal_too), text, others)


def _load_parts(analysis: Analysis) -> Iterator[tuple[list[tuple[str, int]], str, tuple[str, ...]]]:
    """Each component of a nodal load, and each load that has several, with its name."""
    loads = analysis.model.loads
    for node, load in loads.items() if len(loads) <= _MOST_SINGLED_OUT else ():
        parts = [(node, axis) for axis, value in enumerate(load) if value]
        if parts:
            yield parts, f"The load at node {node}", (node,)
        for part in parts if len(parts) > 1 else ():
            yield [part], f"The {AXES[part[1]]} component of the load at node {node}", (node,)


@_mistake("load-sign")
def _load_sign(instance: Instance, case: str) -> Iterator[Way]:
    analysis, fix = instance.analysis(case), "A load is positive when it points along the positive axis."
    for parts, name, nodes in _load_parts(analysis):
        yield Way(scaled_loads(-1.0, parts), f"{name} went in with the wrong sign. {fix}", nodes=nodes)
    if len(nodes := tuple(analysis.model.loads)) > 1:
        every = [(node, axis) for node in nodes for axis in range(analysis.dimensions)]
        yield Way(scaled_loads(-1.0, every), f"Every nodal load went in with the wrong sign. {fix}", nodes=nodes)
    for names in _each_and_all(_loaded(instance, case)):
        text = f"The distributed load on {_listed('element', names)} went in with the wrong sign. {fix}"
        yield Way(scaled_distributed(-1.0, names), text, names)


@_mistake("settlement-omitted")
def _settlement_omitted(instance: Instance, case: str) -> Iterator[Way]:
    def unmoved(support: Support, _: int) -> Support:
        return replace(support, prescribed=dict.fromkeys(support.prescribed, 0.0))

    moved = tuple(node for node, support in instance.model(case).supports.items() if any(support.prescribed.values()))
    for nodes in _each_and_all(moved):
        text = (
            f"The prescribed displacement of {_listed('node', nodes)} was taken as zero. "
            "Multiply its column of K by it, and move that to the load side."
        )
        yield Way(with_supports(unmoved, nodes), text, nodes=nodes)


@_mistake("roller-as-pin")
def _roller_as_pin(instance: Instance, case: str) -> Iterator[Way]:
    def pinned(support: Support, dimensions: int) -> Support:
        return Support(dict.fromkeys(range(dimensions), 0.0) | dict(support.prescribed))

    model = instance.model(case)
    rollers = tuple(node for node, support in model.supports.items() if len(support.prescribed) < model.dimensions)
    for nodes in _each_and_all(rollers):
        text = (
            f"The roller at {_listed('node', nodes)} was held like a pin. "
            "A roller is free to move along its surface, so that displacement is an unknown."
        )
        yield Way(with_supports(pinned, nodes), text, nodes=nodes, zeros_tell=True)


@_mistake("roller-level")
def _roller_level(instance: Instance, case: str) -> Iterator[Way]:
    for nodes in _each_and_all(
        tuple(node for node, support in instance.model(case).supports.items() if support.roller)
    ):
        text = (
            f"The roller at {_listed('node', nodes)} was taken as level. "
            "It moves along its slope, and its reaction is at right angles to that."
        )
        yield Way(with_supports(lambda support, _: Support(roller=0.0), nodes), text, nodes=nodes)


@_mistake("load-omitted", common=False)
def _load_omitted(instance: Instance, case: str) -> Iterator[Way]:
    for parts, name, nodes in _load_parts(instance.analysis(case)):
        yield Way(scaled_loads(0.0, parts), f"{name} was left out. Add it to the load vector.", nodes=nodes)


@_mistake("member-omitted", common=False)
def _member_omitted(instance: Instance, case: str) -> Iterator[Way]:
    def without(name: str, analysis: Analysis) -> Analysis:
        twin = on_elements(
            (name,), lambda chosen: with_members(stiffness=lambda m: np.where(chosen, 0.0, m.stiffness))
        )(analysis)
        vars(twin)["element_stiffness"] = analysis.element_stiffness  # It was formed, and then not added in.
        return twin

    names = instance.model(case).elements
    for name in names if 1 < len(names) <= _MOST_SINGLED_OUT else ():
        text = f"Element {name} was left out of the stiffness matrix. Add its terms at its nodes' rows and columns."
        yield Way(partial(without, name), text, (name,))
        if name in _loaded(instance, case):
            yield Way(partial(lambda n, a: without(n, scaled_distributed(0.0, (n,))(a)), name), text, (name,))


@_mistake("misfit-omitted")
def _misfit_omitted(instance: Instance, case: str) -> Iterator[Way]:
    if names := _where(instance.analysis(case), instance.analysis(case).members.misfit):
        which = _listed("element", names)
        text = (
            f"The misfit of {which} was left out. Forcing it into place loads its nodes as a temperature change does."
        )
        yield from _both_ways(with_members(misfit=lambda m: 0 * m.misfit), text, names)
        text = f"The force in {which} was taken from its whole elongation. Subtract the misfit from that first."
        yield Way(force_with(lambda m: m.misfit), text, names, late=True)


@_mistake("misfit-sign")
def _misfit_sign(instance: Instance, case: str) -> Iterator[Way]:
    if names := _where(instance.analysis(case), instance.analysis(case).members.misfit):
        text = (
            f"The misfit of {_listed('element', names)} has the wrong sign. "
            "An element that was made too long pushes its two nodes apart."
        )
        yield from _both_ways(with_members(misfit=lambda m: -m.misfit), text, names)


@_mistake("feet-inches", common=False)
def _feet_inches(instance: Instance, case: str) -> Iterator[Way]:
    problem = instance.problem
    units = [value.unit for point in problem.structures[case].nodes.values() for value in point]
    units += [parameter.unit for parameter in problem.parameters.values() if parameter.dimension == LENGTH]
    if any(np.isclose(unit.factor, _FOOT) for unit in units):
        text = "Lengths in feet went into EA/L beside E and A in inches. Turn the lengths into inches first."
        yield Way(scaled_lengths(lambda m: 1 / 12), text)


@_mistake("diameter-for-area", common=False)
def _diameter_for_area(instance: Instance, case: str) -> Iterator[Way]:
    def with_area(area: Callable[[Array], Array], chosen: Array) -> Change:
        def new(m: Members) -> Array:
            return np.where(chosen, area(m.area), m.area)

        return with_members(area=new, stiffness=lambda m: np.where(chosen, m.stiffness * new(m) / m.area, m.stiffness))

    elements = instance.problem.structures[case].elements
    round_bars = {
        name: unit for name, e in elements.items() if "A" in e.values and (unit := _round(instance, e.values["A"].tree))
    }
    if names := tuple(round_bars):
        unit, fix = round_bars[names[0]], "The area of a round bar is πd²/4."
        ways: list[tuple[Callable[[Array], Array], str]] = [
            (lambda A: 4 * A, "The diameter was taken as the radius."),
            (lambda A: 4 * A / np.pi, "The diameter squared was taken as the area."),
            (lambda A: np.sqrt(4 * A / np.pi) * unit, "The diameter was taken as the area."),
            (lambda A: np.sqrt(4 * A / np.pi), "The diameter was taken as the area."),
        ]
        for area, text in ways:
            yield Way(on_elements(names, partial(with_area, area)), f"{text} {fix}", names)


def _round(instance: Instance, tree: Node) -> float:
    """The unit of the diameter, where an area is written with π; else 0."""
    nodes, parameters = list(walk(tree)), instance.problem.parameters
    for node in nodes:  # It grows, as the parameters' own expressions are added.
        nodes += walk(parameters[node.name].tree) if isinstance(node, Name) else ()
    units = [parameters[n.name].unit if isinstance(n, Name) else n for n in nodes if isinstance(n, Name | Unit)]
    has_pi = any(isinstance(node, Number) and node.text == "pi" for node in nodes)
    return next((unit.factor for unit in units if unit.dimension == LENGTH), 0.0) if has_pi else 0.0
