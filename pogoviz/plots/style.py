"""Colours and names that all figures share."""

from collections.abc import Iterable, Sequence

import numpy as np
from bokeh.palettes import Viridis256, interp_palette

from ..arrays import Array
from ..solution import Solution

# Paul Tol's colour-blind safe "muted" and "light" schemes.
_DIRAC_COLOURS = (
    *("#88ccee", "#cc6677", "#ddcc77", "#44aa99", "#aa4499", "#999933", "#ee8866", "#117733"),
    *("#77aadd", "#882255", "#bbcc33", "#ffaabb", "#332288", "#99ddff", "#44bb99", "#eedd88"),
)
# From Okabe and Ito's palette.
METHOD_COLOURS = {
    "mixed": "#0a7fc4",
    "mixed-polar": "#009e73",
    "viscosity": "#d55e00",
    "exact": "#7d8590",
    "pogorelov": "#cc79a7",
}
SEQUENTIAL = Viridis256
DIVERGING = interp_palette(["#2166ac", "#92c5de", "#f7f7f7", "#f4a582", "#b2182b"], 255)


def dirac_colours(places: Iterable[int]) -> list[str]:
    return [_DIRAC_COLOURS[place % len(_DIRAC_COLOURS)] for place in places]


def graded(values: Array, palette: Sequence[str], low: float, high: float) -> list[str]:
    fractions = np.clip((values - low) / (high - low), 0, 1) if high > low else np.full(len(values), 0.5)
    return [palette[n] for n in np.rint(fractions * (len(palette) - 1)).astype(int)]


def marker_diameters(weights: Array, span: float) -> Array:
    """Diameters whose areas follow the weights, for a plot `span` wide in the same unit."""
    shares = weights / weights.sum()
    return np.maximum(
        span * min(0.26, 0.16 / np.sqrt(shares.max(initial=1e-9))) * np.sqrt(shares), span / 120
    )


def method_name(solution: Solution) -> str:
    size = solution.resolution
    return f"{solution.method}, {size}×{size}" if size else solution.method


def percent(fraction: float) -> str:
    value = 100 * abs(fraction)
    if value < 1e-4:
        return "0%"
    return f"{value:,.0f}%" if value >= 10 else f"{value:.2g}%"


def signed_percent(fraction: float) -> str:
    return "−" * bool(fraction < -1e-6) + percent(fraction)
