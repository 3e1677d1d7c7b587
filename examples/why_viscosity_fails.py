"""On two Diracs the plain scheme stalls, while both mixed schemes converge."""

import holoviews as hv

import pogoviz as pv
from pogoviz import plots

study = pv.convergence_study(pv.paper_case(2), resolutions=[33, 65, 129])

for method in ("mixed", "mixed-polar", "viscosity"):
    print(f"{method}: order {study.order(method):.2f}")
hv.save(plots.convergence(study, case=2), "why_viscosity_fails.html", resources="inline")
