"""Runs tasks on local processes or a Dask cluster, and stops them on request."""

from explore.runner.cores import default_jobs
from explore.runner.dispatch import Runner
from explore.runner.stopping import Stopped
from explore.runner.tasks import Failure, Task, cancelled

__all__ = ["Failure", "Runner", "Stopped", "Task", "cancelled", "default_jobs"]
