"""Ties a visitor's runner to their Bokeh session."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from .runner import Runner


def _send_at_once(session: Any) -> None:
    """A Bokeh message is three small writes, and Nagle's algorithm can hold the last for 40 ms."""
    # Bokeh has no setting for it. Without these private names the app is only slower.
    with suppress(AttributeError, AssertionError):
        for connection in session._subscribed_connections:
            connection._socket.set_nodelay(True)


def session_runner(document: Any) -> Runner:
    connected = False

    def post(callback: Callable[[], None]) -> None:
        nonlocal connected
        context = document.session_context
        listening = bool(context and context.session and context.session.connection_count)
        if listening and not connected:
            connected = True
            document.add_next_tick_callback(lambda: _send_at_once(context.session))
        if context is not None:
            # Not batched: a widget's change repaints at once, which fails after new data in the same patch.
            document.add_next_tick_callback(callback)

    def deserted() -> bool:
        """The tab has closed. The server keeps its session a while longer, but its work can stop now."""
        context = document.session_context
        return context is None or (connected and not context.session.connection_count)

    runner = Runner(post, deserted)
    document.on_session_destroyed(lambda _: runner.close())
    return runner
