"""Whether a structure stands: its free motions, its redundancy and its balance."""

import numpy as np

from grader.bank.quantities.quantity import Quantity, Sign, Stage
from grader.bank.quantities.scales import largest
from grader.bank.quantities.system import global_rows
from grader.bank.structure import Unsound
from grader.mechanics import FREEDOMS, Array, Solution


def _balanced(solution: Solution, node: str | None = None) -> bool:
    """Whether loads, reactions and the elements' forces add up to nothing: at a node, or over the structure."""
    numbering = solution.numbering
    terms = np.array([solution.applied_loads, solution.reactions, -(solution.compatibility.T @ solution.forces)])
    here = numbering.row_nodes == numbering.node_index[node] if node else True
    left_over = {name: terms.sum(axis=0) * (numbering.rows_of(name) & here) for name in FREEDOMS}
    if not node and numbering.rows_of("rz").any():
        x, y = np.pad(solution.mesh.points - solution.mesh.points[0], ((0, 0), (0, 1)))[numbering.row_nodes, :2].T
        left_over["rz"] += x * left_over["y"] - y * left_over["x"]
    return largest([each.sum() for each in left_over.values()]) <= 1e-7 * max(largest(terms), largest(solution.forces))


def _free_motion(solution: Solution) -> Array:
    if solution.stable:
        raise Unsound(((), "the structure is stable, so it has no free motion. Ask stable() instead."))
    return solution.free_motions


def _indeterminacy_fault(solution: Solution) -> str:
    conducts = solution.numbering.rows_of("T").any()
    return "a conductor has no degree of indeterminacy. Ask something else." if conducts else ""


OF_STABILITY = (
    Quantity(
        "stable",
        (),
        "Is the structure stable?",
        lambda solution: solution.stable,
        kind="truth",
        sign=Sign("stability"),
        means_stable=bool,
    ),
    Quantity(
        "mechanisms",
        (),
        "Number of independent free motions",
        lambda solution: solution.mechanisms,
        means_stable=lambda count: not count,
        is_count=True,
    ),
    Quantity(
        "indeterminacy",
        (),
        "Degree of static indeterminacy",
        lambda solution: solution.indeterminacy,
        fault=_indeterminacy_fault,
        is_count=True,
    ),
    Quantity(
        "moving_nodes",
        (),
        "Which nodes can move without deforming any member?",
        lambda solution: frozenset(solution.moving_nodes),
        kind="nodes",
    ),
    Quantity(
        "free_motion",
        (),
        "A free motion, as a global displacement vector at any scale",
        _free_motion,
        kind="motion",
        rows=global_rows,
    ),
    Quantity("balanced", (), "Do the loads and reactions balance?", _balanced, stage=Stage.RESULT, kind="truth"),
    Quantity("balanced", ("node",), "Do the forces at node {0} balance?", _balanced, stage=Stage.RESULT, kind="truth"),
)
