"""Hands tasks to a back end, a few ahead of its workers, and tries failed ones again."""

import threading
import time
from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack
from numbers import Real
from queue import Empty, SimpleQueue
from typing import Any, Protocol, Self

from explore.runner.cores import MAX_JOBS, default_jobs
from explore.runner.stopping import StopRequest
from explore.runner.tasks import Attempt, Failure, Task
from solver.errors import DisagreementError, InputError

ATTEMPTS = 3
_TICK_SECONDS = 0.2


class Backend(Protocol):
    @property
    def jobs(self) -> int:
        """How many tasks run at once."""

    @property
    def room(self) -> int:
        """How many tasks to keep in flight."""

    def submit(self, attempt: Attempt) -> None: ...

    def close(self) -> None: ...


class Runner:
    """Workers for one command, used in a `with` block. They start with the first task.

    With `scheduler` the tasks go to Dask, and `jobs`, if given, caps how many it gets at once.
    """

    def __init__(
        self, jobs: int | None = None, scheduler: str | None = None, time_limit: float | None = None
    ) -> None:
        if jobs is not None and (type(jobs) is not int or not 1 <= jobs <= MAX_JOBS):
            raise InputError(f"--jobs must be a whole number from 1 to {MAX_JOBS}, not {jobs!r}.")
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
            raise InputError(f"The time limit must be positive, in seconds, not {time_limit!r}.")
        self._stop = StopRequest(time_limit)
        self._exits = ExitStack()
        self._backend: Backend
        if scheduler is None:
            from explore.runner.local import LocalPool

            self._backend = LocalPool(jobs or default_jobs())
        else:
            from explore.runner.cluster import Cluster

            self._backend = Cluster(scheduler, jobs)

    def __enter__(self) -> Self:
        self._exits.enter_context(self._stop.listening())
        self._exits.callback(self._backend.close)
        return self

    def __exit__(self, *exception: object) -> None:
        self._exits.close()

    @property
    def jobs(self) -> int:
        """How many tasks run at once. On a cluster this changes as workers come and go."""
        return self._backend.jobs

    def check(self) -> None:
        """Raise `Stopped` if a signal has come or the time is up."""
        self._stop.check()

    def run(
        self, tasks: Iterable[Task], tick: Callable[[], object] | None = None
    ) -> Generator[tuple[Task, Any], None, None]:
        """Yield each task with its result or its `Failure`, in the order in which they finish.

        `tasks` is read, and `tick` called, in this thread. Leaving early cancels what is in flight.
        """
        waiting = iter(tasks)
        outcomes: SimpleQueue[tuple[Attempt, Any]] = SimpleQueue()
        abandoned = threading.Event()
        in_flight, ticked = 0, time.monotonic()
        try:
            while True:
                while in_flight < self._backend.room and (task := next(waiting, None)):
                    self.check()
                    self._backend.submit(Attempt(task, 1, outcomes, abandoned))
                    in_flight += 1
                if not in_flight:
                    return
                self.check()
                if tick and time.monotonic() - ticked >= _TICK_SECONDS:
                    ticked = time.monotonic()
                    tick()
                try:
                    attempt, outcome = outcomes.get(timeout=_TICK_SECONDS)
                except Empty:
                    continue
                if isinstance(outcome, DisagreementError | InputError):
                    raise outcome
                if isinstance(outcome, Failure):
                    self.check()  # A signal to the whole group is no fault of the task.
                    if attempt.number < ATTEMPTS:
                        again = Attempt(attempt.task, attempt.number + 1, outcomes, abandoned)
                        self._backend.submit(again)
                        continue
                in_flight -= 1
                yield attempt.task, outcome
        finally:
            abandoned.set()
