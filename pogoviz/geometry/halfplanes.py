"""Many polygons {y : y·e_j ≤ b_j} that share their normals e_j."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from .plane import cross, dot


class Sides(NamedTuple):
    """The sides of all non-empty polygons, anticlockwise, polygon by polygon."""

    polygon: Array
    normal: Array
    start: Array
    end: Array


def cut_polygons(normals: Array, offsets: Array) -> Sides:
    """Sides for (D,) unit normals sorted by angle, with gaps below a half turn, and (n, D) offsets.

    A constraint whose side between its two neighbours has no length is implied by them. All such are
    dropped at once, round after round. A gap of a half turn can only open in an empty polygon.
    """
    count, directions = offsets.shape
    polygon, normal = np.repeat(np.arange(count), directions), np.tile(np.arange(directions), count)
    e, b = normals[normal], offsets.ravel()
    while len(polygon):
        last = np.append(np.flatnonzero(polygon[1:] != polygon[:-1]), len(polygon) - 1)
        first = np.append(0, last[:-1] + 1)
        next_e, next_b = np.append(e[1:], 0), np.append(b[1:], 0)
        next_e[last], next_b[last] = e[first], b[first]
        sine = cross(e, next_e)
        open_gap = sine < 1e-9
        end = 1j * (next_b * e - b * next_e) / np.maximum(sine, 1e-9)
        start = np.append(0, end[:-1])
        start[first] = end[last]
        keep = dot(1j * e, end - start) > 0
        if open_gap.any():
            keep &= ~np.isin(polygon, polygon[open_gap])
        if keep.all():
            return Sides(polygon, normal, start, end)
        polygon, normal, e, b = polygon[keep], normal[keep], e[keep], b[keep]
    return Sides(polygon, normal, e, e)
