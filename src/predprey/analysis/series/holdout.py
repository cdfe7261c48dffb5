"""How well a model forecasts counts that it was not fitted to."""

import contextlib
from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.inference.fitted import Fitted
from predprey.models.failures import NoResult
from predprey.series.series import Series

HELD_OUT = 0.2  # the last share of each run's counted times
COLUMNS = ["column", "ahead", "counts", "error", "no_change_error"]


def _is_held_out(run: Series) -> np.ndarray:
    counted = np.flatnonzero(np.isfinite(run.abundances).any(axis=1))
    return np.arange(len(run.times)) >= counted[-max(1, round(HELD_OUT * len(counted)))]


def _last_before(series: Series) -> np.ndarray:
    """By row and column, the log of the latest earlier count in the same run."""
    return np.vstack([pd.DataFrame(run.logs).ffill().shift() for run in series.runs])


def _rows(fitted: Fitted, rng: np.random.Generator) -> Iterator[list[object]]:
    series = fitted.task.series
    is_held = np.concatenate([_is_held_out(run) for run in series.runs])
    early = fitted.refitted(np.where(is_held[:, None, None], np.nan, series.counts), rng)
    if not early.is_ok:
        return
    forecasts = {"next": fitted.at(fitted.parameters | early.parameters), "all": early}
    for ahead, forecast in forecasts.items():
        guesses = np.stack([forecast.predictions(), _last_before(forecast.task.series)], axis=-1)
        errors = (guesses - series.logs[:, :, None])[is_held]
        for column, of_column in enumerate(errors.swapaxes(0, 1)):
            if len(of_column := of_column[np.isfinite(of_column).all(axis=1)]):
                yield [column, ahead, len(of_column), *np.sqrt(np.mean(of_column**2, axis=0))]


def holdout_errors(fitted: Fitted, rng: np.random.Generator) -> pd.DataFrame:
    """The errors in forecasting the last fifth of each run, by column of counts.

    The model is fitted anew without that fifth. It then predicts each of those counts from the ones
    before it (`next`), and all of them at once (`all`). "No change" repeats the last count that the
    model was shown. Errors are root mean squares of the logs. The table is empty if the rest is too
    short to fit.
    """
    rows = []
    with contextlib.suppress(NoResult):
        rows = [*_rows(fitted, rng)]
    return pd.DataFrame(rows, columns=COLUMNS)
