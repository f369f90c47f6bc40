"""Free bodies: the balance of the whole structure, and the method of joints and sections.

A student who finds the reactions first has three equations to spare in a plane. They stop at some member, and never
write those at its ends. Whatever they got wrong on the way is left there, unseen.
"""

from itertools import combinations

import numpy as np

from grader.mechanics import ABSENT, FREEDOMS, Array, Solution


def rigid_motions(solution: Solution, about: str | None = None) -> dict[str, Array]:
    """The motions of the whole body, by freedom. Forces that balance do no work in them."""
    numbering, points = solution.numbering, solution.mesh.points
    rows = {name: numbering.rows_of(name) for name in FREEDOMS}
    motions = {name: 1.0 * row for name, row in rows.items() if row.any()}
    if rows["y"].any() and not rows["z"].any():
        arms = points[numbering.row_nodes] - (points[numbering.node_index[about]] if about else points.mean(axis=0))
        motions["rz"] = rows["rz"] + rows["y"] * arms[:, 0] - rows["x"] * (arms[:, 1] if arms.shape[1] > 1 else 0.0)
    return motions


def is_statics(solution: Solution) -> bool:
    """Whether the whole body's equations give the reactions, and the joints' then give every force."""
    motions = np.array(list(rigid_motions(solution).values())).T
    B = solution.compatibility
    grounded = (np.abs(B @ motions) > 1e-9 * (np.abs(B) @ np.abs(motions))).any()
    return not grounded and not solution.indeterminacy and solution.size - len(solution.free_dofs) == motions.shape[1]


def endings(solution: Solution) -> list[tuple[int, ...]]:
    """Each set of equations, at the ends of one element, that a student may have left unwritten."""
    motions = np.array(list(rigid_motions(solution).values())).T
    motions /= np.abs(motions).max(axis=0)
    at_ends = (sorted(set(solution.mesh.dofs(i).tolist()) - {ABSENT}) for i in range(len(solution.mesh.names)))
    spare = list(dict.fromkeys(each for dofs in at_ends for each in combinations(dofs, motions.shape[1])))
    sound = np.abs(np.linalg.det(motions[np.array(spare)])) > 1e-6 if spare else []
    return [each for each, is_sound in zip(spare, sound, strict=True) if is_sound]


def left_at(solution: Solution, ending: tuple[int, ...], loads: Array) -> Array:
    """Columns of nodal loads, with what balances them added in the equations that are never written."""
    motions, balanced = np.array(list(rigid_motions(solution).values())), loads.copy()
    balanced[list(ending)] -= np.linalg.solve(motions[:, ending], motions @ loads)
    return balanced


def support_pushes(solution: Solution) -> Array:
    """A column for each unknown reaction: the direction in which its support pushes."""
    T = solution.expansion
    return np.delete(np.eye(solution.size) - T @ T.T, solution.free_dofs, axis=1)


def end_pulls(solution: Solution) -> tuple[Array, Array, Array]:
    """What each force of an element does to each one of its nodes, as columns; and each column's force and node."""
    B, nodes = solution.compatibility, solution.numbering.row_nodes
    forces, dofs = np.nonzero(B)
    forces, at = np.unique([forces, nodes[dofs]], axis=1)
    return B[forces].T * (nodes[:, None] == at), forces, at
