"""The runner in an unguarded script, under real signals."""

import os
import signal
import sys
from subprocess import DEVNULL

import pytest

from tests.chores import marked
from tests.processes import PATIENCE, descendants, has_ended, started, until, workers

SCRIPT = """
import sys
from explore.runner import Runner, Stopped, Task
from tests import chores

task = Task(0, getattr(chores, sys.argv[1]), tuple(sys.argv[2:]))
with Runner(2) as runner:
    try:
        print(len(list(runner.run([task, task]))), "done")
    except Stopped as stop:
        print(stop)
assert "numba" not in sys.modules
"""


@pytest.fixture
def script(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    return sys.executable, tmp_path / "script.py"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_to_the_whole_group_stops_quietly(script, tmp_path, number):
    # The tests themselves may be running under nohup.
    def hear_hangups():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    with started(*script, "deaf", tmp_path, preexec_fn=hear_hangups) as process:
        until(lambda: len(marked(tmp_path, "started")) == 2)
        family = descendants(process)
        os.killpg(process.pid, number)
        assert process.communicate(timeout=PATIENCE) == (f"Stopped by {number.name}\n", "")
        until(lambda: all(map(has_ended, family)))


def test_ctrl_c_while_workers_are_starting_is_quiet_too(script, tmp_path):
    with started(*script, "deaf", tmp_path) as process:
        until(lambda: workers(process))
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=PATIENCE) == ("Stopped by SIGINT\n", "")


def test_under_nohup_a_hang_up_changes_nothing(script, tmp_path):
    with started("nohup", *script, "wait_for", tmp_path, "go", stdin=DEVNULL) as process:
        until(lambda: len(marked(tmp_path, "started")) == 2)
        os.killpg(process.pid, signal.SIGHUP)
        (tmp_path / "go").touch()
        assert process.communicate(timeout=PATIENCE) == ("2 done\n", "")
    assert len(marked(tmp_path, "started")) == 2


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can end a task that holds the GIL")
@pytest.mark.parametrize("moment", ["starting", "working"])
def test_nothing_outlives_a_killed_parent(script, tmp_path, moment):
    with started(*script, "deaf", tmp_path) as process:
        until(lambda: workers(process))
        until(lambda: moment == "starting" or len(marked(tmp_path, "started")) == 2)
        family = descendants(process)
        process.kill()
        # The pipes close only when the last process that inherited them has ended.
        _, errors = process.communicate(timeout=PATIENCE)
        until(lambda: all(map(has_ended, family)))
    assert errors == ""
