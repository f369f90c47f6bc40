"""Changes to a solution that several mistakes are made from, and the elements that they apply to."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import is_dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from grader.bank import Instance
from grader.bank.structure import values_in
from grader.marking.mistakes.mistake import Change, each_and_all
from grader.mechanics import FREEDOMS, Array, Element, Solution, cleaned, declared
from grader.notation import LENGTH


def elements_where(solution: Solution, chosen: Iterable[Any]) -> tuple[str, ...]:
    """The names of those that are chosen, given a flag for each element in turn."""
    return tuple(name for name, is_chosen in zip(solution.model.elements, chosen, strict=False) if is_chosen)


def among(solution: Solution, names: Collection[str]) -> Array:
    """Whether each element is one of these. A boundary is none."""
    return np.array([name in names for name in solution.model.elements] + [False] * len(solution.model.boundaries))


def numbers_of(solution: Solution, names: Collection[str]) -> list[int]:
    return np.flatnonzero(among(solution, names)).tolist()


def rows_times(matrix: Any, factors: Array) -> Any:
    found = matrix * factors[:, None]
    return found if isinstance(found, np.ndarray) else found.tocsr()


def loaded_by(solution: Solution, cause: str) -> tuple[str, ...]:
    loads = solution.element_load_by_cause.get(cause)
    if loads is None:
        return ()
    return elements_where(solution, (loads[solution.mesh.ends(i)].any() for i in range(len(solution.lengths))))


def deformed_by(solution: Solution, cause: str) -> tuple[str, ...]:
    free = solution.free_deformation_by_cause.get(cause)
    return () if free is None else elements_where(solution, np.bincount(solution.mesh.owners(), free != 0))


def are_axial(solution: Solution, names: Iterable[str]) -> bool:
    """Whether these only stretch, so that feedback can speak of EA/L."""
    modes = (solution.mesh.modes(solution.element_index[name]) for name in names)
    stretch = all("elongation" in solution.model.elements[name].results for name in names)
    return stretch and all(each.stop - each.start == 1 for each in modes)


def plus(values: Array, more: Array) -> Array:
    """Exactly zero where the two cancel."""
    return cleaned(values + more, 50 * np.abs(more))


def with_elements(names: Collection[str], new: Callable[[Element], Element]) -> Change:
    def change(solution: Solution) -> Solution:
        elements = {name: new(each) if name in names else each for name, each in solution.model.elements.items()}
        return solution.with_model(replace(solution.model, elements=elements))

    return change


def with_boundaries(nodes: Collection[str], new: Callable[[Element], Element]) -> Change:
    """Replaces the faces and edges whose nodes are all among these."""

    def change(solution: Solution) -> Solution:
        boundaries = tuple(new(each) if set(each.nodes) <= set(nodes) else each for each in solution.model.boundaries)
        return solution.with_model(replace(solution.model, boundaries=boundaries))

    return change


def each_and_all_boundaries(chosen: Iterable[Element]) -> list[tuple[str, ...]]:
    """The nodes of all these faces or edges, and of each."""
    groups = each_and_all(tuple(dict.fromkeys(boundary.nodes for boundary in chosen)))
    return [tuple(dict.fromkeys(node for nodes in group for node in nodes)) for group in groups]


def length_units(instance: Instance, given: Any) -> list[float]:
    """The sizes of the units of length that a student may work in: the problem's, and those of these values."""
    units = instance.problem.units.unit(LENGTH), *(value.unit for value in values_in(given))
    return list(dict.fromkeys(unit.factor for unit in units))


def with_property(element: Element, key: str, new: Callable[[float], float]) -> Element:
    """The element with one property changed, at both ends where it has a value at each."""
    if key not in element.properties():
        return element
    value = getattr(element, key)
    changed: dict[str, Any] = {key: tuple(map(new, value)) if isinstance(value, tuple) else new(value)}
    return replace(element, **changed)


def scaled(cause: str, factor: float, owner: Any) -> Any:
    """An element, or a record such as a point load, with what it is given under this cause made larger."""

    def times(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(times, value))
        return scaled(cause, factor, value) if is_dataclass(value) else factor * value

    keys = (key for key, about in declared(type(owner)).items() if about.cause == cause)
    return replace(owner, **{key: times(getattr(owner, key)) for key in keys})


def scaled_load(cause: str, factor: float, names: Collection[str]) -> Change:
    """Scales the load that these elements carry themselves, in their exact results too."""
    return with_elements(names, partial(scaled, cause, factor))


def without_balancing(solution: Solution, extra: Callable[[Solution], Array]) -> Solution:
    """Adds to the elements' forces, and leaves the reactions as they were."""
    return solution.replacing(
        forces=lambda s, forces: plus(forces, extra(s)),
        reactions=lambda s, reactions: plus(reactions, -s.at_supports(s.compatibility.T @ extra(s))),
    )


def scaled_nodal_loads(factor: float, nodes: Collection[str], freedoms: Collection[str] = FREEDOMS) -> Change:
    def change(solution: Solution) -> Solution:
        loads = {
            node: {
                name: value * factor if node in nodes and name in freedoms else value for name, value in load.items()
            }
            for node, load in solution.model.loads.items()
        }
        return solution.with_model(replace(solution.model, loads=loads))

    return change
