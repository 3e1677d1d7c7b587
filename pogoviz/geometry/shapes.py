"""Convex shapes that hold the origin and fit the unit disk. Points are complex numbers."""

from abc import ABC, abstractmethod

import numpy as np

from ..arrays import Array
from .plane import cross, dot


class Shape(ABC):
    #: Angles in [−π, π], ascending, of rim points that draw the shape when joined by straight lines.
    outline_angles: Array
    #: Whether the rim is the unit circle.
    is_round: bool
    #: Outward unit normals of the straight sides.
    side_normals: Array

    @abstractmethod
    def rim(self, angles: Array) -> Array:
        """Where the rays from the origin leave the shape."""

    @abstractmethod
    def support(self, directions: Array) -> Array:
        """The largest y·n over the shape, for each n."""

    @abstractmethod
    def clip(self, start: Array, end: Array) -> tuple[Array, Array]:
        """The range 0 ≤ t0 ≤ t1 ≤ 1 of each segment that is inside; t0 = t1 for one that misses."""

    def pull_inside(self, points: Array) -> Array:
        """Points moved along their rays until they are strictly inside."""
        reach = np.abs(self.rim(np.angle(points))) * (1 - 1e-9)
        return points * (reach / np.maximum(np.abs(points), reach))


class UnitDisk(Shape):
    outline_angles = np.linspace(-np.pi, np.pi, 361)
    is_round = True
    side_normals = np.zeros(0, dtype=complex)

    def rim(self, angles: Array) -> Array:
        return np.exp(1j * angles)

    def support(self, directions: Array) -> Array:
        return np.abs(directions)

    def clip(self, start: Array, end: Array) -> tuple[Array, Array]:
        length = np.maximum(np.abs(end - start), 1e-150)
        local = start * ((end - start) / length).conjugate()
        half_chord = np.sqrt(np.maximum(1 - local.imag**2, 0))
        enter = np.minimum(np.maximum((-local.real - half_chord) / length, 0), 1)
        return enter, np.minimum(np.maximum((half_chord - local.real) / length, 0), 1)


class UnitPolygon(Shape):
    is_round = False

    def __init__(self, corners: Array) -> None:
        """`corners` run anticlockwise."""
        self.corners = np.roll(corners, -np.argmin(np.angle(corners)))
        self.outline_angles = np.angle(self.corners)
        sides = np.roll(self.corners, -1) - self.corners
        self.side_normals = -1j * sides / np.abs(sides)
        self._distances = dot(self.side_normals, self.corners)

    def rim(self, angles: Array) -> Array:
        rays = np.exp(1j * angles)
        side = np.searchsorted(self.outline_angles, np.angle(rays), side="right") - 1
        return rays * self._distances[side] / dot(self.side_normals[side], rays)

    def support(self, directions: Array) -> Array:
        return dot(directions[..., None], self.corners).max(axis=-1)

    def clip(self, start: Array, end: Array) -> tuple[Array, Array]:
        enter, leave = np.zeros(len(start)), np.ones(len(start))
        near_rim = np.flatnonzero(np.maximum(np.abs(start), np.abs(end)) >= self._distances.min())
        room = self._distances - dot(start[near_rim, None], self.side_normals)
        rate = dot((end - start)[near_rim, None], self.side_normals)
        meet = room / np.where(np.abs(rate) < 1e-150, 1e-150, rate)
        inward = rate <= -1e-150
        enter[near_rim] = np.clip(np.where(inward, meet, 0).max(axis=1), 0, 1)
        leave[near_rim] = np.clip(np.where(inward, 1, meet).min(axis=1), 0, 1)
        return enter, np.maximum(enter, leave)


def polygon_centroid(corners: Array) -> complex:
    local = corners - corners[0]
    following = np.roll(local, -1)
    areas = cross(local, following)
    return complex(corners[0] + np.sum(areas * (local + following)) / (3 * areas.sum()))
