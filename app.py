"""Run with `panel serve app.py`."""

from pogoviz.dashboard import build

build().servable(title="pogoviz")
