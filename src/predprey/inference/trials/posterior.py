"""The posterior of a fitted response, by the sampler, the priors and the rules of the time
series."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from predprey.fitting.priors import HALF_RANGE, prior_of
from predprey.fitting.trials.descent import descend, score_and_information
from predprey.fitting.trials.task import TrialTask
from predprey.inference import ALPHA
from predprey.inference.drawn import BEST, DRAWS, Drawn
from predprey.inference.limits import WeakPrior, central_limits
from predprey.inference.posterior import interval_row
from predprey.inference.prior import SCALE, Prior
from predprey.inference.sampler import GROUP_SIZE, Target, sample
from predprey.inference.trials.fitted import FittedResponse

# In blocks. A response has few parameters, and its chains start spread like its posterior.
SPREADING, SHORT, UNTIL_CONVERGED = 3, (8,), (40, 60, 90, 140, 200)


def _prior(task: TrialTask) -> Prior:
    centres, deviations = task.centres.copy(), np.full(len(task.names), math.nan)
    for j, normal in task.normal_priors.items():
        centres[j], deviations[j] = normal
    return Prior(centres, deviations, np.zeros(len(centres), dtype=bool))


def _starts(fitted: FittedResponse, prior: Prior, rng: np.random.Generator) -> np.ndarray:
    """From the normal law with the curvature near the best fit, which may lie far out on a
    ridge."""
    task, low, high = fitted.task, *fitted.task.space[:2]
    point = fitted.point[None]
    nearer = np.where(prior.is_given, point, task.off_the_flats(point)).clip(low, high)
    moved = tuple(np.array(task.names)[(nearer != point)[0]][:1])
    point = descend(task, nearer if moved else point, held=moved, uses_priors=True).points
    levels, free = task.levels(task.values(point)), np.flatnonzero(task.is_free)
    information = score_and_information(task, point, levels, task.eaten, free)[1][0]
    precision = information + np.diag(np.nan_to_num(prior.deviations, nan=SCALE) ** -2)
    starts = rng.multivariate_normal(point[0], np.linalg.inv(precision), GROUP_SIZE, "ignore")
    return starts.clip(low, high)


@dataclass(frozen=True)
class ResponsePosterior:
    fitted: FittedResponse
    points: np.ndarray  # by chain, draw and coordinate

    @classmethod
    def of(
        cls, fitted: FittedResponse, rng: np.random.Generator, is_full: bool
    ) -> "ResponsePosterior":
        task, prior = fitted.task, _prior(fitted.task)

        def log_likelihood(points: np.ndarray) -> np.ndarray:
            return -task.objectives(points, task.levels(task.values(points)), task.eaten)

        starts = _starts(fitted, prior, rng)
        target = Target(log_likelihood, np.array(task.space[:2]), SPREADING, starts.std(axis=0))
        return cls(
            fitted, sample(target, prior, starts, rng, UNTIL_CONVERGED if is_full else SHORT)
        )

    def _conflict(self, j: int) -> float:
        """The p of the best fit against the best at the nearer end of the prior's 95% range."""
        task, point = self.fitted.task, self.fitted.point.copy()
        mean, deviation = task.normal_priors[j]
        point[j] = np.clip(point[j], mean - HALF_RANGE * deviation, mean + HALF_RANGE * deviation)
        held = descend(task, point[None], held=(task.names[j],)).objectives[0]
        loss = held - task.law.constant(task.eaten).sum() - self.fitted.objective
        return float(chdtrc(1, 2 * max(loss, 0)))

    def table(self, level: float | None) -> pd.DataFrame:
        """With the columns of a time series' parameters."""
        task, prior, rows = self.fitted.task, _prior(self.fitted.task), {}
        values, holds = task.values(self.points), not (level or task.normal_priors)
        for j in np.flatnonzero(task.is_free).tolist():
            name, edges = task.names[j], prior.cdf(j, np.array(task.space[:2])[:, j])
            weak = WeakPrior(
                prior.cdf(j, self.points[..., j].ravel()), edges, name in self.fitted.on_bound
            )
            draws, estimate, own = values[..., j], self.fitted.parameters[name], level or 1 - ALPHA
            limits = central_limits(
                draws, estimate, own, holds, None if prior.is_given[j] else weak
            )
            rows[name] = interval_row(estimate, draws, limits, own)
            if ends := prior_of(name, task.priors):
                rows[name] |= {
                    "prior_low": ends[0],
                    "prior_high": ends[1],
                    "prior_p_value": self._conflict(j),
                }
        return pd.DataFrame.from_dict(rows, "index").rename_axis("parameter")

    def drawn(self, level: float | None, rng: np.random.Generator, count: int = DRAWS) -> Drawn:
        task = self.fitted.task
        points = np.vstack([self.fitted.point, rng.choice(np.concatenate(self.points), count)])
        values, optima = (
            pd.DataFrame(task.values(points), columns=task.names),
            np.append(BEST, [0] * count),
        )
        return Drawn(values, optima, level or 1 - ALPHA, not (level or task.normal_priors))
