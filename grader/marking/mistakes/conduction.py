"""Mistakes with convection and with sources of heat."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from grader.bank import Instance
from grader.marking.mistakes.changes import (
    each_and_all_boundaries,
    elements_where,
    loaded_by,
    scaled_load,
    with_boundaries,
    with_elements,
)
from grader.marking.mistakes.mistake import Misstep, each_and_all, mistake, naming
from grader.mechanics import Array, Element, Solution


class _Cooled(NamedTuple):
    """Some of the places where there is convection."""

    words: str
    members: tuple[str, ...] = ()  # along their sides
    nodes: tuple[str, ...] = ()  # on the faces and edges that have only these nodes

    def changed(self, solution: Solution, new: Callable[[Any], Element]) -> Solution:
        def where_cooled(element: Element) -> Element:
            return new(element) if getattr(element, "h", 0) else element

        return with_boundaries(self.nodes, where_cooled)(with_elements(self.members, where_cooled)(solution))

    def misstep(self, change: Callable[["_Cooled", Solution], Solution], feedback: str) -> Misstep:
        return Misstep(partial(change, self), feedback.format(self.words), self.members, self.nodes)


def _places(solution: Solution) -> Iterator[_Cooled]:
    """All of them, the sides alone, the faces and edges alone, and each face or edge."""
    members = elements_where(solution, (getattr(element, "h", 0) for element in solution.model.elements.values()))
    groups = each_and_all_boundaries(face for face in solution.model.boundaries if getattr(face, "h", 0))
    if members and groups:
        yield _Cooled("along the side and at the end", members, groups[0])
    if members:
        yield _Cooled(f"along {naming('element', members)}", members)
    yield from (_Cooled(f"at {naming('node', nodes)}", nodes=nodes) for nodes in groups)


def _insulated(cooled: _Cooled, solution: Solution) -> Solution:
    return cooled.changed(solution, lambda element: replace(element, h=0.0))


@mistake("convection-matrix-omitted", "Convection left out of K", "put hA·T∞ into the loads, and left hA out of K")
def convection_matrix_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    def change(cooled: _Cooled, solution: Solution) -> Solution:
        def loads(s: Solution) -> Array:
            """The fluid's loads, on the scale of temperature that the student works in."""
            fluid = s.free_deformation_by_cause.get("convection", 0.0) - s.model.temperature_zero * _to_fluid(s)
            return np.concatenate([s.locked_load_of(i, fluid) for i in range(len(s.lengths))])

        insulated = _insulated(cooled, solution)
        return insulated.replacing(element_load=lambda _, others: others + loads(solution) - loads(insulated))

    for cooled in _places(instance.solution(case)):
        text = "Convection {} was left out of the matrix. The heat lost is hA(T − T∞), so its part in T belongs in K."
        yield cooled.misstep(change, text)


def _to_fluid(solution: Solution) -> Array:
    """1 for each deformation that is a node's own temperature, and 0 for those that are differences."""
    return np.round(solution.compatibility @ np.ones(solution.size), 6)


@mistake(
    "convection-load-omitted", "Convection left out of the loads", "put hA into K, and left hA·T∞ out of the loads"
)
def convection_load_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    def change(cooled: _Cooled, solution: Solution) -> Solution:
        return cooled.changed(solution, lambda element: replace(element, ambient=solution.model.temperature_zero))

    for cooled in _places(instance.solution(case)):
        text = "Convection {} was left out of the load vector. The heat lost is hA(T − T∞), so hA·T∞ is a load."
        yield cooled.misstep(change, text)


@mistake("convection-omitted", "Convection left out", "took a cooled surface as insulated", common=False)
def convection_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    for cooled in _places(instance.solution(case)):
        yield cooled.misstep(_insulated, "Convection {} was left out. It adds hA to K, and hA·T∞ to the loads.")


@mistake("convection-lumped", "Convection lumped", "put a side's convection on the diagonal of K alone", common=False)
def convection_lumped(instance: Instance, case: str) -> Iterator[Misstep]:
    def lumped(solution: Solution, D: Any) -> Any:
        D, side = D.copy(), np.flatnonzero(_to_fluid(solution))
        D[np.ix_(side, side)] = np.diag(D[side].sum(axis=1))
        return D

    solution = instance.solution(case)
    if solution.dense and any(getattr(e, "h", 0) and len(e.nodes) == 2 for e in solution.mesh.elements):
        text = "Convection along a side was put on the diagonal alone. For a side of area A, it is hA/6·[2 1; 1 2]."
        yield Misstep(lambda s: s.replacing(rigidity=lumped), text)


@mistake("source-omitted", "Heat source left out", "left out the heat that is generated inside")
def source_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    for names in each_and_all(loaded_by(instance.solution(case), "source")):
        text = (
            f"The heat generated in {naming('element', names)} was left out. "
            "Multiply it by the element's volume, and share that among the nodes in the load vector."
        )
        yield Misstep(scaled_load("source", 0.0, names), text, names)
