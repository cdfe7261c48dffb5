"""What a process tells the search."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from predprey.fitting.errors.law import Law
from predprey.fitting.normal_equations import sums_size
from predprey.fitting.problem import COUNT, LOG, Problem, Scoring
from predprey.kernels.cache import compiled
from predprey.kernels.lanes import Row, new_row, where
from predprey.kernels.transfer import fill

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
        size = sums_size(problem.system.columns)
        own = new_row(size)
        for i in range(problem.system.species):
            for repeat in range(problem.counts.shape[2]):
                log_count = problem.counts[row, i, repeat, LOG]
                if math.isnan(log_count):
                    continue
                # A count under its limit only costs a prediction above that limit.
                is_censored = problem.counts[row, i, repeat, COUNT] == 0.0
                log_count += math.log(2.0) * is_censored
                fill(own, size * is_censored, 0.0)
                add_count(problem, scoring, log_count, i, state, own if is_censored else sums)
                for entry in range(size * is_censored):
                    sums[entry] += where(state[i] < log_count, 0.0, own[entry])

    return add_row
