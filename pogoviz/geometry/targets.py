"""The convex sets, with their densities, onto which the Diracs are spread."""

import warnings
from dataclasses import FrozenInstanceError, dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Field, as_points, frozen, sample_field
from ..exceptions import Notice, ProblemError
from .measure import Measure
from .plane import cross, to_complex, to_pairs
from .shapes import Shape, UnitDisk, UnitPolygon, polygon_centroid


@dataclass(frozen=True)
class _UnitDensity:
    """A user's density, read at the complex points of the unit shape."""

    density: Field
    centre: complex
    radius: float

    def __call__(self, points: Array) -> Array:
        if not points.size:
            return np.zeros(points.shape)
        # Rounding can put a node on the rim or just past it, where the density may end.
        pairs = to_pairs(self.centre + self.radius * (1 - 1e-13) * points.ravel())
        return sample_field(self.density, pairs, "target density").reshape(points.shape)


class Target:
    """A shifted, scaled unit shape. Solvers see only `measure`, which lives on that unit shape."""

    def __init__(self, shape: Shape, centre: complex, radius: float, density: Field | None) -> None:
        self.density = density
        self.centre = centre
        self.radius = radius
        unit_density = None if density is None else _UnitDensity(density, centre, radius)
        if unit_density is not None:
            # Quadrature nodes keep clear of the rim, so look there too.
            angles = np.concatenate([shape.outline_angles, np.linspace(-np.pi, np.pi, 256)])
            unit_density(shape.rim(angles)[:, None] * np.linspace(0.01, 1 - 1e-6, 64))
        self.measure = Measure(shape, unit_density)
        if self.measure.doubt > 1e-7:
            warnings.warn(
                "The target density is too sharp for the finest quadrature: masses may be off by "
                f"{self.measure.doubt:.0e} of the whole, and a solver may need a looser tol. Smooth it.",
                Notice,
                stacklevel=3,
            )

    def __setattr__(self, name: str, value: object) -> None:
        # Problems share their targets.
        if name in vars(self):
            raise FrozenInstanceError(f"cannot assign to field {name!r}")
        super().__setattr__(name, value)

    @property
    def mass(self) -> float:
        """∫ density over the target: its area when the density is uniform."""
        return self.measure.mass * self.radius**2

    @property
    def outline(self) -> Array:
        """(n, 2) points of the rim, anticlockwise."""
        shape = self.measure.shape
        return to_pairs(self.centre + self.radius * shape.rim(shape.outline_angles))

    def contains(self, points: ArrayLike) -> Array:
        """Whether each of the (n, 2) points is in the target."""
        unit = (to_complex(as_points(points, "points")) - self.centre) / self.radius
        return np.abs(unit) <= np.abs(self.measure.shape.rim(np.angle(unit)))


class Disk(Target):
    """The unit disk. `density` is a positive function of an (n, 2) array; None means 1."""

    def __init__(self, density: Field | None = None) -> None:
        super().__init__(UnitDisk(), 0j, 1.0, density)

    def __repr__(self) -> str:
        return "Disk()" if self.density is None else f"Disk(density={self.density!r})"


class Polygon(Target):
    """A convex polygon from (n, 2) vertices in either order. `density` is as for `Disk`."""

    def __init__(self, vertices: ArrayLike, density: Field | None = None) -> None:
        corners = _convex_corners(to_complex(as_points(vertices, "vertices")))
        self.vertices = frozen(to_pairs(corners))
        centre = polygon_centroid(corners)
        radius = float(np.abs(corners - centre).max())
        super().__init__(UnitPolygon((corners - centre) / radius), centre, radius, density)

    def __repr__(self) -> str:
        return f"Polygon({self.vertices.tolist()}, density={self.density!r})"


def _convex_corners(vertices: Array) -> Array:
    """The corners anticlockwise, without repeats and without points in the middle of a side."""
    size = np.abs(vertices - vertices[:1]).max(initial=0)
    rows = np.flatnonzero(np.abs(vertices - np.roll(vertices, 1)) > 1e-12 * size)
    if len(rows) < 3:
        raise ProblemError(f"A polygon needs at least three different vertices, and this has {len(rows)}.")
    corners = vertices[rows]
    sides = np.roll(corners, -1) - corners
    if np.abs(cross(corners - corners[0], sides)).max() <= 1e-12 * size**2:
        raise ProblemError("The polygon has no area: its vertices lie on one line. Move one off the line.")
    turns = np.angle(sides / np.roll(sides, 1))
    sense = 1 if turns.sum() >= 0 else -1
    dents = np.flatnonzero((sense * turns < -1e-9) | (np.abs(turns) > np.pi - 1e-12))
    if len(dents):
        raise ProblemError(
            f"The polygon is not convex at row {rows[dents[0]]} of its vertices. "
            "List the vertices in order round the rim, or take their convex hull."
        )
    if abs(turns.sum()) > 3 * np.pi:
        raise ProblemError("The polygon is not convex: its sides cross. List the vertices round the rim.")
    return corners[np.abs(turns) > 1e-9][::sense]
