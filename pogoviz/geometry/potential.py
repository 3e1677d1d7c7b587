"""The potential u(x) = max over the target of x·y − φ(y), in closed form."""

import numpy as np

from ..arrays import Array
from .cells import Cells
from .envelope import highest_plane, reach_in_box, tiles
from .plane import dot, to_pairs


def potential(cells: Cells, x: Array) -> Array:
    """u at complex points. φ is affine on each cell, so the best y is a corner or lies on an arc."""
    first, last, owner = cells.arcs
    is_round = cells.measure.shape.is_round
    if is_round:
        # One arc for each run of pieces with one owner, kept well short of a half turn.
        eighth = np.floor(np.angle(first) * 4 / np.pi)
        starts = np.flatnonzero((owner != np.roll(owner, 1)) | (eighth != np.roll(eighth, 1)))
        first, last, owner = first[starts], np.roll(first[starts], -1), owner[starts]
    left, _, start, end = cells.edges
    corners, unique = np.unique(np.concatenate([start, end, first]), return_index=True)
    phi = cells.phi(corners, np.concatenate([left, left, owner])[unique])
    best = highest_plane(corners, phi, x)
    values = dot(x, corners[best]) - phi[best]
    if is_round:
        _raise_to_cones(values, x, cells.sites[owner], cells.heights[owner], first, last)
    return values


def _raise_to_cones(values: Array, x: Array, tips: Array, heights: Array, first: Array, last: Array) -> None:
    """Where the direction from a Dirac to x points into one of its arcs, u is that Dirac's cone."""
    walls = np.stack([1j * first, -1j * last, first + last])
    offsets = dot(walls, tips)

    def prune(arcs: Array, centre: complex, half: complex) -> Array:
        wall = walls[:, arcs]
        return arcs[(dot(wall, centre) + reach_in_box(wall, half) >= offsets[:, arcs]).all(axis=0)]

    for rows, arcs in tiles(x, len(tips), prune):
        within = to_pairs(walls[:, arcs]) @ to_pairs(x[rows]).T >= offsets[:, arcs, None]
        arc, row = np.nonzero(within.all(axis=0))
        arc, row = arcs[arc], rows[row]
        np.maximum.at(values, row, heights[arc] + np.abs(x[row] - tips[arc]))
