"""Long work with its progress: in the log of a job, or on threads with a bar."""

import logging
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from tqdm import tqdm

from predprey.inference import Mapper

Item = TypeVar("Item")
logger = logging.getLogger("predprey")


class Bar(tqdm):
    """tqdm's own lock can be a semaphore that outlives us, and its monitor is a thread, with which
    a process should not fork."""

    monitor_interval = 0


Bar.set_lock(threading.RLock())


class _LogLines:
    def write(self, text: str) -> None:
        if text.strip():
            logger.info(text.strip())


def progress(items: Iterable[Item], total: int, what: str) -> Iterator[Item]:
    """The items, with a line in the job's log every few seconds."""
    meter = Bar(items, total=total, desc=what, mininterval=5, file=_LogLines(), ascii=True)
    yield from meter


def one_by_one(work: Callable[[Any], Any], items: Sequence[Any], what: str) -> Iterator[Any]:
    return progress(map(work, items), len(items), what)


def usable_cores() -> int:
    """A cluster, or `taskset`, may grant fewer than the computer has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def in_threads(cores: int, place: str = "") -> Iterator[Mapper]:
    """The compiled code releases Python's lock, so threads use every core. `place` opens the text
    of each bar."""
    pool = ThreadPoolExecutor(cores)

    def each(work: Callable[[Any], Any], items: Sequence[Any], what: str) -> Iterable[Any]:
        done, text = pool.map(work, items), place + what
        return Bar(done, text, len(items), leave=False, mininterval=0.5, delay=1, disable=not items)

    try:
        yield each
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
