"""A law of observation error: how a count arises, and what it costs to miss it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from predprey.fitting.errors.noises import (
    OBSERVATION_CV,
    PROCESS_NOISE,
    Noises,
    column_cvs,
    process_noise_of,
)
from predprey.fitting.normal_equations import add_derivatives
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import inlined
from predprey.kernels.lanes import Lanes, Row, new_row
from predprey.models.model import Model
from predprey.series.series import Series


class Term(NamedTuple):
    """A value and its derivatives by the prediction."""

    value: Lanes
    by_mean: Lanes
    by_variance: Lanes


class Evidence(NamedTuple):
    cost: Term  # -2 log(likelihood) - log(2 pi)
    score: Term  # the log-likelihood's slope by the mean
    weight: Term  # its curvature, with a positive sign


# Compiled. Takes a log count, its species and the predicted state, and adds to the sums.
AddCount = Callable[[Problem, Scoring, float, int, Row, Row], None]
# Compiled. Takes the mean, the variance, the count's log in the search's units, and the count in
# the user's units. A count under the limit comes as 0, with the log of half that limit.
Weigh = Callable[[Lanes, Lanes, float, float], Evidence]


@dataclass(frozen=True)
class Law:
    """With `add_count`, it scores a count against an exact prediction, as most losses need.

    With `weigh`, it serves the filter. There the true log abundance first gains a normal error of
    variance log(1 + CV^2). The filter predicts that sum with a mean and a variance, and the law
    takes it from there.
    """

    add_count: AddCount | None = None
    power: float = 2  # a residual costs its size to this power; AICc follows from it
    ranks_by: Literal["objective", "ssq"] = "objective"  # the column that decides between models
    is_weighted: bool = False  # by the given CV, and by a prediction's sensitivity to its start
    criterion: str = ""  # its name among the criteria of Jost (1998), if it is one
    # From the least cost, the log counts and the CV.
    objective: Callable[[float, np.ndarray, float], float] = lambda cost, logs, cv: cost

    weigh: Weigh | None = None
    is_by_species: bool = False  # whether each species has a CV of its own
    has_process_by_species: bool = False  # and a process noise
    meaning: str = ""  # completes "The counting errors are taken as ..."
    # The counts that are written down, from the abundances with their lognormal errors.
    record: Callable[[np.ndarray, np.random.Generator], np.ndarray] = lambda values, _: values
    # The series as this law reads it. Raises ValueError for one that cannot have arisen under it.
    read: Callable[[Series], Series] = lambda series: series
    # What recording adds to the variance of a log count, at that count.
    added_variance: Callable[[np.ndarray], np.ndarray] = np.zeros_like
    # What -log(likelihood) lacks to be that of the counts themselves, from their logs.
    change_of_scale: Callable[[np.ndarray], float] = lambda logs: float(logs.sum())

    @property
    def adds_scatter(self) -> bool:
        return bool(self.added_variance(np.ones(1)).any())

    def noises(self, model: Model) -> Noises:
        """Those that the filter estimates under this law."""
        own = tuple(map(process_noise_of, model.species))
        return Noises(
            own if self.has_process_by_species else (PROCESS_NOISE,) * len(own),
            column_cvs(model) if self.is_by_species else (OBSERVATION_CV,) * len(model.columns),
        )


@inlined
def add_reweighted(
    problem: Problem, species: int, state: Row, residual: Lanes, weight: Lanes, sums: Row
) -> None:
    """Adds the derivatives of (weight * residual)^2, for a cost that is not a square itself.
    The weight is sqrt(cost' / (2 residual)), so that this parabola has the cost's slope."""
    size, columns = problem.system.variables, problem.system.columns
    weighted = new_row(columns + 1)
    for j in range(columns):
        weighted[j] = weight * state[size * (1 + j) + species]
    add_derivatives(sums, columns, weight * residual, weighted, 1)
