"""scripts/overnight, scripts/slurm.sbatch and scripts/soak."""

import re
import shlex
import shutil
import signal
import subprocess
import sys

import psutil
import pytest

from explore.store import find_runs
from tests.processes import PATIENCE, ROOT, environment, has_ended, started, until

ENDLESS = ["sweep", "--h", "3", "--n", "12", "--max-pi", "99", "--jobs", "1"]


@pytest.fixture
def checkout(tmp_path):
    """The scripts, beside a `run` that uses this environment instead of making one."""
    folder = tmp_path / "a checkout"
    shutil.copytree(ROOT / "scripts", folder / "scripts")
    run = folder / "scripts/run"
    run.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m explore "$@"\n')
    run.chmod(0o755)
    return folder


def states(checkout):
    return [run.state for run in find_runs(checkout) if run.summary]


def test_overnight_returns_while_the_run_goes_on(checkout):
    with started("scripts/overnight", *ENDLESS, cwd=checkout) as script:
        output, _ = script.communicate(timeout=PATIENCE)
        run = psutil.Process(int(re.search(r"kill (\d+)", output)[1]))
        until(lambda: states(checkout) == ["running"])
        run.send_signal(signal.SIGHUP)
        run.terminate()
        until(lambda: has_ended(run))
    assert "Stopped by SIGTERM" in (checkout / "overnight.log").read_text()


def test_the_slurm_script_hands_its_signal_to_the_run(checkout, tmp_path):
    spooled = shutil.copy(checkout / "scripts/slurm.sbatch", tmp_path)
    variables = environment(SLURM_SUBMIT_DIR=str(checkout))
    with started(spooled, *ENDLESS, cwd=tmp_path, env=variables) as job:
        until(lambda: states(checkout) == ["running"])
        job.terminate()
        job.communicate(timeout=PATIENCE)
    assert (job.returncode, states(checkout)) == (128 + signal.SIGTERM, ["stopped"])


def test_a_short_soak():
    runs = ["--sweep=--h 3 --n 6 --max-pi 12 --jobs 1", "--prove=--h 3 --n 7 --jobs 1"]
    command = [sys.executable, ROOT / "scripts/soak", "--kills", "1", *runs]
    result = subprocess.run(command, capture_output=True, text=True, timeout=3 * PATIENCE)
    assert result.returncode == 0, result.stderr
    assert result.stdout.count("Same as unbroken") == 2
