"""Gradient descent on the positions, with warm starts, spreads the Diracs evenly over the disk."""

import numpy as np

import pogoviz as pv
from pogoviz import plots

solution = pv.solve(pv.Problem(np.random.default_rng(0).normal(0, 0.2, (60, 2))))
print(f"cost before: {solution.cost:.4f}")

for _ in range(40):
    step = pv.sensitivity(solution).cost_by_points / (2 * solution.masses[:, None])
    solution = pv.solve(pv.Problem(solution.points - step), start=solution)

print(f"cost after: {solution.cost:.4f}")
plots.save(solution, "descend_the_cost.png")
