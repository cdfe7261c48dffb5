"""Locks between processes. Each ends with its process, however that ends."""

import errno
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

_UNSUPPORTED = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)


@contextmanager
def locked(path: Path, blocking: bool = True) -> Iterator[None]:
    """Some of a cluster's file systems have no locks, and there the work goes on without one."""
    lock = FileLock(path, thread_local=False)
    try:
        lock.acquire(blocking=blocking)
    except (NotImplementedError, OSError) as error:
        if isinstance(error, OSError) and error.errno not in _UNSUPPORTED:
            raise
        logging.getLogger("predprey").warning(
            "The disk of %s has no locks, so do not start two runs there at once.", path.parent
        )
    try:
        yield
    finally:
        lock.release()
