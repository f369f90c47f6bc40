"""Mistakes with what the supports hold."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from grader.bank import Instance
from grader.marking.mistakes.mistake import MOST_SINGLED_OUT, Change, Misstep, each_and_all, mistake, naming
from grader.mechanics import AXES, Solution, Support


def with_supports(nodes: Collection[str], new: Callable[[Support], Support]) -> Change:
    def change(solution: Solution) -> Solution:
        supports = {node: new(each) if node in nodes else each for node, each in solution.model.supports.items()}
        return solution.with_model(replace(solution.model, supports=supports))

    return change


@mistake("settlement-omitted", "Settlement left out", "took a prescribed displacement or temperature as zero")
def settlement_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    def unmoved(support: Support) -> Support:
        return replace(support, prescribed={name: zero * (name == "T") for name in support.prescribed})

    supports, zero = instance.model(case).supports, instance.model(case).temperature_zero
    for nodes in each_and_all(tuple(node for node, support in supports.items() if support != unmoved(support))):
        what = "temperature" if "T" in supports[nodes[0]].prescribed else "displacement"
        text = (
            f"The prescribed {what} of {naming('node', nodes)} was taken as zero. "
            "Multiply its column of K by it, and move that to the load side."
        )
        yield Misstep(with_supports(nodes, unmoved), text, nodes=nodes)


@mistake("roller-as-pin", "Roller held like a pin", "kept a roller from moving along its surface")
def roller_as_pin(instance: Instance, case: str) -> Iterator[Misstep]:
    def pinned(support: Support) -> Support:
        return Support(dict.fromkeys(AXES, 0.0) | dict(support.prescribed))

    def rolls(node: str, support: Support) -> bool:
        held = [
            axis in support.prescribed for axis in instance.solution(case).numbering.freedoms_at(node) if axis in AXES
        ]
        return support.roller is not None or (any(held) and not all(held))

    for nodes in each_and_all(tuple(node for node, each in instance.model(case).supports.items() if rolls(node, each))):
        text = (
            f"The roller at {naming('node', nodes)} was held like a pin. "
            "A roller is free to move along its surface, so that displacement is an unknown."
        )
        yield Misstep(with_supports(nodes, pinned), text, nodes=nodes)


@mistake("roller-level", "Inclined roller taken as level", "took an inclined roller as level")
def roller_level(instance: Instance, case: str) -> Iterator[Misstep]:
    for nodes in each_and_all(tuple(node for node, each in instance.model(case).supports.items() if each.roller)):
        text = (
            f"The roller at {naming('node', nodes)} was taken as level. "
            "It moves along its slope, and its reaction is at right angles to that."
        )
        yield Misstep(with_supports(nodes, lambda _: Support(roller=0.0)), text, nodes=nodes)


@mistake(
    "support-misplaced", "A support in the wrong place", "struck the wrong row and column for a support", common=False
)
def support_misplaced(instance: Instance, case: str) -> Iterator[Misstep]:
    def moved(node: str, freedoms: tuple[str, ...], to: str, onto: tuple[str, ...], solution: Solution) -> Solution:
        supports = dict(solution.model.supports)
        if node in supports and to in solution.model.nodes and set(freedoms) <= supports[node].prescribed.keys():
            held = dict(supports[node].prescribed)
            values = dict(zip(onto, map(held.pop, freedoms), strict=True))
            supports[node] = Support(held)
            supports[to] = Support({**supports.get(to, Support()).prescribed, **values})
        return solution.with_model(replace(solution.model, supports=supports))

    solution = instance.solution(case)
    numbering, fix = solution.numbering, "Strike only the rows and columns of the displacements that it holds."
    free = [numbering.label(row) for row in np.flatnonzero(~solution.held).tolist()]
    for node, support in solution.model.supports.items() if len(free) <= MOST_SINGLED_OUT else ():
        held = tuple(name for name in numbering.freedoms_at(node) if name in support.prescribed)
        text = f"The wrong row and column were struck for the support at node {node}. {fix}"
        for freedom, (to, onto) in product(held, free):
            # The wrong row is another of the same node's, or the same one of another node.
            if to == node or onto == freedom:
                yield Misstep(partial(moved, node, (freedom,), to, (onto,)), text, nodes=(node,))
        for to in numbering.nodes if len(held) > 1 else ():
            if all((to, freedom) in free for freedom in held):
                yield Misstep(partial(moved, node, held, to, held), text, nodes=(node,))
