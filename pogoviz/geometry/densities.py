"""Named densities. Unlike lambdas they can be compared, saved and sent to another process."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array


@dataclass(frozen=True)
class Gaussian:
    """floor + exp(−|y − centre|² / (2 width²))."""

    centre: tuple[float, float] = (0.0, 0.0)
    width: float = 0.5
    floor: float = 0.0

    def __call__(self, points: Array) -> Array:
        squared = (points[:, 0] - self.centre[0]) ** 2 + (points[:, 1] - self.centre[1]) ** 2
        return self.floor + np.exp(squared / (-2 * self.width**2))


@dataclass(frozen=True)
class Ramp:
    """1 + slope · y₁."""

    slope: float = 0.8

    def __call__(self, points: Array) -> Array:
        return 1 + self.slope * points[:, 0]


@dataclass(frozen=True)
class Patch:
    """A mass spread evenly over a disk."""

    mass: float
    radius: float = 0.75
    centre: tuple[float, float] = (0.0, 0.0)

    def __call__(self, points: Array) -> Array:
        squared = (points[:, 0] - self.centre[0]) ** 2 + (points[:, 1] - self.centre[1]) ** 2
        return (squared < self.radius**2) * (self.mass / (np.pi * self.radius**2))
