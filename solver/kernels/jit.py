"""How kernels are compiled and cached."""

import hashlib
import logging
from collections.abc import Callable
from importlib.resources import files
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

# numba notices a change to a kernel's own file, but not to the kernels that it calls.
_SOURCES = sorted((f for f in files(__package__).iterdir() if f.name.endswith(".py")), key=str)
DIGEST = hashlib.sha256(b"".join(source.read_bytes() for source in _SOURCES)).hexdigest()[:12]

# Without the runtime there is no allocation and no reference counting. Without the GIL, a
# worker's other threads can still hear that its parent has died.
_OPTIONS = {"_nrt": False, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}

COMPILING = "Compiling the flow and search kernels with numba; later runs reuse them."


class _Announcer(event.Listener):  # type: ignore[misc]
    """Compiling takes seconds, so it is logged, once."""

    announced = False

    def on_start(self, started: event.Event) -> None:
        if not self.announced and started.data["dispatcher"].__module__.startswith(__package__):
            self.announced = True
            logging.getLogger("solver").info(COMPILING)

    def on_end(self, ended: event.Event) -> None:
        pass


event.register("numba:compile", _Announcer())


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and cache it wherever that is possible."""
    function.__qualname__ += f"_{DIGEST}"
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no folder for the cache is writable
        return cast(Function, numba.njit(**_OPTIONS)(function))


def inner(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))
