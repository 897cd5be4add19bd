import pytest

from explore.store import RunFolder

PARAMETERS = {"h": 3, "n": 6, "min_pi": 3}


@pytest.fixture
def open_run(tmp_path):
    def opened(name="prove-h3-n6-t3", wait=None, **changes):
        return RunFolder.open(tmp_path, name, "prove", PARAMETERS | changes, "explore prove", wait)

    return opened


@pytest.fixture
def summary():
    return {
        "state": "running",
        "verdict": "undecided",
        "vectors": 10,
        "examined": 4,
        "tight": 3,
        "undecided": 6,
        "undecided_vectors": [[4, 4, 3, 3, 3, 3]],
        "counterexamples": [
            {"pi": [3] * 6, "lower_bound": 9, "optimum": 10, "best_bound": 10, "cost": 10}
            | {"file": "counterexamples/a.json"}
        ],
        "certificate": None,
        "threshold": None,
        "seconds": 1.5,
        "rate": 2.0,
    }
