"""Posterior predictive checks: a series against those that its fitted model simulates.

The simulations come from the posterior, and so resemble the series more than a fresh one would.
That makes each p err on the safe side.
"""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from predprey.fitting.processes.smoother import States, smooth_runs
from predprey.inference import simulated_p
from predprey.inference.adequacy import ljung_box, pattern_p_value
from predprey.inference.cycle_shape import CycleShape, has_crashed, shape_of
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import Chains
from predprey.models.failures import NoResult

PATTERN = "pattern"
LARGEST_ERROR = "largest_error"
FEATURES = [*CycleShape._fields, PATTERN, LARGEST_ERROR]
COLUMNS = ["feature", "observed", "low", "median", "high", "p_value", "fails"]
# A feature fails at this p. Six are checked, so a true model fails in under 3% of series.
FEATURE_ALPHA = 0.005
# All series get the first number of simulations. One that lies outside them gets the second,
# with which a two-sided p can reach FEATURE_ALPHA.
FIRST_SIMULATIONS = 79
ALL_SIMULATIONS = 399
MOST_TRIES = 4  # for each simulation that is wanted
FAR_OUT = 0.99  # the share of the simulations whose largest error a single count must exceed


@dataclass(frozen=True)
class Predictive:
    """The result of a posterior predictive check: each feature against its simulations."""

    table: pd.DataFrame  # a row for each feature, with the middle 95% of the simulations
    far_out: float = math.inf  # the error, in standard deviations, beyond which a count is named

    @property
    def failures(self) -> list[str]:
        """The names of the features that the model fails to reproduce."""
        return self.table.loc[self.table["fails"].eq(True), "feature"].tolist()


def _features(fitted: Fitted, states: list[States]) -> list[float]:
    errors = np.vstack([run.errors for run in states])
    return [*shape_of(fitted.task.series), ljung_box(errors)[0], float(np.nanmax(np.abs(errors)))]


def _simulated(
    fitted: Fitted, chains: Chains, count: int, rng: np.random.Generator
) -> Iterator[list[float]]:
    """Yield the features of up to `count` series, each simulated from a posterior draw.

    A culture that crashes is drawn again, since the real one did not.
    """
    for draw in chains.drawn(MOST_TRIES * count, rng):
        with contextlib.suppress(NoResult):
            truth = fitted.at(draw)
            counts = truth.simulated_counts(rng, [run.starts for run in fitted.states])
            task = fitted.task.with_counts(counts, is_fitted=False)
            if has_crashed(task.series, fitted.task.series):
                continue
            replicate = replace(truth, task=task)
            yield _features(replicate, smooth_runs(replicate.estimated, is_rough=True))
            count -= 1
            if not count:
                return


def _judged(observed: list[float], simulated: list[list[float]]) -> pd.DataFrame:
    """Return a row for each feature that can be measured, with its p among the simulations."""
    rows = []
    for name, value, draws in zip(
        FEATURES, observed, np.reshape(simulated, (-1, len(FEATURES))).T, strict=True
    ):
        draws = draws[np.isfinite(draws)]
        if math.isnan(value) or not len(draws):
            continue
        if name == "phase_lag":  # on the circle, about the simulations' own mean
            centre = np.angle(np.exp(2j * np.pi * draws).sum()) / (2 * np.pi)
            value = (value - centre + 0.5) % 1 - 0.5 + centre
            draws = (draws - centre + 0.5) % 1 - 0.5 + centre
        above = simulated_p(int((draws >= value).sum()), len(draws))
        below = simulated_p(int((draws <= value).sum()), len(draws))
        chance = above if name in (PATTERN, LARGEST_ERROR) else min(2 * min(above, below), 1)
        fails = chance <= FEATURE_ALPHA and name != LARGEST_ERROR
        rows.append([name, value, *np.quantile(draws, [0.025, 0.5, 0.975]), chance, fails])
    return pd.DataFrame(rows, columns=COLUMNS)


def predictive_check(fitted: Fitted, chains: Chains, rng: np.random.Generator) -> Predictive:
    """Return how the series compares with those simulated from the fit's posterior.

    This is a posterior predictive check (Gelman, Meng & Stern 1996). The features are those of
    `CycleShape`, with a two-sided p, and two of the prediction errors, with a one-sided p: their
    Ljung-Box statistic, called the pattern, and the largest in size. A feature fails at a p of
    FEATURE_ALPHA or less, except the largest error, which serves to name far-out counts.

    Where so many simulations crash that the pattern's p cannot reach FEATURE_ALPHA, chi-square
    gives it. The fit must be one that estimates the noises.
    """
    observed = _features(fitted, fitted.states)  # exactly, since a stiff fit defeats the rough pass
    simulated = [*_simulated(fitted, chains, FIRST_SIMULATIONS, rng)]
    least_two_sided_p = 2 * simulated_p(0, len(simulated))
    if simulated and (_judged(observed, simulated)["p_value"] <= least_two_sided_p).any():
        simulated += _simulated(fitted, chains, ALL_SIMULATIONS - len(simulated), rng)
    table = _judged(observed, simulated).set_index("feature")
    least_p = simulated_p(0, len(simulated))
    is_beyond = not simulated or table["p_value"].get(PATTERN) == least_p
    if is_beyond and least_p > FEATURE_ALPHA:
        chance = pattern_p_value(np.vstack([run.errors for run in fitted.states]))
        pattern_row = [observed[FEATURES.index(PATTERN)], chance, chance <= FEATURE_ALPHA]
        table.loc[PATTERN, ["observed", "p_value", "fails"]] = pattern_row
    largest = [features[FEATURES.index(LARGEST_ERROR)] for features in simulated]
    is_enough = len(largest) >= FIRST_SIMULATIONS
    return Predictive(
        table.reset_index(), float(np.quantile(largest, FAR_OUT)) if is_enough else math.inf
    )
