"""The search of Jost & Arditi (2000, Appendix A), for comparison with the default one.

A genetic algorithm finds one start. Levenberg-Marquardt and an annealed simplex then take turns
until neither improves the fit. docs/departures.md lists what the appendix leaves open.
"""

import math

import numpy as np

from predprey.fitting.descent import descend
from predprey.fitting.genetic import evolve
from predprey.fitting.population import ALIAS_TURNS, DAMPING, LOSS, X, new_population
from predprey.fitting.problem import Scoring
from predprey.fitting.simplex import anneal
from predprey.fitting.task import Task

STOPPING_CONSTANT = 1e-8
MAX_ALTERNATIONS = 20
FIRST_DAMPING = 1e-3  # Marquardt's own


def search_as_published(task: Task, rng: np.random.Generator) -> np.ndarray:
    """The best point found, as a member of a population."""
    values_only, problem = task.problem(derivatives=False), task.problem()
    kind, abundances = problem.kind, task.series.abundances
    small = float(np.nanmax(abundances) * task.observation_cv * len(abundances) * STOPPING_CONSTANT)
    scoring = Scoring(kind, 1e-5, 200.0)
    turn_limit = math.inf if task.allows_aliases else ALIAS_TURNS
    x = evolve(values_only, Scoring(kind, 1e-3, 50.0, turn_limit=turn_limit), rng)
    member, loss = new_population(x[None], FIRST_DAMPING), math.inf
    for _ in range(MAX_ALTERNATIONS):
        member[0, DAMPING] = FIRST_DAMPING
        member = descend(problem, scoring, 100, small, member)
        before, loss = loss, anneal(values_only, scoring, member[0, X:], small, rng)
        if not min(before, member[0, LOSS]) - loss > small * loss:
            break
    return descend(problem, scoring, 0, small, member)[0]
