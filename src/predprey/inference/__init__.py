"""The tools of an analysis: a fitted model, tests by simulation, posteriors, Monte Carlo error."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

ALPHA = 0.05  # the level of a test, unless it names one of its own

# Applies a function to each item, in any way that keeps their order. The text names the work.
Mapper = Callable[[Callable[[Any], Any], Sequence[Any], str], Iterable[Any]]


def in_turn(work: Callable[[Any], Any], items: Sequence[Any], what: str) -> Iterable[Any]:
    """The plainest `Mapper`."""
    return map(work, items)
