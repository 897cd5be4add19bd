"""What runs inside a local worker process."""

import ctypes
import math
import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from joblib.externals.loky import process_executor

from explore.runner.stopping import SIGNALS
from explore.runner.tasks import perform

_PR_SET_PDEATHSIG = 1
_last_cancelled = 0


def prepare(lifeline: Connection, parent: int) -> None:
    """Tie this process's life to the parent's, which alone answers the terminal's signals."""
    if sys.platform == "linux":
        # Unlike the lifeline, this works even while compiled code holds the interpreter's lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(1)  # It died while this process was starting.
    threading.Thread(target=_listen, args=(lifeline,), daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
    # loky takes growth for a leak and swaps the process, but loading CP-SAT is growth too.
    process_executor._MAX_MEMORY_LEAK_SIZE = math.inf


def _listen(lifeline: Connection) -> None:
    """The parent sends the serial number of a task to cancel it. Its death closes the line."""
    global _last_cancelled
    with suppress(EOFError, OSError):
        while True:
            _last_cancelled = lifeline.recv()
    os._exit(1)


def serve(serial: int, function: Callable[..., Any], args: tuple[Any, ...]) -> Any:
    return perform(function, args, lambda: _last_cancelled == serial)
