"""One worker process, seen from the parent.

Each has a loky executor to itself, because loky fails all of an executor's tasks when one of its
workers dies.
"""

import os
import signal
import sys
import threading
import time
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import suppress
from multiprocessing import Pipe, resource_tracker
from typing import Any

from joblib.externals.loky import ProcessPoolExecutor
from joblib.externals.loky.backend import resource_tracker as loky_tracker

from explore.runner import worker
from explore.runner.stopping import SIGNALS
from explore.runner.tasks import Attempt, Failure

_POLL_SECONDS = 0.05
# How long a cancelled task has to return before its process is killed, and must start anew.
_GRACE_SECONDS = 1.0
_QUIET = "ignore:resource_tracker"
_starting = threading.Lock()


class WorkerProcess:
    """Used by one thread, which must outlive it: Linux kills the process when that thread ends."""

    def __init__(self, closing: threading.Event) -> None:
        self._closing = closing
        self._executor: Any = None
        self._serial = 0

    def perform(self, attempt: Attempt) -> Any:
        """The attempt's outcome, which means nothing if it was abandoned."""
        self._serial += 1
        call = (worker.serve, self._serial, attempt.task.function, attempt.task.args)
        if self._executor and self._has_died():
            self.kill()
        try:
            future = self._executor.submit(*call) if self._executor else self._start(call)
            if self._wait(future, attempt):
                return future.result()
        except BrokenExecutor:
            pass
        self.kill()
        return Failure("its worker process died")

    def _wait(self, future: Future[Any], attempt: Attempt) -> bool:
        """Whether the task ended. If not, the process has died or has to."""
        cancelled_at = None
        while not wait([future], _POLL_SECONDS).done:
            if not future.running():
                continue  # loky trips over a shutdown before it has sent the task.
            if self._closing.is_set() or self._has_died():
                return False
            if cancelled_at is None and attempt.abandoned.is_set():
                cancelled_at = time.monotonic()
                with suppress(OSError):
                    self._lifeline.send(self._serial)
            if cancelled_at is not None and time.monotonic() - cancelled_at > _GRACE_SECONDS:
                return False
        return True

    def _start(self, call: tuple[Any, ...]) -> Future[Any]:
        _start_trackers()
        # The worker inherits this mask, so Ctrl-C cannot catch it half started.
        signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
        self._lifeline, far_end = Pipe()
        with far_end:
            executor = ProcessPoolExecutor(
                1, initializer=worker.prepare, initargs=(far_end, os.getpid())
            )
            future: Future[Any] = executor.submit(*call)
        # loky keeps the worker's ends of both pipes open here, for a successor. It would then wait
        # for ever on a worker that died in the middle of a long message.
        executor._result_queue._writer.close()
        executor._call_queue._reader.close()
        self._executor = executor
        return future

    def _has_died(self) -> bool:
        # The worker never writes to the lifeline, so all there is to read is its end.
        return self._lifeline.poll()

    def kill(self) -> None:
        if self._executor:
            executor, self._executor = self._executor, None
            executor.shutdown(kill_workers=True)
            self._lifeline.close()


def _start_trackers() -> None:
    """Start the two helpers that free loky's semaphores after a kill, and then end."""
    with _starting:
        # They would warn of doing just that, and would die of a hang-up. Both are inherited.
        sys.warnoptions.append(_QUIET)
        try:
            for tracker in (loky_tracker, resource_tracker):
                signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
                tracker.ensure_running()
        finally:
            sys.warnoptions.remove(_QUIET)
