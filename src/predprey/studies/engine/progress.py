"""Progress of long work, in the log of its job."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from tqdm import tqdm

Item = TypeVar("Item")
# Applies a function to each item, in any way that keeps their order. The text names the work.
Mapper = Callable[[Callable[[Any], Any], Sequence[Any], str], Iterable[Any]]
logger = logging.getLogger("predprey")


class _LogLines:
    def write(self, text: str) -> None:
        if text.strip():
            logger.info(text.strip())


def progress(items: Iterable[Item], total: int, what: str) -> Iterator[Item]:
    """The items, with a line in the job's log every few seconds."""
    meter = tqdm(items, total=total, desc=what, mininterval=5, file=_LogLines(), ascii=True)
    yield from meter


def one_by_one(work: Callable[[Any], Any], items: Sequence[Any], what: str) -> Iterator[Any]:
    return progress(map(work, items), len(items), what)
