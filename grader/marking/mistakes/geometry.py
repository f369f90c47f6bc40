"""Mistakes with the elements' directions, lengths and sections."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from grader.bank import Instance
from grader.bank.givens.parameters import walk_sources
from grader.bank.structure import values_in
from grader.marking.mistakes.changes import among, are_axial, elements_where, with_elements, with_property
from grader.marking.mistakes.mistake import MOST_SINGLED_OUT, Change, Misstep, each_and_all, mistake
from grader.mechanics import Array, Solution
from grader.notation import LENGTH, Name, Node, Number, Unit, parse_unit

_FOOT = parse_unit("ft").factor


def _carry_force(solution: Solution) -> Array:
    return np.array(["force" in element.results for element in solution.mesh.elements], dtype=bool)


def plane_members(solution: Solution) -> Array:
    """Whether each element is turned into the global axes by a sine and a cosine."""
    return _carry_force(solution) & (solution.mesh.lengths > 0) & (solution.model.dimensions == 2)


def turned(new: Callable[[Array], Array], names: tuple[str, ...] | None = None) -> Change:
    def directions(solution: Solution, usual: Array) -> Array:
        chosen = plane_members(solution) & (True if names is None else among(solution, names))
        return np.where(chosen[:, None], new(usual), usual) if chosen.any() else usual

    return lambda solution: solution.replacing(directions=directions)


@mistake("sin-cos-swap", "Sine and cosine exchanged", "built direction cosines with sine and cosine exchanged")
def sin_cos_swap(instance: Instance, case: str) -> Iterator[Misstep]:
    def sizes_swapped(cosines: Array) -> Array:
        return np.where(cosines.all(axis=1, keepdims=True), np.copysign(np.fliplr(cosines), cosines), cosines)

    solution = instance.solution(case)
    if (members := plane_members(solution)).any():
        inclined = elements_where(solution, members & solution.directions.all(axis=1))
        fix = "Measure the angle from the x axis: C = Δx/L and S = Δy/L."
        text = f"Sine and cosine were exchanged in the direction cosines. {fix}"
        yield Misstep(turned(np.fliplr), text, inclined)
        if (solution.directions[members].prod(axis=1) < 0).any():  # The signs may have been put in by inspection.
            yield Misstep(turned(sizes_swapped), text, inclined)
        for names in each_and_all(inclined):
            alone = f"Sine and cosine were exchanged for element {names[0]}. {fix}"
            yield Misstep(turned(np.fliplr, names), text if names == inclined else alone, names)
            if len(names) == 1 and solution.directions[solution.element_index[names[0]]].prod() < 0:
                yield Misstep(turned(sizes_swapped, names), alone, names)


@mistake("degrees-as-radians", "Degrees taken as radians", "fed degrees to a sine and cosine that expected radians")
def degrees_as_radians(instance: Instance, case: str) -> Iterator[Misstep]:
    def misread(lowest: float, cosines: Array) -> Array:
        angle = np.degrees(np.arctan2(cosines[:, 1], cosines[:, 0]) + 0.0).round(10)
        angle = np.where(angle < lowest, angle + 360, angle)
        return np.column_stack([np.cos(angle), np.sin(angle)])

    solution = instance.solution(case)
    if (members := plane_members(solution)).any():
        text = (
            "Angles in degrees went into a sine and cosine that expected radians. "
            "Set the calculator to degrees, use RADIANS() in a spreadsheet, or take C = Δx/L and S = Δy/L."
        )
        for lowest in (0.0, -179.9999) if (solution.directions[members, 1] < 0).any() else (0.0,):
            yield Misstep(turned(partial(misread, lowest)), text)


def _stiffness_has_length(solution: Solution) -> Array:
    """Whether each element's rigidity depends on its length, as a bar's does and a spring's does not."""
    mesh = solution.mesh
    found = np.zeros(len(mesh.elements), dtype=bool)
    for group in mesh.groups:
        if (first := group.indices[0]) < len(mesh.names) and len(group.element.nodes) > 1:
            usual = solution.replacing(lengths=mesh.lengths).geometry(first)
            rigidities = [mesh.elements[first].rigidity(usual._replace(length=length)) for length in (1.0, 2.0)]
            found[group.indices] = not np.array_equal(*rigidities)
    return found


def _with_lengths(new: Callable[[Solution, Array], Any], *kept: str) -> Change:
    """Puts other lengths into the stiffnesses. The `kept` steps stay as the true lengths make them."""

    def change(solution: Solution) -> Solution:
        def as_before(step: str, twin: Solution, _: Any) -> Any:
            return getattr(solution if twin.model is solution.model else solution.with_model(twin.model), step)

        return solution.replacing(
            lengths=lambda s, usual: np.where(_stiffness_has_length(s), new(s, usual), usual),
            **{step: partial(as_before, step) for step in kept},
        )

    return change


@mistake("same-length", "One length for every member", "used one member's length in every element's stiffness")
def same_length(instance: Instance, case: str) -> Iterator[Misstep]:
    def length_of(name: str, solution: Solution, lengths: Array) -> Any:
        return lengths[solution.element_index[name]] if name in solution.element_index else lengths

    solution = instance.solution(case)
    lengths, measured, names = solution.lengths, _stiffness_has_length(solution), solution.mesh.names
    first_of_length = {f"{lengths[i]:.6g}": i for i in np.flatnonzero(measured)[::-1]}
    for i in sorted(first_of_length.values()) if 1 < len(first_of_length) <= MOST_SINGLED_OUT else ():
        others = elements_where(solution, measured & ~np.isclose(lengths, lengths[i], rtol=1e-5, atol=0))
        where = "EA/L" if are_axial(solution, others) else "stiffness matrix"
        text = f"The length of element {names[i]} was used in every {where}. Work out each element's own length."
        # The thermal force EAαΔT has no length in it, so the free stretch may or may not change with the length.
        yield Misstep(_with_lengths(partial(length_of, names[i]), "element_load_by_cause"), text, others)
        if solution.element_load.any() and "thermal" not in solution.free_deformation_by_cause:
            yield Misstep(_with_lengths(partial(length_of, names[i])), text, others)  # in a spread load too
        if "thermal" in solution.free_deformation_by_cause:
            yield Misstep(
                _with_lengths(partial(length_of, names[i]), "element_load_by_cause", "free_deformation_by_cause"),
                text,
                others,
            )


@mistake(
    "feet-inches",
    "Feet with inches in EA/L",
    "used lengths in feet beside a modulus and a section in inches",
    common=False,
)
def feet_inches(instance: Instance, case: str) -> Iterator[Misstep]:
    problem, solution = instance.problem, instance.solution(case)
    units = [value.unit for value in values_in(problem.structures[case].nodes)]
    units += [parameter.unit for parameter in problem.parameters.values() if parameter.dimension == LENGTH]
    if any(np.isclose(unit.factor, _FOOT) for unit in units) and (
        names := elements_where(solution, _stiffness_has_length(solution))
    ):
        where = "EA/L beside E and A" if are_axial(solution, names) else "the stiffness matrices beside properties"
        text = f"Lengths in feet went into {where} in inches. Turn the lengths into inches first."
        yield Misstep(_with_lengths(lambda _, lengths: lengths / 12, "element_load_by_cause"), text)
        if solution.model.elements[names[0]].bends:  # The loads and moments may be in feet as well.
            text = "Lengths and loads in feet were used beside E and I in inches. Put all of them in one unit first."
            yield Misstep(lambda s: s.replacing(rigidity=lambda _, D: 12**2 * D), text)


@mistake(
    "diameter-for-area",
    "Diameter for area",
    "took a round section's diameter for its area or its radius, or left out π/4",
    common=False,
)
def diameter_for_area(instance: Instance, case: str) -> Iterator[Misstep]:
    elements = instance.problem.structures[case].elements.items()
    areas = {name: next(values_in(spec.values["A"])) for name, spec in elements if "A" in spec.values}
    round_bars = {name: unit for name, area in areas.items() if (unit := diameter_unit(instance, area.tree))}
    if names := tuple(round_bars):
        unit, fix = round_bars[names[0]], "The area of a round bar is πd²/4."
        misreadings: list[tuple[Callable[[float], float], str]] = [
            (lambda A: 4 * A, "The diameter was taken as the radius."),
            (lambda A: 4 * A / np.pi, "The diameter squared was taken as the area."),
            (lambda A: np.sqrt(4 * A / np.pi) * unit, "The diameter was taken as the area."),
            (lambda A: np.sqrt(4 * A / np.pi), "The diameter was taken as the area."),
        ]
        for area, text in misreadings:
            yield Misstep(with_elements(names, partial(with_property, key="A", new=area)), f"{text} {fix}", names)


def diameter_unit(instance: Instance, tree: Node) -> float:
    """The size of the diameter's unit, where a property of a section is written with π; else 0."""
    parameters = instance.problem.parameters
    nodes = list(walk_sources(parameters, tree))
    units = [parameters[n.name].unit if isinstance(n, Name) else n for n in nodes if isinstance(n, Name | Unit)]
    has_pi = any(isinstance(node, Number) and node.text == "pi" for node in nodes)
    return next((unit.factor for unit in units if unit.dimension == LENGTH), 0.0) if has_pi else 0.0


@mistake("angle-sign", "A direction cosine reversed", "gave one member's C or S the wrong sign")
def angle_sign(instance: Instance, case: str) -> Iterator[Misstep]:
    solution = instance.solution(case)
    cosines = solution.directions
    inclined = _carry_force(solution) & (np.count_nonzero(cosines, axis=1) > 1)
    for name in elements_where(solution, inclined) if inclined.sum() <= MOST_SINGLED_OUT else ():
        text = (
            f"A direction cosine of element {name} has the wrong sign. "
            "Take C = Δx/L and S = Δy/L from its first node to its second, each with its sign."
        )
        for signs in 1 - 2 * np.eye(cosines.shape[1])[cosines[solution.element_index[name]] != 0]:

            def directions(s: Solution, usual: Array, name: str = name, signs: Array = signs) -> Array:
                return np.where(among(s, (name,))[:, None], signs * usual, usual)

            yield Misstep(partial(Solution.replacing, directions=directions), text, (name,))


@mistake("same-area", "One section for every member", "used one member's area, or modulus, for all")
def same_area(instance: Instance, case: str) -> Iterator[Misstep]:
    def copied(key: str, source: str, solution: Solution) -> Solution:
        if (model := solution.model.elements.get(source)) is None:
            return solution
        alike = [name for name, each in solution.model.elements.items() if type(each) is type(model)]
        return with_elements(alike, lambda each: replace(each, **{key: getattr(model, key)}))(solution)

    # By kind of element and property: the first element that has each value.
    firsts: dict[tuple[type, str, str], dict[Any, str]] = {}
    elements = instance.model(case).elements
    for name, element in elements.items() if len(elements) <= MOST_SINGLED_OUT else ():
        for key, about in element.properties().items():
            if about.positive and about.required:
                firsts.setdefault((type(element), key, about.words), {}).setdefault(getattr(element, key), name)
    for (kind, key, words), values in firsts.items():
        for value, name in values.items() if len(values) > 1 else ():
            others = tuple(n for n, each in elements.items() if type(each) is kind and getattr(each, key) != value)
            text = f"{words.capitalize()} of element {name} was used for every element. Each has its own."
            yield Misstep(partial(copied, key, name), text, others)
