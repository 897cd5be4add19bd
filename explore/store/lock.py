"""One process writes a run. The system frees its lock however that process ends."""

import fcntl
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from explore.store.disk import StoreError, writing

LOCK = ".lock"
# Far longer than `is_held` keeps the lock, so that looking at a run never turns one away.
_PATIENCE = 1.0
_BETWEEN_WAITS = 0.2


@contextmanager
def hold(folder: Path, wait: Callable[[], object] | None) -> Iterator[None]:
    """Take the lock. If another process has it, refuse, or call `wait` and try again."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / LOCK, thread_local=False)
    while not lock.is_locked:
        with writing(folder):
            try:
                lock.acquire(timeout=_BETWEEN_WAITS if wait else _PATIENCE)
            except Timeout:
                if wait is None:
                    raise StoreError(
                        f"Another process is already running {folder}; "
                        "let it finish, stop it, or choose another --out."
                    ) from None
            except NotImplementedError:
                raise StoreError(
                    f"The file system of {folder} has no locks, so choose another --out."
                ) from None
        if wait and not lock.is_locked:
            wait()
    try:
        yield
    finally:
        lock.release()


def is_held(folder: Path) -> bool:
    # filelock would create the file and needs to write; a reader may do neither.
    try:
        with (folder / LOCK).open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False
