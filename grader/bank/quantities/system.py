"""The matrices and vectors of the stiffness method. Each entry has the dimension that its row and column give it."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from grader.bank.quantities.quantity import TEMPERATURES, Quantity, Sign, Stage
from grader.bank.quantities.scales import displacement_scale, load_scale, temperature_range
from grader.mechanics import ABSENT, AXES, FREEDOMS, Array, Solution, cleaned

# The node and the freedom of each row: of an element's matrices, of the global ones, or of the reduced ones.
Rows = Callable[..., list[tuple[str, str]]]


def element_rows(solution: Solution, i: int) -> list[tuple[str, str]]:
    element = solution.element(i)
    return [(node, name) for node in element.nodes for name in element.freedoms(solution.model.dimensions)]


def global_rows(solution: Solution) -> list[tuple[str, str]]:
    return [solution.numbering.label(row) for row in range(solution.size)]


def _reduced(solution: Solution) -> list[tuple[str, str]]:
    return [solution.numbering.label(row) for row in solution.free_dofs]


def _loads(rows: Rows) -> Callable[..., Array]:
    return lambda *arguments: np.array([FREEDOMS[name].load for _, name in rows(*arguments)], dtype=object)


def _displacements(rows: Rows) -> Callable[..., Array]:
    return lambda *arguments: np.array([FREEDOMS[name].dimension for _, name in rows(*arguments)], dtype=object)


def _stiffnesses(rows: Rows) -> Callable[..., Array]:
    return lambda *arguments: np.divide.outer(_loads(rows)(*arguments), _displacements(rows)(*arguments))


element_loads, element_stiffnesses = _loads(element_rows), _stiffnesses(element_rows)
END_FORCES = Sign(
    rule="End forces are what the nodes do to the element: positive along the axes, and anticlockwise.", disputed=True
)


def _placed(solution: Solution, k: Array, dofs: Array) -> Array:
    K, kept = np.zeros((solution.size, solution.size)), dofs != ABSENT
    K[np.ix_(dofs[kept], dofs[kept])] = k[np.ix_(kept, kept)]
    return K


def _thermal_vector(solution: Solution, i: int) -> Array:
    return solution.locked_load_of(i, solution.free_deformation_by_cause.get("thermal", 0 * solution.free_deformation))


def _carry_whole(step: str) -> Callable[[Solution, Array], Iterator[Solution]]:
    """Reactions may come from the elements' forces, or as K·u − F with the student's own K and F."""

    def carry(solution: Solution, value: Array) -> Iterator[Solution]:
        own = solution.replacing(**{step: value})
        yield _reactions_by_matrix(own)
        yield own

    return carry


def _reactions_by_matrix(solution: Solution) -> Solution:
    return solution.replacing(reactions=lambda s, _: s.at_supports(s.stiffness @ s.displacements - s.load_vector))


def carry_element_stiffness(solution: Solution, i: int, k: Array) -> Iterator[Solution]:
    """Carries a student's element matrix into the assembly alone, and then also into the element's forces.

    The second holds as far as a wrong rigidity explains their matrix.
    """
    yield from _carry_whole("stiffness")(solution, _with_element(solution, i, k))
    modes, acting = solution.mesh.modes(i), solution.rigidity_of(i).diagonal() != 0
    inverse, rigidity = np.linalg.pinv(acting[:, None] * solution.compatibility_of(i)), solution.rigidity.copy()
    rigidity[modes, modes] += inverse.T @ (k - solution.stiffness_of(i)) @ inverse
    yield _reactions_by_matrix(solution.replacing(rigidity=rigidity, stiffness=_with_element(solution, i, k)))


def _with_element(solution: Solution, i: int, k: Array) -> Array:
    return solution.stiffness + _placed(solution, k - solution.stiffness_of(i), solution.mesh.dofs(i))


def carry_element_load(usual: Callable[[Solution, int], Array]) -> Callable[..., Iterator[Solution]]:
    """Carries a student's element load vector on, first as a load and then as a free deformation."""

    def carry(solution: Solution, i: int, loads: Array) -> Iterator[Solution]:
        change, mesh = loads - usual(solution, i), solution.mesh
        at_ends, free = np.zeros(len(mesh.end_dofs)), np.zeros(mesh.mode_count)
        at_ends[mesh.ends(i)] = change
        free[mesh.modes(i)] = np.linalg.lstsq(
            solution.compatibility_of(i).T @ solution.rigidity_of(i), change, rcond=None
        )[0]
        yield solution.replacing(element_load=lambda _, others: others + at_ends)
        yield solution.replacing(free_deformation=lambda _, others: others + free)

    return carry


def _matrix(name: str, of: str, prompt: str, compute: Callable[..., Array], *facts: Any, **more: Any) -> Quantity:
    more.setdefault("scale", load_scale(*FREEDOMS))
    return Quantity(name, (of,) if of else (), prompt, compute, *facts, kind="matrix", **more)


def _on_own_scale(loads: Quantity, stiffness: Callable[..., Array]) -> Quantity:
    """Loads such as hA·T∞ depend on where zero is. A student works in the problem's own scale, which may not be °C."""

    def shift(solution: Solution, *element: int) -> Any:
        if not solution.model.temperature_zero:
            return 0.0
        K = stiffness(solution, *element)
        return -solution.model.temperature_zero * cleaned(K.sum(axis=1), np.abs(K).sum(axis=1))

    def carry(solution: Solution, *arguments: Any) -> Iterator[Solution]:
        *element, value = arguments
        yield from loads.carry(solution, *element, value - shift(solution, *element)) if loads.carry else ()

    return replace(loads, compute=lambda *arguments: loads.compute(*arguments) + shift(*arguments), carry=carry)


def _motion_scale(solution: Solution) -> float:
    return displacement_scale(*(AXES if solution.numbering.rows_of(*AXES).any() else FREEDOMS))(solution)


OF_THE_SYSTEM = (
    _matrix(
        "stiffness",
        "element",
        "Stiffness matrix of element {0}, in global axes",
        Solution.stiffness_of,
        element_stiffnesses,
        Stage.ELEMENT,
        rows=element_rows,
        carry=carry_element_stiffness,
        in_working=True,
        place=lambda solution, i, k, dofs: k,
    ),
    _matrix(
        "stiffness",
        "",
        "Global stiffness matrix",
        lambda solution: solution.stiffness,
        _stiffnesses(global_rows),
        Stage.GLOBAL,
        rows=global_rows,
        carry=_carry_whole("stiffness"),
        in_working=True,
        place=_placed,
    ),
    _matrix(
        "reduced_stiffness",
        "",
        "Reduced stiffness matrix",
        lambda solution: solution.reduced_stiffness,
        _stiffnesses(_reduced),
        Stage.REDUCED,
        rows=_reduced,
        carry=_carry_whole("reduced_stiffness"),
        in_working=True,
        place=lambda solution, k, dofs: solution.expansion.T @ _placed(solution, k, dofs) @ solution.expansion,
    ),
    _matrix(
        "thermal_vector",
        "element",
        "Thermal load vector of element {0}",
        _thermal_vector,
        element_loads,
        Stage.ELEMENT,
        rows=element_rows,
        carry=carry_element_load(_thermal_vector),
    ),
    _on_own_scale(
        _matrix(
            "load_vector",
            "element",
            "Load vector of element {0}",
            Solution.load_vector_of,
            element_loads,
            Stage.ELEMENT_LOAD,
            rows=element_rows,
            carry=carry_element_load(Solution.load_vector_of),
            in_working=True,
        ),
        Solution.stiffness_of,
    ),
    _on_own_scale(
        _matrix(
            "load_vector",
            "",
            "Global load vector, without reactions",
            lambda solution: solution.load_vector,
            _loads(global_rows),
            Stage.GLOBAL,
            rows=global_rows,
            carry=_carry_whole("load_vector"),
            in_working=True,
        ),
        lambda solution: solution.stiffness,
    ),
    _on_own_scale(
        _matrix(
            "reduced_load_vector",
            "",
            "Reduced load vector",
            lambda solution: solution.reduced_load_vector,
            _loads(_reduced),
            Stage.REDUCED,
            rows=_reduced,
            carry=_carry_whole("reduced_load_vector"),
            in_working=True,
        ),
        lambda solution: solution.reduced_stiffness,
    ),
    _matrix(
        "displacements",
        "",
        "Global displacement vector",
        lambda solution: solution.displacements,
        _displacements(global_rows),
        Stage.DISPLACEMENT,
        rows=global_rows,
        scale=_motion_scale,
        in_working=True,
    ),
    _matrix(
        "temperatures",
        "",
        "Temperatures of all nodes",
        lambda solution: solution.displacements,
        _displacements(global_rows),
        Stage.DISPLACEMENT,
        rows=global_rows,
        sign=TEMPERATURES,
        scale=temperature_range,
        in_working=True,
        fault=lambda solution: (
            "" if solution.numbering.rows_of("T").all() else "the model has no conductors. Ask displacements()."
        ),
    ),
    _matrix(
        "end_forces",
        "element",
        "End forces on element {0}, in global axes",
        Solution.end_forces_of,
        element_loads,
        Stage.RESULT,
        rows=element_rows,
        sign=END_FORCES,
    ),
)
