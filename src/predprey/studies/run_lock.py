"""One run of a study at a time. The lock ends with its process, however that ends."""

import sys
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

_held: list[BaseFileLock] = []


def hold_run_lock(folder: str) -> None:
    Path(folder).mkdir(parents=True, exist_ok=True)
    lock = FileLock(Path(folder, ".running"), thread_local=False)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        print(
            f"predprey: another run is writing {folder}. Wait for it, or stop it.", file=sys.stderr
        )
        sys.exit(2)
    _held.append(lock)
