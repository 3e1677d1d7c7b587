"""The yardstick for dragging: each pointer move is answered with 100 ready-made polygons."""

from itertools import cycle

from bokeh.io import curdoc
from bokeh.models import ColumnDataSource
from bokeh.plotting import figure

import pogoviz as pv

cells = pv.solve(pv.paper_case(100)).cells
frames = cycle(
    {
        "xs": [(c[:, 0] + shift).round(5).tolist() for c in cells],
        "ys": [c[:, 1].round(5).tolist() for c in cells],
    }
    for shift in (0, 0.01)
)
source = ColumnDataSource(next(frames))
plot = figure(width=330, height=330, tools="", x_range=(-1, 1), y_range=(-1, 1))
plot.patches("xs", "ys", source=source, line_color="white", name="cells")
plot.on_event("mousemove", lambda event: source.update(data=next(frames)))
curdoc().add_root(plot)
