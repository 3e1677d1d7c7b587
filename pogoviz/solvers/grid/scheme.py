"""Which equation holds at which node. The three schemes differ only at the nodes that carry mass."""

import numpy as np

from ...arrays import Array
from ...geometry.frame import Frame
from ...problem import Problem
from .boundary import DiskBoundary, PolygonBoundary
from .operators import Determinant, Envelope, dirac_densities
from .rows import Rows, join
from .stencil import Grid, grid_of
from .subgradient import Subgradient, polar_mass, polygon_mass


def _pass_to_neighbours(grid: Grid, lumps: Array, diracs: Array) -> None:
    """Clear the Diracs' nodes of background, in place, so that their cells hold their own weights alone."""
    free = np.zeros(len(grid.nodes), dtype=bool)
    free[grid.inner], free[diracs] = True, False
    neighbours = diracs[:, None] + np.array([1, -1, grid.side, -grid.side])
    takers = free[neighbours].sum(axis=1)
    np.add.at(lumps, neighbours, free[neighbours] * (lumps[diracs] / np.maximum(takers, 1))[:, None])
    lumps[diracs[takers > 0]] = 0


class Sources:
    """A problem's mass on the nodes of a grid: the Diracs first, then the background's nodes."""

    def __init__(self, problem: Problem, resolution: int) -> None:
        self.grid = grid = grid_of(resolution)
        self.frame = Frame.of(problem.square, problem.target)
        self.diracs = grid.snap(self.frame.sites(problem.points), problem.weights)
        self.nodes, masses = self.diracs, problem.weights
        if problem.background is not None:
            lumps = np.zeros(len(grid.nodes))
            lumps[grid.inner] = problem.background.node_masses(resolution).ravel()
            # The cells of a density's far tail would be thinner than rounding.
            lumps[lumps < 1e-4 * lumps.sum() / len(grid.inner)] = 0
            lumps *= problem.background.mass / lumps.sum()
            _pass_to_neighbours(grid, lumps, self.diracs)
            spread = np.setdiff1d(np.flatnonzero(lumps), self.diracs)
            self.nodes = np.concatenate([self.diracs, spread])
            masses = np.concatenate([masses + lumps[self.diracs], lumps[spread]])
        #: In the units of the unit target.
        self.masses: Array = masses / problem.target.radius**2
        self.points = self.frame.points(grid.nodes[self.nodes])


class Scheme:
    def __init__(self, sources: Sources, method: str) -> None:
        self.grid: Grid = sources.grid
        grid, nodes, masses = self.grid, sources.nodes, sources.masses
        measure, count = sources.frame.target.measure, len(sources.diracs)
        self.envelope = Envelope(grid, np.setdiff1d(grid.inner, nodes, assume_unique=True))
        self.boundary = DiskBoundary(grid) if measure.shape.is_round else PolygonBoundary(grid, measure.shape)
        # The first nodes take the subgradient's mass, and the rest the determinant.
        split = {"mixed": len(nodes), "mixed-polar": count, "viscosity": 0}[method]
        rule = polar_mass if method == "mixed-polar" else polygon_mass
        self.subgradient = Subgradient(grid, nodes[:split], masses[:split], measure, rule)
        diracs, spread = slice(split, count), slice(max(split, count), None)
        self.determinants = [
            Determinant(grid, nodes[diracs], dirac_densities(grid, masses[diracs]), measure, diracs=True),
            Determinant(grid, nodes[spread], masses[spread] / grid.h**2, measure, diracs=False),
        ]

    def rows(self, u: Array, shift: float, subgradient: Rows | None = None) -> Rows:
        """All equations. Pass the subgradient's rows if they are known for this u."""
        parts = [subgradient or self.subgradient.rows(u), self.envelope.rows(u), self.boundary.rows(u, shift)]
        return join([*parts, *(each.rows(u) for each in self.determinants if len(each.nodes))])
