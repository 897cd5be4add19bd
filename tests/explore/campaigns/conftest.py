import pytest

from explore.campaigns.series import advance_all
from explore.runner import Runner


@pytest.fixture(scope="module")
def runner():
    """Real workers, started once for the many small runs of a module."""
    with Runner(2) as workers:
        yield workers


@pytest.fixture
def finish(runner, tmp_path):
    def advance(run, out=tmp_path):
        assert advance_all([run], runner, out, lambda _: None) is None
        return run.summary

    return advance
