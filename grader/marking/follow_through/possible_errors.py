"""Every single error that a hand solution can have after its matrices are formed, and the ways it may be carried on.

An error breaks one relation by an unknown amount, so it moves the results in a known direction. One that stands in a
value that was not asked shows in several answers, which no relation among the answers ties together.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from grader.marking.follow_through import statics
from grader.marking.follow_through.linearised import Linearised, denoised
from grader.mechanics import ABSENT, Array, Solution


class Error(NamedTuple):
    balance: str = ""  # "joint", "section" or "whole", where it breaks an equation of balance
    node: str = ""  # the joint, or the point that moments are taken about
    freedom: str = ""
    is_miscopy: bool = False  # a result that was found rightly, and then taken on with another value


class Errors:
    """`columns` holds a departure of the results for each way to carry each error, and `of_column` says whose."""

    def __init__(self, linear: Linearised) -> None:
        self.errors: list[Error] = []
        columns, owners = [], []
        for errors, ways in _families(linear):
            columns += ways
            owners += [len(self.errors) + np.arange(len(errors))] * len(ways)
            self.errors += errors
        scaled = denoised((np.hstack(columns) / linear.sizes[:, None]).T).T
        of_column, directions = np.concatenate(owners), direction_codes(scaled)
        kept = np.unique([directions, of_column], axis=1, return_index=True)[1]
        kept = np.sort(kept[scaled[:, kept].any(axis=0)])
        # Of two errors that have the very same effect, the one that is listed first stands for both.
        first = np.unique(directions[kept], return_index=True)[1]
        kept = kept[np.isin(of_column[kept], of_column[kept[first]])]
        self.columns, self.of_column = scaled[:, kept] * linear.sizes[:, None], of_column[kept]


def direction_codes(columns: Array) -> Array:
    """A number for each column, which is the same for those that are multiples of one another."""
    lengths = np.linalg.norm(columns, axis=0)
    return (np.abs(np.cos(np.arange(len(columns)) ** 2) @ columns) / np.where(lengths > 0, lengths, 1.0)).round(6)


def _families(linear: Linearised) -> Iterator[tuple[list[Error], list[Array]]]:
    """Lists of errors, each with a block of columns for each way to carry them."""
    solution = linear.solution
    numbering, T, modes = solution.numbering, solution.expansion, np.eye(solution.mesh.mode_count)
    endings = statics.endings(solution) if statics.is_statics(solution) else []

    def by_statics(loads: Array) -> list[Array]:
        if not endings:
            return []
        return np.hsplit(
            linear.solved(np.hstack([statics.left_at(solution, each, loads) for each in endings])), len(endings)
        )

    def unnamed(*ways: Array, is_miscopy: bool = False) -> tuple[list[Error], list[Array]]:
        return [Error(is_miscopy=is_miscopy)] * ways[0].shape[1], list(ways)

    errors, reactions = _in_the_reactions(linear, bool(endings))
    alone = linear.slips(reactions=reactions)
    yield errors, [alone, *(alone + way for way in by_statics(reactions))]

    pulls, _, nodes = statics.end_pulls(solution)
    errors = [Error("joint", *numbering.label(dof)) for dof in range(solution.size)]
    errors += [Error("joint", numbering.nodes[node]) for node in nodes]
    loads = np.hstack([np.eye(solution.size), pulls])
    yield errors, [linear.solved(loads), *by_statics(loads)]
    if endings:
        yield [Error("section", freedom="rz")] * len(solution.mesh.names), by_statics(_couples(solution))

    yield unnamed(linear.carried(linear.slips(displacements=T)), is_miscopy=True)
    for slips in (linear.slips(deformations=modes), linear.slips(forces=modes)):
        yield unnamed(linear.carried(slips), linear.carried(slips, to_reactions=False), is_miscopy=True)
    # A term of the system that is wrong for one element, or for one support.
    yield unnamed(linear.solved(forces=modes), linear.solved(-solution.compatibility.T))
    yield unnamed(linear.solved(displacements=statics.support_pushes(solution)))
    for order in (slice(None), slice(None, None, -1)):
        yield unnamed(
            linear.carried(linear.slips(displacements=T @ _back_substituted(solution.reduced_stiffness, order)))
        )


def _in_the_reactions(linear: Linearised, by_statics: bool) -> tuple[list[Error], Array]:
    """One equation of the whole body is broken, and the others hold."""
    solution = linear.solution
    pushes = statics.support_pushes(solution)
    errors, columns = [], []
    for node in solution.model.supports if by_statics else ():
        motions = statics.rigid_motions(solution, node)
        errors += [Error("whole", node if freedom == "rz" else "", freedom) for freedom in motions]
        columns += list((pushes @ np.linalg.inv(np.array(list(motions.values())) @ pushes)).T)
    # One reaction is wrong, and another is found from it by a sum of forces.
    for motion in statics.rigid_motions(solution).values():
        shares = motion @ pushes
        for i, j in combinations(np.flatnonzero(shares).tolist(), 2):
            errors.append(Error("whole" if by_statics else ""))
            columns.append(pushes[:, i] / shares[i] - pushes[:, j] / shares[j])
    errors += [Error("whole" if by_statics else "")] * pushes.shape[1]
    return errors, np.array([*columns, *pushes.T]).reshape(-1, solution.size).T


def _couples(solution: Solution) -> Array:
    """At the ends of each element: nodal loads that have a moment and no resultant."""
    motions = statics.rigid_motions(solution)
    work, moment = np.array(list(motions.values())), [name == "rz" for name in motions]
    loads = np.zeros((solution.size, len(solution.mesh.names)))
    for i in range(loads.shape[1]):
        dofs = [dof for dof in solution.mesh.dofs(i).tolist() if dof != ABSENT]
        loads[dofs, i] = np.linalg.pinv(work[:, dofs]) @ moment
    return loads


def _back_substituted(K: Array, order: slice) -> Array:
    """For each unknown: it is wrong by one, and those before it are then found from it in Gaussian elimination."""
    K, columns = K[order, order], np.eye(len(K))
    for i in range(1, len(K)):
        columns[:i, i] = -np.linalg.lstsq(K[:i, :i], K[:i, i], rcond=None)[0]
    return columns[order]
