"""Makes quantities of what elements give, such as a force or a bending moment."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from grader.bank.quantities.quantity import Quantity, Stage
from grader.bank.structure import Unsound
from grader.mechanics import Element, Solution
from grader.notation import Dimension


def is_a(fits: Callable[[Element], bool], name: str) -> Callable[..., str]:
    """The fault of asking `name` of an element that does not fit."""

    def fault(solution: Solution, i: int, *_: Any) -> str:
        element, label = solution.element(i), solution.mesh.names[i]
        if fits(element):
            return ""
        instead = f"Ask {element.results[0]}({label})." if element.results else "Ask something else."
        return f"element {label} is a {element.type_name}, which has no {name}. {instead}"

    return fault


def takes(needed: str, name: str) -> Callable[..., str]:
    """The fault of asking `name` of an element that does not give the result `needed`."""
    return is_a(lambda element: needed in element.results, name)


def corner_fault(solution: Solution, i: int, node: str, *_: Any) -> str:
    nodes, label = solution.element(i).nodes, solution.mesh.names[i]
    return "" if node in nodes else f"node {node} is not in element {label}. Name one of {', '.join(nodes)}."


def check_inside(solution: Solution, i: int, x: float) -> None:
    if not -1e-9 <= x / (solution.mesh.lengths[i] or 1.0) <= 1 + 1e-9:
        raise Unsound(((), "the point lies outside the element. Measure it from the element's first node."))


def result(
    name: str, prompt: str, dimension: Dimension, stage: Stage, *, along: bool = False, **facts: Any
) -> Quantity:
    """The quantity for an element's result. With `along`, it is asked at a distance from the first node."""

    def compute(solution: Solution, i: int, *position: float) -> float:
        if not position:
            return solution.result(i, name)
        check_inside(solution, i, *position)
        # With a mistaken length, the same share of it, so that the element's end is still its end.
        return solution.result(i, name, position[0] * (solution.lengths[i] / (solution.mesh.lengths[i] or 1.0)))

    facts.setdefault("fault", takes(name, name))
    return Quantity(name, ("element", "length") if along else ("element",), prompt, compute, dimension, stage, **facts)


def rigidity(name: str, prompt: str, dimension: Dimension, needed: str, headings: tuple[str, ...]) -> Quantity:
    """The factor in front of an element's matrix, such as EA/L, for the elements that give the result `needed`."""

    def carry(solution: Solution, i: int, value: float) -> Iterator[Solution]:
        mode = solution.mesh.modes(i).start
        yield solution.replacing(rigidity=lambda _, usual: with_entry(usual, (mode, mode), value))

    return Quantity(
        name,
        ("element",),
        prompt,
        lambda solution, i: solution.rigidity_of(i)[0, 0],
        dimension,
        Stage.RIGIDITY,
        fault=takes(needed, name),
        headings=headings,
        carry=carry,
    )


def ratio(above: str, below: str) -> Callable[[Solution, int], float]:
    """The ratio of two results that are in proportion, such as force and stress. NaN where the element lacks one."""

    def compute(solution: Solution, i: int) -> float:
        if not {above, below} <= set(solution.element(i).results):
            return np.nan
        loaded = solution.replacing(forces=np.ones(solution.mesh.mode_count))
        return loaded.result(i, above) / loaded.result(i, below)

    return compute


def with_entry(values: Any, place: Any, value: Any) -> Any:
    values = values.copy()
    values[place] = value
    return values
