"""The lower convex hull of lifted sites, and its repair by edge flips when the heights change.

Sites are complex numbers in [−1, 1]², and the target fits the unit disk. Four far, high ghost sites
bound every cell, which removes the special cases of one, two or collinear sites.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import ConvexHull

from ..arrays import EPS, Array
from .plane import cross, dot

GHOSTS = np.array([3 + 3j, -3 + 3j, -3 - 3j, 3 - 3j])

_MOST_FLIP_ROUNDS = 60


class Edges(NamedTuple):
    """Cell edges from `start` to `end`, with the sites on either side (ghosts are numbered last)."""

    left: Array
    right: Array
    start: Array
    end: Array


class EmptyCell(Exception):
    """A site lies above the hull, so it has no cell."""


def _with_ghosts(sites: Array, heights: Array) -> tuple[Array, Array]:
    # A site 3 above the lowest has no cell in the target, and a ghost 8 above has none either.
    lowest = heights.min()
    lifted = np.concatenate([np.minimum(heights, lowest + 4), np.full(4, lowest + 8)])
    return np.concatenate([sites, GHOSTS]), lifted


def _following(half_edges: Array) -> tuple[Array, Array]:
    """The next two half-edges of the same triangle."""
    place = half_edges % 3
    return half_edges + np.where(place == 2, -2, 1), half_edges + np.where(place == 0, 2, -1)


@dataclass(frozen=True)
class Mesh:
    """Anticlockwise triangles. Half-edge 3t + i faces corner i of triangle t; `twin` is −1 at the rim."""

    apex: Array
    twin: Array

    def edges(self, sites: Array, heights: Array) -> Edges:
        z, v = _with_ghosts(sites, heights)
        corners = self.apex.reshape(-1, 3).T
        (a, b, c), (va, vb, vc) = z[corners], v[corners]
        # The two shorter sides of a thin triangle give its slope without cancellation.
        ab, bc, ca = b - a, c - b, a - c
        long_ab, long_bc, long_ca = np.abs(ab), np.abs(bc), np.abs(ca)
        skip_ab = (long_ab >= long_bc) & (long_ab >= long_ca)
        skip_bc = ~skip_ab & (long_bc >= long_ca)
        p, rise_p = np.where(skip_ab, ca, ab), np.where(skip_ab, va - vc, vb - va)
        q, rise_q = np.where(skip_bc, ca, bc), np.where(skip_bc, va - vc, vc - vb)
        slopes = 1j * (rise_q * p - rise_p * q) / cross(p, q)
        half = np.flatnonzero(self.twin > np.arange(len(self.twin)))
        tail, head = _following(half)
        return Edges(self.apex[tail], self.apex[head], slopes[self.twin[half] // 3], slopes[half // 3])

    def flipped(self, sites: Array, heights: Array) -> "Mesh | None":
        """The mesh for new heights; None if a new hull is the cheaper way. Raises `EmptyCell`."""
        z, v = _with_ghosts(sites, heights)
        apex, twin = self.apex.copy(), self.twin.copy()
        suspects = np.flatnonzero(twin > np.arange(len(twin)))
        for _ in range(_MOST_FLIP_ROUNDS):
            folded = _folded(z, v, apex, twin, suspects)
            if not len(folded):
                return Mesh(apex, twin)
            suspects = _flip(apex, twin, folded)
        return None


def _folded(z: Array, v: Array, apex: Array, twin: Array, half: Array) -> Array:
    """The half-edges along which the lifted surface is not convex."""
    tail, head = _following(half)
    b, c = apex[tail], apex[head]
    wings = apex[np.stack([half, twin[half]])]
    z_b, z_c, z_wings = z[b], z[c], z[wings]
    from_b, from_c = z_wings - z_b, z_wings - z_c
    use_b = np.abs(from_b) < np.abs(from_c)
    p, q = np.where(use_b, from_b, from_c)
    rise_p, rise_q = v[wings] - v[np.where(use_b, b, c)]
    edge, rise = z_c - z_b, v[c] - v[b]
    bend = rise_q * cross(edge, p) + rise_p * cross(q, edge) + rise * cross(p, q)
    bad = np.flatnonzero(bend < 0)
    if not len(bad):
        return bad
    size_p, size_q, size = np.abs(p[bad]), np.abs(q[bad]), np.abs(edge[bad])
    noise = size * (np.abs(rise_q[bad]) * size_p + np.abs(rise_p[bad]) * size_q)
    bad = bad[bend[bad] < -8 * EPS * (noise + np.abs(rise[bad]) * size_p * size_q)]
    # A fold that cannot be flipped has one end above the triangle of the other three points.
    if (cross(*from_b[:, bad]) >= 0).any() or (cross(*from_c[:, bad]) <= 0).any():
        raise EmptyCell
    return half[bad]


def _flip(apex: Array, twin: Array, folded: Array) -> Array:
    """Flip, in place, folded edges that share no triangle. Returns the half-edges to check next."""
    # Scrambled priorities, so that a chain of folds does not resolve one link at a time.
    folded = folded[np.argsort(folded * 2654435761 % 4294967296)]
    pairs = np.stack([folded, twin[folded]], axis=1) // 3
    claim = np.empty(len(twin) // 3, dtype=int)
    claim[pairs.ravel()] = np.repeat(folded, 2)
    free = (claim[pairs] == folded[:, None]).all(axis=1)
    one = folded[free]
    other = twin[one]
    (one_next, one_last), (other_next, other_last) = _following(one), _following(other)
    apex[one_last], apex[other_last] = apex[other], apex[one]
    # The quadrilateral's four outer edges: two keep their slots, and two take the old diagonal's.
    old = np.concatenate([other_next, one_next, one_last, other_last])
    new = np.concatenate([one, other, one_last, other_last])
    slot = np.arange(len(twin) + 1)
    slot[-1] = -1
    slot[old] = new
    outside = slot[twin[old]]
    twin[new] = outside
    inner = outside >= 0
    twin[outside[inner]] = new[inner]
    twin[one_next], twin[other_next] = other_next, one_next
    waiting = folded[~free]
    suspects = np.concatenate([new[inner], slot[waiting]])
    return np.unique(np.minimum(suspects, twin[suspects]))


def triangulate(sites: Array, heights: Array) -> tuple[Edges, Mesh | None]:
    """Cell edges from a new hull, and its mesh unless the hull is too degenerate to be flipped."""
    z, v = _with_ghosts(sites, heights)
    hull = ConvexHull(np.column_stack([z.real, z.imag, v - v.min()]), qhull_options="Qt Q12")
    lower = hull.simplices.min(axis=1) < len(sites)
    number = np.where(lower, np.cumsum(lower) - 1, -1)
    corners, beside = hull.simplices[lower].astype(int), number[hull.neighbors[lower]]
    area = cross(z[corners[:, 1]] - z[corners[:, 0]], z[corners[:, 2]] - z[corners[:, 0]])
    clockwise = area < 0
    corners[clockwise], beside[clockwise] = corners[clockwise, ::-1], beside[clockwise, ::-1]
    apex, neighbour = corners.ravel(), beside.ravel()
    half = np.flatnonzero(neighbour > np.arange(len(apex)) // 3)
    facing = 3 * neighbour[half] + np.argmax(beside[neighbour[half]] == half[:, None] // 3, axis=1)
    tail, head = _following(half)
    if area.all() and np.array_equal(apex[tail], apex[_following(facing)[1]]):
        twin = np.full(len(apex), -1)
        twin[half], twin[facing] = facing, half
        try:
            # Qhull merges facets that are nearly coplanar; flips settle what it left undecided.
            mesh = Mesh(apex, twin).flipped(sites, heights)
        except EmptyCell:
            mesh = None
        if mesh is not None:
            return mesh.edges(sites, heights), mesh
    planes = hull.equations[lower]
    slopes = -(planes[:, 0] + 1j * planes[:, 1]) / planes[:, 2]
    left, right, start, end = apex[tail], apex[head], slopes[neighbour[half]], slopes[half // 3]
    forward = dot(1j * (z[right] - z[left]), end - start) >= 0
    return Edges(left, right, np.where(forward, start, end), np.where(forward, end, start)), None
