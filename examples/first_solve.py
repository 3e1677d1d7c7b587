"""Four weighted Diracs: solve, check the areas, and draw."""

import pogoviz as pv
from pogoviz import plots

problem = pv.Problem([(-0.5, -0.3), (0.6, -0.4), (0.1, 0.6), (0, 0)], weights=[3, 2, 4, 1])
solution = pv.solve(problem)

print(solution)
print("areas  ", solution.masses)
print("weights", problem.weights)
plots.save(solution, "first_solve.png")
