"""The tools of an analysis: a fitted model, tests by simulation, posteriors, Monte Carlo error."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

ALPHA = 0.05  # the level of a test, unless it names one of its own

# Applies a function to each item, in any way that keeps their order. The text names the work.
Mapper = Callable[[Callable[[Any], Any], Sequence[Any], str], Iterable[Any]]


def in_turn(work: Callable[[Any], Any], items: Sequence[Any], what: str) -> Iterable[Any]:
    """Apply `work` to one item after another, in this process.

    This is the plainest `Mapper`. It shows no progress, and so ignores the text `what`.
    """
    return map(work, items)


def simulated_p(as_extreme: int, simulations: int) -> float:
    """Return the Monte Carlo p-value, (1 + as_extreme) / (1 + simulations).

    `as_extreme` is the number of simulations whose statistic is at least as extreme as the observed
    one. Under the null hypothesis the real data are one more such simulation, so they are counted
    in both numbers, and p is never zero (Davison & Hinkley 1997). The least p that n simulations
    can give is 1 / (1 + n), so a test at 5% needs at least 19.
    """
    return (1 + as_extreme) / (1 + simulations)
