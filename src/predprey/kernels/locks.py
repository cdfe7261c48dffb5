"""Locks between processes. Each ends with its process, however that ends."""

import errno
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

_UNSUPPORTED = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)


@contextmanager
def locked(path: Path, patience: float) -> Iterator[None]:
    """Raises filelock's `Timeout` if another process still holds it after `patience` seconds.

    Some of a cluster's file systems have no locks, and there the work goes on without one. A marker
    file in its place would outlive a killed run, and block every other computer for ever.
    """
    lock = FileLock(path, thread_local=False, fallback_to_soft=False)
    try:
        lock.acquire(timeout=patience)
    except OSError as error:
        if error.errno not in _UNSUPPORTED:
            raise
        logging.getLogger("predprey").warning(
            "The disk of %s has no locks, so do not start two runs there at once.", path.parent
        )
    try:
        yield
    finally:
        lock.release()
