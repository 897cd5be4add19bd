"""Several runs under one command: the easy part of each first, so that none blocks the rest."""

from collections.abc import Callable, Sequence
from pathlib import Path

from explore.campaigns.run import Run
from explore.runner import Runner, Stopped


def advance_all(
    runs: Sequence[Run], runner: Runner, out: Path, done: Callable[[Run], object]
) -> Stopped | None:
    """Call `done` once for each run that was started. Returns what stopped them, if anything."""
    waiting: list[Run] = []
    try:
        for run in runs:
            runner.check()
            waiting.append(run)
            run.advance(runner, out, easy_only=len(runs) > 1)
            if run.decided or len(runs) == 1:
                done(waiting.pop())
        while waiting:
            runner.check()
            waiting[0].advance(runner, out)
            done(waiting.pop(0))
    except Stopped as stopped:
        for run in waiting:
            done(run)
        return stopped
    return None
