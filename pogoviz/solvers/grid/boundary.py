"""The Hamilton-Jacobi condition H(∇u) = λ on the layer round the square.

H(p) = max over unit n of p·n − σ(n) is the signed distance to the target's rim, with σ its support
function. Only directions that leave the square count, and each uses upwind differences. Both classes
take the maximum over all directions exactly, which covers the paper's N_Y = 4N of them.
"""

import numpy as np

from ...arrays import Array
from ...geometry.plane import cross, to_pairs
from ...geometry.shapes import Shape
from .rows import Rows, join, stencil_rows
from .stencil import Grid

_SLOPES_PER_PASS = 200_000


def _outward(grid: Grid) -> Array:
    """(2, n) for each layer node and axis: +1 or −1 if it is past the square that way, else 0."""
    row, column = np.divmod(grid.layer, grid.side)
    return np.stack([grid.beyond[column], grid.beyond[row]])


class DiskBoundary:
    """Upwind differences along the axes: H is the length of the upwind gradient, less one."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self._outward = grid, _outward(grid)

    def rows(self, u: Array, shift: float) -> Rows:
        """λ − H, times h."""
        nodes, h, strides = self.grid.layer, self.grid.h, np.array([[1], [self.grid.side]])
        # In each axis, the slope met by a direction that points up it, and by one that points down.
        rising = (u[nodes] - u.take(nodes - strides, mode="clip")) / h
        falling = (u[nodes] - u.take(nodes + strides, mode="clip")) / h
        sign = np.where(self._outward == 0, np.where(rising >= falling, 1, -1), self._outward)
        upwind = np.where(sign > 0, rising, falling)
        normal = np.maximum(upwind, 0)
        # Where u falls outward in both axes, the direction straight out of the square stands in.
        normal = np.where(normal.any(axis=0), normal, np.abs(self._outward))
        normal /= np.hypot(*normal)
        errors = shift + 1 - (normal * upwind).sum(axis=0)
        return stencil_rows(nodes, h * errors, errors, -sign * strides, normal)


class PolygonBoundary:
    """Upwind differences along the two stencil directions on either side of n.

    u has a crease along the normal of every side. Differences along the axes would smear it, and the
    scheme would converge like √h at best. Between neighbouring stencil directions and side normals
    p·n − σ(n) is linear in n, so those are the only candidates.
    """

    def __init__(self, grid: Grid, shape: Shape) -> None:
        self.grid = grid
        e, sides, count = grid.directions, shape.side_normals, len(grid.directions)
        before = np.searchsorted(np.angle(e) % (2 * np.pi), np.angle(sides) % (2 * np.pi), side="right") - 1
        after = (before + 1) % count
        mix = np.stack([cross(sides, e[after]), cross(e[before], sides)]) / cross(e[before], e[after])
        oblique = mix.min(axis=0) > 1e-9
        self._pairs = np.hstack([np.tile(np.arange(count), (2, 1)), np.stack([before, after])[:, oblique]])
        self._mix = np.hstack([np.full((2, count), 0.5), mix[:, oblique]])
        self._support = shape.support(np.concatenate([e, sides[oblique]]))
        self._groups = []
        outward = _outward(grid)
        for way in np.unique(outward, axis=1).T:
            along = to_pairs(grid.steps[self._pairs]) * way
            allowed = np.flatnonzero((along >= 0).all(axis=(0, 2)) & along.any(axis=(0, 2)))
            nodes = grid.layer[(outward == way[:, None]).all(axis=0)]
            passes = 1 + len(nodes) * len(allowed) // _SLOPES_PER_PASS
            self._groups += [(part, allowed) for part in np.array_split(nodes, passes)]

    def rows(self, u: Array, shift: float) -> Rows:
        """λ − H, times h."""
        return join([self._rows(u, shift, *group) for group in self._groups])

    def _rows(self, u: Array, shift: float, nodes: Array, allowed: Array) -> Rows:
        grid, pairs = self.grid, self._pairs[:, allowed]
        offsets, rates = -grid.offsets[pairs], self._mix[:, allowed] / grid.lengths[pairs]
        centre = nodes[:, None]
        distances = sum(rate * (u[centre] - u[centre + to]) for rate, to in zip(rates, offsets, strict=True))
        distances = distances - self._support[allowed]
        best = distances.argmax(axis=1)
        errors = shift - distances[np.arange(len(nodes)), best]
        return stencil_rows(nodes, grid.h * errors, errors, offsets[:, best], grid.h * rates[:, best])
