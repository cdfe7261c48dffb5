"""The tables of the usual diagnostics: autocorrelation, normal quantiles and forecasts."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtri

from predprey.analysis.contest import Contest
from predprey.analysis.holdout import COLUMNS, holdout_errors
from predprey.fitting.processes.smoother import BAND
from predprey.inference import Mapper

MOST_LAGS = 20
Row = list[object]


def _errors(contest: Contest) -> Iterator[tuple[str, str, list[np.ndarray]]]:
    """By model and species, each run's prediction errors in standard deviations."""
    for name in contest.posteriors:
        runs = [run.errors for run in contest.filtered[name].states]
        for column, species in enumerate(contest.question.case.names[1:]):
            yield name, species, [x[np.isfinite(x[:, column]), column] for x in runs]


def autocorrelations(runs: list[np.ndarray]) -> Iterator[Row]:
    """Each lag in counts, its correlation about the mean, and the limit for independent errors.
    No pair spans two runs."""
    if len(every := np.concatenate(runs)) < 4 or not every.std():
        return
    scores = [(run - every.mean()) / every.std() for run in runs]
    for lag in range(1, min(MOST_LAGS, max(map(len, runs)) // 3) + 1):
        total = sum(run[lag:] @ run[:-lag] for run in scores)
        yield [lag, total / len(every), BAND / len(every) ** 0.5]


def normal_quantiles(errors: np.ndarray) -> Iterator[Row]:
    expected = ndtri((np.arange(len(errors)) + 0.5) / len(errors))
    yield from map(list, zip(expected, np.sort(errors), strict=True))


def _holdout(contest: Contest, each: Mapper) -> pd.DataFrame:
    question = contest.question

    def of_model(name: str) -> pd.DataFrame:
        found = holdout_errors(contest.filtered[name], question.rng("holdout", name))
        return found.assign(
            model=name, species=[question.case.names[1 + x] for x in found["column"]]
        )

    parts = [*each(of_model, [*contest.posteriors], "Forecasting the last fifth")]
    return pd.concat(parts or [pd.DataFrame()]).reindex(columns=["model", "species", *COLUMNS[1:]])


def diagnostic_tables(contest: Contest, each: Mapper) -> dict[str, pd.DataFrame]:
    lags, quantiles = [], []
    for model, species, runs in _errors(contest):
        lags += [[model, species, *row] for row in autocorrelations(runs)]
        quantiles += [[model, species, *row] for row in normal_quantiles(np.concatenate(runs))]
    labels = ["model", "species"]
    return {
        "autocorrelation": pd.DataFrame(lags, columns=[*labels, "lag", "correlation", "limit"]),
        "quantiles": pd.DataFrame(quantiles, columns=[*labels, "expected", "error"]),
        "holdout": _holdout(contest, each),
    }
