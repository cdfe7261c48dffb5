"""What a process tells the search."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from predprey.fitting.errors.law import Law
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled
from predprey.kernels.lanes import Row

# Compiled. Takes a run, the parameters, the run's initial logs and the integrator's control, and
# adds that run to the sums.
Scorer = Callable[[Problem, Scoring, int, Row, Row, Row, Row], None]


@dataclass(frozen=True)
class Process:
    scorer: Callable[[Law], Scorer]
    squares: Scorer  # of the plain log residuals, for `ssq`
    fit_type: str = ""  # its name in Jost (1998), if it has one
    fits_initial: bool = False
    has_horizon: bool = False
    is_filter: bool = False  # estimates both noises, and gives a likelihood


@cache
def row_adder(law: Law) -> Callable[[Problem, Scoring, int, Row, Row], None]:
    """A compiled function that adds every count of a row, given its prediction."""
    add_count = law.add_count

    @compiled
    def add_row(problem: Problem, scoring: Scoring, row: int, state: Row, sums: Row) -> None:
        for i in range(problem.system.species):
            if not math.isnan(problem.logs[row, i]):
                add_count(problem, scoring, problem.logs[row, i], i, state, sums)

    return add_row
