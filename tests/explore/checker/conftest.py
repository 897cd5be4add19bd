import pytest

from explore import checker
from tests.explore.checker.handmade import text_of


@pytest.fixture
def check(tmp_path):
    """Check bytes, a proof's lines or a counterexample, by way of a file."""

    def run(certificate, **options):
        path = tmp_path / "certificate"
        path.write_bytes(certificate if isinstance(certificate, bytes) else text_of(certificate))
        return checker.check_file(path, **options)

    return run


@pytest.fixture
def fault(check):
    """The message with which a certificate is rejected."""

    def run(certificate, **options):
        with pytest.raises(checker.Fault) as raised:
            check(certificate, **options)
        return str(raised.value)

    return run
