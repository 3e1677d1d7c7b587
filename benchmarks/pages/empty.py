"""The yardstick for the first picture: the same extensions, and nothing to show."""

import panel as pn

pn.extension("plotly", "katex")
pn.pane.Str("empty", css_classes=["empty"]).servable()
