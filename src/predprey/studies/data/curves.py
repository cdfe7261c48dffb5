"""The counts, fitted curves and residuals of one series, for its figures."""

import contextlib
from collections.abc import Iterator
from itertools import chain, compress, product

import numpy as np
import pandas as pd
from scipy.special import ndtri

from predprey.fitting.processes.smoother import BAND, States
from predprey.inference.forecast import forecast_paths, last_counted_row
from predprey.inference.refit import predictions, trajectory
from predprey.inference.replicas import Replicas, states_of
from predprey.studies.data.contest import BOOTSTRAPPED, FILTER, Contest
from predprey.studies.data.long_tables import counts_table, long_table

CURVE_POINTS = 150
LONGEST_REACH = 50  # of a band, in logs
SHOWN_RUNS = 4
FORECAST_POINTS = 61
BAND_DRAWS = 1000


def _long(contest: Contest, run: int, times: np.ndarray, **values: np.ndarray) -> pd.DataFrame:
    return long_table(contest.case.names, contest.case.runs[run], times, **values)


def _points(contest: Contest) -> int:
    return max(CURVE_POINTS, 4 * len(contest.series.runs[0].times))


def _curves(contest: Contest) -> Iterator[pd.DataFrame]:
    for (name, loss), fit in contest.good_fits(contest.models):
        task = contest.tasks[name, loss]
        if loss == FILTER:
            for index, states in enumerate(states_of(task, fit.parameters, _points(contest))):
                mean, reach = states.mean, np.minimum(BAND * states.deviation, LONGEST_REACH)
                band = {"abundance": mean, "low": mean - reach, "high": mean + reach}
                values = {key: np.exp(x) for key, x in band.items()}
                yield _long(contest, index, states.times, **values).assign(model=name, loss=loss)
        elif loss == "observation":
            for index, run in enumerate(task.series.runs):
                times = np.linspace(run.times[0], run.times[-1], 2 * _points(contest))
                path = np.exp(trajectory(task, fit.parameters, index, times))
                yield _long(contest, index, times, abundance=path).assign(model=name, loss=loss)


def _next_counts(contest: Contest, states: States) -> dict[str, np.ndarray]:
    """The prediction for each count from the earlier ones, and where 95% of counts would lie."""
    scores = ndtri((np.arange(BAND_DRAWS) + 0.5) / BAND_DRAWS)[:, None, None]
    reach = (scores * np.sqrt(states.predicted_variance[1:])).clip(-LONGEST_REACH, LONGEST_REACH)
    means = np.exp(states.predicted[1:] + reach)
    drawn = contest.law.record(np.nan_to_num(means), contest.rng("bands"))
    low, high = np.quantile(np.where(np.isnan(means), np.nan, drawn), [0.025, 0.975], axis=0)
    return {"abundance": np.exp(states.predicted[1:]), "low": low, "high": high}


def _shown(contest: Contest) -> list[tuple[str, Replicas]]:
    """The models with estimates in the report: a wider one only where it is needed."""
    return [(name, own) for name, own in contest.replicas.items() if name in contest.limits]


def _predictions(contest: Contest) -> Iterator[pd.DataFrame]:
    for name, replicas in _shown(contest):
        for index, states in enumerate(replicas.states):
            rows = _long(contest, index, states.times[1:], **_next_counts(contest, states))
            yield rows.assign(model=name)


def _simulated_runs(contest: Contest) -> Iterator[pd.DataFrame]:
    for name, replicas in _shown(contest):
        for index, run in enumerate(contest.series.runs):
            times = np.linspace(run.times[0], run.times[-1], _points(contest))
            for number in range(SHOWN_RUNS):
                with contextlib.suppress(ValueError):  # a run that dies out has no curve
                    logs = replicas.true_logs(index, times, contest.rng("runs", index, number))
                    rows = _long(contest, index, times, abundance=np.exp(logs))
                    yield rows.assign(model=name, simulation=number)


def _forecast(contest: Contest, name: str, index: int, until: float) -> Iterator[pd.DataFrame]:
    task, run, draws = contest.tasks[name, FILTER], contest.series.runs[index], contest.draws[name]
    times = np.linspace(run.times[last_counted_row(run)], until, FORECAST_POINTS)

    def paths(number: int) -> list[np.ndarray]:
        rng = contest.rng("forecast", index, number)
        return forecast_paths(task, draws[number], index, times, rng)

    if found := [*chain(*contest.each(paths, range(len(draws)), "Forecasting"))]:
        median, low, high = np.exp(np.quantile(found, [0.5, 0.025, 0.975], axis=0))
        yield _long(contest, index, times, abundance=median, low=low, high=high).assign(model=name)


def _forecasts(contest: Contest) -> Iterator[pd.DataFrame]:
    if (until := contest.question.forecast) is not None:
        for (name, _), index in product(_shown(contest), range(len(contest.series.runs))):
            yield from _forecast(contest, name, index, until)


def _residuals(contest: Contest) -> Iterator[pd.DataFrame]:
    for (name, loss), fit in contest.good_fits(contest.models):
        task = contest.tasks[name, loss]
        if loss == FILTER:
            parts = [states.errors for states in contest.replicas[name].states]
        elif loss in BOOTSTRAPPED:
            errors = task.series.logs - predictions(task, fit.parameters)
            is_met = task.series.is_low.any(axis=2) & (errors > -np.log(2))
            parts = np.split(np.where(is_met, 0.0, errors), task.series.starts[1:])
        else:
            continue
        for index, (run, part) in enumerate(zip(task.series.runs, parts, strict=True)):
            yield _long(contest, index, run.times, residual=part).assign(model=name, loss=loss)


def _table(contest: Contest, parts: Iterator[pd.DataFrame], *columns: str) -> pd.DataFrame:
    """Without a species that was never counted, whose level is arbitrary."""
    table = pd.concat([*parts] or [pd.DataFrame()]).reindex(columns=columns)
    uncounted = [*compress(contest.case.names[1:], contest.series.is_never_counted)]
    return table[~table["species"].isin(uncounted)]


def curve_tables(contest: Contest) -> dict[str, pd.DataFrame]:
    place, band = ("run", "time", "species"), ("abundance", "low", "high")
    drawn = chain(
        [counts_table(contest.series, contest.case.names, contest.case.runs)], _curves(contest)
    )
    curves = _table(contest, drawn, "model", "loss", *place, *band, "under_limit")
    residuals = _table(contest, _residuals(contest), "model", "loss", *place, "residual")
    return {
        "curves": curves.assign(
            time_name=contest.case.names[0], under_limit=curves["under_limit"].eq(True)
        ),
        "residuals": residuals.dropna(subset="residual"),
        "forecast": _table(contest, _forecasts(contest), "model", *place, *band),
        "predictions": _table(contest, _predictions(contest), "model", *place, *band),
        "simulated_runs": _table(
            contest, _simulated_runs(contest), "model", "simulation", *place, band[0]
        ),
    }
