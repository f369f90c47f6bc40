"""Mistakes with beams and frames: their fixed-end forces, their rotations and their matrices."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from grader.bank import Instance
from grader.marking.mistakes.changes import (
    among,
    elements_where,
    length_units,
    loaded_by,
    numbers_of,
    plus,
    rows_times,
    scaled_load,
    with_elements,
)
from grader.marking.mistakes.geometry import plane_members, turned
from grader.marking.mistakes.mistake import Change, Misstep, each_and_all, mistake, naming
from grader.marking.mistakes.supports import with_supports
from grader.mechanics import AXES, Array, Beam, Element, Frame, Solution, Support

_SPAN_LOADS = ("distributed", "point")
# Takes a beam's nodal loads, a row for each node with its moment last, and the part of them that its moments make.
_Wrong = Callable[[Array, Array], Array]


def _beams(solution: Solution) -> tuple[str, ...]:
    return elements_where(solution, (isinstance(element, Beam) for element in solution.model.elements.values()))


def _at_ends(solution: Solution, names: Collection[str]) -> Array:
    """Whether each entry of the elements' load vectors belongs to one of these."""
    return among(solution, names)[solution.mesh.end_owners()]


def _wrong_loads(wrong: _Wrong, names: Collection[str], solution: Solution, loads: Array) -> Array:
    loads = loads.copy()
    for i in numbers_of(solution, names):
        own = loads[solution.mesh.ends(i)].reshape(2, -1)
        of_moments = solution.compatibility_of(i)[-2:].T @ own[:, -1]
        own[:] = wrong(own, of_moments.reshape(2, -1))
    return loads


def _moments_times(first: float, last: float) -> _Wrong:
    return lambda loads, _: np.column_stack([loads[:, :-1], loads[:, -1] * [first, last]])


def _with_fixed_end_moments(solution: Solution) -> tuple[str, ...]:
    def moments(name: str) -> Array:
        return solution.element_load[solution.mesh.ends(solution.element_index[name])].reshape(2, -1)[:, -1]

    return tuple(name for name in _beams(solution) if moments(name).any())


def _wherever_made(wrong: _Wrong, text: str, names: tuple[str, ...]) -> Iterator[Misstep]:
    """The mistake made in the elements' own vectors and all that follows, and made in the system alone."""
    loads = partial(_wrong_loads, wrong, names)

    def in_the_system(s: Solution, load_vector: Array) -> Array:
        return plus(load_vector, s.gathered(loads(s, s.element_load) - s.element_load))

    yield Misstep(lambda solution: solution.replacing(element_load=loads), text, names)
    yield Misstep(lambda solution: solution.replacing(load_vector=in_the_system), text, names)


@mistake("fixed-end-moments-omitted", "Fixed-end moments left out", "put only a span load's forces on the nodes")
def fixed_end_moments_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    def simple_span(loads: Array, of_moments: Array) -> Array:
        return plus(loads, -of_moments)

    def as_nodal_loads(names: tuple[str, ...], solution: Solution) -> Solution:
        return _unloaded_results(names, solution.replacing(element_load=partial(_wrong_loads, simple_span, names)))

    solution = instance.solution(case)
    for names in each_and_all(_with_fixed_end_moments(solution)):
        text = (
            f"The load on {naming('element', names)} went to the nodes as forces alone. "
            "Its nodal loads have moments too: for a uniform load, wL²/12 at the first node and −wL²/12 at the second."
        )
        yield from _wherever_made(simple_span, text, names)
        yield Misstep(partial(as_nodal_loads, names), text, names)
        simple, tabled = (
            _wrong_loads(each, names, solution, solution.element_load) for each in (simple_span, _moments_times(0, 0))
        )
        # The forces of the tables are not those of a simple span.
        if not np.allclose(simple, tabled, rtol=1e-6, atol=0):
            yield next(_wherever_made(_moments_times(0, 0), text, names))


@mistake("fixed-end-moments-sign", "Fixed-end moments reversed", "reversed a span load's nodal moments, or one of them")
def fixed_end_moments_sign(instance: Instance, case: str) -> Iterator[Misstep]:
    rule = "A downward load gives a clockwise moment at a span's left node, and an anticlockwise one at its right."
    loaded = _with_fixed_end_moments(instance.solution(case))
    for names in each_and_all(loaded):
        text = f"The moments of the load on {naming('element', names)} went into the load vector reversed. {rule}"
        yield from _wherever_made(_moments_times(-1, -1), text, names)
    for factors in ((1, -1), (-1, 1)) if loaded else ():
        text = f"The load on {naming('element', loaded)} was given moments of the same sense at both ends. {rule}"
        yield next(_wherever_made(_moments_times(*factors), text, loaded))


def _subtracting(factor: float, names: Collection[str]) -> Change:
    return lambda solution: solution.replacing(
        subtracted_load=lambda s, loads: np.where(_at_ends(s, names), factor * loads, loads)
    )


def _unloaded_results(names: Collection[str], solution: Solution) -> Solution:
    """The same system, with these elements' results from their nodes' displacements alone, even between the nodes."""
    unloaded = solution
    for cause in _SPAN_LOADS:
        unloaded = scaled_load(cause, 0.0, names)(unloaded)
    return _subtracting(0.0, names)(unloaded).replacing(
        element_load_by_cause=lambda s, loads: {
            cause: np.where(_at_ends(s, names), usual, loads.get(cause, 0.0))
            for cause, usual in solution.element_load_by_cause.items()
        }
    )


def _loaded_and_asked(instance: Instance, case: str) -> tuple[str, ...]:
    """The elements that carry loads of their own, where end forces, moments or shears are asked."""
    solution, questions = instance.solution(case), instance.problem.questions
    if not any(r.quantity.sign.disputed for question in questions for r in question.references):
        return ()
    loaded = {name for cause in _SPAN_LOADS for name in loaded_by(solution, cause)}
    return tuple(name for name in solution.model.elements if name in loaded)


@mistake(
    "fixed-end-forces-not-subtracted",
    "Element's own load left out of its end forces",
    "took a loaded element's end forces, moments or shears as k·d alone",
)
def fixed_end_forces_not_subtracted(instance: Instance, case: str) -> Iterator[Misstep]:
    def reactions_too(change: Change, solution: Solution) -> Solution:
        return change(solution).replacing(
            reactions=lambda s, reactions: plus(reactions, s.at_supports(s.gathered(s.element_load)))
        )

    loaded = _loaded_and_asked(instance, case)
    for names in each_and_all(loaded):
        text = (
            f"The end forces of {naming('element', names)} were taken as k·d alone. "
            "An element that carries a load has end forces k·d − f₀, where f₀ is that load's nodal forces and moments."
        )
        for change in (partial(_unloaded_results, names), _subtracting(0.0, names)):
            yield Misstep(change, text, names)
            if names == loaded:
                yield Misstep(partial(reactions_too, change), f"{text} The reactions need it too.", names)


@mistake(
    "fixed-end-forces-added",
    "Element's own load added to its end forces",
    "took a loaded element's end forces as k·d plus its nodal loads",
    common=False,
)
def fixed_end_forces_added(instance: Instance, case: str) -> Iterator[Misstep]:
    if names := _loaded_and_asked(instance, case):
        text = (
            f"The nodal loads of {naming('element', names)} were added to k·d. "
            "Subtract the nodal loads, or add the fixed-end forces, which are their reverse."
        )
        yield Misstep(_subtracting(-1.0, names), text, names)


def _supports_that_can_turn(solution: Solution, held: bool) -> tuple[str, ...]:
    return tuple(
        node
        for node, support in solution.model.supports.items()
        if "rz" in solution.numbering.freedoms_at(node)
        and ("rz" in support.prescribed) == held
        and support.prescribed.keys() & AXES
    )


@mistake("fixed-as-pin", "Fixed end left free to turn", "left the rotation of a fixed support free")
def fixed_as_pin(instance: Instance, case: str) -> Iterator[Misstep]:
    def freed(support: Support) -> Support:
        return Support({freedom: value for freedom, value in support.prescribed.items() if freedom != "rz"})

    solution = instance.solution(case)
    for nodes in each_and_all(_supports_that_can_turn(solution, held=True)):
        text = (
            f"The fixed support at {naming('node', nodes)} was left free to turn. "
            "It holds the rotation too, so strike that row and column as well."
        )
        if len(nodes) <= solution.indeterminacy:  # Any more would leave a mechanism.
            yield Misstep(with_supports(nodes, freed), text, nodes=nodes)


@mistake("pin-as-fixed", "Pin kept from turning", "held the rotation of a pin or a roller")
def pin_as_fixed(instance: Instance, case: str) -> Iterator[Misstep]:
    for nodes in each_and_all(_supports_that_can_turn(instance.solution(case), held=False)):
        text = (
            f"The support at {naming('node', nodes)} was kept from turning. "
            "A pin or a roller lets its node turn, so that rotation is an unknown."
        )
        change = with_supports(nodes, lambda support: Support({**support.prescribed, "rz": 0.0}))
        yield Misstep(change, text, nodes=nodes)


@mistake("hinge-ignored", "Hinge taken as rigid", "let a hinge carry a moment")
def hinge_ignored(instance: Instance, case: str) -> Iterator[Misstep]:
    def rigid(nodes: Collection[str], element: Any) -> Element:
        return replace(element, hinges=tuple(node for node in element.hinges if node not in nodes))

    hinges = {name: e.hinges for name, e in instance.model(case).elements.items() if isinstance(e, Beam)}
    for nodes in each_and_all(tuple(dict.fromkeys(node for ends in hinges.values() for node in ends))):
        names = tuple(name for name, ends in hinges.items() if set(ends) & set(nodes))
        text = (
            f"The hinge at {naming('node', nodes)} was taken as a rigid joint. "
            "A hinged end carries no moment, so use the matrix and the nodal loads of a member with that end released."
        )
        yield Misstep(with_elements(names, partial(rigid, nodes)), text, names, nodes)


def _bending_times(factor: Callable[[Array], Any]) -> Change:
    """Multiplies each beam's bending stiffness by a function of its length."""

    def rigidity(solution: Solution, D: Any) -> Any:
        factors = np.ones(solution.mesh.mode_count)
        for i in numbers_of(solution, _beams(solution)):
            factors[solution.mesh.modes(i)][-2:] = factor(solution.lengths[i])
        return rows_times(D, factors)

    return lambda solution: solution.replacing(rigidity=rigidity)


@mistake("length-power", "Wrong power of L in a beam's matrix", "used EI/L or EI/L² as the factor that is EI/L³")
def length_power(instance: Instance, case: str) -> Iterator[Misstep]:
    def times(unit: float, power: int, length: Array) -> Array:
        return (length / unit) ** power

    solution = instance.solution(case)
    names = _beams(solution)
    for unit in length_units(instance, instance.problem.structures[case].nodes) if names else ():
        if not np.allclose(solution.lengths[among(solution, names)], unit):
            for power, written in ((1, "EI/L²"), (2, "EI/L")):
                text = f"The beam's matrix was given the factor {written}. Where its first entry is 12, that is EI/L³."
                yield Misstep(_bending_times(partial(times, unit, power)), text, names)


@mistake(
    "not-transformed", "Member left in its local axes", "assembled an inclined or upright member in its local axes"
)
def not_transformed(instance: Instance, case: str) -> Iterator[Misstep]:
    def stiffness_only(change: Change, solution: Solution) -> Solution:
        return change(solution).replacing(element_load_by_cause=lambda *_: solution.element_load_by_cause)

    solution = instance.solution(case)
    # A truss so assembled is nearly always a mechanism. Where it is not, only its matrix can tell this from a slip.
    shown = _beams(solution) or any(r.quantity.place for q in instance.problem.questions for r in q.references)
    members = plane_members(solution) & bool(shown)
    for names in each_and_all(elements_where(solution, members & (solution.directions[:, -1] != 0))):
        text = (
            f"The matrix of {naming('element', names)} was assembled in local axes. "
            "Turn it into global axes first: k = Tᵀ·k′·T."
        )
        change = turned(lambda _: np.array([1.0, 0.0]), names)
        yield Misstep(change, text, names)
        if solution.element_load[_at_ends(solution, names)].any():
            yield Misstep(partial(stiffness_only, change), text, names)


@mistake(
    "load-not-resolved",
    "Load on a sloping member not resolved",
    "took a vertical load on a sloping member as square to it, or as given per horizontal length",
    common=False,
)
def load_not_resolved(instance: Instance, case: str) -> Iterator[Misstep]:
    def reloaded(square: bool, solution: Solution) -> Solution:
        def new(member: Any) -> Element:
            (x1, y1), (x2, y2) = (solution.model.nodes[node] for node in member.nodes)
            wy, C = np.array(member.wy), (x2 - x1) / np.hypot(x2 - x1, y2 - y1)
            return (
                replace(member, wy=0, w=tuple(member.w + np.sign(C) * wy))
                if square
                else replace(member, wy=tuple(abs(C) * wy))
            )

        return with_elements(names, new)(solution)

    solution = instance.solution(case)
    members = zip(solution.model.elements.values(), solution.directions, strict=False)
    if names := elements_where(
        solution, (isinstance(e, Frame) and any(e.wy) and cosines.all() for e, cosines in members)
    ):
        load = f"The vertical load on {naming('element', names)} was taken as"
        yield Misstep(partial(reloaded, True), f"{load} square to the member. Resolve it along and across it.", names)
        yield Misstep(partial(reloaded, False), f"{load} per horizontal length. It is per length of member.", names)
