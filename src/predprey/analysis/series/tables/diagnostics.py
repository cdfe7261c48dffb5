"""The tables of the usual diagnostics: autocorrelation, normal quantiles and forecasts."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtri

from predprey.analysis.result.series_rows import AutocorrelationRow, QuantileRow
from predprey.analysis.result.table import Given, stacked
from predprey.analysis.series.holdout import holdout_errors
from predprey.analysis.series.reported import ReportedFit
from predprey.fitting.processes.smoother import BAND
from predprey.inference import Mapper

MOST_LAGS = 20


def autocorrelations(
    model: str, species: str, runs: list[np.ndarray]
) -> Iterator[AutocorrelationRow]:
    """The correlation of the errors about their mean at each lag in counts, and its limit for
    independent errors. `runs` has the errors of each run, and no pair spans two runs."""
    if len(every := np.concatenate(runs)) < 4 or not every.std():
        return
    scores = [(run - every.mean()) / every.std() for run in runs]
    for lag in range(1, min(MOST_LAGS, max(map(len, runs)) // 3) + 1):
        correlation = sum(run[lag:] @ run[:-lag] for run in scores) / len(every)
        limit = BAND / len(every) ** 0.5
        yield AutocorrelationRow(
            model=model, species=species, lag=lag, correlation=correlation, limit=limit
        )


def _normal_quantiles(model: str, species: str, errors: np.ndarray) -> Iterator[QuantileRow]:
    normal = ndtri((np.arange(len(errors)) + 0.5) / len(errors))
    for expected, error in zip(normal, np.sort(errors), strict=True):
        yield QuantileRow(model=model, species=species, expected=expected, error=error)


def _holdout(fit: ReportedFit) -> pd.DataFrame:
    errors = holdout_errors(fit.fitted, fit.question.rng("holdout", fit.name))
    species = [fit.question.case.names[1 + column] for column in errors.pop("column")]
    return errors.assign(model=fit.name, species=species)


def diagnostic_tables(reported: Sequence[ReportedFit], each: Mapper) -> dict[str, Given]:
    """The diagnostics of each fit's prediction errors, and of its forecast of the last fifth."""
    lags, quantiles = list[AutocorrelationRow](), list[QuantileRow]()
    for fit in reported:
        for column, species in enumerate(fit.question.case.names[1:]):
            errors = [run.errors[:, column] for run in fit.fitted.states]
            runs = [of_run[np.isfinite(of_run)] for of_run in errors]
            lags += autocorrelations(fit.name, species, runs)
            quantiles += _normal_quantiles(fit.name, species, np.concatenate(runs))
    holdout = stacked(each(_holdout, reported, "Forecasting the last fifth"))
    return {"autocorrelation": lags, "quantiles": quantiles, "holdout": holdout}
