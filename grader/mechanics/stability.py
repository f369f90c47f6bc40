"""Free motions, found from geometry and supports alone.

B turns free displacements into deformations. It knows nothing of loads or stiffness, and once it is scaled, nothing of
units. A free motion is a null vector of B. A factorisation of K would not do, as one can succeed on a turned mechanism.
"""

from typing import Any

import numpy as np

from grader.core.phrases import listed, plural
from grader.mechanics.freedoms import Array
from grader.mechanics.matrices import Solver, factorise

# A motion that deforms the elements by less than this share of its own size is free. A two-bar truss with a slope of
# 1e-9 is still stable, and round-off in collinear coordinates is many times smaller.
FREE = 5e-11
# Squaring B blurs singular values below this, so a sparse search must gather all of them before it tells them apart.
_BLURRED = 1e-5


class MechanismError(Exception):
    """Displacements were asked of a structure that can move without straining, or temperatures that nothing fixes."""

    def __init__(self, nodes: tuple[str, ...], of_heat: bool = False) -> None:
        super().__init__(nodes, of_heat)
        self.nodes, self.of_heat = nodes, of_heat

    @property
    def motion(self) -> str:
        return f"{self._named()} can move without deforming any member"

    def __str__(self) -> str:
        if self.of_heat:
            return f"nothing fixes the temperature of {self._named()}: heat has no way out by a held node or convection"
        return f"the structure is a mechanism: {self.motion}"

    def _named(self) -> str:
        return f"{plural('node', len(self.nodes))} {listed(self.nodes)}"


def free_motions(B: Any, row_sizes: Array, column_sizes: Array) -> Array:
    """An orthonormal basis of the null space of B, a column per motion. The sizes take the units out of B."""
    if 0 in B.shape:
        return np.eye(B.shape[1])
    per_row = 1 / np.where(row_sizes > 0, row_sizes, 1.0)[:, None]
    if isinstance(B, np.ndarray):
        scaled = B * per_row * column_sizes
        if len(B) >= B.shape[1] and np.linalg.svd(scaled, compute_uv=False)[-1] > FREE:
            return np.zeros((B.shape[1], 0))
        _, singular, mixes = np.linalg.svd(scaled)
        motions = mixes[np.count_nonzero(singular > FREE) :].T
    else:
        motions = _sparse_null_space(B.multiply(per_row).multiply(column_sizes[None]).tocsr())
    return np.linalg.qr(motions * column_sizes[:, None])[0] if motions.size else motions


def _sparse_null_space(B: Any) -> Array:
    """Finds the null space by inverse iteration, on a block that grows until it holds a stiff motion."""
    from scipy.sparse import identity

    size = B.shape[1]
    factors = factorise(B.T @ B + 1e-14 * identity(size))
    random = np.random.default_rng(0)
    width = 8
    while True:
        block = random.standard_normal((size, min(width, size)))
        for _ in range(4):
            block = np.linalg.qr(factors.solve(block))[0]
        deformations = np.vstack([B @ block, np.zeros((block.shape[1], block.shape[1]))])
        _, singular, mixes = np.linalg.svd(deformations, full_matrices=False)
        if singular[0] > _BLURRED or width >= size:
            return block @ mixes[singular <= FREE].T
        width *= 4


def plainly_stable(solve: Solver, K: Any) -> bool:
    """Whether the stiffness matrix is so far from singular that B need not be looked at."""
    motion = np.random.default_rng(0).standard_normal(K.shape[0])
    for _ in range(2):
        motion = solve(motion / np.linalg.norm(motion))
    return bool(np.linalg.norm(motion) * K.diagonal().max(initial=0) < 1e12)
