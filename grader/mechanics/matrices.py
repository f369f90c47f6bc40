"""Linear algebra that is the same for a hand-sized model, in numpy, and a large one, in scipy's sparse arrays."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from grader.mechanics.elements.base import ROUND_OFF
from grader.mechanics.freedoms import ABSENT, Array

# Up to this many freedoms the matrices are numpy arrays, and scipy is never loaded.
DENSE_LIMIT = 300

Solver = Callable[[Array], Array]


def cleaned(sums: Array, terms: Array | float) -> Array:
    """Exactly zero where the terms of a sum cancel."""
    return np.where(np.abs(sums) <= ROUND_OFF * terms, 0.0, sums)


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
    """None where K is singular. `factors` are B and D, where K is known to be BᵀDB."""
    try:
        if not isinstance(K, np.ndarray):
            return factorise(K).solve
        if factors and np.count_nonzero(factors[1]) == np.count_nonzero((k := factors[1].diagonal()) > 0):
            # K = RᵀR, with R from √k·B, since forming K itself loses a shallow or a soft bar.
            root = np.linalg.inv(np.linalg.qr((np.sqrt(k)[:, None] * factors[0])[np.argsort(-k)], mode="r"))
            return lambda loads: root @ (root.T @ loads)
        if not factors and not determinant(K):
            return None
        return np.linalg.inv(K).__matmul__
    except (RuntimeError, np.linalg.LinAlgError):
        return None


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
