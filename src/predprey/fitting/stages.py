"""The stages of the search, each a few steps of descent for a whole population.

The numbers were tuned together, for the fewest misses per CPU time on 1,100 fits of eight models
by five losses. docs/fitter.md has the method.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.population import fittest
from predprey.fitting.problem import Problem, Scoring
from predprey.kernels.lanes import LANES

SAME_LOSS = 0.01  # two rough losses this close most likely belong to one optimum
RACE_ERROR = 0.005  # of a predicted log, at the tolerance of the races
# A descent that is only just unresolved goes on to the end of its stage, since it often comes back.
HOPELESS_TURNS = 1.3  # times the limit


class Phase(NamedTuple):
    name: str
    rounds: int  # of Levenberg-Marquardt
    tolerance: float  # of the integrator
    step_limit: float  # of the integrator, per sampling interval
    precision: float  # a descent stops once it can gain less than this share of its loss
    pull: float = 0.0  # of a trajectory toward each observation
    is_easy: bool = False  # on the plain sum of squares that is closest to the loss
    is_pinned: bool = False  # starts keep the parameter that was pinned at their draw
    kept: int = 0  # how many go on; 0 for all


# fmt: off
# Rough steps, with a trajectory held to the data so that the landscape is smooth.
SCREENING = (
    Phase("all starts", 2, 0.06, 6, 3e-3, pull=1.0, is_easy=True, is_pinned=True, kept=LANES),
    Phase("best starts", 2, 0.06, 6, 3e-3, pull=1.0, is_easy=True, is_pinned=True),
    Phase("unpinned", 3, 0.06, 6, 3e-3, pull=0.5, is_easy=True),
)
LOOSENED = Phase("loosened", 3, 0.025, 12, 1e-3, pull=0.2)
FREE = Phase("free", 6, 0.025, 12, 1e-3)
# For fresh starts near the leaders.
NEARBY_HELD = Phase("nearby, held", 3, 0.025, 12, 3e-3, pull=0.1, is_easy=True)
NEARBY_FREE = Phase("nearby, free", 12, 0.025, 12, 1e-3)
# For the leaders themselves.
REFINEMENT = Phase("refinement", 14, 2e-3, 40, 1e-4)
FINAL_HELD = Phase("final, held", 2, 2e-3, 40, 3e-3, pull=0.1)
FINAL = Phase("final", 25, 1e-4, 200, 3e-5)
# For a trajectory's valley so narrow that the noise of single precision stalls the descent.
FINE_FINAL = Phase("fine final", 25, 1e-5, 200, 3e-5)
# A weighted loss takes thrice as long to compute, and its rugged optima gain little from more.
BRIEF_REFINEMENT = Phase("brief refinement", 8, 2e-3, 40, 1e-4)
BRIEF_FINAL = Phase("brief final", 16, 5e-4, 200, 3e-5)
# fmt: on


@dataclass(frozen=True)
class SearchContext:
    """What the stages of one search run on, and how."""

    easy: Problem
    problem: Problem
    rng: np.random.Generator
    turn_limit: float  # per interval, at which a candidate drops out
    # Divides rough tolerances and multiplies step limits, for stiffer candidates.
    accuracy_factor: float = 1.0
    pull_factor: float = 1.0

    @property
    def is_trajectory(self) -> bool:
        return self.problem.is_trajectory

    @property
    def rough_floor(self) -> float:
        """The loss that the races' integration errors make up by themselves."""
        problem = self.problem
        return problem.residuals * (RACE_ERROR / problem.error_unit) ** problem.error_power

    def run(self, stages: Iterable[Phase], population: np.ndarray) -> np.ndarray:
        for stage in stages:
            problem = self.easy if stage.is_easy else self.problem
            scoring = Scoring(
                problem.kind,
                max(
                    stage.tolerance / self.accuracy_factor,
                    min(stage.tolerance, REFINEMENT.tolerance),
                ),
                stage.step_limit * self.accuracy_factor,
                stage.pull * self.pull_factor,
                turn_limit=HOPELESS_TURNS * self.turn_limit,
            )
            population = descend(
                problem,
                scoring,
                stage.rounds,
                stage.precision,
                population,
                stage.is_pinned,
                self.turn_limit,
            )
            if stage.kept:
                population = fittest(population, stage.kept, SAME_LOSS)
        return population
