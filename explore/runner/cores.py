"""How many workers to start."""

import os
import re

MAX_JOBS = 1024


def default_jobs() -> int:
    """The cores that this process may use, by its affinity, its cgroup and its SLURM job."""
    from joblib import cpu_count

    cores = min(int(cpu_count()), MAX_JOBS)
    # The narrowest first. The last reads like `16(x2),8`, and a batch script has the first node.
    for name in ("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "SLURM_JOB_CPUS_PER_NODE"):
        if allocated := re.match(r"[1-9][0-9]{0,8}", os.environ.get(name, "").strip()):
            return min(cores, int(allocated[0]))
    return cores
