"""A triangle with a Gaussian density, and a background beside the Diracs."""

import numpy as np

import pogoviz as pv
from pogoviz import plots

target = pv.Polygon([(1, 1), (4, 1), (2, 4)], density=lambda y: np.exp(-((y - 2) ** 2).sum(axis=1) / 2))
problem = pv.Problem(
    [(-0.5, -0.5), (0.5, -0.25), (0, 0.5)],
    target=target,
    background=lambda x: 0.4 * (np.hypot(*x.T) < 0.75),
)
solution = pv.solve(problem, "mixed", resolution=33)

print(f"The Diracs share {problem.weights.sum():.3f} of {target.mass:.3f}.")
print(f"Error in u: {pv.errors(solution).potential:.1e}")
plots.save(solution, "targets_and_densities.png")
