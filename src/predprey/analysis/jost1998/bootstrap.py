"""The residual bootstrap of Jost (1998, Appendix 8.A)."""

import itertools
import math

import numpy as np
import pandas as pd

from predprey.analysis.series.contest import Contest, Key
from predprey.fitting.fit import objectives_at
from predprey.fitting.processes.steps_ahead import step_ahead
from predprey.inference import Mapper
from predprey.inference.fitted import Fitted
from predprey.models.failures import NoResult

BOOTSTRAPPED = ("observation", "process")
LARGEST_LOG = 600


def resample_logs(fitted: Fitted, rng: np.random.Generator) -> np.ndarray:
    """By row, species and repeat: predictions plus residuals from one pool for all species. Steps
    ahead start from the new data. A row that cannot be predicted keeps its counts, as the first
    rows do."""
    task, series, predicted = fitted.task, fitted.task.series, fitted.predictions()[:, :, None]
    logs, means = series.count_logs.copy(), series.logs
    residuals = logs - predicted
    errors = rng.choice(residuals[np.isfinite(residuals) & ~series.is_low], logs.shape)
    errors[np.isnan(logs)] = np.nan
    if not task.horizon:
        return predicted + errors
    for row in series.predictable_rows(task.horizon):
        logs[row] = step_ahead(fitted.estimated, means, row)[:, None] + errors[row]
        is_seen = ~np.isnan(errors[row])
        means[row] = np.where(is_seen, logs[row], 0).sum(axis=1) / is_seen.sum(axis=1).clip(min=1)
    return logs


def bootstrap_once(fitted: Fitted, rng: np.random.Generator) -> tuple[float, float]:
    """The sum of squares of a fit to resampled data, and that of its estimates on the real data."""
    task = fitted.task
    try:
        logs = resample_logs(fitted, rng)
        if not (np.abs(logs[np.isfinite(task.series.counts)]) < LARGEST_LOG).all():
            return math.nan, math.nan
        fit = fitted.refitted(np.exp(logs) * task.series.experiment.volumes, rng).fit
    except NoResult:
        return math.nan, math.nan
    if fit.status != "ok":
        return math.nan, math.nan
    values = task.values(task.point(fit.parameters))[None]
    return fit.ssq, float(objectives_at(task, values)[0])


def bootstrap(contest: Contest, each: Mapper) -> pd.DataFrame:
    """The sums of squares of each listed model's fits to resampled data, by loss and resample."""
    question, options = contest.question, contest.question.options
    losses = [x for x in BOOTSTRAPPED if x in options.losses and contest.is_fitted(x)]
    draws = list(itertools.product(question.listed, losses, range(options.resamples)))

    def once(draw: tuple[str, str, int]) -> tuple[str, str, int, float, float]:
        rng = question.rng("bootstrap", *draw)
        return *draw, *bootstrap_once(contest.fits[Key(*draw[:2])], rng)

    columns = ["model", "loss", "resample", "ssq", "real_ssq"]
    table = pd.DataFrame(each(once, draws, "Bootstrap"), columns=columns)
    return table.astype({"ssq": float, "real_ssq": float})
