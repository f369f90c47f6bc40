"""Makes a quantity of a result that elements give, such as a force or a bending moment."""

from collections.abc import Callable
from typing import Any

from grader.bank.quantities.quantity import Quantity, Stage
from grader.bank.structure import Unsound
from grader.mechanics import Solution
from grader.notation import Dimension


def takes(needed: str, name: str) -> Callable[..., str]:
    """The fault of asking `name` of an element that does not give the result `needed`."""

    def fault(solution: Solution, i: int, *_: Any) -> str:
        element, label = solution.element(i), solution.mesh.names[i]
        if needed in element.results:
            return ""
        instead = f"Ask {element.results[0]}({label})." if element.results else "Ask something else."
        return f"element {label} is a {element.type_name}, which has no {name}. {instead}"

    return fault


def result(
    name: str, prompt: str, dimension: Dimension, stage: Stage, *, along: bool = False, **facts: Any
) -> Quantity:
    """With `along`, it is asked at a distance from the element's first node."""

    def compute(solution: Solution, i: int, *position: float) -> float:
        if position and not -1e-9 <= position[0] / solution.mesh.lengths[i] <= 1 + 1e-9:
            raise Unsound(((), "the point lies outside the element. Measure it from the element's first node."))
        return solution.result(i, name, *position)

    arguments = ("element", "length") if along else ("element",)
    return Quantity(name, arguments, prompt, compute, dimension, stage, fault=takes(name, name), **facts)
