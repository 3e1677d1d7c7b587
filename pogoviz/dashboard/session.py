"""How work gets its turn in a visitor's Bokeh session."""

import asyncio
import ctypes
import gc
import sys
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import Any

import panel as pn
from panel.io.state import set_curdoc

from .runner import Runner

_TIMERS: list[asyncio.TimerHandle] = []
_WAITING: dict[Any, deque[Callable[[], object]]] = {}


def as_turn(document: Any, callback: Callable[[], object]) -> Callable[[], Awaitable[None]]:
    """A Bokeh callback whose changes go by Bokeh's own queue, in order and one to a message.

    Left alone, Panel writes its changes past that queue, so one can name a model that has not arrived.
    In one batch, a widget's change would repaint a plot whose new data is half applied.
    """

    # A coroutine stays on the event loop. From 3.10, Bokeh runs plain functions on other threads.
    async def turn() -> None:
        waiting = _WAITING.get(document, deque())
        waiting.append(callback)
        with set_curdoc(document):
            # Panel 1.9 drops what changes after the browser has fetched the page and before it is ready.
            if document.session_context.session.connection_count and not pn.state.loaded:
                return
            while waiting:
                _run_held(document, waiting.popleft())

    return turn


def _run_held(document: Any, callback: Callable[[], object]) -> None:
    document.hold("collect")
    try:
        callback()
    finally:
        # Panel would take its own held changes for the browser's, and handle each a second time.
        for event in getattr(document.callbacks, "_held_events", []):
            event.callback_invoker = None
        document.unhold()


def begin_turns(document: Any) -> None:
    """Call while the page is built. Turns that come while the browser loads it then wait for it."""
    _WAITING[document] = deque()
    pn.state.onload(lambda: in_turn(lambda: None))
    document.on_session_destroyed(lambda _: _WAITING.pop(document, None))


def in_turn(callback: Callable[..., object], *values: Any, **fields: Any) -> None:
    """Run a handler of the user's input under the document's lock, which Panel does not always hold."""
    document = pn.state.curdoc
    document.add_next_tick_callback(as_turn(document, partial(callback, *values, **fields)))


def _send_at_once(session: Any) -> None:
    """A Bokeh message is three small writes, and Nagle's algorithm can hold the last for 40 ms."""
    # Bokeh has no setting for it. Without these private names the app is only slower.
    with suppress(AttributeError, AssertionError):
        for connection in session._subscribed_connections:
            connection._socket.set_nodelay(True)


def _return_memory() -> None:
    # Python's caches hold a few small objects from every session, and each pins a whole megabyte arena.
    (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
    gc.collect()
    # glibc keeps freed memory unless it is asked; other systems have no such call.
    with suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)


def _return_memory_soon(loop: asyncio.AbstractEventLoop) -> None:
    """Once for a whole class that leaves together."""
    while _TIMERS:
        _TIMERS.pop().cancel()
    _TIMERS.append(loop.call_later(5, _return_memory))


def session_runner(document: Any) -> Runner:
    session, loop = document.session_context.session, asyncio.get_running_loop()
    connected = False

    def run(callback: Callable[[], None]) -> None:
        nonlocal connected
        if session.connection_count and not connected:
            connected = True
            _send_at_once(session)
        callback()

    def schedule(callback: Callable[[], None]) -> None:
        if not session.destroyed:
            document.add_next_tick_callback(as_turn(document, partial(run, callback)))

    def post(callback: Callable[[], None]) -> None:
        # Through the loop: a callback that a thread adds to a held document can be overtaken or lost.
        with suppress(RuntimeError):  # The server has stopped.
            loop.call_soon_threadsafe(schedule, callback)

    # The server keeps a closed tab's session for a while, but its work can stop at once.
    runner = Runner(post, lambda: connected and not session.connection_count)

    def destroyed(_: object) -> None:
        runner.close()
        loop.call_soon_threadsafe(_return_memory_soon, loop)

    document.on_session_destroyed(destroyed)
    return runner
