"""Mistakes with the section of a beam, a shaft or a tapered bar."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from operator import mul
from typing import Any

from grader.bank import Instance
from grader.bank.givens.parameters import parameter_values, sources_of
from grader.bank.structure import Value
from grader.marking.mistakes.changes import elements_where, with_elements, with_property
from grader.marking.mistakes.geometry import diameter_unit
from grader.marking.mistakes.mistake import Change, Misstep, each_and_all, mistake, naming
from grader.mechanics import Bar, Element
from grader.notation import LENGTH


def _given(instance: Instance, case: str, key: str) -> dict[str, Value]:
    elements = instance.problem.structures[case].elements
    return {name: spec.values[key] for name, spec in elements.items() if key in spec.values}


def _round(instance: Instance, case: str, key: str) -> tuple[str, ...]:
    return tuple(name for name, value in _given(instance, case, key).items() if diameter_unit(instance, value.tree))


def _times(key: str, factor: float, names: tuple[str, ...]) -> Change:
    return with_elements(names, partial(with_property, key=key, new=partial(mul, factor)))


@mistake("polar-for-second-moment", "J and I mixed up", "mixed up J and I of a round section")
def polar_for_second_moment(instance: Instance, case: str) -> Iterator[Misstep]:
    for key, factor, wrong, fix in (
        ("I", 2.0, "polar moment J was used for bending", "A round section bends with I = πd⁴/64."),
        ("J", 0.5, "second moment I was used for torsion", "A round section twists with J = πd⁴/32."),
    ):
        for names in each_and_all(_round(instance, case, key)):
            yield Misstep(_times(key, factor, names), f"The {wrong} in {naming('element', names)}. {fix}", names)


@mistake("diameter-for-radius", "Diameter for radius in I or J", "put a diameter into πr⁴/4 or πr⁴/2", common=False)
def diameter_for_radius(instance: Instance, case: str) -> Iterator[Misstep]:
    for key, formulas in (("I", "πd⁴/64 = πr⁴/4"), ("J", "πd⁴/32 = πr⁴/2")):
        if names := _round(instance, case, key):
            yield Misstep(_times(key, 16.0, names), f"The diameter was taken as the radius: {key} = {formulas}.", names)


@mistake(
    "section-turned", "Breadth and depth exchanged", "cubed a rectangle's breadth in place of its depth", common=False
)
def section_turned(instance: Instance, case: str) -> Iterator[Misstep]:
    parameters, values = instance.problem.parameters, instance.values
    by_factor: dict[float, tuple[str, ...]] = {}
    for name, I in _given(instance, case, "I").items():
        sides = [each for each in sources_of(parameters, I.tree) if parameters[each].dimension == LENGTH]
        if len(sides) == 2 and not diameter_unit(instance, I.tree):
            exchanged = {side: values[other] for side, other in zip(sides, sides[::-1], strict=True)}
            factor = I.at(parameter_values(parameters, {**instance.overrides, **exchanged})) / I.at(values)
            by_factor[factor] = (*by_factor.get(factor, ()), name)
    for factor, names in by_factor.items():
        if 0 < factor != 1:
            fix = "In I = bh³/12, h lies in the plane of bending."
            text = f"Breadth and depth were exchanged for {naming('element', names)}. {fix}"
            yield Misstep(_times("I", factor, names), text, names)


@mistake("taper-ignored", "Taper ignored", "gave a tapered element the area of one of its ends")
def taper_ignored(instance: Instance, case: str) -> Iterator[Misstep]:
    def uniform(end: int, bar: Any) -> Element:
        return replace(bar, A=bar.A[end])

    solution = instance.solution(case)
    if names := elements_where(
        solution, (isinstance(e, Bar) and e.A[0] != e.A[1] for e in solution.model.elements.values())
    ):
        text = (
            f"The area at one end was used all along {naming('element', names)}. "
            "Integrate EA over the length: for a two-node element, that gives the mean area."
        )
        for end in (0, 1):
            yield Misstep(with_elements(names, partial(uniform, end)), text, names)
