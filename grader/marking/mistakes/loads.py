"""Mistakes with the loads: at nodes, along elements, and on the supports."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from typing import Any

import numpy as np

from grader.bank import Instance
from grader.marking.mistakes.changes import (
    are_axial,
    each_and_all_boundaries,
    elements_where,
    loaded_by,
    numbers_of,
    plus,
    scaled,
    scaled_load,
    scaled_nodal_loads,
    with_boundaries,
)
from grader.marking.mistakes.mistake import MOST_SINGLED_OUT, Change, Misstep, each_and_all, mistake, naming
from grader.mechanics import AXES, FREEDOMS, Array, Element, Solution, cleaned

_Loads = Callable[[Solution], Array]


def _locked(solution: Solution) -> Array:
    """The nodal loads that stand for temperature changes and misfits."""
    B, forces = solution.compatibility, solution.rigidity @ solution.free_deformation
    return cleaned(B.T @ forces, abs(B).T @ np.abs(forces))


# The parts of the load vector that a reaction may lack: all of it, the elements' own, and each half of that.
_PARTS_OF_THE_LOADS: tuple[_Loads, ...] = (
    lambda s: plus(s.applied_loads, _locked(s)),
    lambda s: plus(s.gathered(s.element_load), _locked(s)),
    lambda s: s.gathered(s.element_load),
    _locked,
)


@mistake(
    "reaction-load-omitted",
    "Load on a support left out of its reaction",
    "took reactions as K·u, without the load that falls on the support",
)
def reaction_load_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    def in_reactions(part: _Loads, solution: Solution) -> Solution:
        return solution.replacing(reactions=lambda s, reactions: plus(reactions, s.at_supports(part(s))))

    def in_load_vector(part: _Loads, solution: Solution) -> Solution:
        return in_reactions(part, solution).replacing(
            load_vector=lambda s, loads: plus(loads, -s.at_supports(part(s))),
            # What falls along an inclined roller's slope still moves it.
            reduced_load_vector=lambda s, loads: plus(loads, s.expansion.T @ s.at_supports(part(s))),
        )

    solution = instance.solution(case)
    seen, numbering = [np.zeros(solution.size)], solution.numbering
    for part in _PARTS_OF_THE_LOADS:
        omitted = solution.at_supports(part(solution))
        if not any(
            np.allclose(omitted, other, atol=1e-9 * np.abs(solution.load_vector).max(initial=0)) for other in seen
        ):
            seen.append(omitted)
            nodes = tuple(numbering.nodes[i] for i in np.unique(numbering.row_nodes[omitted != 0]))
            text = (
                f"The reaction at {naming('node', nodes)} was taken as K·u alone. "
                "Part of the load vector falls on the support, so subtract it: R = K·u − F."
            )
            yield Misstep(partial(in_reactions, part), text, nodes=nodes)
            text = f"The share of the loads that falls on {naming('node', nodes)} was left out of the load vector."
            yield Misstep(partial(in_load_vector, part), f"{text} The reactions need it.", nodes=nodes)


@mistake("distributed-omitted", "Distributed load left out", "left a distributed load out")
def distributed_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    for names in each_and_all(loaded_by(instance.solution(case), "distributed")):
        text = (
            f"The distributed load on {naming('element', names)} was left out. "
            "Replace it by its consistent nodal loads, and add those to the load vector."
        )
        yield Misstep(scaled_load("distributed", 0.0, names), text, names)


def _varying(element: Element) -> dict[str, tuple[float, float]]:
    """The distributed loads that differ between its ends."""
    pairs = (key for key, about in element.properties().items() if about.cause == "distributed" and about.at_ends)
    return {key: ends for key in pairs if (ends := getattr(element, key))[0] != ends[1]}


def _lumped(by_end: bool) -> Change:
    """Each node takes its share of a uniform load: of the mean, or of the value at that node."""

    def lumped(solution: Solution, loads: dict[str, Array]) -> dict[str, Array]:
        if "distributed" not in loads:
            return loads
        spread = loads["distributed"].copy()
        for i, element in enumerate(solution.model.elements.values()):
            if varying := _varying(element):
                count = len(element.nodes)
                shares = spread[solution.mesh.ends(i)].reshape(count, -1)
                for node, along in enumerate(np.linspace(0, 1, count) if by_end else [0.5] * count):
                    uniform: dict[str, Any] = {key: (a + along * (b - a),) * 2 for key, (a, b) in varying.items()}
                    whole = replace(element, **uniform).loads(solution.geometry(i))["distributed"]
                    shares[node] = whole.reshape(count, -1)[node]
        return loads | {"distributed": spread}

    return lambda solution: solution.replacing(element_load_by_cause=lumped)


def _shared(shares: tuple[float, ...], names: Collection[str]) -> Change:
    def shared(solution: Solution, loads: Array) -> Array:
        loads = loads.copy()
        for i in numbers_of(solution, names):
            own = loads[solution.mesh.ends(i)].reshape(len(shares), -1)
            own[:] = np.outer(shares, own.sum(axis=0))
        return loads

    return lambda solution: solution.replacing(element_load=shared)


@mistake(
    "distributed-lumped",
    "Varying load lumped",
    "shared a varying load as if it were uniform, or a quadratic bar's by eye",
)
def distributed_lumped(instance: Instance, case: str) -> Iterator[Misstep]:
    solution = instance.solution(case)
    if varying := elements_where(solution, map(_varying, solution.model.elements.values())):
        load = f"The varying load on {naming('element', varying)}"
        formulas = ", L(2q₁ + q₂)/6 and L(q₁ + 2q₂)/6" if are_axial(solution, varying) else " of a load that varies"
        fix = f"Use the consistent nodal loads{formulas}."
        yield Misstep(_lumped(False), f"{load} was split into equal halves. {fix}", varying)
        yield Misstep(_lumped(True), f"{load} was lumped as qL/2, with the value of q at each end. {fix}", varying)
    if names := tuple(n for n in loaded_by(solution, "distributed") if len(solution.model.elements[n].nodes) == 3):
        text = (
            f"The load on {naming('element', names)} was shared among the nodes by eye. "
            "Integrate it against the shape functions: a uniform load gives 1/6, 2/3 and 1/6 of the total."
        )
        for shares in ((1 / 3, 1 / 3, 1 / 3), (1 / 4, 1 / 2, 1 / 4)):
            yield Misstep(_shared(shares, names), text, names)


def _nodal_loads(solution: Solution) -> Iterator[tuple[str, list[str], str]]:
    """The node, the freedoms and the name of each nodal load, and of each component of one that has several."""
    loads = solution.model.loads
    for node, load in loads.items() if len(loads) <= MOST_SINGLED_OUT else ():
        parts = [freedom for freedom in FREEDOMS if load.get(freedom)]
        if parts:
            yield node, parts, f"The load at node {node}"
        for part in parts if len(parts) > 1 else ():
            which = f"{part} component of the load" if part in AXES else "moment"
            yield node, [part], f"The {which} at node {node}"


def _other_loads(solution: Solution, factor: float) -> Iterator[tuple[str, Collection[str], Callable[[str], Misstep]]]:
    """Each load in an element or on an edge: its name, its freedoms, and the misstep of scaling it, less feedback."""
    for cause, words in (("point", "point load"), ("body", "body force")):
        for names in each_and_all(loaded_by(solution, cause)):
            name = f"The {words} on {naming('element', names)}"
            yield name, AXES, partial(Misstep, scaled_load(cause, factor, names), members=names)
    for cause, words, freedoms in (("traction", "load", AXES), ("flux", "heat flux", ("T",))):
        edges = (edge for edge in solution.model.boundaries if edge != scaled(cause, 0.0, edge))
        for nodes in each_and_all_boundaries(edges):
            name = f"The {words} on the edge through {naming('node', nodes)}"
            yield name, freedoms, partial(Misstep, with_boundaries(nodes, partial(scaled, cause, factor)), nodes=nodes)


def _sign_rule(freedoms: Collection[str]) -> str:
    rules = dict.fromkeys(AXES, "A load is positive when it points along the positive axis.") | {
        "rx": "A torque is positive by the right-hand rule about +x.",
        "rz": "A moment is positive anticlockwise.",
        "T": "Heat is positive when it flows in.",
    }
    return " ".join(dict.fromkeys(rule for freedom, rule in rules.items() if freedom in freedoms))


@mistake("load-sign", "A load reversed", "reversed a load, a component of one, or all of them")
def load_sign(instance: Instance, case: str) -> Iterator[Misstep]:
    solution, wrong = instance.solution(case), "went in with the wrong sign."
    for node, parts, name in _nodal_loads(solution):
        yield Misstep(scaled_nodal_loads(-1.0, (node,), parts), f"{name} {wrong} {_sign_rule(parts)}", nodes=(node,))
    if len(nodes := tuple(solution.model.loads)) > 1:
        rule = _sign_rule({freedom for load in solution.model.loads.values() for freedom in load})
        yield Misstep(scaled_nodal_loads(-1.0, nodes), f"Every nodal load {wrong} {rule}", nodes=nodes)
    for names in each_and_all(loaded_by(solution, "distributed")):
        text = f"The distributed load on {naming('element', names)} {wrong} {_sign_rule(AXES)}"
        yield Misstep(scaled_load("distributed", -1.0, names), text, names)
    for name, freedoms, misstep in _other_loads(solution, -1.0):
        yield misstep(f"{name} {wrong} {_sign_rule(freedoms)}")
    if names := loaded_by(solution, "source"):
        text = f"The heat generated in {naming('element', names)} {wrong} {_sign_rule('T')}"
        yield Misstep(scaled_load("source", -1.0, names), text, names)


@mistake("load-omitted", "A load left out", "left out a load, or a component of one", common=False)
def load_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    for node, parts, name in _nodal_loads(instance.solution(case)):
        yield Misstep(
            scaled_nodal_loads(0.0, (node,), parts), f"{name} was left out. Add it to the load vector.", nodes=(node,)
        )
    for name, _, misstep in _other_loads(instance.solution(case), 0.0):
        yield misstep(f"{name} was left out. Add its nodal loads to the load vector.")


@mistake(
    "load-not-shared",
    "Whole load on every node",
    "gave each node the whole of a source, a body force or an edge's load",
)
def load_not_shared(instance: Instance, case: str) -> Iterator[Misstep]:
    def whole(cause: str, solution: Solution) -> Solution:
        def loads(s: Solution, usual: dict[str, Array]) -> dict[str, Array]:
            counts = np.array([len(element.nodes) for element in s.mesh.elements])[s.mesh.end_owners()]
            return {each: counts * values if each == cause else values for each, values in usual.items()}

        return solution.replacing(element_load_by_cause=loads)

    for cause, words in (
        ("source", "the heat generated in an element"),
        ("body", "an element's body force"),
        ("traction", "an edge's load"),
        ("flux", "the heat through an edge"),
    ):
        if cause in instance.solution(case).element_load_by_cause:
            yield Misstep(
                partial(whole, cause), f"The whole of {words} was put on each of its nodes. Share it among them."
            )


def _moved(moves: Mapping[tuple[str, str], tuple[str, str, float]]) -> Change:
    """Each component, by node and freedom, goes to another with a sign."""

    def change(solution: Solution) -> Solution:
        loads: dict[str, dict[str, float]] = {}
        for node, load in solution.model.loads.items():
            for freedom, value in load.items():
                to, along, sign = moves.get((node, freedom), (node, freedom, 1.0))
                if to in solution.model.nodes:
                    loads.setdefault(to, {})[along] = loads.get(to, {}).get(along, 0.0) + sign * value
        return solution.with_model(replace(solution.model, loads=loads))

    return change


@mistake("load-misplaced", "A load in the wrong place", "put a load on another node or axis", common=False)
def load_misplaced(instance: Instance, case: str) -> Iterator[Misstep]:
    solution, fix = instance.solution(case), "Check which row of the load vector it belongs in."
    numbering = solution.numbering
    for node, parts, name in _nodal_loads(solution) if len(numbering.nodes) <= MOST_SINGLED_OUT else ():
        # On a support it would do nothing, which is a load left out.
        free = (n for n in numbering.nodes if not all(solution.held[numbering.row(n, part)] for part in parts))
        for other in (each for each in free if each != node and set(parts) <= set(numbering.freedoms_at(each))):
            moves = {(node, part): (other, part, 1.0) for part in parts}
            yield Misstep(_moved(moves), f"{name} was put on node {other}. {fix}", nodes=(node,))
        axes = [axis for axis in numbering.freedoms_at(node) if axis in AXES]
        for axis, sign in product(axes, (1.0, -1.0)) if len(parts) == 1 and parts[0] in axes else ():
            if axis != parts[0]:
                text = f"{name} was put along {axis}. {fix}"
                yield Misstep(_moved({(node, parts[0]): (node, axis, sign)}), text, nodes=(node,))
        for first, second in combinations([part for part in parts if part in axes], 2):
            moves = {(node, first): (node, second, 1.0), (node, second): (node, first, 1.0)}
            yield Misstep(_moved(moves), f"{name} has its {first} and {second} exchanged. {fix}", nodes=(node,))
