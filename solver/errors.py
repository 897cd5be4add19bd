"""The two ways in which work is refused."""


class InputError(ValueError):
    """Bad input. The message is one sentence that names the cause."""


class DisagreementError(RuntimeError):
    """Two methods contradict each other, so neither may be believed."""
