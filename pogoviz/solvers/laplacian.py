"""Solves with the Jacobian of the masses by the heights, which is minus a graph Laplacian."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from ..arrays import Array
from ..geometry.cells import Cells

_LARGEST_DENSE = 120


def mass_jacobian(cells: Cells) -> sparse.csc_array:
    """∂|C_i|/∂v_j."""
    left, right = cells.edges[:2]
    diagonal = np.arange(len(cells.sites))
    values = np.concatenate([cells.couplings, cells.couplings, -cells.around_cells(cells.couplings)])
    indices = (np.concatenate([left, right, diagonal]), np.concatenate([right, left, diagonal]))
    return sparse.csc_array((values, indices), shape=(len(diagonal), len(diagonal)))


def factorise(cells: Cells) -> Callable[[Array], Array]:
    """The map from changes of mass that sum to zero to changes of height at mean zero.

    Raises `np.linalg.LinAlgError` if the cells do not hang together.
    """
    count = len(cells.sites)
    degrees = cells.around_cells(cells.couplings)
    # Tying one height down removes the free constant. Rounding drains into that cell, so take the largest.
    anchor = cells.masses.argmax()
    tie = degrees[anchor] or 1.0
    if count <= _LARGEST_DENSE:
        matrix = np.diag(degrees)
        matrix[anchor, anchor] += tie
        left, right = cells.edges[:2]
        matrix[left, right] = matrix[right, left] = -cells.couplings
        cholesky, failed = lapack.dpotrf(matrix)
        if failed:
            raise np.linalg.LinAlgError("the cells do not hang together")

        def solve(changes: Array) -> Array:
            return lapack.dpotrs(cholesky, changes)[0]
    else:
        laplacian = -mass_jacobian(cells)
        laplacian[anchor, anchor] += tie
        try:
            solve = splu(
                laplacian,
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0,
                relax=1,
                panel_size=1 if count < 30_000 else 4,
                options={"SymmetricMode": True},
            ).solve
        except RuntimeError as error:
            raise np.linalg.LinAlgError("the cells do not hang together") from error

    def heights_for(changes: Array) -> Array:
        heights = solve(changes)
        return heights.mean(axis=0) - heights

    return heights_for
