"""Linear algebra that is the same for a hand-sized model, in numpy, and a large one, in scipy's sparse arrays."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from grader.mechanics.elements.base import ROUND_OFF, cleaned
from grader.mechanics.freedoms import ABSENT, Array

# Up to this many freedoms the matrices are numpy arrays, and scipy is never loaded.
DENSE_LIMIT = 300

# Up to this condition number, a plain inverse keeps twelve digits.
_WELL_CONDITIONED = 1e4

Solver = Callable[[Array], Array]


def assembled(blocks: Sequence[tuple[Array, Array, Array]], height: int, width: int, dense: bool) -> Any:
    """A matrix from blocks, each with its rows and its columns. The last axis of all three counts the blocks."""
    if dense:
        whole = np.zeros((height, width + 1))  # The spare column takes the entries of absent freedoms.
        for block, rows, columns in blocks:
            whole[rows[:, None], columns[None]] = block
        return whole[:, :-1]
    from scipy.sparse import csr_array

    parts = [np.broadcast_arrays(block, rows[:, None], columns[None]) for block, rows, columns in blocks]
    values, rows, columns = (np.concatenate([part[i].ravel() for part in parts]) for i in range(3))
    kept = (values != 0) & (columns != ABSENT)
    return csr_array((values[kept], (rows[kept], columns[kept])), shape=(height, width))


def congruent(B: Any, D: Any) -> Any:
    """BᵀDB"""
    if isinstance(B, np.ndarray):
        return cleaned(B.T @ (D @ B), np.abs(B).T @ (np.abs(D) @ np.abs(B)))
    return B.T @ (D @ B)


def solver_for(K: Any, factors: tuple[Any, Any] | None) -> Solver | None:
    """A function that solves K·u = F, or None where K is singular. `factors` are B and D, where K is BᵀDB."""
    try:
        if not isinstance(K, np.ndarray):
            return factorise(K).solve
        if (plain := _plain_inverse(K)) is not None:
            return plain.__matmul__
        if factors and (root := _root(*factors)) is not None:
            # K = RᵀR, with R from √D·B, since forming K itself loses a shallow or a soft bar.
            inverse = np.linalg.inv(np.linalg.qr(root @ factors[0], mode="r"))
            return lambda loads: inverse @ (inverse.T @ loads)
        return np.linalg.inv(K).__matmul__ if determinant(K) else None
    except (RuntimeError, np.linalg.LinAlgError):
        return None


def _plain_inverse(K: Array) -> Array | None:
    """The inverse of K where it is well conditioned, as in most problems; else None.

    Its diagonal takes the units out.
    """
    if not K.size or (diagonal := K.diagonal()).min() <= 0:
        return None
    try:
        inverse = np.linalg.inv(K)
    except np.linalg.LinAlgError:
        return None
    scale = np.sqrt(diagonal)
    return inverse if (np.abs(inverse) * scale * scale[:, None]).max() < _WELL_CONDITIONED else None


def forces_per_load(B: Array, D: Array) -> Array | None:
    """D·B·K⁻¹, found without the displacements, in which a very stiff member's deformation is lost."""
    if (root := _root(B, D)) is None:
        return None
    Q, R = np.linalg.qr(root @ B)
    return np.linalg.solve(R, Q.T @ root).T


def _root(B: Array, D: Array) -> Array | None:
    """√D, ordered so that the largest rows of √D·B come first. None where D has none, as a student's own may not."""
    if (D != D.T).any():
        return None
    idle = D.diagonal() == 0
    try:
        root = np.linalg.cholesky(D + np.diag(idle)).T * ~idle
    except np.linalg.LinAlgError:
        return None
    return root[np.argsort(-np.abs(root @ B).sum(axis=1))]


def factorise(K: Any) -> Any:
    """Sparse LU of a symmetric matrix that needs no pivoting. Raises RuntimeError on an exactly zero pivot."""
    from scipy.sparse.linalg import splu

    return splu(K.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})


def determinant(K: Array) -> float:
    """det K, and exactly zero where K is singular to working precision."""
    scale = np.sqrt(np.abs(K).max(axis=1, initial=0))
    if not scale.all() or (K.size and np.linalg.svd(K / np.outer(scale, scale), compute_uv=False)[-1] < ROUND_OFF):
        return 0.0
    with np.errstate(over="ignore"):
        return float(np.linalg.det(K))
