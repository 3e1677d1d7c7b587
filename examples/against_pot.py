"""Our cost against POT's discrete solver on a fine sample of the disk. Needs `pip install pot`."""

import numpy as np
import ot

import pogoviz as pv
from pogoviz import plots

problem = pv.paper_case(10)
solution = pv.solve(problem)

index = np.arange(10_000) + 0.5
sunflower = np.sqrt(index / len(index)) * np.exp(1j * np.pi * (3 - 5**0.5) * index)
sample = np.column_stack([sunflower.real, sunflower.imag])
masses = np.full(len(sample), np.pi / len(sample))
discrete = ot.emd2(masses, problem.weights.copy(), ot.dist(sample, problem.points), numItermax=10**7)

print(f"pogoviz {solution.cost:.6f}, POT {discrete:.6f}")
assert abs(discrete / solution.cost - 1) < 1e-3
plots.save(solution, "against_pot.png")
