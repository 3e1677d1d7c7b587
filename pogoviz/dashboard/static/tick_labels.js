// The body of a Bokeh tick formatter: `tick` and `labels` are given.
return labels.length ? (labels[tick - 1] ?? "") : tick >= 1 ? String(tick) : "";
