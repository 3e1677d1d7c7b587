"""HoloViews figures, for notebooks and studies."""

import holoviews as hv
import holoviews.plotting.bokeh  # Registers the options used below.
import numpy as np

from ..analysis.accuracy import NORMS
from ..analysis.cases import published
from ..analysis.convergence import Study, order_in_words
from ..exceptions import ProblemError
from ..solution import Solution
from ..solvers import GRID_METHODS
from . import data
from .style import METHOD_COLOURS, dirac_colours, marker_diameters, method_name

_SQUARE = {"frame_width": 300, "data_aspect": 1, "backend": "bokeh"}
_CHART = {"frame_width": 360, "frame_height": 260, "show_grid": True, "backend": "bokeh"}


def _colours(solution: Solution) -> list[str]:
    return dirac_colours(range(len(solution.points)))


def diracs(solution: Solution) -> hv.Points:
    """The Diracs, with areas that show their weights."""
    weights = solution.problem.weights
    columns = (*solution.points.T, solution.problem.labels, weights, _colours(solution))
    points = hv.Points(
        (*columns, marker_diameters(weights, 300)), ["x₁", "x₂"], ["label", "weight", "colour", "size"]
    )
    return points.opts(
        color="colour",
        size="size",
        line_color="#333333",
        padding=0.2,
        hover_tooltips=["label", "weight"],
        title=f"Diracs ({method_name(solution)})",
        **_SQUARE,
    )


def cells(solution: Solution) -> hv.Polygons:
    """The images ∂u(d_k) in the target."""
    rows = zip(solution.cells, solution.problem.labels, solution.masses, _colours(solution), strict=True)
    shapes = [
        {"y₁": cell[:, 0], "y₂": cell[:, 1], "label": label, "mass": mass, "colour": colour}
        for cell, label, mass, colour in rows
        if len(cell)
    ]
    return hv.Polygons(shapes, ["y₁", "y₂"], ["label", "mass", "colour"]).opts(
        color="colour",
        line_color="white",
        hover_tooltips=["label", "mass"],
        title=f"Images ∂u(d_k) ({method_name(solution)})",
        **_SQUARE,
    )


def potential(solution: Solution) -> hv.Image:
    """u over the square of the grid."""
    x, y, z, _, axes = data.field(solution, size=129)
    return hv.Image((x[0], y[:, 0], z), list(axes), "u", rtol=1e-3).opts(
        cmap="viridis", colorbar=True, title=f"Potential u ({method_name(solution)})", **_SQUARE
    )


def mass_errors(solution: Solution) -> hv.Scatter:
    """Each cell's mass error, in per cent of its weight."""
    errors = 100 * data.relative_mass_errors(solution)
    points = hv.Scatter(
        (np.arange(len(errors)) + 1, errors), "Dirac", "area error (%)", label=solution.method
    )
    return points.opts(color=METHOD_COLOURS[solution.method], size=7, **_CHART)


def residuals(solution: Solution) -> hv.Curve:
    """The residual after each iteration."""
    curve = hv.Curve(data.residual_history(solution), "iteration", "residual", label=solution.method)
    return curve.opts(color=METHOD_COLOURS[solution.method], logy=True, **_CHART)


def convergence(study: Study, norm: str = "potential", case: int | None = None) -> hv.Overlay:
    """Error against h with fitted orders and guides, or with `norm="steps"` the steps against N.

    `case` is the number of Diracs of one of the paper's examples, whose published figures are added.
    """
    if norm != "steps" and norm not in NORMS:
        raise ProblemError(f"Unknown norm {norm!r}. Choose one of {', '.join(NORMS)}, steps.")
    counting = norm == "steps"
    axes = ("N", "Newton steps") if counting else ("h", NORMS[norm])

    def series(values: dict[int, float]) -> list[tuple[float, float]]:
        return [(n, v) if counting else (2 / (n - 1), max(v, 1e-16)) for n, v in values.items()]

    layers, shown = [], []
    # The methods often take equally many steps, and lines of one width would hide each other.
    for method, width in zip(GRID_METHODS, (7, 4, 1.5) if counting else (3, 3, 3), strict=True):
        colour = METHOD_COLOURS[method]
        ours = series({run.resolution: getattr(run, norm) for run in study.of(method)})
        order = "" if counting else order_in_words(study, method, norm)
        label = method + {"": "", "exact": ": exact"}.get(order, f": order {order}")
        if ours:
            layers.append(
                hv.Curve(ours, *axes, label=label).opts(color=colour, line_width=width, backend="bokeh")
            )
            layers.append(
                hv.Scatter(ours, *axes, label=label).opts(color=colour, size=3 + 2 * width, backend="bokeh")
            )
        if theirs := series(published(case, method, norm)):
            marks = hv.Scatter(theirs, *axes, label=f"{method}, paper")
            layers.append(marks.opts(color=colour, marker="x", size=13, line_width=2, backend="bokeh"))
        shown += ours + theirs
    if shown and not counting:
        h = np.unique([x for x, _ in shown])
        coarsest = [y for x, y in shown if x == h[-1]]
        for power, name, dash, top in (
            (0.5, "√h", "dashed", 0.6 * max(coarsest)),
            (1, "h", "dotted", 0.6 * min(coarsest)),
        ):
            guide = list(zip(h, top * (h / h[-1]) ** power, strict=True))
            layers.append(
                hv.Curve(guide, *axes, label=name).opts(
                    color="#8a8f98", line_dash=dash, line_width=1.5, backend="bokeh"
                )
            )
            shown += guide
    sizes = sorted({x for x, _ in shown})
    ticks = [(x, f"{x:g}" if counting else f"1/{1 / x:g}") for x in sizes]
    # HoloViews pads a lone value to below zero, which a log axis cannot show.
    limits = {"xlim": (sizes[0] / 1.2, sizes[-1] * 1.2)} if sizes else {}
    if shown and not counting:
        limits["ylim"] = (min(y for _, y in shown) / 1.5, max(y for _, y in shown) * 1.5)
    return hv.Overlay(layers or [hv.Curve([(1, 1), (10, 10)], *axes).opts(alpha=0, backend="bokeh")]).opts(
        logx=True,
        logy=not counting,
        xticks=ticks or None,
        padding=0.08,
        legend_position="right",
        **limits,
        **_CHART,
    )
