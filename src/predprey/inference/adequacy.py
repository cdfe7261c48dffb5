"""Whether a model describes the data at all. Estimated noises can absorb any misfit, so the best
likelihood alone does not tell."""

import math

import numpy as np
from scipy.special import chdtrc

from predprey.series.series import Series

PATTERN_LAGS = 4
PATTERN_ALPHA = 0.001


def _species_deviance(series: Series, species: int, uses_last: bool) -> float:
    later, earlier = [], []
    for run in series.runs:
        logs = run.logs[:, species]
        rows = np.flatnonzero(np.isfinite(logs))
        before = np.concatenate([[np.nanmean(logs) if len(rows) else 0.0], logs[rows]])[:-1]
        later.append(logs[rows][rows > 0])
        earlier.append(before[rows > 0])
    y, x = np.concatenate(later), np.concatenate(earlier)
    if not len(y):
        return 0.0
    design = np.column_stack([np.ones(len(y)), x][: 1 + uses_last])
    errors = y - design @ np.linalg.lstsq(design, y)[0]
    return len(y) * (math.log(2 * math.pi * max(float(np.mean(errors**2)), 1e-12)) + 1)


def unlinked_aicc(series: Series) -> float:
    """Of species that ignore each other, on the counts that the filter predicts. Each scatters
    about its mean, or else follows its own last count."""
    species, scores = series.abundances.shape[1], []
    n = int(np.isfinite(np.delete(series.abundances, series.starts, axis=0)).sum())
    for uses_last in False, True:
        k = species * (2 + uses_last)
        deviance = sum(_species_deviance(series, i, uses_last) for i in range(species))
        scores.append(deviance + 2 * k + 2 * k * (k + 1) / max(n - k - 1, 0.5))
    return min(scores)


def pattern_p_value(errors: np.ndarray) -> float:
    """Ljung and Box's test for autocorrelation in prediction errors, summed over species."""
    statistic, freedom = 0.0, 0
    for column in errors.T:
        own = column[np.isfinite(column)]
        for lag in range(1, min(PATTERN_LAGS, len(own) // 4) + 1):
            correlation = own[lag:] @ own[:-lag] / max(own @ own, 1e-300)
            statistic += len(own) * (len(own) + 2) * correlation**2 / (len(own) - lag)
            freedom += 1
    return float(chdtrc(freedom, statistic)) if freedom else 1.0
