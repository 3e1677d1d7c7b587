"""The whole page, built anew for each visitor."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

import panel as pn
from panel.widgets import MenuButton, Toggle

from ..io.scene import Scene
from .components import Box, Control, Text, box, button, set_style
from .lessons.files import Lesson, builtin_lessons
from .lessons.strip import LessonStrip
from .presets import OPENING, preset
from .results import cached_result, compute
from .runner import Runner
from .store import Store
from .tabs.base import Switcher
from .views.browser import EXPORTS, Browser
from .views.sidebar import sidebar
from .views.status import status_bar, toast
from .views.upload import Opener


def _session_runner() -> Runner:
    document = pn.state.curdoc

    def post(callback: Callable[[], None]) -> None:
        context = document.session_context
        session = context and context.session
        # A closed tab stops its work at the next report, long before the server drops its session.
        if context is None or (
            session and pn.state._connected.get(document) and not session.connection_count
        ):
            runner.close()
        else:
            # Not batched: a widget's change repaints at once, which fails after new data in the same patch.
            document.add_next_tick_callback(callback)

    runner = Runner(post)
    if document is not None:
        document.on_session_destroyed(lambda _: runner.close())
    return runner


def _header(store: Store, tabs: Any, browser: Browser) -> Box:
    name = Text(sizing_mode=None)
    name.show(("brand", "pogoviz"))
    toggles = []
    for label, parameter in (("Dark", "dark"), ("Large type", "large")):
        control = Control(Toggle(label=label), lambda on, name=parameter: store.param.update({name: on}))  # type: ignore[misc]
        store.param.watch(lambda event, control=control: control.follow(value=event.new), parameter)
        toggles.append(control.widget)
    export = MenuButton(label="Export", items=list(EXPORTS.items()))
    export.on_click(lambda event: browser.export(event.new))
    actions = box(*toggles, button("Share", browser.share), export, style="actions")
    return box(name, tabs, actions, style="header")


def build(scene: Scene | None = None, lessons: Sequence[Lesson] = ()) -> Box:
    """The dashboard for the current session, on `scene` and with `lessons` before the built-in ones."""
    pn.extension("plotly", "katex")
    if scene is None:
        scene = Scene(preset(OPENING))
        if cached_result(scene) is None:
            compute(scene)
    store = Store(scene, _session_runner())
    browser, opener, strip = Browser(store), Opener(store), LessonStrip(store, [*lessons, *builtin_lessons()])

    def tab(name: str) -> Callable[[], Any]:
        # Imported on first use too: the convergence tab brings in HoloViews.
        return lambda: getattr(import_module(f".tabs.{name.lower()}", __package__), name)(store).layout

    pages = {name: tab(name) for name in ("Explore", "Convergence", "Sensitivity", "Algorithms")}
    tabs = Switcher(store, "tab", {**pages, "Lessons": strip.catalogue})
    main = box(strip.layout, tabs.pages, status_bar(store), style="main")
    page = box(
        _header(store, tabs.buttons, browser),
        box(sidebar(store, opener.buttons), main, style="body"),
        toast(store),
        opener.dialog,
        browser,
        style="app",
    )
    store.on("dark", lambda: set_style(page, "dark", store.dark))
    store.on("large", lambda: set_style(page, "large", store.large))
    return page
