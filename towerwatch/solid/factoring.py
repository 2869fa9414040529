"""Solving with a stiffness matrix."""

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from towerwatch.core.arrays import Floats

Solver = Callable[[Floats], Floats]

NARROW = 12.0  # the band's width over the root of the size; a tower's is about 6


def factored(stiffness: sparse.csr_matrix, order: np.ndarray | None) -> Solver:
    """Taken from the bottom up, a tower's matrix is a narrow band, which is four times as quick.

    A singular matrix raises RuntimeError or LinAlgError.
    """
    if order is not None:
        lower = sparse.coo_matrix(sparse.tril(stiffness[order][:, order]))
        if (width := (lower.row - lower.col).max() + 1) < NARROW * len(order) ** 0.5:
            band = np.zeros((width, len(order)), order="F")
            band[lower.row - lower.col, lower.col] = lower.data
            factor = linalg.cholesky_banded(band, True, True, check_finite=False)
            back = np.argsort(order)
            return lambda loads: np.asarray(
                linalg.cho_solve_banded((factor, True), loads[order], check_finite=False)[back],
                float,
            )
    general = splu(stiffness.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    return lambda loads: np.asarray(general.solve(loads), float)
