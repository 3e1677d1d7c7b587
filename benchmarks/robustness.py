"""How often the solvers converge, and at what order on polygons: `python benchmarks/robustness.py`."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import scenes

import pogoviz as pv
from pogoviz.analysis.cases import random_nodes
from pogoviz.geometry.densities import Gaussian, Patch


def tally(name, problems, method, size=65):
    solved = []
    for problem in problems:
        try:
            solved.append(pv.solve(problem, method, size))
        except pv.ConvergenceError:
            continue
    steps, seconds = [s.steps for s in solved], max(s.history[-1].seconds for s in solved)
    print(
        f"| {name} | {len(solved)} of {len(problems)} "
        f"| {np.median(steps):.0f} | {max(steps)} | {seconds:.2f} s |"
    )


clicked = [scenes.clicked(seed) for seed in range(200)]
print("| method and scenes | converged | median steps | most steps | longest |\n|---|---:|---:|---:|---:|")
for method in ("mixed", "mixed-polar", "viscosity"):
    for size in (33, 65):
        tally(f"`{method}`, clicked, N = {size}", clicked, method, size)
for name, background in (("shaded", False), ("shaded with a background", True)):
    shaded = [scenes.shaded(seed, background) for seed in range(60)]
    for method in ("mixed", "mixed-polar", "viscosity"):
        tally(f"`{method}`, {name}, N = 33", shaded, method, 33)
tally(
    "`pogorelov`, clicked, first 30 Diracs",
    [pv.Problem(p.points[:30], p.weights[:30]) for p in clicked],
    "pogorelov",
)
tally(
    "`exact`, hard", [scenes.hard(kind, seed) for kind in scenes.HARD_POINTS for seed in range(40)], "exact"
)
tally("`exact`, 3,000 towns", [scenes.towns(seed, 3000) for seed in range(5)], "exact")

problem = pv.Problem(
    [(-0.5, -0.25), (0.5, -0.375), (0.125, 0.625), (-0.25, 0.25), (0.75, 0.4375), (0.0625, -0.75)]
)
rng = np.random.default_rng(0)
targets = {
    "square": [pv.Polygon([(-1, -1), (1, -1), (1, 1), (-1, 1)])],
    "off-centre triangle": [pv.Polygon([(0.2, 0.1), (1.5, 0.3), (0.6, 1.4)])],
    "Gaussian on the disk": [pv.Disk(Gaussian((0.3, -0.1), 0.4))],
    "ten random triangles": [pv.Polygon(rng.uniform(0, 2, (3, 2))) for _ in range(10)],
}
print("\n| target | order of `mixed` |\n|---|---|")
for name, group in targets.items():
    studies = [
        pv.convergence_study(pv.Problem(problem.points, target=t), (17, 33, 65, 129), ["mixed"])
        for t in group
    ]
    print(f"| {name} | {', '.join(f'{order:.2f}' for order in sorted(s.order('mixed') for s in studies))} |")
orders = [
    pv.convergence_study(scenes.shaded(seed, False), methods=["mixed"]).order("mixed") for seed in range(20)
]
print(
    f"| twenty shaded scenes | median {np.median(orders):.2f}, from {min(orders):.2f} to {max(orders):.2f} |"
)

radial = pv.convergence_study(pv.Problem([(0, 0)], background=Patch(np.pi / 2)))
print("\n| radial background | N = 33 | 65 | 129 |\n|---|---:|---:|---:|")
for method in ("mixed", "mixed-polar", "viscosity"):
    print(f"| `{method}` | {' | '.join(f'{run.potential:.1e}' for run in radial.of(method))} |")

draws = [pv.errors(pv.solve(random_nodes(100, seed), "mixed", 129)).masses for seed in range(10)]
print(f"\nLargest area error of `mixed` at N = 129 on ten draws of 100: {min(draws):.4f} to {max(draws):.4f}")
