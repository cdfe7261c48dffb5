"""How a loss scores a count against its prediction, and what that means for choosing a model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from predprey.fitting.normal_equations import add_derivatives
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.cache import compiled
from predprey.kernels.lanes import Lanes, Row, new_row

# Compiled. Takes a log count, its species and the predicted state, and adds to the sums.
AddCount = Callable[[Problem, Scoring, float, int, Row, Row], None]


@dataclass(frozen=True)
class Law:
    add_count: AddCount
    power: float  # a residual costs its size to this power; AICc follows from it
    ranks_by: Literal["objective", "ssq"] = "objective"  # the column that decides between models
    is_weighted: bool = False  # by the given CV, and by a prediction's sensitivity to its start
    criterion: str = ""  # its name among the criteria of Jost (1998), if it is one
    # From the least cost, the log counts and the CV, where the objective is not that cost.
    objective: Callable[[float, np.ndarray, float], float] | None = None


@compiled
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
