"""One run in a folder at a time. The lock ends with its process, however that ends."""

from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout


def take_run_lock(folder: Path) -> BaseFileLock:
    folder.mkdir(parents=True, exist_ok=True)
    lock = FileLock(folder / ".running", thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise ValueError(f"another run is writing {folder}. Wait for it, or stop it.") from None
    return lock
