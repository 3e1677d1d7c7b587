"""Work off the event loop, on one bounded pool for all visitors."""

import logging
import os
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from typing import Any, Literal

from threadpoolctl import threadpool_limits

from ..exceptions import ConvergenceError, ProblemError

#: Each lane has its own threads, so a long solve never stands in front of a drag's preview.
Lane = Literal["preview", "short", "long", "files"]

# More solver threads than this would take the interpreter's lock from the event loop.
_SPARE_CORES = max((os.cpu_count() or 2) // 2, 1)
_THREADS = {"preview": 2, "short": min(_SPARE_CORES, 2), "long": min(_SPARE_CORES, 4), "files": 1}


@cache
def _lane(lane: Lane) -> ThreadPoolExecutor:
    # The matrices are small, and idle BLAS threads spin. A notebook's kernel is the user's to tune.
    if "ipykernel" not in sys.modules:
        threadpool_limits(1, "blas")
    return ThreadPoolExecutor(_THREADS[lane], thread_name_prefix=f"pogoviz-{lane}")


class Cancelled(Exception):
    pass


class Job:
    """A worker's handle on its own task."""

    def __init__(self, runner: "Runner") -> None:
        self.cancelled = False
        self.future: Future[None] | None = None
        self._runner = runner

    def check(self, *_: object) -> None:
        """Stops the work if it is no longer wanted. Fits `on_iteration`."""
        if self.cancelled or self._runner.deserted():
            raise Cancelled

    def report(self, callback: Callable[..., None], *values: object) -> None:
        """Run a callback on the visitor's event loop, unless the job is cancelled by then."""
        self.check()
        self._runner.post(lambda: None if self.cancelled else callback(*values))


class Runner:
    """One visitor's jobs. A channel holds one job: starting another cancels it."""

    def __init__(self, post: Callable[[Callable[[], None]], None], deserted: Callable[[], bool]) -> None:
        #: Runs a callback on the visitor's event loop. Any thread may call it.
        self.post = post
        self.deserted = deserted
        self._jobs: dict[str, Job] = {}
        self._closed = False

    def start(
        self,
        channel: str,
        lane: Lane,
        work: Callable[[Job], Any],
        done: Callable[[Any], None],
        failed: Callable[[str], None],
    ) -> None:
        self.cancel(channel)
        if self._closed:
            return
        job = self._jobs[channel] = Job(self)

        def finish(callback: Callable[[Any], None], value: object) -> None:
            del self._jobs[channel]
            callback(value)

        def run() -> None:
            try:
                try:
                    job.report(finish, done, work(job))
                except (ProblemError, ConvergenceError) as error:
                    job.report(finish, failed, str(error))
            except Cancelled:
                pass
            except Exception as error:
                logging.getLogger(__name__).exception("A job on channel %s failed", channel)
                job.report(
                    finish, failed, f"Something went wrong ({type(error).__name__}). The scene is kept."
                )

        job.future = _lane(lane).submit(run)

    def is_running(self, channel: str) -> bool:
        return channel in self._jobs

    @property
    def idle(self) -> bool:
        return not self._jobs

    def cancel(self, channel: str) -> None:
        if job := self._jobs.pop(channel, None):
            job.cancelled = True
            if job.future is not None:
                job.future.cancel()

    def close(self) -> None:
        self._closed = True
        for channel in list(self._jobs):
            self.cancel(channel)
