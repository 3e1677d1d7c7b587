"""Small browser components. They set text with `textContent`, so users' text stays text."""

from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any, ClassVar

import panel as pn
import param
from panel.custom import Children, JSComponent

from .session import in_turn


@cache
def static(name: str) -> str:
    return files(__package__).joinpath("static", name).read_text("utf-8")


class Component(JSComponent):
    """A message {"type": "name", …} from the browser calls the method `on_name` with the other fields."""

    def __init__(self, **params: Any) -> None:
        super().__init__(**{"margin": 0, "sizing_mode": "stretch_width", **params})

    def _handle_msg(self, data: dict[str, Any]) -> None:
        fields = dict(data)
        in_turn(getattr(self, f"on_{fields.pop('type')}"), **fields)


class Text(Component):
    """Lines of text as (style, words) pairs. Unlike a pane, it changes without laying out the page again."""

    lines = param.List()

    _esm = static("text.js")
    _stylesheets: ClassVar = [static("text.css")]

    def show(self, *lines: tuple[str, str]) -> None:
        self.lines = [list(line) for line in lines if line[1]]


class Sheet(Component):
    """A read-only table whose first row is its header."""

    rows = param.List()

    _esm = static("sheet.js")
    _stylesheets: ClassVar = [static("table.css")]


class CardHeader(Component):
    title = param.String()
    state = param.List(["", False], doc="What the card shows, and whether that is out of date.")
    enlarged = param.Boolean(False)

    _esm = static("card.js")
    _stylesheets: ClassVar = [static("card.css")]


class Box(JSComponent):
    """A container that layout.css arranges.

    In a `pn.Column`, any widget's change lays out and repaints every plot on the page. Bokeh's layout
    stops at a component inside a component, so here a change stays in its own box. New `objects` make
    all of a box's children render again, so whatever comes later gets an empty box of its own to fill.
    """

    objects = Children()

    _esm = static("box.js")
    _stylesheets: ClassVar = [static("layout.css")]


def box(*children: Any, style: str, **params: Any) -> Box:
    """`style` names classes of layout.css."""
    for child in children:
        if isinstance(child, pn.widgets.Widget) and not child.stylesheets:
            child.param.update(stylesheets=[static("widgets.css")], margin=0)
    return Box(objects=list(children), css_classes=style.split(), margin=0, **params)


def slot(**params: Any) -> Box:
    """A hidden box for something that is built when first needed."""
    return box(style="fill", visible=False, **params)


def reveal(place: Box, wanted: bool, build: Callable[[], Any]) -> None:
    place.visible = wanted
    if wanted and not place.objects:
        place.objects = [build()]


def set_style(container: Box, name: str, wanted: bool) -> None:
    if wanted != (name in container.css_classes):
        container.css_classes = [each for each in container.css_classes if each != name] + [name] * wanted


class Card:
    """A titled panel that can be enlarged. `area` is its place in the page's grid."""

    def __init__(self, area: str, title: str, *content: Any) -> None:
        self.header = CardHeader(title=title)
        self.layout = box(self.header, *content, style=f"card {area}", styles={"grid-area": area})
        self.header.param.watch(lambda event: set_style(self.layout, "enlarged", event.new), "enlarged")

    def describe(self, detail: str, stale: bool = False) -> None:
        self.header.state = [detail, stale]


def button(label: str, action: Callable[[], object], **params: Any) -> pn.widgets.Button:
    return pn.widgets.Button(label=label, on_click=lambda _: in_turn(action), **params)


def on_change(widget: Any, action: Callable[[], object]) -> None:
    widget.param.watch(lambda _: in_turn(action), "value")


class Control:
    """A widget that follows the store. Values that the store sets do not come back as edits."""

    def __init__(self, widget: Any, changed: Callable[[Any], None]) -> None:
        self.widget, self._following = widget, False
        widget.param.watch(lambda event: None if self._following else in_turn(changed, event.new), "value")

    def follow(self, **values: Any) -> None:
        self._following = True
        try:
            self.widget.param.update(**values)
        finally:
            self._following = False


class Slider(Component):
    """The browser's own slider. Bokeh's misses a release that repeats the last, stranding a preview."""

    text = param.String()
    value = param.Number(0)
    scale = param.List([0, 1, 1], doc="Least, greatest and step.")
    digits = param.Integer(None, doc="Decimals with which to show the value, or None.")
    enabled = param.Boolean(True)
    colour = param.String()

    _esm = static("slider.js")
    _stylesheets: ClassVar = [static("slider.css")]

    def __init__(
        self,
        style: str,
        released: Callable[[Any], None],
        dragged: Callable[[Any], None] | None = None,
        **params: Any,
    ) -> None:
        super().__init__(css_classes=[style], **params)
        self._released, self._dragged = released, dragged

    def on_slide(self, value: float) -> None:
        if self._dragged is not None and self.enabled:
            self._dragged(value)
        self._send_msg("next")

    def on_release(self, value: float) -> None:
        self.value = value
        if self.enabled:
            self._released(value)
