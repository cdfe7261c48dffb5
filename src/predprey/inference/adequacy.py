"""Whether a model describes the data at all. Estimated noises can absorb any misfit, so the best
likelihood alone does not tell."""

import math

import numpy as np
from scipy.special import chdtrc

from predprey.fitting.errors.law import Law
from predprey.fitting.errors.registry import weigh_counts
from predprey.fitting.problem import LOG, stacked_counts
from predprey.inference.aicc import corrected_deviance
from predprey.series.series import Series

PATTERN_LAGS = 4
LEAST_VARIANCE = 1e-12


def _after_last_count(series: Series, species: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the counts that the filter predicts, and the log abundance last seen before each."""
    later = []
    earlier = []
    for run in series.runs:
        logs = run.logs[:, species]
        counts = stacked_counts(run)[:, species]
        counts[run.experiment.is_first[:, species], 0] = np.nan
        rows = np.flatnonzero(np.isfinite(logs))
        before = np.concatenate([logs[rows[:1]], logs[rows]])[:-1]
        is_seen = np.isfinite(counts[rows, :, LOG])
        later.append(counts[rows][is_seen])
        earlier.append(before.repeat(is_seen.sum(axis=1)))
    return np.concatenate(later), np.concatenate(earlier)


def _regression_deviance(law: Law, design: np.ndarray, counts: np.ndarray) -> float:
    """Return the deviance of counts whose logs are linear in the design, with one variance."""
    slopes = np.linalg.lstsq(design, counts[:, LOG])[0]
    variance = max(np.mean((counts[:, LOG] - design @ slopes) ** 2), LEAST_VARIANCE)

    def deviance(unknowns: np.ndarray) -> float:
        costs = weigh_counts(law, design @ unknowns[:-1], math.exp(unknowns[-1]), *counts.T)[0]
        return float(costs.sum()) + len(counts) * math.log(2 * math.pi)

    start = np.append(slopes, math.log(variance))
    if counts[:, -1].all() and not law.adds_scatter:
        return deviance(start)  # least squares is exact, and spares a slow import
    from scipy.optimize import minimize

    limits = [(None, None)] * len(slopes) + [(math.log(LEAST_VARIANCE), 10)]
    return float(minimize(deviance, start, bounds=limits).fun)


def unlinked_aicc(series: Series, law: Law) -> float:
    """Return the AICc of a baseline in which the species ignore each other.

    Either each species' logs scatter about their mean, or each follows a regression on its own last
    log count. The better of the two is returned. It scores the counts that the filter predicts, so
    it can be set against the AICc of a `state_space` fit under the same `law`.
    """
    parts = [_after_last_count(series, i) for i in range(series.abundances.shape[1])]
    parts = [part for part in parts if len(part[0])]
    scores = []
    for terms in 1, 2:
        deviance = sum(
            _regression_deviance(law, np.vander(last - last.mean(), terms), counts)
            for counts, last in parts
        )
        values = sum(len(counts) for counts, _ in parts)
        scores.append(corrected_deviance(deviance, len(parts) * (terms + 1), values))
    return min(scores)


def ljung_box(errors: np.ndarray) -> tuple[float, int]:
    """Return the Ljung-Box statistic for autocorrelation, and its degrees of freedom.

    `errors` has prediction errors by row and species, and missing ones are dropped. For a species
    with n errors, whose autocorrelation about zero at lag k is r_k (Ljung & Box 1978),

        Q = n (n + 2) sum over k of r_k^2 / (n - k).

    The lags run up to PATTERN_LAGS or n / 4, whichever is less. Q is summed over the species.
    """
    statistic = 0.0
    freedom = 0
    for column in errors.T:
        seen = column[np.isfinite(column)]
        for lag in range(1, min(PATTERN_LAGS, len(seen) // 4) + 1):
            correlation = seen[lag:] @ seen[:-lag] / max(seen @ seen, 1e-300)
            statistic += len(seen) * (len(seen) + 2) * correlation**2 / (len(seen) - lag)
            freedom += 1
    return statistic, freedom


def pattern_p_value(errors: np.ndarray) -> float:
    """Return a rough p for autocorrelation in prediction errors, given by row and species.

    It sets the Ljung-Box statistic against chi-square, and is 1 if the errors are too few.
    """
    statistic, freedom = ljung_box(errors)
    return float(chdtrc(freedom, statistic)) if freedom else 1.0
